import type { Workspace } from '../backend/workspace.js';
import type { Topology } from '../mesh/topology.js';
import { classicalAmg } from '../sparse/amg.js';
import type { Multigrid } from '../sparse/multigrid.js';
import { splineMultigrid } from './spline/multigrid.js';
import { medianCellSize } from './spline/schedule.js';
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

export function fastestSolver(topology: Topology, epsilon: number): SolverName {
  return epsilon < 0.1 * medianCellSize(topology) ? 'amg' : 'spline';
}
