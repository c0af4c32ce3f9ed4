import { TupleTable } from '../mesh/tuple-table.js';

/** The points from x up to `end`, which is left out, on the line (y, z). In 2D, z is 0. */
export interface Interval {
  x: number;
  end: number;
  readonly y: number;
  readonly z: number;
}

export interface Run extends Readonly<Interval> {
  /** The number of its first point. */
  readonly first: number;
}

/**
 * A set of integer points, numbered line by line. It is stored as runs along x, so its size follows its
 * outline, and a grid may be far finer than the mesh is in most places.
 */
export class Lattice {
  readonly runs: Run[] = [];
  count = 0;
  private readonly lines = new TupleTable();
  /** Each line's first run. */
  private readonly lineStart: number[] = [];
  private recent: Run | undefined;

  /** The intervals may overlap. */
  constructor(
    readonly dimension: number,
    intervals: Interval[],
  ) {
    intervals.sort((a, b): number => a.z - b.z || a.y - b.y || a.x - b.x);
    for (let i = 0; i < intervals.length;) {
      const { x, y, z } = intervals[i];
      let end = x;
      for (let next; (next = intervals[i])?.y === y && next.z === z && next.x <= end; i++)
        end = Math.max(end, next.end);
      this.lineStart[this.lines.add(y, z, 0)] ??= this.runs.length;
      this.runs.push({ x, end, y, z, first: this.count });
      this.count += end - x;
    }
    this.lineStart.push(this.runs.length);
  }

  /** Each point becomes a cube with the side `factor`, grown by `below` and `above` on each axis. */
  expanded(factor: number, below: number, above: number): Lattice {
    const intervals: Interval[] = [];
    const [zBelow, zAbove] = this.dimension === 2 ? [0, 1 - factor] : [below, above];
    for (const run of this.runs) {
      for (let z = factor * run.z - zBelow; z < factor * (run.z + 1) + zAbove; z++) {
        for (let y = factor * run.y - below; y < factor * (run.y + 1) + above; y++)
          intervals.push({ x: factor * run.x - below, end: factor * run.end + above, y, z });
      }
    }
    return new Lattice(this.dimension, intervals);
  }

  /** The point's number, or −1 if it is not in the set. */
  find(x: number, y: number, z: number): number {
    let run = this.recent;
    if (run === undefined || run.y !== y || run.z !== z || x < run.x || x >= run.end) {
      const line = this.lines.find(y, z, 0);
      if (line < 0) return -1;
      let low = this.lineStart[line];
      for (let high = this.lineStart[line + 1] - 1; low < high;) {
        const middle = (low + high) >> 1;
        if (this.runs[middle].end <= x) low = middle + 1;
        else high = middle;
      }
      run = this.recent = this.runs[low];
      if (x < run.x || x >= run.end) return -1;
    }
    return run.first + x - run.x;
  }

  /** Sets `marks` to `value` at each point of the set in a box: its lowest point, and then its highest. */
  fillBox(marks: Uint8Array, value: number, box: ArrayLike<number>, from = 0): void {
    const x0 = box[from],
      y0 = box[from + 1],
      z0 = box[from + 2];
    const x1 = box[from + 3],
      y1 = box[from + 4],
      z1 = box[from + 5];
    for (let at = this.firstRunFrom(x0, y0, z0); at < this.runs.length;) {
      const { x, end, y, z, first } = this.runs[at];
      if (z > z1) return;
      if (y < y0 || y > y1) at = this.firstRunFrom(x0, y0, y < y0 ? z : z + 1);
      else if (end <= x0 || x > x1) {
        if (x > x1 && y === y1 && z === z1) return;
        at = this.firstRunFrom(x0, end <= x0 ? y : y + 1, z, at + 1);
      } else {
        for (let i = Math.max(x, x0); i < end && i <= x1; i++) marks[first + i - x] = value;
        at++;
      }
    }
  }

  /** The first run that holds the point or comes after it. */
  private firstRunFrom(x: number, y: number, z: number, low = 0): number {
    for (let high = this.runs.length, probe = low; low < high; probe = (low + high) >> 1) {
      const run = this.runs[probe];
      if ((run.z - z || run.y - y || run.end - 1 - x) < 0) low = probe + 1;
      else high = probe;
    }
    return low;
  }
}

/** The offsets of a cube with `side` points along each axis, x running fastest. */
export function cubeOffsets(dimension: number, side: number): [number, number, number][] {
  return Array.from({ length: side ** dimension }, (_, i): [number, number, number] => [
    i % side,
    Math.floor(i / side) % side,
    Math.floor(i / side ** 2),
  ]);
}
