import { independentWork } from '../backend/work.js';
import type { Workspace } from '../backend/workspace.js';
import { notConverged, overflowed, type IterationControl, type LinearMap } from './iteration.js';
import { magnitudeOf } from './magnitude.js';

/** A tolerance below this may lie under what rounding lets the true residual reach. */
const ROUNDING_FLOOR = 1e-10;

export interface GmresSystem {
  readonly size: number;
  readonly operator: LinearMap;
  readonly preconditioner: LinearMap;
  readonly restart: number;
}

/**
 * Solves A x = b from zero by restarted GMRES, and returns the number of iterations. It is
 * preconditioned from the right, and stops on ‖b − A x‖ / ‖b‖, computed anew after each cycle.
 */
export function gmres(
  workspace: Workspace,
  system: GmresSystem,
  b: Float64Array,
  x: Float64Array,
  control: IterationControl,
): Promise<number> {
  const { kernels } = workspace;
  const { size, operator, preconditioner, restart } = system;
  const { tolerance, maxIterations } = control;
  const work = independentWork(size);
  const norm = (v: Float64Array): number => Math.sqrt(kernels.dot(work, v, v));
  return workspace.temporaryAsync(async (temporary): Promise<number> => {
    const r = temporary.float64(size);
    const z = temporary.float64(size);
    const basis = [r];
    const scale = magnitudeOf(b.subarray(0, size));
    if (!Number.isFinite(scale)) throw overflowed();
    kernels.startRelaxation(work, b, r, x);
    if (scale === 0) return 0;
    kernels.combine(work, 1 / scale, r, 0, r, r);
    const first = norm(r);

    let iteration = 0;
    let estimate = 1;
    await control.onIteration(0, 1);
    for (let previous = Infinity; ;) {
      const residual = norm(r) / first;
      if (!Number.isFinite(residual)) throw overflowed();
      const isAtFloor = estimate <= tolerance && residual > previous / 2;
      if (residual <= (isAtFloor ? Math.max(tolerance, ROUNDING_FLOOR) : tolerance)) break;
      // A cycle without progress would only be repeated.
      if (iteration >= maxIterations || residual >= previous)
        throw notConverged('GMRES', iteration, residual, tolerance);
      previous = residual;

      kernels.combine(work, 1 / (residual * first), r, 0, r, r);
      const leastSquares = new HessenbergSolver(residual * first);
      let count = 0;
      do {
        const w = (basis[count + 1] ??= temporary.float64(size));
        preconditioner.apply(basis[count++], z);
        operator.apply(z, w);
        const column = basis.slice(0, count).map((v): number => {
          const projection = kernels.dot(work, v, w);
          kernels.combine(work, 1, w, -projection, v, w);
          return projection;
        });
        const length = norm(w);
        if (length > 0) kernels.combine(work, 1 / length, w, 0, w, w);
        estimate = leastSquares.addColumn([...column, length]) / first;
        await control.onIteration(++iteration, estimate);
        if (length === 0) break;
      } while (estimate > tolerance && count < restart && iteration < maxIterations);

      leastSquares
        .solve()
        .forEach((y, j): void => kernels.combine(work, j === 0 ? 0 : 1, r, y, basis[j], r));
      preconditioner.apply(r, z);
      kernels.combine(work, 1, x, 1, z, x);
      operator.apply(x, r);
      kernels.combine(work, 1 / scale, b, -1, r, r);
    }
    kernels.combine(work, scale, x, 0, x, x);
    return iteration;
  });
}

/** Minimizes ‖β e₁ − H y‖ by Givens rotations, as the Hessenberg matrix H gains columns. */
class HessenbergSolver {
  private readonly columns: number[][] = [];
  private readonly rotations: [cosine: number, sine: number][] = [];
  private readonly right: number[];

  constructor(beta: number) {
    this.right = [beta];
  }

  /** Returns the least residual so far. */
  addColumn(column: number[]): number {
    const { columns, rotations, right } = this;
    const k = columns.length;
    rotations.forEach(([c, s], i): void => {
      [column[i], column[i + 1]] = [
        c * column[i] + s * column[i + 1],
        c * column[i + 1] - s * column[i],
      ];
    });
    const length = Math.hypot(column[k], column[k + 1]);
    const [c, s] = length === 0 ? [0, 1] : [column[k] / length, column[k + 1] / length];
    rotations.push([c, s]);
    columns.push(column.with(k, length));
    right.splice(k, 1, c * right[k], -s * right[k]);
    return Math.abs(right[k + 1]);
  }

  solve(): number[] {
    const y = this.right.slice(0, -1);
    for (let k = y.length - 1; k >= 0; k--) {
      const column = this.columns[k];
      y[k] = column[k] === 0 ? 0 : y[k] / column[k];
      for (let i = 0; i < k; i++) y[i] -= column[i] * y[k];
    }
    return y;
  }
}
