import { independentWork } from '../backend/work.js';
import type { Workspace } from '../backend/workspace.js';
import { MwxError } from '../errors.js';
import type { Sampler } from '../expression/program.js';
import { assembleGradientLoad } from '../fem/assembly.js';
import { assembleLoad } from '../fem/load.js';
import { MwxFunction } from '../fem/mwx-function.js';
import { makeResident } from '../fem/resident-mesh.js';
import { lagrangeSpace, type Space } from '../fem/space.js';
import type { Topology } from '../mesh/topology.js';
import { poissonMatrix, poissonMultigrid } from '../method/lagrange.js';
import { PRECONDITIONERS, type SolverName } from '../method/preconditioners.js';
import { assembleSystem, type MwxSystem } from '../method/system.js';
import { conjugateGradients } from '../sparse/cg.js';
import type { Csr } from '../sparse/csr.js';
import { probeDefiniteness } from '../sparse/definiteness.js';
import { magnitudeOf } from '../sparse/magnitude.js';
import type { Multigrid } from '../sparse/multigrid.js';
import { roundingDoubts, underflowDoubts } from './doubts.js';
import type { CheckedProblem } from './problem.js';
import type { Timeline } from './timeline.js';

/** All of the method that does not depend on the load. */
export interface Discretization {
  readonly solver: SolverName;
  readonly lagrange: Space;
  readonly poisson: Csr;
  readonly poissonPreconditioner: Multigrid;
  readonly system: MwxSystem;
  readonly preconditioner: Multigrid;
}

export async function discretize(
  workspace: Workspace,
  timeline: Timeline,
  problem: CheckedProblem,
  topology: Topology,
  solver: SolverName,
): Promise<Discretization> {
  const { lagrange, poisson, system } = await timeline.stage(
    'assembly',
    (): Pick<Discretization, 'lagrange' | 'poisson' | 'system'> => {
      const mesh = makeResident(workspace, topology);
      const lagrange = lagrangeSpace(workspace, mesh, problem.degree);
      return {
        lagrange,
        poisson: poissonMatrix(workspace, lagrange),
        system: assembleSystem(workspace, mesh, problem),
      };
    },
  );
  const poissonPreconditioner = await timeline.stage('lagrange', (): Multigrid =>
    poissonMultigrid(workspace, lagrange, poisson),
  );
  const preconditioner = await timeline.stage('mwx', async (): Promise<Multigrid> => {
    try {
      const multigrid = PRECONDITIONERS[solver](workspace, system);
      if (system.sufficientPenalty !== undefined) {
        await probeDefiniteness(workspace, system.matrix, multigrid, (): Promise<void> =>
          timeline.checkpoint(),
        );
      }
      return multigrid;
    } catch (error) {
      throw explain(error, 'mwx', solver, problem.penalty, system.sufficientPenalty);
    }
  });
  return { solver, lagrange, poisson, poissonPreconditioner, system, preconditioner };
}

/**
 * The method: find the Lagrange function w_h with (∇w_h, ∇χ) = (f, χ), and then u_h with
 * ε² a_h(u_h, v) + b_h(u_h, v) = (∇w_h, ∇_h v). The vectors live in `workspace`.
 */
export async function solveForLoad(
  workspace: Workspace,
  timeline: Timeline,
  discretization: Discretization,
  f: Sampler,
): Promise<{ u: MwxFunction; warnings: string[] }> {
  const { solver, lagrange, poisson, poissonPreconditioner, system, preconditioner } =
    discretization;
  const { space, matrix, shrink } = system;
  const solveStage = (
    stage: string,
    a: Csr,
    m: Multigrid,
    b: Float64Array,
    x: Float64Array,
  ): Promise<number> =>
    timeline.stage(stage, (): Promise<number> =>
      conjugateGradients(workspace, a, m, b, x, timeline.iterationControl()).catch(
        (error): never => {
          throw explain(error, stage, solver);
        },
      ),
    );

  const load = await timeline.stage('load', (): Promise<Float64Array> =>
    assembleLoad(workspace, lagrange, f, (): Promise<void> => timeline.checkpoint()),
  );
  const w = workspace.float64(lagrange.count);
  await solveStage('lagrange', poisson, poissonPreconditioner, load, w);
  const b = await timeline.stage('projection', (): Float64Array =>
    assembleGradientLoad(workspace, lagrange, w, space),
  );
  const x = workspace.float64(space.freeCount);
  await solveStage('mwx', matrix, preconditioner, b, x);

  const magnitude = magnitudeOf(x);
  if (!Number.isFinite(magnitude))
    throw new MwxError(
      'not-finite',
      'The solution is too large for double precision. Scale f down.',
    );
  const warnings =
    magnitude === 0
      ? []
      : [
          ...roundingDoubts(preconditioner.inverseDiagonal, b, x),
          ...underflowDoubts(magnitude * shrink * shrink),
        ];
  // Twice, since shrink² alone may underflow.
  for (let i = 0; i < 2 && shrink < 1; i++)
    workspace.kernels.combine(independentWork(x.length), shrink, x, 0, x, x);
  return { u: MwxFunction.fromFreeDofs(space, x), warnings };
}

/** Adds to a linear solver's failure what it means for this problem, and the remedy. */
function explain(
  error: unknown,
  stage: string,
  solver: SolverName,
  penalty?: number,
  sufficientPenalty?: number,
): unknown {
  if (
    !(error instanceof MwxError) ||
    (error.code !== 'not-converged' && error.code !== 'not-positive-definite')
  )
    return error;
  if (sufficientPenalty !== undefined) {
    const effect =
      error.code === 'not-converged'
        ? 'could not be shown to be positive definite'
        : 'is indefinite';
    return new MwxError(
      'unsafe-penalty',
      `The penalty ${penalty} is too small for this mesh: with it, the matrix ${effect}. Use one above ${sufficientPenalty.toPrecision(3)}, or leave it out for a safe one.`,
      { cause: error },
    );
  }
  const remedy =
    error.code === 'not-positive-definite'
      ? 'Rounding has broken it, because some cells are very small or very thin. Use a more even mesh.'
      : stage === 'mwx' && solver === 'amg'
        ? 'Raise maxIterations, or use the solver "spline": "amg" suits only an ε well below the cell size.'
        : 'Raise maxIterations or tolerance, or use a mesh with less stretched cells.';
  return new MwxError(error.code, `The ${stage} stage failed. ${error.message} ${remedy}`, {
    cause: error,
  });
}
