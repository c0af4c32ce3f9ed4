import type { Workspace } from '../backend/workspace.js';
import { MwxError, checkKeys, quote } from '../errors.js';
import { bucketByKey, type Buckets } from '../mesh/buckets.js';
import type { Csr } from '../sparse/csr.js';

/** A matrix in CSR form, as plain data. Each row's columns ascend, and no stored value is zero. */
export interface SparseMatrix {
  readonly rowCount: number;
  readonly columnCount: number;
  /** Row i holds the entries `rowStart[i]` to `rowStart[i + 1]`. */
  readonly rowStart: Int32Array;
  readonly columns: Int32Array;
  readonly values: Float64Array;
}

/** Entries in any order, indexed from 0. Give either `rowStart` (CSR) or `rows` (triplets). */
export interface MatrixInput {
  readonly rowCount: number;
  /** Default `rowCount`. */
  readonly columnCount?: number;
  readonly rowStart?: ArrayLike<number>;
  readonly rows?: ArrayLike<number>;
  readonly columns: ArrayLike<number>;
  readonly values: ArrayLike<number>;
}

/** More rows than any back end could solve for, and few enough for their offsets to be allocated. */
export const MAX_ROWS = 2 ** 27;

export function invalidMatrix(cause: string, source = 'The matrix'): MwxError {
  return new MwxError('invalid-matrix', `${source} is not valid: ${cause}`);
}

/** Copies and checks a matrix. Entries at one position are added up. */
export function createMatrix(input: MatrixInput): SparseMatrix {
  checkKeys(
    input,
    ['rowCount', 'columnCount', 'rowStart', 'rows', 'columns', 'values'],
    'matrix field',
    'invalid-matrix',
  );
  const { rowCount, columnCount = rowCount, rowStart, columns, values } = input;
  for (const [name, count] of Object.entries({ rowCount, columnCount })) {
    if (!Number.isInteger(count) || count < 0 || count > MAX_ROWS) {
      throw invalidMatrix(
        `${name} must be a whole number from 0 to ${MAX_ROWS}, but is ${quote(count)}.`,
      );
    }
  }
  checkNumbers('values', values);
  checkIndices('columns', columns, values.length, columnCount - 1);
  if ((rowStart === undefined) === (input.rows === undefined))
    throw invalidMatrix('give either rowStart or rows.');
  if (rowStart)
    return sortedMatrix(
      rowCount,
      columnCount,
      rowsOf(rowStart, rowCount, values.length),
      columns,
      values,
    );
  checkIndices('rows', input.rows, values.length, rowCount - 1);
  return sortedMatrix(rowCount, columnCount, input.rows, columns, values);
}

/** A copy of a vector of that length, which may also be given as a matrix with one column. */
export function checkedVector(
  name: string,
  vector: ArrayLike<number> | SparseMatrix,
  length: number,
): Float64Array {
  if ((vector as Partial<SparseMatrix> | null | undefined)?.columnCount === 1)
    vector = multiply(vector as SparseMatrix, [1]);
  checkNumbers(name, vector, 'The vector');
  if (vector.length !== length)
    throw invalidMatrix(
      `${name} has ${vector.length} entries, but the matrix needs ${length}.`,
      'The vector',
    );
  return new Float64Array(vector);
}

/** A copy in a back end's memory. */
export function residentMatrix(workspace: Workspace, matrix: SparseMatrix): Csr {
  const { rowStart, columns, values } = matrix;
  return {
    ...matrix,
    rowStart: workspace.int32From(rowStart),
    columns: workspace.int32From(columns),
    values: workspace.float64From(values),
  };
}

/** A x, for checks and small jobs. */
export function multiply(matrix: SparseMatrix, x: ArrayLike<number>): Float64Array {
  const { rowCount, columnCount, rowStart, columns, values } = createMatrix(matrix);
  const factors = checkedVector('x', x, columnCount);
  const y = new Float64Array(rowCount);
  for (let i = 0; i < rowCount; i++) {
    for (let k = rowStart[i]; k < rowStart[i + 1]; k++) y[i] += values[k] * factors[columns[k]];
  }
  return y;
}

