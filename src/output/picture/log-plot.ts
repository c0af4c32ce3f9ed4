import { schemeCategory10 } from 'd3-scale-chromatic';
import { MARGIN, drawFrame, drawTitle, type Axis } from './frame.js';
import { label, stroke, type Polyline, type Scene, type Shape } from './scene.js';

export interface Series {
  readonly name: string;
  /** Those that are not positive have no place on the axes, and are left out. */
  readonly points: readonly (readonly [x: number, y: number])[];
}

const [WIDTH, HEIGHT] = [860, 600];
const FRAME = { left: 100, top: MARGIN, right: 650, bottom: HEIGHT - MARGIN };
const GRID = '#e4e4e4';
const MARKER_RADIUS = 4.5;

/** Lines with markers on logarithmic axes, and a legend. */
export function logLogPlot(
  title: string,
  xName: string,
  yName: string,
  all: readonly Series[],
): Scene {
  const series = all.map(({ points }): Series['points'] =>
    points.filter(([x, y]): boolean => x > 0 && y > 0),
  );
  const [xs, ys] = [0, 1].map((k): number[] => series.flat().map((point): number => point[k]));
  const across = logAxis(xName, xs, FRAME.left, FRAME.right);
  const up = logAxis(yName, ys, FRAME.bottom, FRAME.top);
  const grid = [
    ...across.ticks.map(([x]): Polyline => [x, FRAME.top, x, FRAME.bottom]),
    ...up.ticks.map(([y]): Polyline => [FRAME.left, y, FRAME.right, y]),
  ];
  const curves = series.flatMap((points, i): Shape[] => {
    const pixels = points.map(([x, y]): number[] => [across.place(x), up.place(y)]);
    const [x, y] = [FRAME.right + 20, FRAME.top + 12 + 26 * i];
    const colour = schemeCategory10[i];
    return [
      stroke(
        [pixels.flat(), [x, y, x + 28, y]].filter(({ length }): boolean => length > 0),
        colour,
        2,
      ),
      {
        kind: 'area',
        colour,
        loops: [...pixels, [x + 14, y]].map((centre): Polyline => marker(centre, i)),
      },
      label(all[i].name, x + 36, y, 'start'),
    ];
  });
  const shapes = [
    drawTitle(title, WIDTH),
    stroke(grid, GRID),
    ...drawFrame(FRAME, across, up),
    ...curves,
  ];
  return { width: WIDTH, height: HEIGHT, title, shapes };
}

/** Ticks stand at powers of ten, and at 2 and 5 times them where the range is short. */
function logAxis(
  name: string,
  values: readonly number[],
  from: number,
  to: number,
): Axis & { place(value: number): number } {
  const powers = values.length > 0 ? values.map(Math.log10) : [0];
  const span = Math.max(...powers) - Math.min(...powers);
  const margin = Math.max(0.05 * span, (0.8 - span) / 2);
  const [low, high] = [Math.min(...powers) - margin, Math.max(...powers) + margin];
  const place = (value: number): number =>
    from + ((to - from) * (Math.log10(value) - low)) / (high - low);
  const ticks: [number, string][] = [];
  const stride = Math.ceil((high - low) / 12);
  for (let power = Math.floor(low); power <= high; power += stride) {
    for (const digit of high - low < 3 ? [1, 2, 5] : [1]) {
      const text = `${digit}e${power}`;
      const at = power + Math.log10(digit);
      if (at >= low && at <= high)
        ticks.push([
          place(Number(text)),
          Math.abs(power) <= 2 && high - low < 3 ? String(Number(text)) : text,
        ]);
    }
  }
  return { name, ticks, place };
}

/** A different outline for each series, so that they can be told apart without colour. */
function marker([x, y]: readonly number[], series: number): Polyline {
  const [corners, turn] = [
    [16, 0],
    [4, 0.5],
    [3, 0],
    [4, 0],
    [3, 0.5],
  ][series % 5];
  const radius = MARKER_RADIUS * (1 + 1.2 / corners);
  return Array.from({ length: corners }, (_, i): number[] => {
    const angle = (2 * Math.PI * (i + turn)) / corners;
    return [x + radius * Math.sin(angle), y - radius * Math.cos(angle)];
  }).flat();
}
