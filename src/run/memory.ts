import type { MemoryNeed } from '../backend/select.js';
import { sampleCellSizes } from '../mesh/simplex.js';
import { chooseSolver } from '../method/automatic.js';
import { NEGLIGIBLE_BENDING } from '../method/mwx-stage.js';
import type { MethodParameters } from '../method/route.js';
import type { CheckedOptions } from './options.js';

/**
 * The peak of a back end's memory for each cell with ℓ = 1, in 2D and in 3D. The least was measured on
 * the generated meshes, and the most on unstructured ones near the size at which 4 GiB runs out.
 */
const BYTES_PER_CELL = {
  spline: { 2: [320, 430], 3: [750, 2600] },
  amg: { 2: [780, 1000], 3: [1500, 2900] },
  auxiliary: { 2: [860, 1200], 3: [1400, 2200] },
  decoupled: { 2: [1100, 2300], 3: [0, 0] },
  direct: { 2: [1600, 2800], 3: [3000, 30_000] },
};
/** What ℓ = 2 adds, with a matrix and without. */
const QUADRATIC_BYTES_PER_CELL = { assembled: { 2: 330, 3: 460 }, spline: { 2: 30, 3: 60 } };
/** What `spline` saves on triangles if ε is so small that it works on the vertices alone. */
const SAVED_ON_VERTICES = 100;

export type Discretization = Pick<MethodParameters, 'mesh' | 'epsilon' | 'degree'>;

/** Known before any work. */
export function estimateMemory(
  { mesh, epsilon, degree }: Discretization,
  solver: CheckedOptions['solver'],
): MemoryNeed {
  const { dimension, cellCount } = mesh;
  const name = solver === 'decoupled' ? solver : chooseSolver(mesh, epsilon, solver).name;
  const extra =
    degree === 2 ? QUADRATIC_BYTES_PER_CELL[name === 'spline' ? name : 'assembled'][dimension] : 0;
  const maySave =
    name === 'spline' && dimension === 2 && epsilon < NEGLIGIBLE_BENDING * sampleCellSizes(mesh)[0];
  const [least, most] = BYTES_PER_CELL[name][dimension];
  return {
    least: cellCount * (least + extra - (maySave ? SAVED_ON_VERTICES : 0)),
    most: cellCount * (most + extra),
  };
}
