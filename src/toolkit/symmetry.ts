import { MwxError } from '../errors.js';
import { createMatrix, rowsOf, type SparseMatrix } from './matrix.js';

/** Mirrored entries may differ by this share of their size, or of their diagonal entries'. */
const ROUNDING = 1e-12;

export const HALF_STORED =
  'All entries off the diagonal lie on one side of it. If that stands for a symmetric matrix, give both halves, or mark its Matrix Market file "symmetric".';

export function entryAt(
  { rowStart, columns, values }: SparseMatrix,
  row: number,
  column: number,
): number {
  let low = rowStart[row];
  for (let high = rowStart[row + 1]; low < high;) {
    const middle = (low + high) >>> 1;
    if (columns[middle] < column) low = middle + 1;
    else high = middle;
  }
  return low < rowStart[row + 1] && columns[low] === column ? values[low] : 0;
}

/** Whether there are entries on exactly one side of the diagonal. */
export function isTriangular({ rowCount, rowStart, columns }: SparseMatrix): boolean {
  let below = false;
  let above = false;
  for (let i = 0; i < rowCount; i++) {
    if (rowStart[i] === rowStart[i + 1]) continue;
    below ||= columns[rowStart[i]] < i;
    above ||= columns[rowStart[i + 1] - 1] > i;
  }
  return below !== above;
}

/** The matrix itself if it is symmetric, or its symmetric part if it is so but for rounding. */
export function symmetrized(matrix: SparseMatrix): SparseMatrix {
  const { rowCount, rowStart, columns, values } = matrix;
  let isExact = true;
  for (let i = 0; i < rowCount; i++) {
    for (let k = rowStart[i]; k < rowStart[i + 1]; k++) {
      const j = columns[k];
      const mirror = entryAt(matrix, j, i);
      if (mirror === values[k]) continue;
      isExact = false;
      const size = Math.max(
        Math.abs(mirror),
        Math.sqrt(Math.abs(entryAt(matrix, i, i))) * Math.sqrt(Math.abs(entryAt(matrix, j, j))),
      );
      if (Math.abs(mirror - values[k]) <= ROUNDING * size) continue;
      const remedy = isTriangular(matrix) ? HALF_STORED : 'Use the method "gmres".';
      throw new MwxError(
        'not-symmetric',
        `The matrix is not symmetric: counting from 0, entry (${i}, ${j}) is ${values[k]}, and entry (${j}, ${i}) is ${mirror}. ${remedy}`,
      );
    }
  }
  if (isExact) return matrix;
  const rows = rowsOf(rowStart, rowCount, values.length);
  const halves = values.map((value): number => value / 2);
  return createMatrix({
    rowCount,
    rows: joined(rows, columns),
    columns: joined(columns, rows),
    values: joined(halves, halves),
  });
}

function joined(first: ArrayLike<number>, second: ArrayLike<number>): Float64Array {
  const both = new Float64Array(first.length + second.length);
  both.set(first);
  both.set(second, first.length);
  return both;
}
