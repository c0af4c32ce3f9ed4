import { independentWork } from '../backend/work.js';
import type { Workspace } from '../backend/workspace.js';
import { residentMagnitude } from './magnitude.js';

/** A result that rounding may have changed by more than this share is not to be trusted unwarned. */
export const NOTABLE_ROUNDING = 1e-3;

/**
 * How much rounding the matrix may have changed the solution x of A x = b, as a share of it. A change
 * in each entry's last digit can move the energy xᵀAx = xᵀb by about ε_machine Σ aᵢᵢ xᵢ², and no
 * residual shows that.
 */
export function roundingSensitivity(
  workspace: Workspace,
  inverseDiagonal: Float64Array,
  b: Float64Array,
  x: Float64Array,
): number {
  const { kernels } = workspace;
  const magnitude = residentMagnitude(workspace, x);
  if (magnitude === 0) return 0;
  const work = independentWork(inverseDiagonal.length);
  const unsigned = kernels.weighSquares(work, 1 / magnitude, inverseDiagonal, x);
  // Scaling by a power of two loses nothing, and keeps the product in range.
  kernels.combine(work, 1 / magnitude, x, 0, x, x);
  const energy = kernels.dot(work, x, b) / magnitude;
  kernels.combine(work, magnitude, x, 0, x, x);
  return (Number.EPSILON / 2) * Math.abs(unsigned / energy);
}
