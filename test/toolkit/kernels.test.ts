import { expect, it } from 'vitest';
import { openBackend } from '../../src/index.kernels.js';
import { BACKEND } from '../support/backend.js';
import { expectClose } from '../support/numbers.js';

const tridiagonal = {
  rowCount: 2,
  rowStart: [0, 2, 4],
  columns: [0, 1, 0, 1],
  values: [2, -1, -1, 4],
};

it("runs the kernels on a user's data", async () => {
  const backend = await openBackend({ threads: 2 });
  expect(backend).toMatchObject({ name: BACKEND, threads: 2 });
  const matrix = backend.matrix(tridiagonal);
  const [b, r, x, y] = [[2, 3], [2, 3], 2, 2].map(backend.vector);
  matrix.relaxForward(r, x);
  expectClose([...x, ...r], [1, 1, 1, 0]);
  matrix.relaxBackward(b, x);
  matrix.multiply(x, y);
  expectClose([...x, ...y], [1.5, 1, 2, 2.5]);
  matrix.multiplyTransposed(x, y);
  backend.combine(1, y, -2, b, y);
  expect([...y, backend.dot(y, b)]).toEqual([0, -1, -3]);
  backend.dispose();
});

it('refuses vectors that would send a kernel out of bounds', async () => {
  const backend = await openBackend({ threads: 1 });
  const matrix = backend.matrix(tridiagonal);
  const [x, y, long] = [2, 2, 3].map(backend.vector);
  expect(() => matrix.multiply(x, new Float64Array(2))).toThrow(/made by this back end/);
  expect(() => matrix.multiply(x, long)).toThrow(/has 3 entries, but needs 2/);
  expect(() => matrix.multiply(x, x)).toThrow(/must not be the same/);
  expect(() => backend.dot(undefined, x)).toThrow(/made by this back end/);
  expect(() => backend.vector(-1)).toThrow(/whole number/);
  expect(() =>
    backend.matrix({ ...tridiagonal, values: [0, 1, 1, 0] }).relaxBackward(x, y),
  ).toThrow(/positive diagonal/);
});
