import { label, rectangle, stroke, type Shape } from './scene.js';

/** A plot's place in a picture, in pixels. */
export interface Frame {
  readonly left: number;
  readonly top: number;
  readonly right: number;
  readonly bottom: number;
}

export interface Axis {
  readonly name: string;
  readonly ticks: readonly (readonly [pixel: number, text: string])[];
}

export const TICK_LENGTH = 5;
/** Above a frame for the title, and below it for an axis. */
export const MARGIN = 56;
const GREY = '#888888';

export function drawFrame({ left, top, right, bottom }: Frame, across: Axis, up: Axis): Shape[] {
  const marks = [
    ...across.ticks.map(([x]): number[] => [x, bottom, x, bottom + TICK_LENGTH]),
    ...up.ticks.map(([y]): number[] => [left, y, left - TICK_LENGTH, y]),
  ];
  return [
    stroke([rectangle(left, top, right, bottom), ...marks], GREY),
    ...across.ticks.map(([x, text]): Shape => label(text, x, bottom + 17, 'middle')),
    ...up.ticks.map(([y, text]): Shape => label(text, left - TICK_LENGTH - 4, y, 'end')),
    label(across.name, (left + right) / 2, bottom + 38, 'middle'),
    label(up.name, 12, (top + bottom) / 2, 'start'),
  ];
}

/** A long title is cut to fit. */
export function drawTitle(title: string, width: number): Shape {
  const characters = [...title];
  const most = Math.floor(width / 11);
  const text = characters.length > most ? `${characters.slice(0, most - 3).join('')}...` : title;
  return label(text, width / 2, MARGIN / 2 - 4, 'middle', 18);
}
