import { describe, expect, it } from 'vitest';
import { solve, unitSquare } from '../../src/index.js';
import { namedMesh, referenceRows } from '../support/meshes.js';
import { expectFieldsClose } from '../support/numbers.js';

const meshes = {};

describe.each([
  ['spline', () => true],
  ['direct', () => true],
  ['decoupled', ({ mesh }) => !/holes|ball|cube/.test(mesh)],
  ['amg', ({ epsilon }) => epsilon < 1e-3],
  ['auxiliary', ({ epsilon }) => epsilon < 1e-3],
])('reference norms by %s', (solver, applies) => {
  it.each(referenceRows('cases').filter(applies))(
    '$mesh, ε = $epsilon, ℓ = $degree, $clamping',
    async ({ mesh, cells, dofs, norms, ...problem }) => {
      const solution = await solve(
        { mesh: (meshes[mesh] ??= namedMesh(mesh)), ...problem },
        { solver },
      );
      expect(solution.report).toMatchObject({ mesh: { cells }, dofs, solver, warnings: [] });
      expectFieldsClose(solution.norms(), norms, 1e-6);
    },
  );
});

it.each(referenceRows('paper-errors'))(
  "the paper's Table $table, n = $n, ε = $epsilon",
  async ({ table, n, printed, errors, ...problem }) => {
    const example =
      table === 1
        ? { exact: 'sin(pi*x)^2 * sin(pi*y)^2' }
        : { exact: 'sin(pi*x) * sin(pi*y)', f: '2*pi^2 * sin(pi*x) * sin(pi*y)' };
    const solution = await solve({ mesh: unitSquare(n), ...problem, ...example });
    const actual = solution.errors();
    expectFieldsClose(actual, errors, 2e-3);
    expectFieldsClose(actual, { energy: printed.energy }, 2e-3);
    expect(solution.report.warnings).toEqual([]);
  },
);
