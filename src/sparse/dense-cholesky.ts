import type { Csr } from './csr.js';

/** With a unit diagonal, a smaller pivot is rounding error. */
const LEAST_PIVOT = 1e-10;

/**
 * Solves on the coarsest level. That matrix may be only semidefinite, when coarse functions depend
 * on each other, so the factorization takes the largest pivot first and stops at the rank.
 */
export class DenseCholesky {
  /** One column of the factor for each pivot, zero at the rows of earlier pivots. */
  private readonly factor: Float64Array[] = [];
  private readonly pivots: number[] = [];
  private readonly forward: Float64Array;
  private readonly remainder: Float64Array;

  constructor({ rowCount: n, rowStart, columns, values }: Csr) {
    const diagonal = new Float64Array(n);
    for (let i = 0; i < n; i++) {
      for (let k = rowStart[i]; k < rowStart[i + 1]; k++)
        if (columns[k] === i) diagonal[i] = values[k];
    }
    const left = diagonal.slice();
    for (let pivot; (pivot = largestShare(left, diagonal)) >= 0;) {
      const column = new Float64Array(n);
      for (let k = rowStart[pivot]; k < rowStart[pivot + 1]; k++) column[columns[k]] = values[k];
      for (const earlier of this.factor) subtractMultiple(column, earlier[pivot], earlier);
      for (const row of this.pivots) column[row] = 0;
      const root = Math.sqrt(left[pivot]);
      for (let i = 0; i < n; i++) {
        column[i] /= root;
        left[i] -= column[i] * column[i];
      }
      column[pivot] = root;
      left[pivot] = 0;
      this.factor.push(column);
      this.pivots.push(pivot);
    }
    this.forward = new Float64Array(this.pivots.length);
    this.remainder = new Float64Array(n);
  }

  /** x += A⁻¹ b, leaving the unknowns without a pivot as they are. */
  addSolution(b: Float64Array, x: Float64Array): void {
    const { factor, pivots, forward, remainder: y } = this;
    y.set(b);
    for (let k = 0; k < pivots.length; k++) {
      forward[k] = y[pivots[k]] / factor[k][pivots[k]];
      subtractMultiple(y, forward[k], factor[k]);
    }
    y.fill(0);
    for (let k = pivots.length - 1; k >= 0; k--) {
      const column = factor[k];
      let sum = forward[k];
      for (let i = 0; i < y.length; i++) sum -= column[i] * y[i];
      y[pivots[k]] = sum / column[pivots[k]];
    }
    for (let i = 0; i < y.length; i++) x[i] += y[i];
  }
}

/** The row that has most of its diagonal left, or −1 if none has enough. */
function largestShare(left: Float64Array, diagonal: Float64Array): number {
  let best = -1;
  let share = LEAST_PIVOT;
  for (let i = 0; i < left.length; i++) {
    if (diagonal[i] > 0 && left[i] > share * diagonal[i]) {
      best = i;
      share = left[i] / diagonal[i];
    }
  }
  return best;
}

function subtractMultiple(y: Float64Array, factor: number, x: Float64Array): void {
  for (let i = 0; i < y.length; i++) y[i] -= factor * x[i];
}
