import type { Workspace } from '../backend/workspace.js';
import { FreeNumbering } from '../fem/numbering.js';
import type { ResidentMesh } from '../fem/resident-mesh.js';
import { heldOnBoundary, mwxSpace, type Space } from '../fem/space.js';
import { bucketByKey } from '../mesh/buckets.js';
import type { Topology } from '../mesh/topology.js';
import { classicalAmg } from '../sparse/amg.js';
import { buildFromEntries, type Csr } from '../sparse/csr.js';
import { DefiniteSolver, matrixSystem } from '../sparse/definite-solver.js';
import type { Multigrid } from '../sparse/multigrid.js';
import type { EdgeGeometry } from './edge-geometry.js';
import type { StageRunner } from './route.js';

/** The Poisson equation in the Morley space, with the slopes on the boundary left free. */
export interface MorleyPoisson {
  readonly space: Space;
  /** Counts as the current stage's linear solve. The solution overwrites b. */
  solve(workspace: Workspace, b: Float64Array): Promise<Float64Array>;
}

export async function morleyPoisson(
  workspace: Workspace,
  stages: StageRunner,
  mesh: ResidentMesh,
  edges: EdgeGeometry,
): Promise<MorleyPoisson> {
  const space = mwxSpace(workspace, mesh, heldOnBoundary(mesh.topology, false));
  const numbering = new FreeNumbering(workspace, space);
  const matrix = gradientMatrix(workspace, mesh.topology, numbering, edges);
  const precondition = (): Multigrid =>
    classicalAmg(workspace, matrix, { leadingBlock: numbering.leadingCount });
  const solver = await DefiniteSolver.create(
    workspace,
    matrixSystem(workspace, matrix),
    { precondition },
    stages.checkpoint,
  );
  return {
    space,
    solve: (vectors, b): Promise<Float64Array> =>
      vectors.temporaryAsync(async (temporary): Promise<Float64Array> => {
        const right = numbering.restrict(b, temporary.float64(numbering.freeCount));
        const x = temporary.float64(space.count);
        await solver.solve(right, x, stages.iterationControl());
        return numbering.extend(x, b);
      }),
  };
}

/**
 * At the midpoint of an edge (a, b), ∇_h v = (n v_e + t (v_b − v_a)) / |e|, and the midpoint rule is exact.
 * So (∇_h u, ∇_h v) is a graph Laplacian on the vertices beside a diagonal on the edges: a fifth of
 * the entries that general assembly would store.
 */
function gradientMatrix(
  workspace: Workspace,
  { edges, vertexCount }: Topology,
  { freeCount, leadingCount, dofOfUnknown, unknownOfDof }: FreeNumbering,
  { lengths, masses }: EdgeGeometry,
): Csr {
  const { start, members: ends } = bucketByKey(edges.vertices, vertexCount);
  const weightOf = (edge: number): number => masses[edge] / (lengths[edge] * lengths[edge]);
  return buildFromEntries(workspace, freeCount, freeCount, (dof, emit): void => {
    const unknown = unknownOfDof[dof];
    if (unknown >= vertexCount) return emit(dof, weightOf(unknown - vertexCount));
    let diagonal = 0;
    for (let k = start[unknown]; k < start[unknown + 1]; k++) {
      const weight = weightOf(ends[k] >> 1);
      const neighbour = dofOfUnknown[edges.vertices[ends[k] ^ 1]];
      if (neighbour < leadingCount) emit(neighbour, -weight);
      diagonal += weight;
    }
    emit(dof, diagonal);
  });
}
