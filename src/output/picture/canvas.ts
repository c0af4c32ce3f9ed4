import type { Colour, Polyline } from './scene.js';

/** Each row of pixels is sampled along this many lines. Along a line, coverage is exact. */
const LINES_PER_PIXEL = 5;

/** Paints smooth-edged shapes on white. */
export class Canvas {
  /** Red, green and blue, row by row. */
  readonly pixels: Uint8ClampedArray;

  constructor(
    private readonly width: number,
    private readonly height: number,
  ) {
    this.pixels = new Uint8ClampedArray(3 * width * height).fill(255);
  }

  /** By the even-odd rule. */
  fill(loops: readonly Polyline[], colour: Colour): void {
    this.paint(loops, colour, (winding): boolean => winding % 2 !== 0);
  }

  /** Each segment is a hexagon that reaches past its ends, which stands in for round joins. */
  stroke(lines: readonly Polyline[], colour: Colour, width: number): void {
    const outlines: Polyline[] = [];
    for (const line of lines) {
      for (let i = 2; i < line.length; i += 2) {
        const [ax, ay, bx, by] = [line[i - 2], line[i - 1], line[i], line[i + 1]];
        const angle = Math.atan2(by - ay, bx - ax);
        const [x, y] = [(width / 2) * Math.cos(angle), (width / 2) * Math.sin(angle)];
        // prettier-ignore
        outlines.push([
          ax - y, ay + x,  ax - x, ay - y,  ax + y, ay - x,
          bx + y, by - x,  bx + x, by + y,  bx - y, by + x,
        ]);
      }
    }
    this.paint(outlines, colour, (winding): boolean => winding !== 0);
  }

  private paint(
    loops: readonly Polyline[],
    colour: Colour,
    isInside: (winding: number) => boolean,
  ): void {
    const { width, pixels } = this;
    const channels = channelsOf(colour);
    const crossings = this.crossings(loops);
    // Differences of the coverage along a row.
    const steps = new Float64Array(width + 2);
    for (let y = 0; y < this.height; y++) {
      let [first, last] = [width, 0];
      for (let line = y * LINES_PER_PIXEL; line < (y + 1) * LINES_PER_PIXEL; line++) {
        let winding = 0;
        for (const [x, direction] of crossings[line]?.sort((a, b): number => a[0] - b[0]) ?? []) {
          const step =
            (Number(isInside(winding + direction)) - Number(isInside(winding))) / LINES_PER_PIXEL;
          winding += direction;
          const pixel = Math.floor(x);
          steps[pixel] += step * (pixel + 1 - x);
          steps[pixel + 1] += step * (x - pixel);
          first = Math.min(first, pixel);
          last = Math.max(last, pixel);
        }
      }
      for (let x = first, coverage = 0; x <= Math.min(last, width - 1); x++) {
        coverage += steps[x];
        for (let k = 0, at = 3 * (y * width + x); k < 3; k++, at++)
          pixels[at] += coverage * (channels[k] - pixels[at]);
      }
      steps.fill(0, first, last + 2);
    }
  }

  /** For each sample line, where the loops cross it and whether downwards. */
  private crossings(loops: readonly Polyline[]): ([x: number, direction: number][] | undefined)[] {
    const lineCount = this.height * LINES_PER_PIXEL;
    const crossings = new Array<[number, number][] | undefined>(lineCount).fill(undefined);
    for (const loop of loops) {
      for (let to = 0, from = loop.length - 2; to < loop.length; from = to, to += 2) {
        const a = loop[from + 1] * LINES_PER_PIXEL - 0.5;
        const b = loop[to + 1] * LINES_PER_PIXEL - 0.5;
        const end = Math.min(lineCount, Math.max(a, b));
        for (let line = Math.max(0, Math.ceil(Math.min(a, b))); line < end; line++) {
          const x = loop[from] + ((line - a) / (b - a)) * (loop[to] - loop[from]);
          (crossings[line] ??= []).push([Math.max(0, Math.min(this.width, x)), a < b ? 1 : -1]);
        }
      }
    }
    return crossings;
  }
}

function channelsOf(colour: Colour): number[] {
  const isHex = colour.startsWith('#');
  return Array.from(colour.matchAll(isHex ? /\w\w/g : /\d+/g), ([digits]): number =>
    parseInt(digits, isHex ? 16 : 10),
  );
}
