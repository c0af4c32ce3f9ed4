// Section 5 of the paper. In 2D, curl_h maps the Morley space onto the divergence-free fields of the
// nonconforming P1 space, so the fourth-order problem splits into four of second order.

import type { Workspace } from '../backend/workspace.js';
import { MwxError } from '../errors.js';
import type { ResidentMesh } from '../fem/resident-mesh.js';
import { countHoles } from '../mesh/pieces.js';
import type { Topology } from '../mesh/topology.js';
import { BrinkmanProblem, type BrinkmanPreconditioner } from './brinkman/problem.js';
import { checkPenaltyAlone } from './coupled.js';
import { collectFields } from './decoupled-fields.js';
import { measureEdges, type EdgeGeometry } from './edge-geometry.js';
import { LagrangeStage } from './lagrange.js';
import { morleyPoisson, type MorleyPoisson } from './morley-poisson.js';
import type { MethodParameters, Outcome, Route, StageRunner } from './route.js';
import { unscale } from './scaling.js';

export async function decoupledRoute(
  workspace: Workspace,
  stages: StageRunner,
  mesh: ResidentMesh,
  parameters: MethodParameters,
  preconditioner: BrinkmanPreconditioner,
): Promise<Route> {
  const edges = await stages.stage('mesh', (): EdgeGeometry => decouplableEdges(mesh.topology));
  // GMRES would solve an indefinite system without complaint, so the penalty is tested on A itself.
  const penaltyWarnings = await checkPenaltyAlone(workspace, stages, mesh, parameters);
  const lagrange = await LagrangeStage.create(workspace, stages, mesh, parameters.degree, {
    name: 'amg',
    mayFactor: false,
  });
  const morley = await stages.stage('morley-z', (): Promise<MorleyPoisson> =>
    morleyPoisson(workspace, stages, mesh, edges),
  );
  const brinkman = await stages.stage(
    'brinkman',
    (): BrinkmanProblem =>
      new BrinkmanProblem(workspace, mesh.topology, edges, parameters, preconditioner),
  );

  return {
    space: morley.space,
    async solve(vectors, loads): Promise<Outcome> {
      // (∇w_h, ∇χ) = (f, χ)
      const { w, b, warnings: loadWarnings } = await lagrange.solve(vectors, loads, morley.space);

      // (curl_h z_h, curl_h v) = (∇w_h, ∇_h v)
      const z = await stages.stage('morley-z', (): Promise<Float64Array> =>
        morley.solve(vectors, b),
      );

      // (φ_h, ψ) + ε² c_h(φ_h, ψ) + (div_h ψ, p_h) = (curl_h z_h, ψ),  (div_h φ_h, q) = 0
      const flow = await stages.stage('brinkman', (): Promise<Float64Array> =>
        brinkman.solve(vectors, z, stages.iterationControl()),
      );

      // (curl_h u_h, curl_h χ) = (φ_h, curl_h χ)
      const u = await stages.stage('morley-u', (): Promise<Float64Array> =>
        morley.solve(vectors, brinkman.curlLoad(vectors, flow)),
      );

      const warnings = [...penaltyWarnings, ...loadWarnings, ...unscale(vectors, brinkman.form, u)];
      const fields = collectFields(parameters.mesh, mesh.topology, w, z, brinkman, flow);
      return {
        x: u,
        solver: 'decoupled',
        warnings,
        fields,
      };
    },
  };
}

/** Round a hole, a field can be free of divergence without being a curl: u_h would be wrong. */
function decouplableEdges(topology: Topology): EdgeGeometry {
  const refuse = (reason: string): MwxError =>
    new MwxError(
      'invalid-option',
      `The solver "decoupled" ${reason}. Use "auto", "spline" or "direct".`,
    );
  if (topology.dimension !== 2)
    throw refuse('needs a 2D mesh: in 3D a gradient is not the curl of a stream function');
  const edges = measureEdges(topology);
  const holes = countHoles(topology, edges.pieces);
  if (holes > 0) {
    throw refuse(
      `needs a domain without holes, and this one has ${holes}, counting enclosed slits: its equations would give a wrong answer there`,
    );
  }
  return edges;
}
