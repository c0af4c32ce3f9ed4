import { describe, expect, it } from 'vitest';
import { independentWork } from '../../src/backend/work.js';
import { describeOnEachBackend } from '../support/backend.js';
import { dot, expectClose, randomVector, range, sum } from '../support/numbers.js';

describeOnEachBackend('vector kernels', (workspace) => {
  describe.each([0, 1, 2, 3, 5, 50_003])('length %i', (n) => {
    const work = independentWork(n);
    const [a, b, c, d] = [1, 2, 3, 4].map((seed) => randomVector(n, seed));
    /** Each array is followed by a value that no kernel may touch. */
    const guarded = (...vectors: number[][]) =>
      vectors.map((values) => workspace().float64From([...values, 42]));
    const expectHolds = (array, values) => expect(Array.from(array)).toEqual([...values, 42]);

    it('combine', () => {
      const [x, y] = guarded(a, b);
      workspace().kernels.combine(work, 2, x, -0.3, y, y);
      expectHolds(
        y,
        a.map((value, i) => 2 * value - 0.3 * b[i]),
      );
    });

    it('dot', () => {
      const [x, y] = guarded(a, b);
      expectClose([workspace().kernels.dot(work, x, y)], [dot(a, b)]);
    });

    it('advance', () => {
      const [p, q, x, r] = guarded(a, b, c, d);
      workspace().kernels.advance(work, 0.7, p, q, x, r);
      expectHolds(
        x,
        c.map((value, i) => value + 0.7 * a[i]),
      );
      expectHolds(
        r,
        d.map((value, i) => value - 0.7 * b[i]),
      );
    });

    it('startRelaxation', () => {
      const [rhs, r, x] = guarded(a, b, c);
      workspace().kernels.startRelaxation(work, rhs, r, x);
      expectHolds(r, a);
      expectHolds(
        x,
        a.map(() => 0),
      );
    });

    it('fill, multiplyEntries and invertEntries', () => {
      const [x, y, z] = guarded(a, b, c);
      workspace().kernels.multiplyEntries(work, x, y, z);
      expectHolds(
        z,
        a.map((value, i) => value * b[i]),
      );
      workspace().kernels.invertEntries(work, x);
      expectHolds(
        x,
        a.map((value) => (value > 0 ? 1 / value : 0)),
      );
      workspace().kernels.fill(work, 3, y);
      expectHolds(
        y,
        a.map(() => 3),
      );
    });

    it('largestEntries and weighSquares', () => {
      const [x, inverse, largest] = guarded(a, b, work.phases[0]);
      const { kernels } = workspace();
      const squares = a.map((value, i) => (b[i] > 0 ? (4 * value) ** 2 / b[i] : 0));
      expectClose([kernels.weighSquares(work, 4, inverse, x)], [sum(squares)]);
      kernels.largestEntries(work, x, work.blockSize, largest);
      const blockOf = (block: number) =>
        a.slice(block * work.blockSize, (block + 1) * work.blockSize);
      expectHolds(
        largest,
        work.phases[0].map((block) => Math.max(...blockOf(block).map(Math.abs))),
      );
      for (const value of n > 0 ? [NaN, -Infinity] : []) {
        kernels.largestEntries(work, x.fill(value, n - 1), work.blockSize, largest);
        expect(largest.at(-2)).toBeNaN();
      }
    });

    it.each([0, 1])('relaxDiagonally, with isFirst %i', (isFirst) => {
      const [inverse, rhs, x, y] = guarded(a, b, c, d);
      workspace().kernels.relaxDiagonally(work, isFirst, 0.7, inverse, rhs, x, y);
      expectHolds(
        x,
        a.map((value, i) => (isFirst ? 0.7 * value * b[i] : c[i] - 0.7 * value * d[i])),
      );
      expectHolds(
        y,
        b.map((value) => -value),
      );
    });

    it('gather and scatterAdd', () => {
      const indices = workspace().int32From(range(n).reverse());
      const [x, y, z] = guarded(a, b, c);
      workspace().kernels.gather(work, indices, x, y);
      expectHolds(y, a.toReversed());
      workspace().kernels.scatterAdd(work, indices, x, z);
      expectHolds(
        z,
        c.map((value, i) => value + a[n - 1 - i]),
      );
    });
  });
});
