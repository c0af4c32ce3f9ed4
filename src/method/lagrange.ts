import type { Workspace } from '../backend/workspace.js';
import { assembleMatrix } from '../fem/assembly.js';
import type { Space } from '../fem/space.js';
import { classicalAmg } from '../sparse/amg.js';
import { buildFromEntries, type Csr } from '../sparse/csr.js';
import type { Multigrid } from '../sparse/multigrid.js';

/** The matrix of (∇w, ∇χ), for the projection w_h that the right-hand side is built from. */
export function poissonMatrix(workspace: Workspace, space: Space): Csr {
  return assembleMatrix(workspace, space, { bending: 0, membrane: 1 });
}

/** P2 has positive couplings, which mislead classical AMG, so it is coarsened to P1 first. */
export function poissonMultigrid(workspace: Workspace, space: Space, matrix: Csr): Multigrid {
  const isQuadratic = space.families.length > 1;
  return classicalAmg(
    workspace,
    matrix,
    isQuadratic ? { firstProlongation: linearToQuadratic(workspace, space) } : {},
  );
}

function linearToQuadratic(
  workspace: Workspace,
  { families: [points, edges], freeCount }: Space,
): Csr {
  const edgeOfDof = new Int32Array(freeCount);
  edges.dofOfFace.forEach((dof, edge): void => {
    if (dof < freeCount) edgeOfDof[dof] = edge;
  });
  return buildFromEntries(workspace, freeCount, points.freeCount, (dof, emit): void => {
    if (dof < points.freeCount) return emit(dof, 1);
    for (let end = 0; end < 2; end++) {
      const column = points.dofOfFace[edges.faces.vertices[2 * edgeOfDof[dof] + end]];
      if (column < points.freeCount) emit(column, 0.5);
    }
  });
}
