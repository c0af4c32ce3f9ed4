import { ticks } from 'd3-array';
import { textWidth } from './font.js';
import { TEXT_SIZE } from './scene.js';

export interface Tick {
  readonly value: number;
  readonly text: string;
}

/** Evenly spaced round numbers, all in one notation and with the digits that tell them apart. */
export function labelTicks(values: readonly number[]): Tick[] {
  const largest = Math.max(...values.map(Math.abs));
  const power = largest > 0 ? Math.floor(Math.log10(largest) + 1e-9) : 0;
  const exponent = power < -3 || power > 4 ? power : 0;
  const scaled = values.map((value): number => value / 10 ** exponent);
  const slack = 1e-3 * Math.abs(scaled.length > 1 ? scaled[1] - scaled[0] : scaled[0]);
  let decimals = 0;
  const isExact = (value: number): boolean =>
    Math.abs(Number(value.toFixed(decimals)) - value) <= slack;
  while (decimals < 15 && !scaled.every(isExact)) decimals++;
  return values.map((value, i): Tick => ({
    value,
    text: value === 0 ? '0' : `${scaled[i].toFixed(decimals)}${exponent ? `e${exponent}` : ''}`,
  }));
}

/** As many as fit along an axis of that many pixels. */
export function axisTicks(from: number, to: number, pixels: number, isHorizontal: boolean): Tick[] {
  for (let count = 6; count > 0; count--) {
    const chosen = labelTicks(ticks(from, to, count));
    const room = isHorizontal ? widest(chosen) + TEXT_SIZE : 2 * TEXT_SIZE;
    if (chosen.length > 1 && (pixels * (chosen[1].value - chosen[0].value)) / (to - from) >= room)
      return chosen;
  }
  return labelTicks([from]);
}

export function widest(chosen: readonly Tick[]): number {
  return Math.max(0, ...chosen.map(({ text }): number => textWidth(text, TEXT_SIZE)));
}
