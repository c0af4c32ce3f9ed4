import { expect } from 'vitest';
import { buildFromEntries } from '../../src/sparse/csr.js';
import { range, seededRandom, sum } from './numbers.js';

/** The naive form of a matrix: a map from column to value for each row. */
export type Rows = Map<number, number>[];

export function addEntry(rows: Rows, i: number, j: number, value: number) {
  rows[i].set(j, (rows[i].get(j) ?? 0) + value);
}

export const emptyRows = (count: number): Rows => range(count).map(() => new Map());

export function toCsr(workspace, rows: Rows, columnCount = rows.length) {
  return buildFromEntries(workspace, rows.length, columnCount, (i, emit) =>
    rows[i].forEach((value, j) => emit(j, value)),
  );
}

export function toRows({ rowCount, rowStart, columns, values }): Rows {
  const rows = emptyRows(rowCount);
  for (let i = 0; i < rowCount; i++) {
    for (let k = rowStart[i]; k < rowStart[i + 1]; k++) {
      if (rows[i].has(columns[k])) throw new Error(`Row ${i} lists column ${columns[k]} twice.`);
      rows[i].set(columns[k], values[k]);
    }
  }
  return rows;
}

export function times(rows: Rows, x: ArrayLike<number>) {
  return rows.map((row) => sum([...row].map(([j, value]) => value * x[j])));
}

export function transposed(rows: Rows, columnCount: number) {
  const result = emptyRows(columnCount);
  rows.forEach((row, i) => row.forEach((value, j) => addEntry(result, j, i, value)));
  return result;
}

export function product(a: Rows, b: Rows) {
  const result = emptyRows(a.length);
  a.forEach((row, i) =>
    row.forEach((left, k) => b[k].forEach((right, j) => addEntry(result, i, j, left * right))),
  );
  return result;
}

/** Rows of 0 to 11 entries near the diagonal. */
export function randomBanded(rowCount: number, columnCount: number, seed: number) {
  const random = seededRandom(seed);
  const rows = emptyRows(rowCount);
  for (let i = 0; i < rowCount; i++) {
    for (let left = Math.floor(12 * Math.abs(random())); left > 0; left--) {
      const j = Math.round((i * columnCount) / rowCount + 30 * random());
      if (j >= 0 && j < columnCount) addEntry(rows, i, j, random());
    }
  }
  return rows;
}

/** Symmetric, with a dominant diagonal. */
export function randomDefinite(size: number, seed: number) {
  const rows = emptyRows(size);
  randomBanded(size, size, seed).forEach((row, i) => {
    addEntry(rows, i, i, 0.1);
    row.forEach((value, j) => {
      for (const [m, n] of [
        [i, j],
        [j, i],
      ]) {
        addEntry(rows, m, n, value);
        addEntry(rows, m, m, Math.abs(value));
      }
    });
  });
  return rows;
}

/** Differences on an n × n grid with zero boundary values. `ratio` weighs the second direction. */
export function gridLaplacian(n: number, ratio = 1) {
  const rows = emptyRows(n * n);
  rows.forEach((row, i) => {
    row.set(i, 2 + 2 * ratio);
    if (i % n > 0) row.set(i - 1, -1);
    if (i % n < n - 1) row.set(i + 1, -1);
    if (i >= n) row.set(i - n, -ratio);
    if (i < n * n - n) row.set(i + n, -ratio);
  });
  return rows;
}

export function expectSameMatrix(actual: Rows, expected: Rows, tolerance = 1e-12) {
  expect(actual.length).toBe(expected.length);
  let size = 0;
  let difference = 0;
  expected.forEach((row, i) => {
    for (const j of new Set([...row.keys(), ...actual[i].keys()])) {
      size = Math.max(size, Math.abs(row.get(j) ?? 0));
      difference = Math.max(difference, Math.abs((actual[i].get(j) ?? 0) - (row.get(j) ?? 0)));
    }
  });
  expect(size).toBeGreaterThan(0);
  expect(difference).toBeLessThanOrEqual(tolerance * size);
}
