import type { Workspace } from '../../backend/workspace.js';
import type { Form } from '../../fem/form.js';
import { CellGeometry } from '../../mesh/simplex.js';
import type { Topology } from '../../mesh/topology.js';
import { buildFromEntries, type Csr } from '../../sparse/csr.js';
import type { VelocitySpace } from './velocity.js';

/** The basis function (x, y) ψ, where ψ = 1 − 2λ for the vertex `opposite` its edge. */
interface LocalVelocity {
  readonly unknown: number;
  readonly opposite: number;
  readonly x: number;
  readonly y: number;
}

/**
 * What Nitsche clamping adds to the velocity's matrix: the cell terms of the tangential unknowns on
 * the boundary, and the boundary terms of the paper's c_h,
 *
 *     bending [ σ / h_F (φ·t, ψ·t)_F − (∂ₙ(φ·t), ψ·t)_F − (φ·t, ∂ₙ(ψ·t))_F ].
 */
export function slipMatrix(
  workspace: Workspace,
  topology: Topology,
  velocity: VelocitySpace,
  { bending, membrane }: Form,
  penalties: readonly number[],
): Csr {
  const rows = new Map<number, Map<number, number>>();
  const geometry = new CellGeometry(topology);
  const doneCells = new Set<number>();
  topology.boundary.forEach(({ cell, opposite: own }, facet): void => {
    geometry.moveTo(cell);
    const basis: LocalVelocity[] = [];
    for (let opposite = 0; opposite < 3; opposite++) {
      velocity.forEachUnknown(
        topology.edges.ofCell[3 * cell + 2 - opposite],
        (unknown, x, y): unknown => basis.push({ unknown, opposite, x, y }),
      );
    }
    const [nx, ny] = geometry.outwardNormal(own);
    const length = geometry.facetMeasure(own);
    const slope = (k: number): number =>
      -2 * (geometry.gradients[2 * k] * nx + geometry.gradients[2 * k + 1] * ny);
    // On F its own ψ is 1, and the other two run from −1 to 1 in opposite directions.
    const mean = (k: number): number => (k === own ? 1 : 0);
    const meanProduct = (k: number, l: number): number =>
      k === own || l === own ? mean(k) * mean(l) : k === l ? 1 / 3 : -1 / 3;

    for (const u of basis) {
      const row = rows.get(u.unknown) ?? new Map<number, number>();
      rows.set(u.unknown, row);
      for (const v of basis) {
        const [k, l] = [u.opposite, v.opposite];
        const tangential = (u.y * nx - u.x * ny) * (v.y * nx - v.x * ny);
        let entry =
          bending *
          tangential *
          (penalties[facet] * meanProduct(k, l) -
            length * (slope(k) * mean(l) + slope(l) * mean(k)));
        if (!doneCells.has(cell) && Math.max(u.unknown, v.unknown) >= 2 * velocity.interiorCount) {
          entry +=
            (u.x * v.x + u.y * v.y) *
            geometry.volume *
            (4 * bending * geometry.gradientProduct(k, l) + (k === l ? membrane / 3 : 0));
        }
        row.set(v.unknown, (row.get(v.unknown) ?? 0) + entry);
      }
    }
    doneCells.add(cell);
  });
  return buildFromEntries(workspace, velocity.count, velocity.count, (row, emit): void =>
    rows.get(row)?.forEach((value, column): void => emit(column, value)),
  );
}
