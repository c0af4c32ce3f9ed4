import type { MemoryNeed } from '../backend/select.js';
import { fastestSolver } from '../method/automatic.js';
import type { MethodParameters } from '../method/route.js';
import type { CheckedOptions } from './options.js';

/**
 * The peak of a back end's memory for each cell with ℓ = 1, in 2D and in 3D. The least was measured on
 * the generated meshes, and the most on unstructured ones near the size at which 4 GiB runs out.
 */
const BYTES_PER_CELL = {
  spline: { 2: [970, 1350], 3: [2800, 3900] },
  amg: { 2: [680, 900], 3: [1300, 2800] },
  auxiliary: { 2: [750, 1100], 3: [1300, 2000] },
  decoupled: { 2: [1100, 2300], 3: [0, 0] },
  direct: { 2: [1600, 2800], 3: [3000, 30_000] },
};
const QUADRATIC_BYTES_PER_CELL = { 2: 330, 3: 530 };

/** Known before any work. */
export function estimateMemory(
  { mesh, epsilon, degree }: MethodParameters,
  solver: CheckedOptions['solver'],
): MemoryNeed {
  const extra = degree === 2 ? QUADRATIC_BYTES_PER_CELL[mesh.dimension] : 0;
  const [least, most] =
    BYTES_PER_CELL[solver === 'auto' ? fastestSolver(mesh, epsilon) : solver][mesh.dimension];
  return { least: mesh.cellCount * (least + extra), most: mesh.cellCount * (most + extra) };
}
