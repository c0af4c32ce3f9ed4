import { independentWork } from '../backend/work.js';
import type { Workspace } from '../backend/workspace.js';
import { MwxError } from '../errors.js';
import { arraysOf, rowWork, type Csr } from './csr.js';
import { notConverged, overflowed, type IterationControl, type LinearMap } from './iteration.js';
import { residentMagnitude } from './magnitude.js';

export interface Preconditioner extends LinearMap {
  /** Whether it is meant to be near A⁻¹ in its scale too, as multigrid and a factorization are. */
  readonly isNearInverse?: boolean;
}

/** Such a preconditioner passes A⁻¹ by less than this factor, unless rounding has broken it. */
const MOST_GAIN = 10;

/** A symmetric positive definite approximation of A⁻¹. */
export interface DefinitePreconditioner extends Preconditioner {
  /** About 1 / aᵢᵢ, and 0 for an unknown that is held at zero. */
  readonly inverseDiagonal: Float64Array;
}

/** A square matrix, known only by its products. */
export interface Operator extends LinearMap {
  readonly size: number;
}

export function checkedInverseDiagonal(workspace: Workspace, matrix: Csr): Float64Array {
  const inverse = workspace.float64(matrix.rowCount);
  if (workspace.kernels.invertDiagonal(rowWork(matrix), ...arraysOf(matrix), inverse) > 0) {
    throw notPositiveDefinite(
      `its diagonal entry in row ${inverse.indexOf(0)} is not positive, so it is singular or indefinite`,
    );
  }
  return inverse;
}

export function notPositiveDefinite(evidence: string): MwxError {
  return new MwxError('not-positive-definite', `The matrix is not positive definite: ${evidence}.`);
}

/**
 * Solves A x = b from zero by preconditioned conjugate gradients, and returns the number of
 * iterations. It stops on √(rᵀz / r₀ᵀz₀), since rounding keeps ‖r‖ / ‖b‖ of a fourth-order problem
 * far above any useful tolerance.
 */
export function conjugateGradients(
  workspace: Workspace,
  operator: Operator,
  preconditioner: Preconditioner,
  b: Float64Array,
  x: Float64Array,
  control: IterationControl,
): Promise<number> {
  const { kernels } = workspace;
  const n = operator.size;
  const vectors = independentWork(n);
  return workspace.temporaryAsync(async (temporary): Promise<number> => {
    const r = temporary.float64(n);
    const p = temporary.float64(n);
    // z and A p are never needed at the same time.
    const z = temporary.float64(n);
    const ap = z;

    // The iteration runs on b scaled to about 1, so that no inner product overflows or underflows.
    const scale = residentMagnitude(workspace, b.subarray(0, n));
    if (!Number.isFinite(scale)) throw overflowed();
    kernels.startRelaxation(vectors, b, r, x);
    if (scale === 0) return 0;
    kernels.combine(vectors, 1 / scale, r, 0, r, r);

    let first = 0;
    let previous = Infinity;
    // xᵀAx, which r₀ᵀz₀ stands for. A broken preconditioner inflates that, and would fake convergence.
    let energy = 0;
    for (let iteration = 0; ; iteration++) {
      preconditioner.apply(r, z);
      const rz = kernels.dot(vectors, r, z);
      if (iteration === 0) first = rz;
      if (!Number.isFinite(rz)) throw overflowed();
      if (rz < 0 || first === 0) throw notPositiveDefinite('its preconditioner gave rᵀz ≤ 0');
      const isChecked = preconditioner.isNearInverse && iteration > 0;
      const residual = Math.sqrt(rz / (isChecked ? Math.min(first, MOST_GAIN * energy) : first));
      await control.onIteration(iteration, residual);
      if (residual <= control.tolerance) {
        kernels.combine(vectors, scale, x, 0, x, x);
        return iteration;
      }
      if (iteration >= control.maxIterations)
        throw notConverged('CG', iteration, residual, control.tolerance);

      kernels.combine(vectors, 1, z, rz / previous, p, p);
      operator.apply(p, ap);
      const curvature = kernels.dot(vectors, p, ap);
      if (curvature <= 0) throw notPositiveDefinite('CG found a direction with pᵀAp ≤ 0');
      kernels.advance(vectors, rz / curvature, p, ap, x, r);
      energy += (rz / curvature) * rz;
      previous = rz;
    }
  });
}
