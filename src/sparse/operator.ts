import type { Work } from '../backend/work.js';
import type { Workspace } from '../backend/workspace.js';
import { conflictFreeWork } from './colouring.js';
import { arraysOf, rowWork, type Csr } from './csr.js';
import type { LinearMap } from './iteration.js';

/** A matrix with the schedules for its products. */
export class MatrixOperator implements LinearMap {
  private readonly rows: Work;
  private conflictFree: Work | undefined;

  constructor(
    private readonly workspace: Workspace,
    readonly matrix: Csr,
  ) {
    this.rows = rowWork(matrix);
  }

  get scatter(): Work {
    return (this.conflictFree ??= conflictFreeWork(this.workspace, this.matrix));
  }

  /** y = A x */
  apply(x: Float64Array, y: Float64Array): void {
    this.workspace.kernels.multiply(this.rows, ...arraysOf(this.matrix), x, y);
  }

  /** y += A x */
  add(x: Float64Array, y: Float64Array): void {
    this.workspace.kernels.multiplyAdd(this.rows, ...arraysOf(this.matrix), x, y);
  }

  /** y += Aᵀ x */
  addTransposed(x: Float64Array, y: Float64Array): void {
    this.workspace.kernels.multiplyTransposed(this.scatter, ...arraysOf(this.matrix), x, y);
  }
}
