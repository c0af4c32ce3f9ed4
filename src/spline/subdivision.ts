import { independentWork, type Work } from '../backend/work.js';
import type { Workspace } from '../backend/workspace.js';
import { conflictFreeRows } from '../sparse/colouring.js';
import { cubeOffsets } from './lattice.js';
import type { Level, SplitPatch } from './level.js';

/**
 * From one grid to the one twice as fine. Along an axis, spline i is a part of the coarse splines ⌊i / 2⌋ and
 * ⌊i / 2⌋ + 1. By the mask (1, 3, 3, 1) / 4, its weight is ¾ in the first if i is even, and in the second if not.
 */
export class Subdivision {
  private readonly dimension: number;
  /** 2ᵈ for each fine spline, numbered within their level. Along each axis, that of ¾ comes first. */
  private readonly parents: Int32Array;
  private readonly scatter: Work;

  /** `exceptions` pairs patches with their parents' splines, wherever either carries a copy. */
  constructor(
    private readonly workspace: Workspace,
    private readonly fine: Level,
    private readonly coarse: Level,
    exceptions: readonly (readonly [SplitPatch, Int32Array])[],
  ) {
    const d = (this.dimension = fine.patches.dimension);
    const width = 1 << d;
    const parents = (this.parents = workspace.int32(width * fine.count));
    const lines = cubeOffsets(d - 1, 2);
    for (const { x, end, y, z, first } of fine.splines.runs) {
      lines.forEach(([dy, dz], line): void => {
        const base = coarse.splines.find(x >> 1, parentOf(y, dy), parentOf(z, dz)) - (x >> 1);
        for (let i = x, at = width * first + 2 * line; i < end; i++, at += width) {
          parents[at] = base + parentOf(i, 0);
          parents[at + 1] = base + parentOf(i, 1);
        }
      });
    }
    const [own, choices] = [cubeOffsets(d, 3), cubeOffsets(d, 2)];
    for (const [{ x, y, z, splines }, parentSplines] of exceptions) {
      own.forEach(([i, j, k], a): void =>
        choices.forEach(([dx, dy, dz], b): void => {
          const place =
            parentOf((x & 1) + i, dx) +
            3 * parentOf((y & 1) + j, dy) +
            9 * parentOf((z & 1) + k, dz);
          parents[width * (splines[a] - fine.first) + b] = parentSplines[place] - coarse.first;
        }),
      );
    }
    this.scatter = conflictFreeRows(
      workspace,
      { table: parents, width, columnCount: coarse.count },
      width,
    );
  }

  /** Adds the coarse level's part of x to the fine one's. */
  prolong(x: Float64Array): void {
    this.run(independentWork(this.fine.count, 1 << this.dimension), 0, x, x);
  }

  /** The transpose, from the fine level's part of r to the coarse one's of b. */
  restrict(r: Float64Array, b: Float64Array): void {
    this.run(this.scatter, 1, b, r);
  }

  listParents(spline: number, emit: (parent: number, weight: number) => void): void {
    const { dimension: d, parents, fine, coarse } = this;
    for (let b = 0; b < 1 << d; b++) {
      const farCount = (b & 1) + ((b >> 1) & 1) + (b >> 2);
      emit(
        coarse.first + parents[((spline - fine.first) << d) + b],
        WEIGHTS[d - farCount] / (1 << (2 * d)),
      );
    }
  }

  private run(work: Work, isTransposed: number, coarse: Float64Array, fine: Float64Array): void {
    this.workspace.kernels.subdivide(
      work,
      this.dimension,
      this.parents,
      isTransposed,
      coarse.subarray(this.coarse.first),
      fine.subarray(this.fine.first),
    );
  }
}

/** Powers of 3. */
const WEIGHTS = [1, 3, 9, 27];

/** The parent with the weight ¾, or if `isFar` is 1 the other. */
function parentOf(spline: number, isFar: number): number {
  return (spline >> 1) + ((spline & 1) ^ isFar);
}
