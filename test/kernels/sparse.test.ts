import { expect, it } from 'vitest';
import { reversed } from '../../src/backend/work.js';
import { conflictFreeWork } from '../../src/sparse/colouring.js';
import { arraysOf, blockDiagonalPart, rowWork, transpose } from '../../src/sparse/csr.js';
import { galerkinProduct } from '../../src/sparse/galerkin.js';
import { describeOnEachBackend } from '../support/backend.js';
import {
  expectSameMatrix,
  product,
  randomBanded,
  randomDefinite,
  times,
  toCsr,
  toRows,
  transposed,
} from '../support/matrices.js';
import { expectClose, randomVector, range } from '../support/numbers.js';

const [FINE, COARSE] = [9_001, 2_400];
const a = randomDefinite(FINE, 1);
const p = randomBanded(FINE, COARSE, 2);
const [fine, other, coarse] = [
  randomVector(FINE, 3),
  randomVector(FINE, 4),
  randomVector(COARSE, 5),
];

const rowsOfBlock = ({ count, blockSize }, block: number) =>
  range(blockSize)
    .map((i) => block * blockSize + i)
    .filter((i) => i < count);

/** Textbook Gauss-Seidel, over the rows in a given order. */
function gaussSeidel(order: number[], b: number[], start: number[]) {
  const x = [...start];
  for (const i of order) x[i] += (b[i] - times([a[i]], x)[0]) / a[i].get(i);
  return x;
}

describeOnEachBackend('sparse kernels', (workspace) => {
  it('multiply and multiplyAdd', () => {
    const matrix = toCsr(workspace(), p, COARSE);
    const [x, y] = [coarse, fine].map((v) => workspace().float64From(v));
    const expected = times(p, coarse);
    workspace().kernels.multiplyAdd(rowWork(matrix), ...arraysOf(matrix), x, y);
    expectClose(
      y,
      expected.map((value, i) => value + fine[i]),
    );
    workspace().kernels.multiply(rowWork(matrix), ...arraysOf(matrix), x, y);
    expectClose(y, expected);
  });

  it('multiplyTransposed', () => {
    const matrix = toCsr(workspace(), p, COARSE);
    const [x, y] = [fine, coarse].map((v) => workspace().float64From(v));
    workspace().kernels.multiplyTransposed(
      conflictFreeWork(workspace(), matrix),
      ...arraysOf(matrix),
      x,
      y,
    );
    expectClose(
      y,
      times(transposed(p, COARSE), fine).map((value, j) => value + coarse[j]),
    );
  });

  it('countColumns and fillTransposed', () => {
    const matrix = toCsr(workspace(), p, COARSE);
    const result = transpose(workspace(), matrix, conflictFreeWork(workspace(), matrix));
    expectSameMatrix(toRows(result), transposed(p, COARSE), 0);
  });

  it.each([
    ['a banded matrix in parallel', a, true],
    ['a matrix with one full column in turn', a.map((row) => new Map([...row, [0, 1]])), false],
  ])('markColumns schedules %s, with no shared column in a phase', (_, rows, isParallel) => {
    const work = conflictFreeWork(workspace(), toCsr(workspace(), rows));
    expect(
      work.phases
        .flat()
        .flatMap((block) => rowsOfBlock(work, block))
        .sort((i, j) => i - j),
    ).toEqual(range(FINE));
    expect(work.phases.some((phase) => phase.length > 1)).toBe(isParallel);
    for (const phase of work.phases) {
      const columns = phase.flatMap((block) => [
        ...new Set(rowsOfBlock(work, block).flatMap((i) => [...rows[i].keys()])),
      ]);
      expect(new Set(columns).size).toBe(columns.length);
    }
  });

  it('invertDiagonal', () => {
    const rows = [
      new Map([
        [1, 5],
        [0, 4],
      ]),
      new Map([[0, 5]]),
      new Map([[2, -1]]),
      new Map(),
    ];
    const matrix = toCsr(workspace(), rows);
    const inverse = workspace().float64From([9, 9, 9, 9]);
    expect(workspace().kernels.invertDiagonal(rowWork(matrix), ...arraysOf(matrix), inverse)).toBe(
      3,
    );
    expect([...inverse]).toEqual([0.25, 0, 0, 0]);
  });

  it('selectEntries', () => {
    const rows = a.map(
      (row, i) =>
        new Map([...row].map(([j, value]) => [j, i !== j && (i + j) % 4 === 0 ? 0 : value])),
    );
    const isKept = (i: number, j: number, value: number) =>
      i === j || (Math.max(i, j) < 5000 && value !== 0);
    expect(toRows(blockDiagonalPart(workspace(), toCsr(workspace(), rows), 5000))).toEqual(
      rows.map((row, i) => new Map([...row].filter(([j, value]) => isKept(i, j, value)))),
    );
  });

  it('relaxForward and relaxBackward', () => {
    const { kernels } = workspace();
    const matrix = toCsr(workspace(), a);
    const work = conflictFreeWork(workspace(), matrix);
    const order = work.phases.flat().flatMap((block) => rowsOfBlock(work, block));
    const residualOf = (x) => times(a, x).map((value, i) => fine[i] - value);
    const [inverse, b, x, r] = [
      a.map((row, i) => 1 / row.get(i)),
      fine,
      other,
      residualOf(other),
    ].map((v) => workspace().float64From(v));

    kernels.relaxForward(work, ...arraysOf(matrix), inverse, r, x);
    const afterForward = gaussSeidel(order, fine, other);
    expectClose(x, afterForward);
    expectClose(r, residualOf(afterForward));

    kernels.relaxBackward(reversed(work), ...arraysOf(matrix), inverse, b, x);
    expectClose(x, gaussSeidel(order.toReversed(), fine, afterForward));
  });

  it.each([
    ['even rows', p],
    // The sample that sizes the result sees only empty rows of it.
    ['a misleading sample', p.map((row) => new Map([...row].filter(([j]) => j % 61 !== 0)))],
  ])('galerkinRows and collectRows, with %s', (_, rows) => {
    const prolongation = toCsr(workspace(), rows, COARSE);
    const result = galerkinProduct(
      workspace(),
      toCsr(workspace(), a),
      prolongation,
      conflictFreeWork(workspace(), prolongation),
    );
    expectSameMatrix(toRows(result), product(product(transposed(rows, COARSE), a), rows));
  });
});
