import type { Workspace } from '../backend/workspace.js';
import { CellOperator } from '../fem/cell-operator.js';
import { cellForm, sizesOf, typicalCoefficients } from '../fem/form.js';
import type { FreeNumbering } from '../fem/numbering.js';
import { lagrangeSpace } from '../fem/space.js';
import { cellsOfFacets } from '../mesh/pieces.js';
import { CellGeometry } from '../mesh/simplex.js';
import { facetSign, type Topology } from '../mesh/topology.js';
import { classicalAmg } from '../sparse/amg.js';
import { buildFromEntries, type Csr } from '../sparse/csr.js';
import type { Multigrid } from '../sparse/multigrid.js';

/** Xu's auxiliary space preconditioner: Gauss-Seidel on A, around AMG for the Poisson equation in P1. */
export function auxiliarySpaceMultigrid(workspace: Workspace, operator: CellOperator): Multigrid {
  const { mesh } = operator.space;
  const { matrix, numbering } = operator.entries();
  const { bending, membrane } = sizesOf(typicalCoefficients(operator.form));
  // The size of the form on smooth functions.
  const weight = Math.max(membrane, bending / mesh.topology.box.size ** 2);
  const linear = new CellOperator(
    workspace,
    lagrangeSpace(workspace, mesh, 1),
    cellForm({ Membrane: weight }),
  ).entries();
  const firstStep = {
    prolongation: linearToMwx(workspace, mesh.topology, linear.numbering, numbering),
    coarseMatrix: linear.matrix,
  };
  return classicalAmg(workspace, matrix, { firstStep, sweeps: { finest: 2, coarse: 1 } });
}

/** The paper's E_h: a P1 function's mean on each ridge, and the mean of its two ∂ₙ on each facet. */
function linearToMwx(
  workspace: Workspace,
  topology: Topology,
  linear: FreeNumbering,
  mwx: FreeNumbering,
): Csr {
  const { dimension: d, cells, ridges, facets } = topology;
  const dofOfVertex = linear.dofOfUnknown;
  const facetCells = cellsOfFacets(topology);
  const geometry = new CellGeometry(topology);
  const onFacet = new Float64Array(d);

  return buildFromEntries(workspace, mwx.freeCount, linear.freeCount, (dof, emit): void => {
    const emitVertex = (vertex: number, weight: number): void => {
      if (dofOfVertex[vertex] < linear.freeCount && weight !== 0) emit(dofOfVertex[vertex], weight);
    };
    const unknown = mwx.unknownOfDof[dof];
    if (unknown < ridges.count) {
      for (let i = 0; i < d - 1; i++)
        emitVertex(ridges.vertices[unknown * (d - 1) + i], 1 / (d - 1));
      return;
    }
    const face = unknown - ridges.count;
    const sides = facetCells[2 * face + 1] < 0 ? 1 : 2;
    onFacet.fill(0);
    for (let side = 0; side < sides; side++) {
      const cell = facetCells[2 * face + side];
      const opposite = d - (facets.ofCell.indexOf(face, cell * (d + 1)) % (d + 1));
      geometry.moveTo(cell);
      // ∂ₙλᵢ = gᵢ · n, and |F| times the outward normal is −d |K| g of the opposite vertex.
      const scale = (-facetSign(geometry.orientation, opposite) * d * geometry.volume) / sides;
      for (let i = 0; i <= d; i++) {
        const weight = scale * geometry.gradientProduct(i, opposite);
        if (i === opposite) emitVertex(cells[cell * (d + 1) + i], weight);
        else onFacet[i < opposite ? i : i - 1] += weight;
      }
    }
    for (let i = 0; i < d; i++) emitVertex(facets.vertices[face * d + i], onFacet[i]);
  });
}
