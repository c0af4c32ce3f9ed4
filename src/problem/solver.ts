import type { Backend, BackendProvider } from '../backend/backend.js';
import { selectBackend } from '../backend/select.js';
import { Workspace } from '../backend/workspace.js';
import type { MwxError } from '../errors.js';
import type { JetSampler } from '../fem/jet-sampler.js';
import { makeResident, type ResidentMesh } from '../fem/resident-mesh.js';
import { buildTopology } from '../mesh/topology.js';
import { fastestSolver } from '../method/automatic.js';
import { coupledRoute } from '../method/coupled.js';
import { decoupledRoute } from '../method/decoupled.js';
import type { Route } from '../method/route.js';
import { boundaryWarnings } from './exact-boundary.js';
import { exactFormula, loadFormula, type Formula } from './formulas.js';
import { Lifetime, defaultThreads } from './lifetime.js';
import { checkOptions, type CheckedOptions, type SolveOptions } from './options.js';
import {
  checkLoad,
  checkProblem,
  type CheckedProblem,
  type Load,
  type Problem,
} from './problem.js';
import { MwxSolution, type Report, type Solution } from './solution.js';
import { Timeline } from './timeline.js';

/** Matrices and preconditioners, kept for one load after another. */
export interface Solver {
  /** Solves for `f`, or else for the problem's own load. Calls that overlap run in turn. */
  solve(f?: Load): Promise<Solution>;
  /** Frees the memory and the threads. Solutions stay valid; unfinished calls are rejected. */
  dispose(): void;
}

interface Setup {
  readonly problem: CheckedProblem;
  readonly exact: Formula<JetSampler> | undefined;
  readonly backends: BackendProvider;
  readonly backend: Backend;
  readonly timeline: Timeline;
  readonly route: Route;
}

/** A thread takes some 40 ms to start, and repays that from about this many cells. */
const CELLS_PER_THREAD = { 2: 16_000, 3: 3_000 };

export async function solve(problem: Problem, options: SolveOptions = {}): Promise<Solution> {
  const checked = checkProblem(problem);
  // Parsed first, so that a missing or mistyped load fails before the set-up.
  loadFormula(checked, checked.f);
  const solver = await createSolver(problem, options);
  try {
    return await solver.solve();
  } finally {
    solver.dispose();
  }
}

export async function createSolver(
  given: Problem,
  givenOptions: SolveOptions = {},
): Promise<Solver> {
  const problem = checkProblem(given);
  const options = checkOptions(givenOptions);
  const exact = exactFormula(problem);
  const backends = await selectBackend(options.backend);
  const timeline = new Timeline(
    options,
    (failure, stage): string =>
      `The ${stage} stage failed. ${failure.message} ${remedy(failure, stage, options)}`,
  );
  const { cellCount, dimension } = problem.mesh;
  // The threads start while the topology is built.
  const opening = backends.open(
    options.threads ?? defaultThreads(cellCount / CELLS_PER_THREAD[dimension]),
  );
  try {
    const mesh = await timeline.stage('mesh', async (): Promise<ResidentMesh> => {
      const topology = buildTopology(problem.mesh);
      return makeResident(new Workspace(await opening), topology);
    });
    const backend = await opening;
    const route = await prepareRoute(new Workspace(backend), timeline, mesh, problem, options);
    return solverFor({ problem, exact, backends, backend, timeline, route });
  } catch (error) {
    (await opening).dispose();
    throw error;
  }
}

function prepareRoute(
  workspace: Workspace,
  timeline: Timeline,
  mesh: ResidentMesh,
  problem: CheckedProblem,
  { solver, brinkman }: CheckedOptions,
): Promise<Route> {
  if (solver === 'decoupled') return decoupledRoute(workspace, timeline, mesh, problem, brinkman);
  const name = solver === 'auto' ? fastestSolver(mesh.topology, problem.epsilon) : solver;
  return coupledRoute(workspace, timeline, mesh, problem, name, solver === 'auto');
}

function remedy({ code }: MwxError, stage: string, { solver, brinkman }: CheckedOptions): string {
  if (code === 'not-positive-definite')
    return 'Rounding has broken it, because some cells are very small or very thin. Use a more even mesh.';
  if (stage === 'mwx' && (solver === 'amg' || solver === 'auxiliary')) {
    return `Raise maxIterations, or use the solver "spline": "${solver}" suits only an ε below the cell size.`;
  }
  if (stage === 'brinkman' && brinkman === 'block-factorization') {
    return 'Raise maxIterations, or use "cahouet-chabard": "block-factorization" suits only a large ε.';
  }
  return `Raise maxIterations or tolerance, or use ${solver === 'auto' || solver === 'direct' ? 'a mesh with less stretched cells' : 'the solver "direct"'}.`;
}

function solverFor(setup: Setup): Solver {
  const { solve, dispose } = new Lifetime(
    setup.backend,
    setup.timeline,
    solveWith.bind(undefined, setup),
  );
  return { solve, dispose };
}

async function solveWith(
  { problem, exact, backends, backend, timeline, route }: Setup,
  given?: Load,
): Promise<Solution> {
  if (given !== undefined) checkLoad(given);
  const f = given ?? problem.f;
  const load = loadFormula(problem, f);
  const { mesh, epsilon } = problem;
  const workspace = new Workspace(backend);
  try {
    const outcome = await route.solve(workspace, load.evaluator(workspace));
    const { topology } = outcome.u;
    const warnings = [
      ...mesh.warnings,
      ...load.warnings,
      ...(exact?.warnings ?? []),
      ...outcome.warnings,
    ];
    if (exact && f === undefined)
      warnings.push(...boundaryWarnings(topology, exact.evaluator(workspace), epsilon));
    const stages = timeline.takeStages();
    const report: Report = {
      mesh: { dimension: mesh.dimension, vertices: mesh.vertexCount, cells: mesh.cellCount },
      dofs: topology.ridges.count + topology.facets.count,
      solver: outcome.solver,
      backend: backend.name,
      threads: backend.threads,
      seconds: stages.reduce((sum, { seconds }): number => sum + seconds, 0),
      stages,
      warnings,
    };
    return new MwxSolution(report, outcome, problem, exact, backends);
  } finally {
    timeline.takeStages();
    workspace.release();
  }
}
