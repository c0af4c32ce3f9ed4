import { describe, expect, it } from 'vitest';
import { createMatrix, createSparseSolver, multiply, solveSparse } from '../../src/index.sparse.js';
import { addEntry, gridLaplacian, times } from '../support/matrices.js';
import { expectClose, randomVector, range, sum } from '../support/numbers.js';

function triplets(rows) {
  const entries = rows.flatMap((row, i) => [...row].map(([j, value]) => [i, j, value]));
  return {
    rowCount: rows.length,
    rows: entries.map((e) => e[0]),
    columns: entries.map((e) => e[1]),
    values: entries.map((e) => e[2]),
  };
}
const mapEntries = (rows, change) =>
  rows.map((row, i) => new Map([...row].map(([j, value]) => [j, change(value, i, j)])));
const failure = (code: string, message: RegExp) => ({
  code,
  message: expect.stringMatching(message),
});

const laplacian = gridLaplacian(30);
const convection = mapEntries(laplacian, (value, i, j) => value + 0.4 * Math.sign(j - i));
const ones = laplacian.map(() => 1);

/** A Laplacian with no boundary condition, whose weights span `contrast`. */
function floating(contrast: number) {
  const rows = mapEntries(laplacian, (value, i, j) =>
    i === j ? 0 : value * contrast ** ((i + j) / 1800),
  );
  rows.forEach((row, i) => addEntry(rows, i, i, -sum([...row.values()])));
  return rows;
}

const DEFINITE = [
  {},
  { preconditioner: 'jacobi' },
  { preconditioner: 'none' },
  { method: 'cholesky' },
];
const ALL = [...DEFINITE, { method: 'gmres' }, { method: 'gmres', preconditioner: 'amg' }];

describe.each(ALL)('with %j', (options) => {
  it.each([
    ['a Laplacian', laplacian],
    ['a diagonal', range(400).map((i) => new Map([[i, 1 + (i % 7)]]))],
    ['one unknown', [new Map([[0, 4]])]],
    ['no unknowns', []],
    [
      'a matrix that is symmetric but for rounding',
      mapEntries(laplacian, (value, i, j) => value * (j > i ? 1 + 1e-15 : 1)),
    ],
  ])('solves %s', async (_, rows) => {
    const expected = randomVector(rows.length, 1);
    const { x, residual, warnings } = await solveSparse(triplets(rows), times(rows, expected), {
      ...options,
      tolerance: 1e-11,
    });
    expectClose(x, expected, 1e-8);
    expect(residual).toBeLessThan(1e-10);
    expect(warnings).toEqual([]);
  });
});

describe.each(ALL.filter(({ preconditioner }) => preconditioner !== 'none'))(
  '%j is accurate in every row',
  (options) => {
    const isFixed = (i: number) => i < 30 || i >= 870;
    it.each([
      ...[1e8, 1e12, 1e30].map((penalty) => [
        `a penalty of ${penalty}`,
        mapEntries(laplacian, (value, i, j) => (i === j && isFixed(i) ? penalty : value)),
      ]),
      [
        'identity rows beside tiny ones',
        mapEntries(laplacian, (value, i, j) =>
          isFixed(i) || isFixed(j) ? Number(i === j) : 1e-15 * value,
        ),
      ],
    ])('with %s', async (_, rows) => {
      const expected = range(900).map((i) => 1 + i / 900);
      expectClose(
        (await solveSparse(triplets(rows), times(rows, expected), options)).x,
        expected,
        1e-6,
      );
    });
  },
);

it('keeps AMG sparse when one unknown is weakly coupled to all', async () => {
  const size = 40_000;
  const rows = range(size).map(
    (i) =>
      new Map([
        [i, 2.01],
        [size, -0.01],
        ...[i - 1, i + 1].filter((j) => j >= 0 && j < size).map((j) => [j, -1]),
      ]),
  );
  rows.push(new Map([...range(size).map((j) => [j, -0.01]), [size, 0.01 * size + 1]]));
  const expected = randomVector(size + 1, 1);
  expectClose((await solveSparse(triplets(rows), times(rows, expected))).x, expected, 1e-5);
});

describe.each(DEFINITE)('%j refuses', (options) => {
  it.each([
    [
      'an unsymmetric matrix',
      convection,
      failure(
        'not-symmetric',
        /entry \(0, 1\) is -0.6, and entry \(1, 0\) is -1.4. Use the method "gmres"/,
      ),
    ],
    [
      'half a matrix',
      mapEntries(laplacian, (value, i, j) => (j > i ? 0 : value)),
      failure('not-symmetric', /give both halves/),
    ],
    [
      'an empty row',
      mapEntries(laplacian, (value, i, j) => (i === 5 || j === 5 ? 0 : value)),
      failure('invalid-matrix', /singular: .* row 5/),
    ],
    [
      'a negative diagonal',
      mapEntries(laplacian, (value) => -value),
      failure('not-positive-definite', /diagonal entry in row 0/),
    ],
    [
      'one negative eigenvalue',
      mapEntries(laplacian, (value, i, j) => (i === j ? value - 0.03 : value)),
      failure('not-positive-definite', /indefinite/),
    ],
    ['a singular matrix', floating(1), { message: expect.stringMatching(/singular/) }],
    [
      'a singular matrix with uneven weights',
      floating(1e-7),
      { message: expect.stringMatching(/singular/) },
    ],
  ])('%s, before any right-hand side', async (_, rows, expected) => {
    await expect(createSparseSolver(triplets(rows), options)).rejects.toMatchObject(expected);
  });
});

