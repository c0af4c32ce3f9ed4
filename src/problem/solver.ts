import type { Backend, BackendProvider } from '../backend/backend.js';
import { availableCores, selectBackend } from '../backend/select.js';
import { Workspace } from '../backend/workspace.js';
import { MwxError } from '../errors.js';
import type { JetSampler } from '../fem/jet-sampler.js';
import { buildTopology, type Topology } from '../mesh/topology.js';
import { fastestSolver } from '../method/preconditioners.js';
import { discretize, solveForLoad, type Discretization } from './discretization.js';
import { boundaryDoubts, setupDoubts } from './doubts.js';
import { exactFormula, loadFormula, type Formula } from './formulas.js';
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

/** A thread takes some 40 ms to start, and repays that from about this many cells. */
const CELLS_PER_THREAD = { 2: 16_000, 3: 3_000 };
/** Beyond this, memory bandwidth is the limit, and each thread's scratch space only adds to it. */
const MOST_DEFAULT_THREADS = 16;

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

export async function createSolver(problem: Problem, options: SolveOptions = {}): Promise<Solver> {
  const checked = checkProblem(problem);
  const settings = checkOptions(options);
  const exact = exactFormula(checked);
  const backends = await selectBackend(settings.backend);
  const timeline = new Timeline(settings);
  // The threads start while the topology is built.
  const opening = backends.open(threadCount(checked, settings));
  try {
    const [topology, backend] = await timeline.stage(
      'mesh',
      async (): Promise<[Topology, Backend]> => [buildTopology(checked.mesh), await opening],
    );
    const solver =
      settings.solver === 'auto' ? fastestSolver(topology, checked.epsilon) : settings.solver;
    const discretization = await discretize(
      new Workspace(backend),
      timeline,
      checked,
      topology,
      solver,
    );
    return new PreparedSolver({
      problem: checked,
      exact,
      backends,
      backend,
      timeline,
      discretization,
    });
  } catch (error) {
    (await opening).dispose();
    throw error;
  }
}

function threadCount({ mesh }: CheckedProblem, { threads }: CheckedOptions): number {
  const gainful = Math.floor(mesh.cellCount / CELLS_PER_THREAD[mesh.dimension]);
  return threads ?? Math.max(1, Math.min(availableCores(), MOST_DEFAULT_THREADS, gainful));
}

interface Setup {
  readonly problem: CheckedProblem;
  readonly exact: Formula<JetSampler> | undefined;
  readonly backends: BackendProvider;
  readonly backend: Backend;
  readonly timeline: Timeline;
  readonly discretization: Discretization;
}

/** Stops the threads of a solver that was dropped undisposed: they would hold its memory for good. */
let abandoned: FinalizationRegistry<Backend> | undefined;

class PreparedSolver implements Solver {
  #setup: Setup | undefined;
  #lastCall: Promise<unknown> = Promise.resolve();

  constructor(setup: Setup) {
    this.#setup = setup;
    abandoned ??= new FinalizationRegistry((backend): void => backend.dispose());
    abandoned.register(this, setup.backend, this);
  }

  solve(f?: Load): Promise<Solution> {
    const call = this.#lastCall.then((): Promise<Solution> => {
      if (!this.#setup) throw disposed();
      return solveWith(this.#setup, f);
    });
    this.#lastCall = call.then(
      (): void => {},
      (): void => {},
    );
    return call;
  }

  dispose(): void {
    this.#setup?.timeline.cancel(disposed());
    this.#setup?.backend.dispose();
    this.#setup = undefined;
    abandoned?.unregister(this);
  }
}

function disposed(): MwxError {
  return new MwxError('disposed', 'The solver was disposed. Create a new one.');
}

async function solveWith(
  { problem, exact, backends, backend, timeline, discretization }: Setup,
  given: Load | undefined,
): Promise<Solution> {
  if (given !== undefined) checkLoad(given);
  const f = given ?? problem.f;
  const load = loadFormula(problem, f);
  const { mesh, epsilon } = problem;
  const { solver, lagrange, system } = discretization;
  const workspace = new Workspace(backend);
  try {
    const { u, warnings } = await solveForLoad(
      workspace,
      timeline,
      discretization,
      load.evaluator(workspace),
    );
    if (exact && f === undefined)
      warnings.push(...boundaryDoubts(u.topology, exact.evaluator(workspace), epsilon));
    const stages = timeline.takeStages();
    const report: Report = {
      mesh: { dimension: mesh.dimension, vertices: mesh.vertexCount, cells: mesh.cellCount },
      dofs: system.space.count,
      solver,
      backend: backend.name,
      threads: backend.threads,
      seconds: stages.reduce((sum, { seconds }): number => sum + seconds, 0),
      stages,
      warnings: [
        ...mesh.warnings,
        ...setupDoubts(problem, lagrange, system),
        ...load.warnings,
        ...(exact?.warnings ?? []),
        ...warnings,
      ],
    };
    return new MwxSolution(report, u, problem, exact, backends);
  } finally {
    timeline.takeStages();
    workspace.release();
  }
}
