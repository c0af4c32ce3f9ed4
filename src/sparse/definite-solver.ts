import type { Workspace } from '../backend/workspace.js';
import { conjugateGradients, type DefinitePreconditioner } from './cg.js';
import { factorCholesky, fits } from './cholesky/factor.js';
import { planCholesky, type CholeskyPlan } from './cholesky/plan.js';
import type { Csr } from './csr.js';
import { isSolverFailure, notConverged, type IterationControl } from './iteration.js';

export interface DefiniteMethod {
  /** Without one, the matrix is factored. */
  readonly precondition?: () => DefinitePreconditioner;
  /** Whether to factor the matrix after all, if the iteration stalls and the factor fits. */
  readonly mayFactor?: boolean;
  /** A pivot with less of its diagonal entry left counts as zero. Default 0. */
  readonly leastPivotShare?: number;
}

/** Progress is judged after each run of this many iterations, by that run's own rate. */
const REVIEW_INTERVAL = 25;
/** Ordering a matrix takes about as long as this many iterations, so fewer are not worth saving. */
const ORDERING_ITERATIONS = 60;
/** An iteration takes as long as this many of the factorization's products for each matrix entry. */
const PRODUCTS_PER_ENTRY = 40;

/** CG for a symmetric positive definite matrix, on a preconditioner or on its Cholesky factor. */
export class DefiniteSolver {
  /** Set once the iteration was given up for the factor: why. */
  stall: string | undefined;
  private plan: CholeskyPlan | undefined;

  private constructor(
    private readonly workspace: Workspace,
    private readonly matrix: Csr,
    private readonly method: DefiniteMethod,
    private readonly checkpoint: () => Promise<void>,
    public preconditioner: DefinitePreconditioner,
  ) {}

  static async create(
    workspace: Workspace,
    matrix: Csr,
    method: DefiniteMethod,
    checkpoint: () => Promise<void>,
  ): Promise<DefiniteSolver> {
    const preconditioner =
      method.precondition?.() ??
      (await factorCholesky(
        workspace,
        matrix,
        planCholesky(matrix),
        method.leastPivotShare ?? 0,
        checkpoint,
      ));
    return new DefiniteSolver(workspace, matrix, method, checkpoint, preconditioner);
  }

  async solve(b: Float64Array, x: Float64Array, control: IterationControl): Promise<number> {
    const { workspace, matrix, method } = this;
    if (method.mayFactor && method.precondition && !this.stall) {
      try {
        return await conjugateGradients(
          workspace,
          matrix,
          this.preconditioner,
          b,
          x,
          this.watched(control),
        );
      } catch (error) {
        if (!isSolverFailure(error) || !fits(workspace, this.planned())) throw error;
        this.preconditioner = await factorCholesky(
          workspace,
          matrix,
          this.planned(),
          method.leastPivotShare ?? 0,
          this.checkpoint,
        );
        this.stall = error.message;
        this.plan = undefined;
      }
    }
    return conjugateGradients(workspace, matrix, this.preconditioner, b, x, control);
  }

  /**
   * Throws unless the matrix is positive definite. While its curvatures are positive, CG cannot shrink
   * the residual along an eigenvector with a negative eigenvalue. A real load may have no part along
   * one, by symmetry, so this solves for a fixed, patternless right-hand side.
   */
  async probe(
    maxIterations: number,
    inspect?: (b: Float64Array, x: Float64Array) => void,
  ): Promise<void> {
    await this.workspace.temporaryAsync(async (temporary): Promise<void> => {
      const { inverseDiagonal } = this.preconditioner;
      const [b, x] = [0, 1].map((): Float64Array => temporary.float64(inverseDiagonal.length));
      for (let i = 0, state = 1; i < b.length; i++) {
        state = (Math.imul(state, 1664525) + 1013904223) | 0;
        b[i] = state / 2 ** 31 / Math.sqrt(inverseDiagonal[i]);
      }
      await this.solve(b, x, { tolerance: 1e-10, maxIterations, onIteration: this.checkpoint });
      inspect?.(b, x);
    });
  }

  private planned(): CholeskyPlan {
    return (this.plan ??= planCholesky(this.matrix));
  }

  /** Stops the iteration once finishing it looks dearer than factoring. No clock is read. */
  private watched(control: IterationControl): IterationControl {
    const { tolerance } = control;
    let earlier = 1;
    const onIteration = async (iteration: number, residual: number): Promise<void> => {
      await control.onIteration(iteration, residual);
      if (iteration === 0 || iteration % REVIEW_INTERVAL !== 0 || residual <= tolerance) return;
      const expected =
        residual < earlier
          ? (REVIEW_INTERVAL * Math.log(tolerance / residual)) / Math.log(residual / earlier)
          : Infinity;
      const remaining = Math.min(expected, control.maxIterations - iteration);
      earlier = residual;
      if (remaining < ORDERING_ITERATIONS) return;
      const plan = this.planned();
      if (
        fits(this.workspace, plan) &&
        plan.products < remaining * PRODUCTS_PER_ENTRY * this.matrix.columns.length
      ) {
        throw notConverged('CG', iteration, residual, tolerance);
      }
    };
    return { ...control, onIteration };
  }
}
