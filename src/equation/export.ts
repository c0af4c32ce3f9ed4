import { Workspace } from '../backend/workspace.js';
import { MwxFunction, type DofNumbering } from '../fem/mwx-function.js';
import type { Space } from '../fem/space.js';
import { checkPenaltyAlone } from '../method/coupled.js';
import { LagrangeStage } from '../method/lagrange.js';
import { unscale } from '../method/scaling.js';
import { assembleSystem } from '../method/system.js';
import { openMesh } from '../run/open-mesh.js';
import { checkOptions, checkRunOptions, type RunOptions } from '../run/options.js';
import { thinPartWarnings } from '../run/resolution.js';
import type { Csr } from '../sparse/csr.js';
import { checkedVector, createMatrix, rowsOf, type SparseMatrix } from '../toolkit/matrix.js';
import { loadFormula } from './formulas.js';
import { checkProblem, type Problem } from './problem.js';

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
      const rowOfDof = rowsByPlace(space);
      const rhs = new Float64Array(space.freeCount);
      for (let dof = 0; dof < rhs.length; dof++) rhs[rowOfDof[dof]] = b[dof];
      backend.dispose();
      return {
        matrix: renumbered(matrix, rowOfDof),
        rhs,
        warnings: [...problem.mesh.warnings, ...load.warnings, ...warnings],
        vertexValues: vertexValuesIn(
          {
            mesh: { topology: mesh.topology },
            families: space.families,
            freeCount: space.freeCount,
          },
          rowOfDof,
          problem.mesh.vertexCount,
        ),
      };
    },
  );
}

/** Numbers the unknowns as the cells meet them, so that a run of rows is one part of the mesh. */
function rowsByPlace({ cellDofs, freeCount }: Space): Int32Array {
  const rowOfDof = new Int32Array(freeCount).fill(-1);
  let next = 0;
  for (let i = 0; i < cellDofs.length; i++) {
    if (cellDofs[i] < freeCount && rowOfDof[cellDofs[i]] < 0) rowOfDof[cellDofs[i]] = next++;
  }
  return rowOfDof;
}

function renumbered(
  { rowCount, rowStart, columns, values }: Csr,
  rowOfDof: Int32Array,
): SparseMatrix {
  const rename = (dof: number): number => rowOfDof[dof];
  return createMatrix({
    rowCount,
    rows: rowsOf(rowStart, rowCount, columns.length).map(rename),
    columns: columns.map(rename),
    values,
  });
}

/** Apart from the export, so that the closure holds nothing of the back end's memory. */
function vertexValuesIn(
  space: DofNumbering,
  rowOfDof: Int32Array,
  vertexCount: number,
): LinearSystem['vertexValues'] {
  return (x): Float64Array => {
    const byRow = checkedVector('x', x, space.freeCount);
    const byDof = byRow.map((_, dof): number => byRow[rowOfDof[dof]]);
    return MwxFunction.fromFreeDofs(space, byDof).vertexJets(vertexCount, 1);
  };
}
