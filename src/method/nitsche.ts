import type { Workspace } from '../backend/workspace.js';
import type { BoundaryTerm } from '../fem/assembly.js';
import { CellPolynomial, curvatureAlong, slopeAlong } from '../fem/cell-polynomial.js';
import { onFacet, quadratureRule } from '../fem/quadrature.js';
import { unknownOf, type Space } from '../fem/space.js';
import { CellGeometry, diameter } from '../mesh/simplex.js';
import type { Topology } from '../mesh/topology.js';
import { evenPattern } from '../sparse/csr.js';

/** The paper's σ. */
const LEAST_DEFAULT_PENALTY = 5;

/** For each boundary facet F of a cell K: h_F |F| / |K|, and the number m_K of K's boundary facets. */
function facetShapes(topology: Topology): { shape: number; m: number }[] {
  const facetsOfCell = new Map<number, number>();
  for (const { cell } of topology.boundary)
    facetsOfCell.set(cell, (facetsOfCell.get(cell) ?? 0) + 1);
  const geometry = new CellGeometry(topology);
  return topology.boundary.map(({ cell, opposite }): { shape: number; m: number } => ({
    shape:
      (diameter(topology, cell, opposite) * geometry.moveTo(cell).facetMeasure(opposite)) /
      geometry.volume,
    m: facetsOfCell.get(cell) ?? 1,
  }));
}

/** σ for each boundary facet: the user's, or else max(5, (m_K + ½) h_F |F| / |K|). */
export function facetPenalties(topology: Topology, penalty: number | undefined): number[] {
  return facetShapes(topology).map(
    ({ shape, m }): number => penalty ?? Math.max(LEAST_DEFAULT_PENALTY, (m + 0.5) * shape),
  );
}

/** Any σ above the largest m_K h_F |F| / |K| keeps the form definite. */
export function sufficientPenalty(topology: Topology): number {
  return facetShapes(topology).reduce(
    (largest, { shape, m }): number => Math.max(largest, m * shape),
    0,
  );
}

/**
 * The sum, over each boundary facet F with its own σ, of
 *
 *     bending [ σ / h_F (∂ₙu, ∂ₙv)_F − (∂ₙₙu, ∂ₙv)_F − (∂ₙu, ∂ₙₙv)_F ].
 */
export function nitscheTerm(
  workspace: Workspace,
  space: Space,
  bending: number,
  penalties: readonly number[],
): BoundaryTerm {
  const { perCell } = space;
  const { topology } = space.mesh;
  // A block on the diagonal for each facet, over the unknowns of its cell.
  const unknowns = workspace.int32(perCell * topology.boundary.length);
  const columns = workspace.int32(perCell * unknowns.length);
  const values = workspace.float64(columns.length);
  const facetRule = quadratureRule(topology.dimension - 1, 2);
  const polynomial = new CellPolynomial(new CellGeometry(topology));
  const unitVectors = Array.from({ length: perCell }, (_, a): Float64Array =>
    new Float64Array(perCell).with(a, 1),
  );

  topology.boundary.forEach(({ cell, opposite }, facet): void => {
    const geometry = polynomial.geometry.moveTo(cell);
    const normal = geometry.outwardNormal(opposite);
    const { points, weights } = onFacet(facetRule, opposite);
    const penalty = penalties[facet] / diameter(topology, cell, opposite);
    const scale = bending * geometry.facetMeasure(opposite);
    const basis = unitVectors.map((unit): BoundaryTrace => {
      polynomial.setUnknowns(unit);
      const slopes = points.map((lambda): number =>
        slopeAlong(polynomial.evaluate(lambda), normal),
      );
      return { slopes, curvature: curvatureAlong(polynomial.jet, normal) };
    });
    basis.forEach((u, a): void => {
      const row = perCell * facet + a;
      unknowns[row] = unknownOf(space, cell, a);
      basis.forEach((v, b): void => {
        let entry = 0;
        for (let q = 0; q < weights.length; q++) {
          entry +=
            weights[q] *
            (penalty * (u.slopes[q] * v.slopes[q]) -
              (u.curvature * v.slopes[q] + v.curvature * u.slopes[q]));
        }
        columns[perCell * row + b] = perCell * facet + b;
        values[perCell * row + b] = scale * entry;
      });
    });
  });
  return {
    unknowns,
    matrix: { ...evenPattern(workspace, columns, perCell, unknowns.length), values },
  };
}

/** A basis function's ∂ₙ at a facet's quadrature points, and its constant ∂ₙₙ. */
interface BoundaryTrace {
  readonly slopes: readonly number[];
  readonly curvature: number;
}
