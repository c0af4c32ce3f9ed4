import { checkedVector, createMatrix, type SparseMatrix } from './matrix.js';

const MATRIX_CLASS = 1_211_216;
const VECTOR_CLASS = 1_211_214;

/**
 * A matrix and then a right-hand side, as PETSc's MatLoad and VecLoad read them from one binary viewer:
 * big-endian, with 32-bit indices and real doubles.
 */
export function writePetsc(matrix: SparseMatrix, rhs: ArrayLike<number>): Uint8Array {
  const { rowCount, columnCount, rowStart, columns, values } = createMatrix(matrix);
  const vector = checkedVector('rhs', rhs, rowCount);
  const view = new DataView(new ArrayBuffer(24 + 12 * (rowCount + values.length)));
  let at = 0;
  const addIntegers = (integers: Int32Array): void => {
    for (let i = 0; i < integers.length; i++, at += 4) view.setInt32(at, integers[i]);
  };
  const addReals = (reals: Float64Array): void => {
    for (let i = 0; i < reals.length; i++, at += 8) view.setFloat64(at, reals[i]);
  };
  addIntegers(Int32Array.of(MATRIX_CLASS, rowCount, columnCount, values.length));
  addIntegers(rowStart.subarray(1).map((end, row): number => end - rowStart[row]));
  addIntegers(columns);
  addReals(values);
  addIntegers(Int32Array.of(VECTOR_CLASS, rowCount));
  addReals(vector);
  return new Uint8Array(view.buffer);
}