describe('gmres', () => {
  it.each([
    ['an unsymmetric matrix', convection, 7],
    [
      'an indefinite one with zeros on its diagonal',
      [
        new Map([[1, 2]]),
        new Map([
          [0, 2],
          [2, 1],
        ]),
        new Map([
          [1, 1],
          [2, -3],
        ]),
      ],
      30,
    ],
  ])('solves %s', async (_, rows, restart) => {
    const expected = randomVector(rows.length, 3);
    expectClose(
      (
        await solveSparse(triplets(rows), times(rows, expected), {
          method: 'gmres',
          restart,
          tolerance: 1e-12,
        })
      ).x,
      expected,
      1e-9,
    );
  });

  it('needs as many iterations as the minimal polynomial has degrees', async () => {
    const shift = range(5).map((i) => new Map([[(i + 1) % 5, 1]]));
    expect(
      (await solveSparse(triplets(shift), [1, 0, 0, 0, 0], { method: 'gmres' })).iterations,
    ).toBe(5);
    await expect(
      solveSparse(triplets(shift), [1, 0, 0, 0, 0], { method: 'gmres', restart: 4 }),
    ).rejects.toMatchObject(failure('not-converged', /after 4 iterations/));
  });

  it('fails on a singular system, and warns of a triangular one', async () => {
    await expect(
      solveSparse(triplets(floating(1)), ones, { method: 'gmres' }),
    ).rejects.toMatchObject(failure('not-converged', /singular/));
    await expect(
      createSparseSolver(triplets(floating(1)), { method: 'gmres', preconditioner: 'amg' }),
    ).rejects.toThrow(/singular/);
    const lower = mapEntries(laplacian, (value, i, j) => (j > i ? 0 : value));
    expect((await solveSparse(triplets(lower), ones, { method: 'gmres' })).warnings).toEqual([
      expect.stringMatching(/triangular/),
    ]);
  });
});

it('keeps a solver for several right-hand sides, and reports the true residual', async () => {
  const matrix = createMatrix(triplets(laplacian));
  const solver = await createSparseSolver(matrix, {
    tolerance: 1e-3,
    threads: 2,
    checkDefinite: false,
  });
  const column = createMatrix({
    rowCount: 900,
    columnCount: 1,
    rows: [7],
    columns: [0],
    values: [2],
  });
  const [uniform, point] = await Promise.all([solver.solve(ones), solver.solve(column)]);
  expectClose(
    [uniform.residual],
    [Math.hypot(...times(laplacian, uniform.x).map((y) => y - 1)) / 30],
    1e-8,
  );
  expectClose(
    multiply(matrix, point.x),
    ones.map((_, i) => (i === 7 ? 2 : 0)),
    1e-2,
  );
  await expect(solver.solve([1, 2])).rejects.toThrow(/b has 2 entries, but the matrix needs 900/);
  await expect(solver.solve(ones.with(3, NaN))).rejects.toThrow(/b\[3\] is NaN/);
  solver.dispose();
});

describe('createMatrix', () => {
  const csr = {
    rowCount: 2,
    columnCount: 3,
    rowStart: [0, 3, 5],
    columns: [2, 0, 2, 1, 1],
    values: [1, 2, 3, 4, -4],
  };

  it('sorts entries, adds up repeats and drops zeros', () => {
    expect(createMatrix(csr)).toEqual({
      rowCount: 2,
      columnCount: 3,
      rowStart: Int32Array.of(0, 2, 2),
      columns: Int32Array.of(0, 2),
      values: Float64Array.of(2, 4),
    });
  });

  it.each([
    [{ rowCount: -1 }, /rowCount must be a whole number/],
    [{ indptr: [] }, /Unknown matrix field "indptr"/],
    [{ rows: [0, 0, 0, 1, 1] }, /either rowStart or rows/],
    [{ rowStart: [1, 3, 5] }, /must run from 0/],
    [{ rowStart: [0, 5] }, /rowStart has 2 entries, but needs 3/],
    [{ rowCount: 3, rowStart: [0, 4, 2, 5] }, /falls after row 1/],
    [{ columns: [3, 1, 3, 2, 2] }, /columns\[0\] is 3, .* Indices start at 0/],
    [{ values: [1, 2, Infinity, 4, 5] }, /values\[2\] is Infinity/],
  ])('refuses %j', (change, message) => {
    expect(() => createMatrix({ ...csr, ...change })).toThrow(
      expect.objectContaining(failure('invalid-matrix', message)),
    );
  });

  it('makes matrices that need not be square, though solvers need that', async () => {
    await expect(createSparseSolver(csr)).rejects.toThrow(/must be square, but is 2 by 3/);
  });
});
