import { expect, it, vi } from 'vitest';
import { bytesNeeded, factorCholesky } from '../../src/sparse/cholesky/factor.js';
import { planCholesky } from '../../src/sparse/cholesky/plan.js';
import { describeOnEachBackend } from '../support/backend.js';
import {
  addEntry,
  emptyRows,
  gridLaplacian,
  randomDefinite,
  times,
  toCsr,
} from '../support/matrices.js';
import {
  expectClose,
  randomVector,
  range,
  seededRandom,
  solveDense,
  sum,
} from '../support/numbers.js';

/** A definite matrix with a coupling for each pair. */
function coupling(size: number, pairs: number[][]) {
  const rows = emptyRows(size);
  const random = seededRandom(size);
  for (const i of range(size)) addEntry(rows, i, i, 1);
  for (const [i, j] of pairs) {
    const value = random();
    for (const [m, n] of [
      [i, j],
      [j, i],
    ]) {
      addEntry(rows, m, n, value);
      addEntry(rows, m, m, 1);
    }
  }
  return rows;
}

const full = (size: number) =>
  coupling(
    size,
    range(size).flatMap((i) => range(i).map((j) => [i, j])),
  );

describeOnEachBackend('Cholesky kernels', (workspace) => {
  async function solveFactored(rows, b: number[]) {
    const matrix = toCsr(workspace(), rows);
    const factor = await factorCholesky(
      workspace(),
      matrix,
      planCholesky(matrix),
      1e-14,
      async () => {},
    );
    const x = workspace().float64(b.length);
    factor.apply(workspace().float64From(b), x);
    return x;
  }

  it.each([1, 2, 7, 67, 131])(
    'agree with Gaussian elimination on a full matrix of size %i',
    async (size) => {
      const [rows, b] = [full(size), randomVector(size, 1)];
      expectClose(
        await solveFactored(rows, b),
        solveDense(
          rows.map((row) => range(size).map((j) => row.get(j))),
          b,
        ),
      );
    },
  );

  it.each([
    ['panels taller than a task', full(333)],
    ['a grid', gridLaplacian(70)],
    ['a ragged band', randomDefinite(3001, 5)],
    [
      'an arrow',
      coupling(
        500,
        range(499).map((i) => [i + 1, 0]),
      ),
    ],
    [
      'many separate pieces',
      coupling(
        900,
        range(899)
          .filter((i) => i % 3 !== 2 || i > 700)
          .map((i) => [i, i + 1]),
      ),
    ],
    [
      'a graph without small separators',
      coupling(
        1201,
        range(1200)
          .flatMap((i) => [
            [i, i + 1],
            [i, (i * 37 + 11) % 1201],
          ])
          .filter(([i, j]) => i !== j),
      ),
    ],
  ])('recover a known solution for %s', async (_, rows) => {
    const expected = randomVector(rows.length, 2);
    expectClose(await solveFactored(rows, times(rows, expected)), expected, 1e-11);
  });

  it('know their memory need beforehand, and refuse what does not fit', async () => {
    const matrix = toCsr(workspace(), gridLaplacian(100));
    const plan = planCholesky(matrix);
    // In the grid's own order, the factor would be a band of 100 values a row.
    expect(plan.valueCount).toBeLessThan(45 * matrix.rowCount);
    const held = vi.spyOn(workspace(), 'own');
    await factorCholesky(workspace(), matrix, plan, 0, async () => {});
    expect(sum(held.mock.results.map(({ value }) => value.byteLength))).toBeLessThanOrEqual(
      bytesNeeded(workspace(), plan),
    );
    held.mockRestore();
    await expect(
      factorCholesky(workspace(), matrix, { ...plan, valueCount: 2 ** 37 }, 0, async () => {}),
    ).rejects.toMatchObject({
      code: 'out-of-memory',
      message: expect.stringMatching(/needs 1024.0 GiB/),
    });
  });
});
