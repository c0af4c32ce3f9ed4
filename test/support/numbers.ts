import { expect } from 'vitest';

/** A seeded source of numbers in [−1, 1). */
export function seededRandom(seed: number) {
  return () => {
    seed = (Math.imul(seed, 1103515245) + 12345) | 0;
    return seed / 2 ** 31;
  };
}

export function randomVector(length: number, seed: number) {
  return Array.from({ length }, seededRandom(seed));
}

export const sum = (values: number[]) => values.reduce((a, b) => a + b, 0);
export const dot = (a, b) => sum(Array.from(a, (value: number, i) => value * b[i]));
export const range = (length: number) => Array.from({ length }, (_, i) => i);

/** The largest difference is at most `tolerance` times the largest expected value. */
export function expectClose(
  actual: ArrayLike<number>,
  expected: ArrayLike<number>,
  tolerance = 1e-12,
) {
  expect(actual.length).toBe(expected.length);
  let size = 0;
  let difference = 0;
  for (let i = 0; i < expected.length; i++) {
    size = Math.max(size, Math.abs(expected[i]));
    difference = Math.max(difference, Math.abs(actual[i] - expected[i]));
  }
  expect(difference).toBeLessThanOrEqual(tolerance * size);
}

export function expectFieldsClose(actual: object, expected: object, tolerance: number) {
  for (const [name, value] of Object.entries(expected)) {
    expect(Math.abs(actual[name] / value - 1), name).toBeLessThanOrEqual(tolerance);
  }
}

/** Gaussian elimination with row exchanges. */
export function solveDense(matrix: number[][], b: number[]) {
  const rows = matrix.map((row, i) => [...row, b[i]]);
  const n = b.length;
  for (let k = 0; k < n; k++) {
    const pivot = range(n)
      .slice(k)
      .reduce((best, i) => (Math.abs(rows[i][k]) > Math.abs(rows[best][k]) ? i : best));
    [rows[k], rows[pivot]] = [rows[pivot], rows[k]];
    for (let i = 0; i < n; i++) {
      const factor = rows[i][k] / rows[k][k];
      if (i !== k && factor !== 0) for (let j = k; j <= n; j++) rows[i][j] -= factor * rows[k][j];
    }
  }
  return rows.map((row, i) => row[n] / row[i]);
}
