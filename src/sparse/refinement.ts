import type { Workspace } from '../backend/workspace.js';
import type { Csr } from './csr.js';
import { notConverged, overflowed, type IterationControl } from './iteration.js';
import { magnitudeOf } from './magnitude.js';

/** Solves from zero, and returns the number of iterations. */
export type InnerSolve = (
  b: Float64Array,
  x: Float64Array,
  control: IterationControl,
) => Promise<number>;

export interface Refined {
  readonly x: Float64Array;
  readonly iterations: number;
  /** ‖b − A x‖ / ‖b‖ */
  readonly residual: number;
}

/** Each pass gains the tolerance on the heaviest rows, so a few cover any penalty in practice. */
const MAX_PASSES = 8;

/**
 * Solves again for what is left, until the relative residual meets the tolerance both as it is and
 * with each row divided by its largest entry. One norm would not do for a user's matrix: rows that
 * fix values by a penalty can outweigh all the others, and are the first to converge. What lies
 * within a row's own rounding does not count.
 */
export async function solveByRefinement(
  workspace: Workspace,
  matrix: Csr,
  solve: InnerSolve,
  b: Float64Array,
  control: IterationControl,
): Promise<Refined> {
  const { tolerance, maxIterations } = control;
  const x = new Float64Array(b.length);
  const r = workspace.float64From(b);
  const correction = workspace.float64(b.length);
  const rowSizes = b.map((_, i): number =>
    magnitudeOf(matrix.values.subarray(matrix.rowStart[i], matrix.rowStart[i + 1])),
  );
  const scaledNorm = (v: Float64Array): number =>
    norm(v.map((value, i): number => value / rowSizes[i]));
  const [size, scaledSize] = [norm(b) || 1, scaledNorm(b) || 1];

  let iterations = 0;
  for (let pass = 1, left = 1; ; pass++) {
    iterations += await solve(r, correction, {
      tolerance: Math.max(tolerance, tolerance / (2 * left)),
      maxIterations: maxIterations - iterations,
      onIteration: (iteration, residual): Promise<void> | void =>
        control.onIteration(iterations + iteration, residual * left),
    });
    for (let i = 0; i < x.length; i++) x[i] += correction[i];
    const residual = norm(computeResidual(matrix, b, x, r)) / size;
    left = Math.max(norm(r) / size, scaledNorm(r) / scaledSize);
    if (!Number.isFinite(residual + left)) throw overflowed();
    if (left <= tolerance) return { x, iterations, residual };
    if (pass === MAX_PASSES || iterations >= maxIterations)
      throw notConverged('The solve', iterations, left, tolerance);
  }
}

/** Returns b − A x, and writes it to `significant` with zero for each entry that is only rounding. */
function computeResidual(
  { rowStart, columns, values }: Csr,
  b: Float64Array,
  x: Float64Array,
  significant: Float64Array,
): Float64Array {
  return b.map((right, i): number => {
    let rest = right;
    let unsigned = Math.abs(right);
    for (let k = rowStart[i]; k < rowStart[i + 1]; k++) {
      const term = values[k] * x[columns[k]];
      rest -= term;
      unsigned += Math.abs(term);
    }
    significant[i] =
      Math.abs(rest) <= (rowStart[i + 1] - rowStart[i] + 1) * Number.EPSILON * unsigned ? 0 : rest;
    return rest;
  });
}

function norm(v: Float64Array): number {
  const scale = magnitudeOf(v) || 1;
  return scale * Math.sqrt(v.reduce((sum, value): number => sum + (value / scale) ** 2, 0));
}
