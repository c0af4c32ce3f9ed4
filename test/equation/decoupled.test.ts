import { describe, expect, it } from 'vitest';
import { createMesh, createSolver, refineMesh, solve, unitSquare } from '../../src/index.js';
import { namedMesh, rowsOf } from '../support/meshes.js';
import {
  centre,
  combination,
  dualBasis,
  lagrangeUnknown,
  pointsOf,
  simplexVolume,
} from '../support/naive-element.js';
import { dot, expectClose, range, sum } from '../support/numbers.js';

const decoupled = { solver: 'decoupled', tolerance: 1e-12 };

/** square:5 without some of its squares, refined. */
function squareWithout(...gaps: number[][]) {
  const { vertices, cells } = unitSquare(5);
  const kept = rowsOf(cells, 3).filter(
    (_, cell) => !gaps.some(([i, j]) => cell >> 1 === 5 * j + i),
  );
  return refineMesh(createMesh({ dimension: 2, vertices, cells: kept }), 2);
}

describe.each([
  ['strong', 0.1],
  ['nitsche', 0.1],
  ['nitsche', 30],
])('the fields under %s clamping at ε = %d', async (clamping, epsilon) => {
  const mesh = namedMesh('two-islands');
  const problem = { mesh, epsilon, f: '1 + 2*x - x*y', clamping };
  const { fields, report } = await solve(problem, decoupled);
  const u = await solve(problem, { solver: 'direct' });
  const cells = rowsOf(mesh.cells, 3).map((indices, cell) => {
    const corners = pointsOf(mesh, indices);
    const midpoints = range(3).map((i) => centre(corners.toSpliced(i, 1)));
    const basis = dualBasis(
      midpoints.map((p) => [p]),
      lagrangeUnknown,
    );
    return { corners, basis, phi: rowsOf(fields.phi.subarray(6 * cell, 6 * cell + 6), 2) };
  });

  it('come from the four stages', () => {
    expect(report.stages.filter((stage) => stage.iterations > 0).map(({ name }) => name)).toEqual([
      'lagrange',
      'morley-z',
      'brinkman',
      'morley-u',
    ]);
    expect(u.fields).toBeUndefined();
  });

  it('have φ_h = curl_h u_h', () => {
    const samples = cells.flatMap(({ corners, basis, phi }) =>
      [
        [0.6, 0.2, 0.2],
        [0.2, 0.6, 0.2],
        [0.2, 0.2, 0.6],
      ].map((lambda) => {
        const point = combination(corners, lambda);
        const [ux, uy] = u.at(point).gradient;
        return {
          phi: combination(
            phi,
            basis.map((psi) => psi.value(point)),
          ),
          curl: [uy, -ux],
        };
      }),
    );
    expectClose(
      samples.flatMap(({ phi }) => phi),
      samples.flatMap(({ curl }) => curl),
      1e-9,
    );
  });

  it('have div_h φ_h = 0', () => {
    const terms = cells.map(({ corners, basis, phi }) =>
      basis.map((psi, i) => dot(psi.gradient(corners[0]), phi[i])),
    );
    expect(Math.max(...terms.map((parts) => Math.abs(sum(parts))))).toBeLessThan(
      1e-9 * Math.max(...terms.flat()),
    );
  });

  it('have a pressure of mean zero on each island', () => {
    for (const isLeft of [true, false]) {
      const parts = cells.map(({ corners }, cell) =>
        corners[0][0] < 1.2 === isLeft ? simplexVolume(corners) * fields.p[cell] : 0,
      );
      expect(Math.abs(sum(parts))).toBeLessThan(1e-12 * sum(parts.map(Math.abs)));
    }
  });
});

it('has w_h and z_h near the solution of −Δw = f', async () => {
  const mesh = unitSquare(32);
  const { fields } = await solve(
    { mesh, epsilon: 1, f: '5*pi^2 * sin(pi*x) * sin(2*pi*y)' },
    decoupled,
  );
  const expected = rowsOf(mesh.vertices, 2).map(
    ([x, y]) => Math.sin(Math.PI * x) * Math.sin(2 * Math.PI * y),
  );
  expectClose(fields.w, expected, 5e-3);
  expectClose(fields.z, expected, 1e-2);
});

