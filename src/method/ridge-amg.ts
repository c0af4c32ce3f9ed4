import type { Workspace } from '../backend/workspace.js';
import { cellDeterminant, diameter, sampleCells } from '../mesh/simplex.js';
import { classicalAmg } from '../sparse/amg.js';
import { blockDiagonalPart } from '../sparse/csr.js';
import type { Multigrid } from '../sparse/multigrid.js';
import type { MwxSystem } from './system.js';

/** Below this ε over the cells' least height, leaving out what ε couples costs at most an iteration. */
const NEGLIGIBLE_BENDING = 0.03;

/**
 * For ε ≪ h the facets' slopes are all but decoupled, so only the ridges' values are coarsened. In 2D
 * b_h couples no slope to anything, so for a tiny ε the smoother can do without those entries too.
 */
export function ridgeAmg(workspace: Workspace, { space, matrix, form }: MwxSystem): Multigrid {
  const { topology } = space.mesh;
  const leadingBlock = space.families[0].freeCount;
  const leastHeight = sampleCells(
    topology,
    (cell): number => Math.abs(cellDeterminant(topology, cell)) / diameter(topology, cell),
  )[0];
  const isBlockDiagonal =
    topology.dimension === 2 && Math.sqrt(form.bending) < NEGLIGIBLE_BENDING * leastHeight;
  return classicalAmg(
    workspace,
    isBlockDiagonal ? blockDiagonalPart(workspace, matrix, leadingBlock) : matrix,
    { leadingBlock },
  );
}
