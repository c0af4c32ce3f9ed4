export { MwxError, type MwxErrorCode } from './errors.js';

export { createMatrix, multiply, type MatrixInput, type SparseMatrix } from './problem/matrix.js';
export {
  createSparseSolver,
  solveSparse,
  type RightHandSide,
  type SparseOptions,
  type SparseSolution,
  type SparseSolver,
} from './problem/sparse-solver.js';

export { readMatrixMarket, writeMatrixMarket } from './io/matrix-market.js';
export { writePetsc } from './io/petsc.js';
