import { describe, expect, it } from 'vitest';
import { independentWork } from '../../src/backend/work.js';
import { describeOnEachBackend } from '../support/backend.js';
import { dot, expectClose, randomVector, range } from '../support/numbers.js';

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
