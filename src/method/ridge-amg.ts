import type { Workspace } from '../backend/workspace.js';
import type { CellOperator } from '../fem/cell-operator.js';
import { classicalAmg } from '../sparse/amg.js';
import { blockDiagonalPart, withRowCount, type Csr } from '../sparse/csr.js';
import { Multigrid, type Coarsening } from '../sparse/multigrid.js';
import { isBendingBelow } from './small-bending.js';

/** Below this ε over the cells' least height, leaving out what ε couples costs at most an iteration. */
const NEGLIGIBLE_BENDING = 0.03;

/**
 * For ε ≪ h the facets' slopes are all but decoupled, so only the ridges' values are coarsened. In 2D
 * b_h couples no slope to anything, so for a tiny ε the smoother can do without those entries too.
 * What is left is a Laplacian on the vertices, which the prolongations `linearSteps` of P1 suit.
 */
export function ridgeAmg(
  workspace: Workspace,
  operator: CellOperator,
  linearSteps: readonly Csr[],
): Multigrid {
  const { matrix, numbering } = operator.entries();
  const leadingBlock = numbering.leadingCount;
  if (!isBendingBelow(NEGLIGIBLE_BENDING, operator))
    return classicalAmg(workspace, matrix, { leadingBlock });
  const blocks = blockDiagonalPart(workspace, matrix, leadingBlock);
  if (linearSteps.length === 0) return classicalAmg(workspace, blocks, { leadingBlock });
  const steps = linearSteps.with(0, withRowCount(workspace, linearSteps[0], matrix.rowCount));
  return new Multigrid(
    workspace,
    blocks,
    ({ depth }): Coarsening | undefined => steps[depth] && { prolongation: steps[depth] },
  );
}