it('has a pressure that balances the Brinkman equation across each interior edge', async () => {
  const [mesh, epsilon] = [namedMesh('disk'), 3];
  const { z, phi, p } = (await solve({ mesh, epsilon, f: '1 + 2*x' }, decoupled)).fields;
  const edges = new Map();
  rowsOf(mesh.cells, 3).forEach((indices, cell) => {
    const corners = pointsOf(mesh, indices);
    const area = simplexVolume(corners);
    const basis = dualBasis(
      range(3).map((i) => [centre(corners.toSpliced(i, 1))]),
      lagrangeUnknown,
    );
    const slopes = basis.map((psi) => psi.gradient(corners[0]));
    const values = rowsOf(phi.subarray(6 * cell, 6 * cell + 6), 2);
    for (const i of range(3)) {
      // The test function is |e| n at this edge, where curl z · |e| n is the rise of z along it.
      const [a, b] = indices.toSpliced(i, 1).sort();
      const [from, to] = pointsOf(mesh, [a, b]);
      const normal = [to[1] - from[1], from[0] - to[0]];
      const viscous = sum(range(3).map((k) => dot(slopes[i], slopes[k]) * dot(values[k], normal)));
      const rest = area * ((dot(values[i], normal) - z[b] + z[a]) / 3 + epsilon ** 2 * viscous);
      edges.set(`${a} ${b}`, [
        ...(edges.get(`${a} ${b}`) ?? []),
        { rest, pressure: area * dot(slopes[i], normal) * p[cell] },
      ]);
    }
  });
  const interior = [...edges.values()].filter((sides) => sides.length === 2);
  expectClose(
    interior.map(([l, r]) => l.pressure + r.pressure),
    interior.map(([l, r]) => -l.rest - r.rest),
    1e-8,
  );
});

it('has fields in the units of the mesh', async () => {
  // With u held fixed, φ = curl u shrinks with the length, and so does ∇p.
  const run = async (size: number) => {
    const { vertices, cells } = unitSquare(8);
    const mesh = createMesh({ dimension: 2, vertices: vertices.map((x) => size * x), cells });
    return (await solve({ mesh, epsilon: 0.2 * size, f: size ** -2 }, decoupled)).fields;
  };
  const [small, large] = [await run(1), await run(3)];
  expectClose(large.p, small.p, 1e-9);
  expectClose(
    large.phi.map((value) => 3 * value),
    small.phi,
    1e-9,
  );
});

it.each([
  ['two holes', namedMesh('two-holes'), /without holes, and this one has 2/],
  ['one hole', squareWithout([2, 2]), /has 1/],
  ['two holes that touch at a point', squareWithout([1, 1], [2, 2]), /has 1/],
  ['a 3D mesh', namedMesh('cube:2'), /needs a 2D mesh/],
])('refuses %s, and says what to use', async (_, mesh, reason) => {
  const error = await createSolver({ mesh, epsilon: 1 }, decoupled).catch((thrown) => thrown);
  expect(error.code).toBe('invalid-option');
  expect(error.message).toMatch(reason);
  expect(error.message).toMatch(/Use "auto"/);
});

it('does not let an island cancel a hole', async () => {
  const { vertices, cells, vertexCount } = squareWithout([2, 2]);
  const mesh = createMesh({
    dimension: 2,
    vertices: [...vertices, 2, 0, 3, 0, 2, 1],
    cells: [...cells, ...range(3).map((i) => vertexCount + i)],
  });
  await expect(createSolver({ mesh, epsilon: 1 }, decoupled)).rejects.toThrow(/has 1/);
});

it.each([
  ['a hole that touches the rim at a point', squareWithout([0, 0], [1, 1])],
  [
    'pieces that touch at points, some a single square',
    squareWithout([1, 0], [0, 1], [4, 3], [3, 4]),
  ],
  [
    'a single triangle',
    createMesh({ dimension: 2, vertices: [0, 0, 1, 0, 0, 1], cells: [0, 1, 2] }),
  ],
])('agrees with the direct solver on %s', async (_, mesh) => {
  for (const clamping of ['strong', 'nitsche']) {
    const problem = { mesh, epsilon: 0.3, f: '1 + x', clamping, degree: 2 };
    expectClose(
      (await solve(problem, decoupled)).vertexValues,
      (await solve(problem, { solver: 'direct' })).vertexValues,
      1e-9,
    );
  }
});
