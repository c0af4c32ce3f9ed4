import fc from 'fast-check';
import { expect, it } from 'vitest';
import { createMesh, generateMesh, refineMesh } from '../../src/index.js';
import { buildTopology } from '../../src/mesh/topology.js';
import { rowsOf } from '../support/meshes.js';
import { pointsOf, simplexVolume } from '../support/naive-element.js';
import { expectClose, sum } from '../support/numbers.js';

const distance = ([a, b]: number[][]) => Math.hypot(a[0] - b[0], a[1] - b[1]);
const triangles = (mesh) => rowsOf(mesh.cells, 3).map((cell) => pointsOf(mesh, cell));
const lengths = (mesh) =>
  Object.fromEntries(
    mesh.groups.map(({ name, elements }) => [
      name,
      sum(rowsOf(elements, 2).map((ends) => distance(pointsOf(mesh, ends)))),
    ]),
  );

it.each([
  [{ shape: 'rectangle', n: 6, width: 3, height: 2 }, 6, { left: 2, right: 2, bottom: 3, top: 3 }],
  [
    { shape: 'rectangle', n: 2, height: 5e-6 },
    25e-12,
    { left: 5e-6, right: 5e-6, bottom: 5e-6, top: 5e-6 },
  ],
  [
    { shape: 'l-shape', n: 7, width: 5, height: 4, cutWidth: 2, cutHeight: 1 },
    18,
    { left: 4, right: 3, bottom: 5, top: 3, 'cut-left': 1, 'cut-bottom': 2 },
  ],
  [{ shape: 'disk', n: 8, radius: 2 }, 4 * Math.PI, { rim: 4 * Math.PI }],
  [
    { shape: 'annulus', n: 8, radius: 2, innerRadius: 0.5 },
    3.75 * Math.PI,
    { inner: Math.PI, outer: 4 * Math.PI },
  ],
])('%j has its area and its named edges, once refined', (input, area, edges) => {
  const mesh = refineMesh(generateMesh(input), 3);
  expectClose([sum(triangles(mesh).map(simplexVolume))], [area], 3e-4);
  expect(Object.keys(lengths(mesh))).toEqual(Object.keys(edges));
  expectClose(Object.values(lengths(mesh)), Object.values(edges), 1e-4);
});

it('every shape is a valid mesh of well-shaped cells, with its whole boundary named', () => {
  const share = fc.integer({ min: 1, max: 95 }).map((percent) => percent / 100);
  const n = fc.integer({ min: 1, max: 14 });
  const input = fc.oneof(
    fc.record({ shape: fc.constant('disk'), n }),
    fc.record({
      shape: fc.constant('annulus'),
      n,
      innerRadius: fc.oneof(share, fc.constant(1e-4)),
    }),
    fc.record({ shape: fc.constant('l-shape'), n, cutWidth: share, cutHeight: share }),
  );
  const property = fc.property(input, (shape) => {
    const mesh = refineMesh(generateMesh(shape));
    const { dimension, vertices, cells, groups } = mesh;
    expect(createMesh({ dimension, vertices, cells }).warnings).toEqual([]);
    expect(new Set(cells).size).toBe(mesh.vertexCount);
    expect(sum(groups.map(({ elements }) => elements.length / 2))).toBe(
      buildTopology(mesh).boundary.length,
    );
    // It is 0.43 for an equilateral triangle, and 0.25 for half a square.
    const quality = ([a, b, c]) =>
      simplexVolume([a, b, c]) /
      Math.max(
        ...[
          [a, b],
          [b, c],
          [c, a],
        ].map(distance),
      ) **
        2;
    if (shape.shape !== 'l-shape')
      expect(Math.min(...triangles(mesh).map(quality))).toBeGreaterThan(0.12);
  });
  fc.assert(property, { seed: 2, numRuns: 40 });
});

it.each([
  [{ shape: 'circle', n: 4 }, /Choose from: rectangle, l-shape, disk, annulus/],
  [undefined, /Unknown shape/],
  [{ shape: 'disk' }, /n, the number of cells/],
  [{ shape: 'disk', n: 4, width: 1 }, /Unknown disk field "width"/],
  [{ shape: 'disk', n: 4, radius: -1 }, /radius must be a length/],
  [{ shape: 'annulus', n: 4, innerRadius: 1 }, /innerRadius must be below the radius/],
  [{ shape: 'l-shape', n: 4, cutWidth: 2 }, /cutWidth must be below the width/],
  [{ shape: 'annulus', n: 4, innerRadius: 1 - 1e-12 }, /limit/],
  [{ shape: 'rectangle', n: 1e9 }, /limit/],
])('refuses %j', (input, message) => {
  expect(() => generateMesh(input)).toThrow(message);
});
