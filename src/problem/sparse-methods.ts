import type { Workspace } from '../backend/workspace.js';
import { MwxError } from '../errors.js';
import { classicalAmg } from '../sparse/amg.js';
import {
  checkedInverseDiagonal,
  notPositiveDefinite,
  type DefinitePreconditioner,
} from '../sparse/cg.js';
import { buildFromEntries, type Csr } from '../sparse/csr.js';
import { DefiniteSolver } from '../sparse/definite-solver.js';
import { gmres } from '../sparse/gmres.js';
import type { LinearMap } from '../sparse/iteration.js';
import { MatrixOperator } from '../sparse/operator.js';
import { NOTABLE_ROUNDING, roundingSensitivity } from '../sparse/rounding.js';
import type { SparseMatrix } from './matrix.js';
import { DEFAULT_MAX_ITERATIONS } from './options.js';
import { HALF_STORED, entryAt, isTriangular, symmetrized } from './symmetry.js';
import type { Timeline } from './timeline.js';

export interface MethodChoice {
  readonly method: 'cg' | 'gmres' | 'cholesky';
  readonly preconditioner: 'amg' | 'jacobi' | 'none';
  readonly restart: number;
  readonly checkDefinite: boolean;
}

export interface PreparedMethod {
  /** The matrix, in the back end's memory. */
  readonly operator: MatrixOperator;
  readonly warnings: readonly string[];
  /** Returns the number of iterations. */
  solve(b: Float64Array, x: Float64Array): Promise<number>;
}

export async function prepareMethod(
  workspace: Workspace,
  timeline: Timeline,
  given: SparseMatrix,
  choice: MethodChoice,
): Promise<PreparedMethod> {
  const { method, preconditioner, restart } = choice;
  const source = method === 'gmres' && preconditioner !== 'amg' ? given : symmetrized(given);
  const matrix: Csr = {
    ...source,
    rowStart: workspace.int32From(source.rowStart),
    columns: workspace.int32From(source.columns),
    values: workspace.float64From(source.values),
  };
  const operator = new MatrixOperator(workspace, matrix);
  const size = matrix.rowCount;
  const diagonalMap = (): LinearMap =>
    new MatrixOperator(
      workspace,
      buildFromEntries(workspace, size, size, (i, emit): void =>
        emit(i, preconditioner === 'none' ? 1 : 1 / (entryAt(source, i, i) || 1)),
      ),
    );

  if (method === 'gmres') {
    const system = {
      size,
      operator,
      restart,
      preconditioner: preconditioner === 'amg' ? classicalAmg(workspace, matrix) : diagonalMap(),
    };
    const warnings = isTriangular(source)
      ? [`The matrix was solved as a triangular one. ${HALF_STORED}`]
      : [];
    return {
      operator,
      warnings,
      solve: (b, x): Promise<number> => gmres(workspace, system, b, x, timeline.iterationControl()),
    };
  }

  const precondition = (): DefinitePreconditioner => {
    if (preconditioner === 'amg') return classicalAmg(workspace, matrix);
    const map = diagonalMap();
    return {
      inverseDiagonal: checkedInverseDiagonal(workspace, matrix),
      apply: (r, z): void => map.apply(r, z),
    };
  };
  const definite = method === 'cg' ? { precondition } : { leastPivotShare: size * Number.EPSILON };
  const solver = await DefiniteSolver.create(workspace, matrix, definite, timeline.checkpoint);
  if (choice.checkDefinite) {
    await solver.probe(
      Math.max(DEFAULT_MAX_ITERATIONS, timeline.iterationControl().maxIterations),
      (b, x): void => {
        if (roundingSensitivity(solver.inverseDiagonal, b, x) > NOTABLE_ROUNDING)
          throw notPositiveDefinite('it is singular, or too nearly so for double precision');
      },
    );
  }
  return {
    operator,
    warnings: [],
    solve: (b, x): Promise<number> => solver.solve(b, x, timeline.iterationControl()),
  };
}

/** Refuses what is singular by its shape alone. */
export function checkSolvable({ rowCount, columnCount, rowStart, columns }: SparseMatrix): void {
  if (rowCount !== columnCount)
    throw new MwxError(
      'invalid-matrix',
      `The matrix must be square, but is ${rowCount} by ${columnCount}.`,
    );
  const isUsed = new Uint8Array(columnCount);
  for (let k = 0; k < columns.length; k++) isUsed[columns[k]] = 1;
  for (let i = 0; i < rowCount; i++) {
    const empty = rowStart[i] === rowStart[i + 1] ? 'row' : isUsed[i] ? undefined : 'column';
    if (empty)
      throw new MwxError(
        'invalid-matrix',
        `The matrix is singular: counting from 0, ${empty} ${i} holds only zeros.`,
      );
  }
}
