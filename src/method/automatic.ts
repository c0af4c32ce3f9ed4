import { sampleCellSizes } from '../mesh/simplex.js';
import type { Mesh } from '../mesh/mesh.js';

/** Up to this many cells, in 2D and in 3D, factoring is as fast as each kind of multigrid. */
const DIRECT_CELLS = { amg: { 2: 2000, 3: 100 }, spline: { 2: 8000, 3: 500 } };

export function fastestSolver(mesh: Mesh, epsilon: number): 'direct' | 'amg' | 'spline' {
  // AMG is cheaper to set up and to apply, but its iterations grow with ε / h in the finest cells.
  const multigrid = epsilon < sampleCellSizes(mesh)[0] ? 'amg' : 'spline';
  return mesh.cellCount <= DIRECT_CELLS[multigrid][mesh.dimension] ? 'direct' : multigrid;
}
