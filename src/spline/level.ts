import { cubeOffsets, type Lattice } from './lattice.js';
import { PatchState, type Patches } from './patches.js';

/** A patch, or one side of it, whose splines are not simply the lattice's. */
export interface SplitPatch {
  readonly x: number;
  readonly y: number;
  readonly z: number;
  /** Its 3ᵈ splines, x running fastest. */
  readonly splines: Int32Array;
}

/** The fields of a spline's count of its patches, five bits each. */
const [STORED, USED, PLAIN] = [1, 1 << 5, 1 << 10];

/**
 * The splines of one grid. All grids' splines share one numbering, in which this one's start at `first`:
 * those of the lattice, and then the further copies of split ones.
 */
export class Level implements Patches {
  readonly scale: number;
  readonly patches: Lattice;
  readonly states: Uint8Array;
  readonly splines: Lattice;
  count: number;
  /** The whole patches that carry a copy. */
  readonly splitPatches = new Map<number, Int32Array>();
  /** For each spline of the lattice, how many of its patches are stored, not outside, and whole without a copy. */
  private readonly cover: Uint16Array;
  /** For each line of splines on a patch, its y and z. */
  private readonly lines: readonly (readonly number[])[];

  constructor(
    { scale, patches, states }: Patches,
    readonly first: number,
  ) {
    this.scale = scale;
    this.patches = patches;
    this.states = states;
    this.splines = patches.expanded(1, 0, 2);
    this.count = this.splines.count;
    this.lines = cubeOffsets(patches.dimension - 1, 3);
    const cover = (this.cover = new Uint16Array(this.count));
    const counts = Uint16Array.of(STORED, STORED + USED + PLAIN, STORED + USED);
    for (const { x, end, y, z, first: patch } of patches.runs) {
      for (const [dy, dz] of this.lines) {
        const spline = this.splines.find(x, y + dy, z + dz);
        const length = end - x;
        for (let i = 0, last = 0, before = 0; i < length + 2; i++) {
          const own = i < length ? counts[states[patch + i]] : 0;
          cover[spline + i] += own + last + before;
          before = last;
          last = own;
        }
      }
    }
  }

  get perPatch(): number {
    return 3 * this.lines.length;
  }

  /** About the number of splines that touch the mesh. */
  get usedCount(): number {
    let count = this.count - this.splines.count;
    for (let i = 0; i < this.cover.length; i++) if (this.cover[i] >= USED) count++;
    return count;
  }

  /** Whether all of a spline's patches are stored. Only then is its row complete, and only then is it smoothed. */
  isActive(spline: number): boolean {
    const own = spline - this.first;
    return own >= this.splines.count || this.cover[own] % USED === this.perPatch;
  }

  /** A 1 for each spline whose patches add up to the constant stencil. */
  regularSplines(): Uint8Array {
    const { cover } = this;
    const marks = new Uint8Array(this.count);
    const full = PLAIN * this.perPatch;
    for (let i = 0; i < cover.length; i++) if (cover[i] >= full) marks[i] = 1;
    return marks;
  }

  /** Writes the lattice's splines for `length` patches in a row. */
  listSplines(x: number, y: number, z: number, target: Int32Array, at = 0, length = 1): Int32Array {
    const { lines, perPatch } = this;
    for (let line = 0; line < lines.length; line++) {
      const spline = this.first + this.splines.find(x, y + lines[line][0], z + lines[line][1]);
      for (let i = 0, to = at + 3 * line; i < length; i++, to += perPatch) {
        target[to] = spline + i;
        target[to + 1] = spline + i + 1;
        target[to + 2] = spline + i + 2;
      }
    }
    return target;
  }

  /** Records that a patch carries copies. */
  markSplit({ x, y, z, splines }: SplitPatch): void {
    const patch = this.patches.find(x, y, z);
    if (this.states[patch] !== PatchState.Whole) return;
    this.splitPatches.set(patch, splines);
    for (const spline of this.listSplines(x, y, z, new Int32Array(this.perPatch)))
      this.cover[spline - this.first] -= PLAIN;
  }
}
