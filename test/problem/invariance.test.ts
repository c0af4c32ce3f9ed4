import { describe, expect, it } from 'vitest';
import { createMesh, solve } from '../../src/index.js';
import { mapVertices, namedMesh, rowsOf } from '../support/meshes.js';
import { expectClose, expectFieldsClose } from '../support/numbers.js';

it.each([
  ['disk', 2, 0.1, 'spline'],
  ['l-shape-graded', 0, 1, 'spline'],
  ['ball', 1, 1e-4, 'amg'],
  ['cube:7', 0, 1, 'direct'],
  ['square:64', 0, 0.1, 'decoupled'],
])(
  '%s gives the same bits on any number of threads',
  async (name, refinements, epsilon, solver) => {
    const problem = { mesh: namedMesh(name, refinements), epsilon, f: 'sin(3*x) + y' };
    const bits = new Set();
    for (const threads of [1, 2, 3]) {
      const { report, vertexValues } = await solve(problem, { threads, solver });
      expect(report.threads).toBe(threads);
      bits.add(Buffer.from(vertexValues.buffer).toString('base64'));
    }
    expect(bits.size).toBe(1);
  },
);

describe.each([
  ['disk', 'spline'],
  ['ball', 'amg'],
  ['disk', 'decoupled'],
])('on the %s, by %s, the solution does not change', (name, solver) => {
  const mesh = namedMesh(name);
  const d = mesh.dimension;
  const run = (change) =>
    solve(
      { mesh, epsilon: 0.05, f: 1, clamping: 'nitsche', ...change },
      { solver, tolerance: 1e-11 },
    );

  it.each([1e-9, 1e6])('with lengths scaled by %d', async (scale) => {
    const scaled = await run({
      mesh: mapVertices(mesh, (p) => p.map((x) => x * scale)),
      epsilon: 0.05 * scale,
      f: scale ** -2,
    });
    expectClose(scaled.vertexValues, (await run({})).vertexValues, 1e-9);
    expect(scaled.report.warnings).toEqual([]);
  });

  it('when turned and moved far off', async () => {
    const move = ([x, y, ...z]) => [0.6 * x - 0.8 * y + 1e5, 0.8 * x + 0.6 * y - 3e5, ...z];
    const [moved, plain] = [await run({ mesh: mapVertices(mesh, move) }), await run({})];
    expectClose(moved.vertexValues, plain.vertexValues, 1e-8);
    const vertex = rowsOf(mesh.vertices, d).at(-1);
    expectClose([moved.at(move(vertex)).value], [plain.at(vertex).value], 1e-8);
  });

  it('with another numbering, mixed winding and an unused vertex', async () => {
    const vertices = [Array(d).fill(1e9), ...rowsOf(mesh.vertices, d).reverse()];
    const cells = rowsOf(mesh.cells, d + 1).map((cell, i) =>
      (i % 2 ? [cell[1], cell[0], ...cell.slice(2)] : cell).map((v) => mesh.vertexCount - v),
    );
    const { vertexValues } = await run({ mesh: createMesh({ dimension: d, vertices, cells }) });
    expectClose(vertexValues, [0, ...(await run({})).vertexValues.toReversed()], 1e-9);
  });

  it.each([1e-200, 1e200])('but for its size, with a load of %d', async (f) => {
    const expected = Object.entries((await run({})).norms()).map(([norm, value]) => [
      norm,
      value * f,
    ]);
    expectFieldsClose((await run({ f })).norms(), Object.fromEntries(expected), 1e-9);
  });
});
