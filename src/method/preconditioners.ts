import type { Workspace } from '../backend/workspace.js';
import { sampleCellSizes } from '../mesh/simplex.js';
import type { Topology } from '../mesh/topology.js';
import { classicalAmg } from '../sparse/amg.js';
import type { Multigrid } from '../sparse/multigrid.js';
import { splineMultigrid } from './spline/multigrid.js';
import type { MwxSystem } from './system.js';

export type SolverName = 'spline' | 'amg';

export const PRECONDITIONERS: Readonly<
  Record<SolverName, (workspace: Workspace, system: MwxSystem) => Multigrid>
> = {
  spline: (workspace, { space, matrix }): Multigrid => splineMultigrid(workspace, space, matrix),
  // For ε ≪ h the facets' slopes are all but decoupled, so only the ridges' values are coarsened.
  amg: (workspace, { space, matrix }): Multigrid =>
    classicalAmg(workspace, matrix, { leadingBlock: space.families[0].freeCount }),
};

/** `amg` is cheaper to set up and to apply, but its iterations grow with ε / h in the finest cells. */
export function fastestSolver(topology: Topology, epsilon: number): SolverName {
  return epsilon < sampleCellSizes(topology)[0] ? 'amg' : 'spline';
}
