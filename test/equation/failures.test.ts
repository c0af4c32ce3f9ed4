import { describe, expect, it } from 'vitest';
import { MwxError, createMesh, solve, unitSquare } from '../../src/index.js';
import { mapVertices, namedMesh, rowsOf } from '../support/meshes.js';

const base = { mesh: unitSquare(16), epsilon: 1, f: 1 };
const nitsche = { clamping: 'nitsche' };
/** The base mesh, and beside it the first columns and rows of square:16, scaled. */
function withPiece(columns: number, rows: number, scale: number) {
  const { vertices, cells, vertexCount } = base.mesh;
  const kept = rowsOf(cells, 3).filter((_, cell) => (cell >> 1) % 16 < columns && cell >> 5 < rows);
  return createMesh({
    dimension: 2,
    vertices: [...vertices, ...vertices.map((x, i) => scale * x + (i % 2 ? 0 : 2))],
    cells: [...cells, ...kept.flat().map((v) => v + vertexCount)],
  });
}
const stretched = mapVertices(unitSquare(16), ([x, y]) => [x, y / 4]);

it.each(
  [
    [
      { epsilon: -1 },
      {},
      'invalid-problem',
      /epsilon must be a finite number, 0 or more, but is -1/,
    ],
    [{ epsilon: NaN }, {}, 'invalid-problem', /epsilon .* NaN/],
    [{ epsilon: '1' }, {}, 'invalid-problem', /epsilon .* "1"/],
    [{ epsilon: undefined }, {}, 'invalid-problem', /epsilon is missing/],
    [{ epsilom: 1 }, {}, 'invalid-problem', /"epsilom". Did you mean "epsilon"/],
    [{ degree: 3 }, {}, 'invalid-problem', /degree must be 1 or 2/],
    [{ clamping: 'nitshe' }, {}, 'invalid-problem', /Did you mean "nitsche"/],
    [{ penalty: 0 }, {}, 'invalid-problem', /penalty must be/],
    [{ mesh: 'square:4' }, {}, 'invalid-mesh', /Expected a mesh/],
    [{ f: undefined }, {}, 'invalid-problem', /no load/],
    [{ f: null }, {}, 'invalid-problem', /a number, an expression or a function/],
    [{ f: () => undefined }, {}, 'invalid-problem', /returned undefined/],
    [{ f: 1e308 }, {}, 'not-finite', /too large/],
    [{ ...nitsche, penalty: 1e18 }, {}, 'unsafe-penalty', /so large/],
    [{ f: NaN }, {}, 'not-finite', /load f is NaN/],
    [{ f: 'sqrt(0.9 - x)' }, {}, 'not-finite', /load f is NaN at \(0\.9/],
    [{ f: (x, y) => (y > 0.99 ? Infinity : x) }, {}, 'not-finite', /load f is Infinity at/],
    [{ f: undefined, exact: 'log(x - 2)' }, {}, 'not-finite', /NaN/],
    [{ exact: 'x +' }, {}, 'invalid-expression', /Cannot read exact/],
    [{}, { tolerence: 1e-3 }, 'invalid-option', /"tolerence". Did you mean "tolerance"/],
    [{}, { solver: 'fast' }, 'invalid-option', /Choose from: auto, spline, amg/],
    [{}, { tolerance: 1 }, 'invalid-option', /between 0 and 1/],
    [{}, { threads: 1.5 }, 'invalid-option', /threads must be a whole number/],
    [{}, { signal: true }, 'invalid-option', /AbortSignal/],
    [{}, null, 'invalid-option', /Expected an object/],
    [{}, { signal: AbortSignal.abort() }, 'aborted', /aborted/],
    [
      {},
      { maxIterations: 10, solver: 'amg' },
      'not-converged',
      /mwx stage .* did not converge: after 10 iterations .* "spline"/,
    ],
    [
      { epsilon: 0.01 },
      { solver: 'decoupled', brinkman: 'block-factorization', maxIterations: 40 },
      'not-converged',
      /brinkman stage .* "cahouet-chabard"/,
    ],
    [{ ...nitsche, penalty: 1.9 }, { solver: 'decoupled' }, 'unsafe-penalty', /too small/],
    [{ ...nitsche, penalty: 1.9, f: 0 }, { solver: 'spline' }, 'unsafe-penalty', /too small/],
    [
      { ...nitsche, penalty: 0.01 },
      {},
      'unsafe-penalty',
      /penalty 0.01 is too small .* indefinite/,
    ],
    [{ ...nitsche, penalty: 1.9 }, { solver: 'amg' }, 'unsafe-penalty', /above 4.00/],
    [{ ...nitsche, penalty: 1.9, f: 0 }, {}, 'unsafe-penalty', /indefinite/],
    [{ ...nitsche, penalty: 5, mesh: stretched }, {}, 'unsafe-penalty', /indefinite/],
    [{ ...nitsche, penalty: 3.5, mesh: namedMesh('cube:4') }, {}, 'unsafe-penalty', /indefinite/],
  ].map(([change, options, code, message]) => ({ change, options, code, message })),
)('fails with $code: $message', async ({ change, options, code, message }) => {
  const error = await solve({ ...base, ...change }, options).catch((thrown) => thrown);
  expect(error).toBeInstanceOf(MwxError);
  expect(error).toMatchObject({ code, message: expect.stringMatching(message) });
});

it('has a default penalty that is safe on stretched cells', async () => {
  const [weak, strong] = await Promise.all(
    [nitsche, {}].map((change) => solve({ ...base, mesh: stretched, ...change })),
  );
  expect(weak.report.warnings).toEqual([]);
  expect(weak.norms().l2 / strong.norms().l2).toBeCloseTo(1, 1);
});

describe('a solution', () => {
  it('refuses points that are not in the mesh', async () => {
    const solution = await solve({ ...base, mesh: namedMesh('two-holes') });
    for (const point of [
      [0.3, 0.35],
      [1.000001, 0.5],
    ])
      expect(() => solution.at(point)).toThrow(/outside the mesh/);
    for (const point of [[0.1], [0.1, 0.1, 0], [NaN, 0], undefined])
      expect(() => solution.at(point)).toThrow(/2 finite coordinates/);
  });

  it('has no errors without a finite exact solution', async () => {
    const [without, undefinedThere] = await Promise.all([
      solve(base),
      solve({ ...base, exact: 'sqrt(x - 0.5)' }),
    ]);
    expect(() => without.errors()).toThrow(/exact/);
    expect(() => undefinedThere.errors()).toThrow(/exact solution .* NaN at/);
  });
});

it.each(
  [
    [{ penalty: 10 }, /penalty has no effect/],
    [{ ...nitsche, penalty: 3 }, /only sure to be stable above 4.00/],
    [{ mesh: unitSquare(1) }, /no interior vertex/],
    [{ f: 'z + 1' }, /f uses z/],
    [
      { mesh: withPiece(4, 1, 1), degree: 2 },
      /Near \(2, 0\) the mesh is one cell thick.*8 of 520 cells/,
    ],
    [{ f: 'exp(-((x-.5)^2 + (y-.5)^2) / 1e-6)' }, /load varies too much within a cell/],
    [{ f: 'hypot(x-.51, y-.52) < 0.001' }, /solution is zero: the load is zero, or too small/],
    [{ f: 1e-322 }, /too small/],
    [{ f: undefined, exact: 'min(x,1-x)^2 * min(y,1-y)^2' }, /piece by piece/],
    [{ f: undefined, exact: 'sin(pi*x)^2*sin(pi*y)^2 + 0.04' }, /^exact is not zero/],
    [{ epsilon: 1e200 }, /too small for double precision/],
    [{ f: undefined, exact: 'x*y' }, /^exact is not zero on the boundary/],
    [{ f: undefined, exact: 'sin(pi*x)*sin(pi*y)' }, /slope of exact is not zero/],
    [
      { mesh: mapVertices(namedMesh('disk', 1), (p) => p.map((x) => x * Math.hypot(...p) ** 5)) },
      /Rounding may have changed/,
    ],
    [{ mesh: namedMesh('awkward/quads') }, /quadrilateral/],
  ].map(([change, message]) => ({ change, message })),
)('warns: $message', async ({ change, message }) => {
  expect((await solve({ ...base, ...change })).report.warnings).toEqual([
    expect.stringMatching(message),
  ]);
});

it('accepts an exact solution for the curved domain that a polygon stands for', async () => {
  const { report } = await solve({
    mesh: namedMesh('disk', 1),
    epsilon: 1,
    exact: '(1 - x^2 - y^2)^2',
  });
  expect(report.warnings).toEqual([]);
});

it('warns of a piece whose solution an iteration cannot resolve beside the rest', async () => {
  const warningsOf = async (scale: number, solver: string) =>
    (await solve({ ...base, mesh: withPiece(16, 16, scale) }, { solver })).report.warnings;
  expect(await warningsOf(1e-3, 'spline')).toEqual([
    expect.stringMatching(/separate piece near \(2/),
  ]);
  expect(await warningsOf(1e-3, 'direct')).toEqual([]);
  expect(await warningsOf(0.5, 'spline')).toEqual([]);
});

it.each(['x < 0.3', 'abs(x - y)', '1 / sqrt(x + 1e-3)', 'sin(4*pi*x)'])(
  'has no doubts about the load %s',
  async (f) => {
    expect((await solve({ ...base, f })).report.warnings).toEqual([]);
  },
);
