import type { Workspace } from '../backend/workspace.js';
import type { ResidentMesh } from '../fem/resident-mesh.js';
import { freeDofFaces, mwxSpace, type Space } from '../fem/space.js';
import { bucketByKey } from '../mesh/buckets.js';
import { classicalAmg } from '../sparse/amg.js';
import { buildFromEntries, type Csr } from '../sparse/csr.js';
import { DefiniteSolver } from '../sparse/definite-solver.js';
import type { Multigrid } from '../sparse/multigrid.js';
import type { EdgeGeometry } from './edge-geometry.js';
import type { StageRunner } from './route.js';

/** The Poisson equation in the Morley space, with the slopes on the boundary left free. */
export interface MorleyPoisson {
  readonly space: Space;
  /** Counts as the current stage's linear solve. */
  solve(workspace: Workspace, b: Float64Array): Promise<Float64Array>;
}

export async function morleyPoisson(
  workspace: Workspace,
  stages: StageRunner,
  mesh: ResidentMesh,
  edges: EdgeGeometry,
): Promise<MorleyPoisson> {
  const space = mwxSpace(workspace, mesh, false);
  const matrix = gradientMatrix(workspace, space, edges);
  const precondition = (): Multigrid =>
    classicalAmg(workspace, matrix, { leadingBlock: space.families[0].freeCount });
  const solver = await DefiniteSolver.create(
    workspace,
    matrix,
    { precondition },
    stages.checkpoint,
  );
  return {
    space,
    async solve(vectors, b): Promise<Float64Array> {
      const x = vectors.float64(space.freeCount);
      await solver.solve(b, x, stages.iterationControl());
      return x;
    },
  };
}

/**
 * At the midpoint of an edge (a, b), ∇_h v = n v_e + t (v_b − v_a) / |e|, and the midpoint rule is exact.
 * So (∇_h u, ∇_h v) is a graph Laplacian on the vertices beside a diagonal on the edges: a fifth of
 * the entries that general assembly would store.
 */
function gradientMatrix(
  workspace: Workspace,
  space: Space,
  { lengths, masses }: EdgeGeometry,
): Csr {
  const { edges, vertexCount } = space.mesh.topology;
  const { dofOfFace: dofOfVertex, freeCount: vertexDofs } = space.families[0];
  const faceOfDof = freeDofFaces(space);
  const { start, members: ends } = bucketByKey(edges.vertices, vertexCount);
  return buildFromEntries(workspace, space.freeCount, space.freeCount, (dof, emit): void => {
    const face = faceOfDof[dof];
    if (dof >= vertexDofs) return emit(dof, masses[face]);
    let diagonal = 0;
    for (let k = start[face]; k < start[face + 1]; k++) {
      const edge = ends[k] >> 1;
      const weight = masses[edge] / (lengths[edge] * lengths[edge]);
      const neighbour = dofOfVertex[edges.vertices[ends[k] ^ 1]];
      if (neighbour < vertexDofs) emit(neighbour, -weight);
      diagonal += weight;
    }
    emit(dof, diagonal);
  });
}
