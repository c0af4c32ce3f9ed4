import type { Workspace } from '../../backend/workspace.js';
import { across } from '../../mesh/pieces.js';
import { cellDeterminant } from '../../mesh/simplex.js';
import type { Topology } from '../../mesh/topology.js';
import { buildFromEntries, type Csr } from '../../sparse/csr.js';
import type { EdgeGeometry } from '../edge-geometry.js';

/**
 * L is singular, by a constant on each piece of the mesh. This share of its diagonal makes every level
 * of its multigrid definite. It is far above rounding, and far below L's other eigenvalues.
 */
const SHIFT = 1e-12;

/** `factor` times the inverse of the pressure's mass matrix. */
export function inverseMassMatrix(workspace: Workspace, topology: Topology, factor: number): Csr {
  const { cellCount } = topology;
  return buildFromEntries(workspace, cellCount, cellCount, (cell, emit): void =>
    emit(cell, (2 * factor) / Math.abs(cellDeterminant(topology, cell))),
  );
}

/** `factor` times L = B M⁻¹ Bᵀ, with B the divergence and M the velocity's mass matrix. */
export function pressureLaplacian(
  workspace: Workspace,
  { cellCount, edges }: Topology,
  { cells, lengths, masses }: EdgeGeometry,
  factor: number,
): Csr {
  return buildFromEntries(workspace, cellCount, cellCount, (cell, emit): void => {
    let diagonal = 0;
    for (let e = 0; e < 3; e++) {
      const edge = edges.ofCell[3 * cell + e];
      const neighbour = across(cells, edge, cell);
      if (neighbour < 0) continue;
      const weight = (factor * lengths[edge] * lengths[edge]) / masses[edge];
      emit(neighbour, -weight);
      diagonal += weight;
    }
    emit(cell, diagonal * (1 + SHIFT) || factor);
  });
}

/** Shifts a pressure to the mean zero on each piece of the mesh. */
export function removeMeans(topology: Topology, { pieces }: EdgeGeometry, p: Float64Array): void {
  const [integrals, areas] = [0, 1].map((): Float64Array => new Float64Array(pieces.count));
  for (let cell = 0; cell < p.length; cell++) {
    const area = Math.abs(cellDeterminant(topology, cell));
    integrals[pieces.ofCell[cell]] += area * p[cell];
    areas[pieces.ofCell[cell]] += area;
  }
  for (let cell = 0; cell < p.length; cell++)
    p[cell] -= integrals[pieces.ofCell[cell]] / areas[pieces.ofCell[cell]];
}
