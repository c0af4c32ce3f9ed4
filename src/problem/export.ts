import { Workspace } from '../backend/workspace.js';
import { MwxFunction, type DofNumbering } from '../fem/mwx-function.js';
import { LagrangeStage } from '../method/lagrange.js';
import { checkPenaltyAlone } from '../method/coupled.js';
import { unscale } from '../method/scaling.js';
import { assembleSystem } from '../method/system.js';
import { loadFormula } from './formulas.js';
import { checkedVector, createMatrix, type SparseMatrix } from './matrix.js';
import { openMesh } from './open-mesh.js';
import { checkOptions, checkRunOptions, type RunOptions } from './options.js';
import { checkProblem, type Problem } from './problem.js';
import { thinPartWarnings } from './resolution.js';

/** The `mwx` stage's symmetric positive definite system, for the free unknowns of u_h. */
export interface LinearSystem {
  readonly matrix: SparseMatrix;
  readonly rhs: Float64Array;
  readonly warnings: readonly string[];
  /** What `solution.vertexValues` would be, for an x with A x = b. */
  vertexValues(x: ArrayLike<number>): Float64Array;
}

/** Solves for w_h and assembles the system for u_h, so that another program can solve it. */
export async function exportSystem(
  given: Problem,
  options: RunOptions = {},
): Promise<LinearSystem> {
  const problem = checkProblem(given);
  checkRunOptions(options, []);
  const load = loadFormula(problem, problem.f);
  return openMesh(
    problem,
    checkOptions({ ...options, solver: 'amg' }),
    async ({ backend, timeline, mesh }): Promise<LinearSystem> => {
      const workspace = new Workspace(backend);
      const penaltyWarnings = await checkPenaltyAlone(workspace, timeline, mesh, problem);
      const lagrange = await LagrangeStage.create(
        workspace,
        timeline,
        mesh,
        problem.degree,
        'amg',
        true,
      );
      const { space, matrix, form } = assembleSystem(workspace, mesh, problem);
      const { b, warnings } = await lagrange.solve(workspace, load.evaluator(workspace), space);
      warnings.push(
        ...unscale(workspace, form, b),
        ...penaltyWarnings,
        ...thinPartWarnings(mesh.topology),
      );
      backend.dispose();
      return {
        matrix: createMatrix(matrix),
        rhs: b.slice(0, space.freeCount),
        warnings: [...problem.mesh.warnings, ...load.warnings, ...warnings],
        vertexValues: vertexValuesIn(
          {
            mesh: { topology: mesh.topology },
            families: space.families,
            freeCount: space.freeCount,
          },
          problem.mesh.vertexCount,
        ),
      };
    },
  );
}

/** Apart from the export, so that the closure holds nothing of the back end's memory. */
function vertexValuesIn(space: DofNumbering, vertexCount: number): LinearSystem['vertexValues'] {
  return (x): Float64Array =>
    MwxFunction.fromFreeDofs(space, checkedVector('x', x, space.freeCount)).vertexJets(
      vertexCount,
      1,
    );
}
