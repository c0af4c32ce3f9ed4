import type { Workspace } from '../backend/workspace.js';
import { conjugateGradients } from './cg.js';
import type { Csr } from './csr.js';
import type { Multigrid } from './multigrid.js';

/**
 * Throws unless the matrix is positive definite. While its curvatures are positive, CG cannot shrink
 * the residual along an eigenvector with a negative eigenvalue. A real load may have no part along
 * one, by symmetry, so this solves for a fixed, patternless right-hand side.
 */
export function probeDefiniteness(
  workspace: Workspace,
  matrix: Csr,
  multigrid: Multigrid,
  onIteration: () => Promise<void>,
): Promise<unknown> {
  return workspace.temporaryAsync((temporary): Promise<number> => {
    const { inverseDiagonal } = multigrid;
    const b = temporary.float64(matrix.rowCount);
    for (let i = 0, state = 1; i < b.length; i++) {
      state = (Math.imul(state, 1664525) + 1013904223) | 0;
      b[i] = state / Math.sqrt(inverseDiagonal[i]);
    }
    const control = { tolerance: 1e-10, maxIterations: 5000, onIteration };
    return conjugateGradients(
      temporary,
      matrix,
      multigrid,
      b,
      temporary.float64(b.length),
      control,
    );
  });
}
