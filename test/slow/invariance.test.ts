import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { createMesh, solve } from '../../src/index.js';
import { mapVertices, namedMesh, rowsOf } from '../support/meshes.js';
import { expectClose, expectFieldsClose, range } from '../support/numbers.js';

it.each([
  ['disk', 3, 0.1, 'spline'],
  ['l-shape-graded', 1, 1, 'spline'],
  ['two-holes', 3, 1e-6, 'spline'],
  ['ball', 1, 1, 'spline'],
  ['ball', 1, 1e-4, 'amg'],
  ['cube:7', 0, 1, 'direct'],
  ['square:64', 0, 0.1, 'decoupled'],
])(
  '%s gives the same bits on every run and any number of threads',
  async (name, refinements, epsilon, solver) => {
    const problem = { mesh: namedMesh(name, refinements), epsilon, f: 'sin(3*x) + y' };
    const bits = new Set();
    for (const threads of [1, 2, 2, 3]) {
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

  it('with an unused vertex', async () => {
    const vertices = [Array(d).fill(1e9), ...rowsOf(mesh.vertices, d)];
    const cells = mesh.cells.map((v) => v + 1);
    const { vertexValues } = await run({ mesh: createMesh({ dimension: d, vertices, cells }) });
    expectClose(vertexValues, [0, ...(await run({})).vertexValues], 1e-9);
  });

  it.each([1e-200, 1e200])('but for its size, with a load of %d', async (f) => {
    const expected = Object.entries((await run({})).norms()).map(([norm, value]) => [
      norm,
      value * f,
    ]);
    expectFieldsClose((await run({ f })).norms(), Object.fromEntries(expected), 1e-9);
  });
});

it.each(['two-holes', 'ball'])(
  'on %s, no renumbering, winding, motion or scaling changes the solution',
  async (name) => {
    const mesh = namedMesh(name);
    const d = mesh.dimension;
    const expected = (await solve({ mesh, epsilon: 0.05, f: '1 + x' }, { solver: 'direct' }))
      .vertexValues;
    const order = (length: number) => fc.shuffledSubarray(range(length), { minLength: length });
    const numbers = (most: number) =>
      fc.array(
        fc.noBias(fc.integer({ min: -1000, max: 1000 })).map((k) => (k * most) / 1000),
        { minLength: 3, maxLength: 3 },
      );
    const change = fc.record({
      vertexOrder: order(mesh.vertexCount),
      cellOrder: order(mesh.cellCount),
      windings: fc.array(order(d + 1), { minLength: 7 }),
      angles: numbers(Math.PI),
      shift: numbers(100),
      scale: fc.constantFrom(1e-6, 1, 1e6),
      solver: fc.constantFrom('auto', 'spline', 'amg'),
    });
    const property = fc.asyncProperty(
      change,
      async ({ vertexOrder, cellOrder, windings, angles, shift, scale, solver }) => {
        const turn = (p: number[]) =>
          range(d === 2 ? 1 : 3).reduce((q, i) => {
            const [j, cos, sin] = [(i + 1) % d, Math.cos(angles[i]), Math.sin(angles[i])];
            return q.with(i, cos * q[i] - sin * q[j]).with(j, sin * q[i] + cos * q[j]);
          }, p);
        const [points, cells] = [rowsOf(mesh.vertices, d), rowsOf(mesh.cells, d + 1)];
        const place = [];
        vertexOrder.forEach((old, v) => (place[old] = v));
        const changed = createMesh({
          dimension: d,
          vertices: vertexOrder.map((old) =>
            turn(points[old]).map((x, k) => scale * (x + shift[k])),
          ),
          cells: cellOrder.map((old, c) =>
            windings[c % windings.length].map((i) => place[cells[old][i]]),
          ),
        });
        const oldX = turn([1, 0, 0].slice(0, d)).map(
          (weight, k) => `${weight} * (${'xyz'[k]} / ${scale} - ${shift[k]})`,
        );
        const { vertexValues, report } = await solve(
          { mesh: changed, epsilon: 0.05 * scale, f: `(1 + ${oldX.join(' + ')}) / ${scale}^2` },
          { solver, tolerance: 1e-11 },
        );
        expectClose(
          vertexValues,
          vertexOrder.map((old) => expected[old]),
          1e-9,
        );
        expect(report.warnings).toEqual([]);
      },
    );
    await fc.assert(property, { seed: 11, numRuns: 8, endOnFailure: true });
  },
);