/** The row of each entry. */
export function rowsOf(
  rowStart: ArrayLike<number>,
  rowCount: number,
  entryCount: number,
): Int32Array {
  checkIndices('rowStart', rowStart, rowCount + 1, entryCount);
  if (rowStart[0] !== 0 || rowStart[rowCount] !== entryCount)
    throw invalidMatrix(`rowStart must run from 0 to the number of entries, ${entryCount}.`);
  const rows = new Int32Array(entryCount);
  for (let i = 0; i < rowCount; i++) {
    if (rowStart[i] > rowStart[i + 1]) throw invalidMatrix(`rowStart falls after row ${i}.`);
    for (let k = rowStart[i]; k < rowStart[i + 1]; k++) rows[k] = i;
  }
  return rows;
}

function checkNumbers(
  name: string,
  list: unknown,
  source?: string,
): asserts list is ArrayLike<number> {
  if (!Array.isArray(list) && !(ArrayBuffer.isView(list) && 'length' in list))
    throw invalidMatrix(`${name} must be an array, but is ${quote(list)}.`, source);
  const entries = list as ArrayLike<unknown>;
  for (let k = 0; k < entries.length; k++) {
    if (!Number.isFinite(entries[k]))
      throw invalidMatrix(
        `${name}[${k}] is ${quote(entries[k])}, which is not a finite number.`,
        source,
      );
  }
}

function checkIndices(
  name: string,
  list: unknown,
  length: number,
  most: number,
): asserts list is ArrayLike<number> {
  checkNumbers(name, list);
  if (list.length !== length)
    throw invalidMatrix(`${name} has ${list.length} entries, but needs ${length}.`);
  for (let k = 0; k < length; k++) {
    if (!Number.isInteger(list[k]) || list[k] < 0 || list[k] > most) {
      throw invalidMatrix(
        `${name}[${k}] is ${list[k]}, but must be a whole number from 0 to ${most}. Indices start at 0.`,
      );
    }
  }
}

/** The entries by row and then by column: as they are, or after two stable counting sorts. */
function sortEntries(
  rowCount: number,
  columnCount: number,
  rows: ArrayLike<number>,
  columns: ArrayLike<number>,
): Buckets {
  let k = 1;
  while (
    k < rows.length &&
    (rows[k] !== rows[k - 1] ? rows[k] > rows[k - 1] : columns[k] >= columns[k - 1])
  )
    k++;
  if (k >= rows.length) return bucketByKey(rows, rowCount);
  const byColumn = bucketByKey(columns, columnCount).members;
  const { start, members } = bucketByKey(
    byColumn.map((entry): number => rows[entry]),
    rowCount,
  );
  return { start, members: members.map((i): number => byColumn[i]) };
}

function sortedMatrix(
  rowCount: number,
  columnCount: number,
  rows: ArrayLike<number>,
  givenColumns: ArrayLike<number>,
  givenValues: ArrayLike<number>,
): SparseMatrix {
  const { start, members } = sortEntries(rowCount, columnCount, rows, givenColumns);
  const rowStart = new Int32Array(rowCount + 1);
  const columns = new Int32Array(members.length);
  const values = new Float64Array(members.length);
  let count = 0;
  for (let i = 0; i < rowCount; i++) {
    for (let k = start[i]; k < start[i + 1];) {
      const column = givenColumns[members[k]];
      let sum = 0;
      for (; k < start[i + 1] && givenColumns[members[k]] === column; k++)
        sum += givenValues[members[k]];
      if (sum === 0) continue;
      columns[count] = column;
      values[count++] = sum;
    }
    rowStart[i + 1] = count;
  }
  return {
    rowCount,
    columnCount,
    rowStart,
    columns: columns.subarray(0, count),
    values: values.subarray(0, count),
  };
}
