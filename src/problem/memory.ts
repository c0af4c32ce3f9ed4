import { fastestSolver } from '../method/automatic.js';
import type { CheckedOptions } from './options.js';
import type { CheckedProblem } from './problem.js';

/** The peak of a back end's memory for each cell, in 2D and in 3D, as measured with ℓ = 1. */
const BYTES_PER_CELL = {
  spline: { 2: 1000, 3: 3000 },
  amg: { 2: 800, 3: 2000 },
  auxiliary: { 2: 800, 3: 2000 },
  decoupled: { 2: 1000, 3: 0 },
  direct: { 2: 2000, 3: 5000 },
};
const QUADRATIC_BYTES_PER_CELL = { 2: 400, 3: 600 };

/** Known before any work. For `direct` and `decoupled` it is a lower bound: they find the rest later. */
export function estimateBytes(
  { mesh, epsilon, degree }: CheckedProblem,
  solver: CheckedOptions['solver'],
): number {
  const perCell =
    BYTES_PER_CELL[solver === 'auto' ? fastestSolver(mesh, epsilon) : solver][mesh.dimension];
  return mesh.cellCount * (perCell + (degree === 2 ? QUADRATIC_BYTES_PER_CELL[mesh.dimension] : 0));
}
