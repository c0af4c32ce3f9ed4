import { MwxError } from '../errors.js';
import { CellLocator } from '../mesh/locate.js';
import { MAX_CELLS, checkCellCount, type Mesh } from '../mesh/mesh.js';
import { refineMesh } from '../meshing/refine.js';
import { checkPoint, outsideMesh } from '../run/points.js';
import type { MeshSettings } from './settings.js';

/** `load` reads a path. Nothing with more than `maxCells` cells is generated. */
export function meshFrom(
  { mesh: source, refine = 0 }: Partial<MeshSettings>,
  load: (path: string) => Mesh,
  maxCells = MAX_CELLS,
): Mesh {
  if (source === undefined)
    throw new MwxError('invalid-problem', 'There is no mesh. Give one, such as square:32.', {
      field: 'mesh',
    });
  const mesh = typeof source === 'string' ? load(source) : source(maxCells);
  checkCellCount(
    mesh.cellCount * 2 ** (mesh.dimension * refine),
    refine > 0 ? `Refined ${refine} times, the mesh` : 'The mesh',
    maxCells,
  );
  return refineMesh(mesh, refine);
}

/** Finds before a solve the points that its solution would refuse. */
export function checkProbes(mesh: Mesh, probes: readonly number[][] = []): void {
  if (probes.length === 0) return;
  const locator = new CellLocator(mesh);
  for (const point of probes) {
    checkPoint(point, mesh.dimension);
    if (locator.cellsAt(point).length === 0) throw outsideMesh(point);
  }
}
