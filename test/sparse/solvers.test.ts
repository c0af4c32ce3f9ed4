import { describe, expect, it } from 'vitest';
import { classicalAmg } from '../../src/sparse/amg.js';
import { conjugateGradients } from '../../src/sparse/cg.js';
import { matrixSystem } from '../../src/sparse/definite-solver.js';
import { DenseCholesky } from '../../src/sparse/dense-cholesky.js';
import { useWorkspace } from '../support/backend.js';
import {
  gridLaplacian,
  product,
  randomBanded,
  randomDefinite,
  times,
  toCsr,
  transposed,
} from '../support/matrices.js';
import { dot, expectClose, randomVector, range } from '../support/numbers.js';

const workspace = useWorkspace();
const identity = { apply: (r, z) => z.set(r) };
const diagonal = (values: number[]) => values.map((value, i) => new Map([[i, value]]));

async function run(
  rows,
  b,
  precondition = (matrix) => classicalAmg(workspace(), matrix),
  maxIterations = 100,
) {
  const matrix = toCsr(workspace(), rows);
  const x = workspace().float64(b.length);
  const control = { tolerance: 1e-10, maxIterations, onIteration() {} };
  return {
    x,
    iterations: await conjugateGradients(
      workspace(),
      matrixSystem(workspace(), matrix),
      precondition(matrix),
      workspace().float64From(b),
      x,
      control,
    ),
  };
}

describe('conjugate gradients', () => {
  it('needs one iteration for each distinct eigenvalue', async () => {
    const { x, iterations } = await run(diagonal([1, 2, 2, 4]), [1, 1, 1, 1], () => identity);
    expect(iterations).toBe(3);
    expectClose(x, [1, 0.5, 0.5, 0.25]);
  });

  it.each([0, 1e-250, 1e250])('solves for a right-hand side of size %d', async (size) => {
    expectClose((await run(diagonal([1, 2]), [size, size], () => identity)).x, [size, size / 2]);
  });

  it.each([
    ['negative curvature', [1, -3], [1, 1], identity, 'not-positive-definite'],
    [
      'a negative preconditioner',
      [1, 2],
      [1, 1],
      { apply: (r, z) => z.set(r.map((v) => -v)) },
      'not-positive-definite',
    ],
    [
      'a preconditioner that gives zero',
      [1, 2],
      [1, 1],
      { apply: (_, z) => z.fill(0) },
      'not-positive-definite',
    ],
    ['NaN in the matrix', [1, NaN], [1, 1], identity, 'not-finite'],
    ['NaN on the right', [1, 2], [NaN, 0], identity, 'not-finite'],
    ['too few iterations', [1, 2, 3, 4], [1, 1, 1, 1], identity, 'not-converged'],
  ])('fails on %s', async (_, values, b, preconditioner, code) => {
    await expect(run(diagonal(values), b, () => preconditioner, 2)).rejects.toMatchObject({ code });
  });
});

it('CG is not deceived by a preconditioner that rounding has blown up in one direction', async () => {
  const values = range(20).map((i) => i + 1);
  const broken = {
    isNearInverse: true,
    apply: (r, z) =>
      z.set(values.map((value, i) => (r[i] / value) * (i === 0 ? 2 ** 100 : 1 + i / 20))),
  };
  const { x } = await run(diagonal(values), values, () => broken);
  expectClose(
    x,
    values.map(() => 1),
    1e-8,
  );
});

describe('classical AMG', () => {
  it.each([
    ['a Laplacian', gridLaplacian(120), 9],
    ['an anisotropic Laplacian', gridLaplacian(120, 1e-3), 10],
    ['couplings of both signs', randomDefinite(2000, 3), 20],
    ['a diagonal', diagonal(range(500).map((i) => i + 1)), 1],
  ])('solves %s', async (_, rows, most) => {
    const expected = randomVector(rows.length, 1);
    const { x, iterations } = await run(rows, times(rows, expected));
    expect(iterations).toBeLessThanOrEqual(most);
    expectClose(x, expected, 1e-7);
  });

  it('is a symmetric map, with a hierarchy of bounded size', () => {
    const multigrid = classicalAmg(workspace(), toCsr(workspace(), gridLaplacian(100)));
    const [u, v, mu, mv] = [1, 2, 3, 4].map((seed) =>
      workspace().float64From(randomVector(10_000, seed)),
    );
    multigrid.apply(u, mu);
    multigrid.apply(v, mv);
    expectClose([dot(mu, v)], [dot(u, mv)]);
    expect(multigrid.complexity).toBeLessThan(2.4);
  });
});

it('solves a semidefinite, badly scaled coarsest level', () => {
  const factor = randomBanded(30, 20, 4).map(
    (row, i) => new Map([...row].map(([j, value]) => [j, value * 10 ** -(i % 9)])),
  );
  const rows = product(factor, transposed(factor, 20));
  const b = times(rows, randomVector(30, 2));
  const x = new Float64Array(30);
  new DenseCholesky(toCsr(workspace(), rows)).addSolution(Float64Array.from(b), x);
  expectClose(times(rows, x), b, 1e-9);
});
