import { independentWork, reversed, type Work } from '../backend/work.js';
import type { Workspace } from '../backend/workspace.js';
import { checkedInverseDiagonal, type DefinitePreconditioner } from './cg.js';
import { conflictFreeWork } from './colouring.js';
import { arraysOf, rowWork, type Csr } from './csr.js';
import { DenseCholesky } from './dense-cholesky.js';
import { galerkinProduct } from './galerkin.js';
import { MatrixOperator } from './operator.js';

/** The step from one level to the next coarser one. */
export interface Coarsening {
  readonly prolongation: Csr;
  /** The coarser level's matrix, if it is not to be the Galerkin product. */
  readonly coarseMatrix?: Csr;
}

/** A level as the code that coarsens it sees it. `temporary` lasts for that one step. */
export interface FineLevel {
  readonly matrix: Csr;
  readonly depth: number;
  /** Conflict-free for the matrix. */
  readonly scatter: Work;
  readonly temporary: Workspace;
}

/** Returns nothing where no coarser level would help. */
export type Coarsener = (level: FineLevel) => Coarsening | undefined;

/** Gauss-Seidel sweeps on the way down, and again on the way up. */
export interface Sweeps {
  readonly finest: number;
  readonly coarse: number;
}

interface Level {
  readonly matrix: Csr;
  readonly forward: Work;
  readonly backward: Work;
  readonly inverseDiagonal: Float64Array;
  readonly residual: Float64Array;
  readonly prolongation: MatrixOperator | undefined;
  /** Right-hand side and solution. The finest level uses the caller's instead. */
  readonly b: Float64Array;
  readonly x: Float64Array;
}

/** Up to this size, a dense factorization costs less than further levels. */
export const COARSEST_SIZE = 150;

/** A symmetric V-cycle with Gauss-Seidel smoothing and Galerkin coarse matrices. */
export class Multigrid implements DefinitePreconditioner {
  private readonly levels: Level[] = [];
  private readonly coarsest: DenseCholesky | undefined;

  constructor(
    private readonly workspace: Workspace,
    finest: Csr,
    coarsen: Coarsener,
    private readonly sweeps: Sweeps = { finest: 1, coarse: 1 },
  ) {
    for (let next: Csr | undefined = finest; next;) next = this.addLevel(coarsen, next);
    const { matrix } = this.levels[this.levels.length - 1];
    if (matrix.rowCount <= COARSEST_SIZE) this.coarsest = new DenseCholesky(matrix);
  }

  /** The entries of all levels' matrices, over those of the finest. */
  get complexity(): number {
    const sizes = this.levels.map(({ matrix }): number => matrix.columns.length);
    return sizes.reduce((sum, size): number => sum + size) / sizes[0];
  }

  /** From the finest level down. */
  get prolongations(): Csr[] {
    return this.levels.flatMap(({ prolongation }): Csr[] =>
      prolongation ? [prolongation.matrix] : [],
    );
  }

  get inverseDiagonal(): Float64Array {
    return this.levels[0].inverseDiagonal;
  }

  apply(r: Float64Array, z: Float64Array): void {
    this.cycle(0, r, z);
  }

  private addLevel(coarsen: Coarsener, matrix: Csr): Csr | undefined {
    const { workspace, levels } = this;
    const depth = levels.length;
    const inverseDiagonal =
      depth === 0 ? checkedInverseDiagonal(workspace, matrix) : workspace.float64(matrix.rowCount);
    // A coarse function that vanishes on the mesh has no diagonal, and smoothing passes it by.
    if (depth > 0)
      workspace.kernels.invertDiagonal(rowWork(matrix), ...arraysOf(matrix), inverseDiagonal);
    const forward = conflictFreeWork(workspace, matrix);

    let prolongation: MatrixOperator | undefined;
    const next = workspace.temporary((temporary): Csr | undefined => {
      const step = coarsen({ matrix, depth, scatter: forward, temporary });
      if (!step) return undefined;
      prolongation = new MatrixOperator(workspace, step.prolongation);
      return (
        step.coarseMatrix ??
        galerkinProduct(workspace, matrix, step.prolongation, prolongation.scatter)
      );
    });
    const [b, x] = [0, 1].map((): Float64Array =>
      workspace.float64(depth === 0 ? 0 : matrix.rowCount),
    );
    levels.push({
      matrix,
      forward,
      backward: reversed(forward),
      inverseDiagonal,
      residual: workspace.float64(matrix.rowCount),
      prolongation,
      b,
      x,
    });
    return next;
  }

  private cycle(depth: number, b: Float64Array, x: Float64Array): void {
    const { kernels } = this.workspace;
    const { matrix, forward, backward, inverseDiagonal, residual, prolongation } =
      this.levels[depth];
    const a = arraysOf(matrix);
    const sweeps = depth === 0 ? this.sweeps.finest : this.sweeps.coarse;
    kernels.startRelaxation(independentWork(matrix.rowCount), b, residual, x);
    for (let i = 0; i < sweeps; i++)
      kernels.relaxForward(forward, ...a, inverseDiagonal, residual, x);

    if (prolongation) {
      const coarse = this.levels[depth + 1];
      coarse.b.fill(0);
      prolongation.addTransposed(residual, coarse.b);
      this.cycle(depth + 1, coarse.b, coarse.x);
      prolongation.add(coarse.x, x);
    } else {
      this.coarsest?.addSolution(residual, x);
    }

    for (let i = 0; i < sweeps; i++) kernels.relaxBackward(backward, ...a, inverseDiagonal, b, x);
  }
}
