import { describe, expect, it } from 'vitest';
import { createMesh, refineMesh, unitCube, unitSquare } from '../../src/index.js';
import { cellDeterminant, diameter } from '../../src/mesh/simplex.js';
import { buildTopology } from '../../src/mesh/topology.js';
import { namedMesh, rowsOf } from '../support/meshes.js';
import { pointsOf } from '../support/naive-element.js';
import { expectClose, range, sum } from '../support/numbers.js';

/** Simplices as sorted text, whatever the numbering. */
const shapes = (mesh, indices, size: number) =>
  rowsOf(indices, size)
    .map((row) => pointsOf(mesh, row).map(String).sort().join(' '))
    .sort();
const cellShapes = (mesh) => shapes(mesh, mesh.cells, mesh.dimension + 1);
const groupShapes = (mesh) =>
  mesh.groups.map(({ name, dimension, elements }) => [name, shapes(mesh, elements, dimension + 1)]);
const volumes = (mesh, cells = range(mesh.cellCount)) =>
  Array.from(cells, (cell) => Math.abs(cellDeterminant(mesh, cell)));

describe('generators', () => {
  it("cut a square along the paper's diagonal", () => {
    expect(cellShapes(unitSquare(1))).toEqual(['0,0 0,1 1,0', '0,1 1,0 1,1']);
  });

  it.each([
    [unitSquare(3), { left: [0, 0], right: [0, 1], bottom: [1, 0], top: [1, 1] }],
    [
      unitCube(3),
      { left: [0, 0], right: [0, 1], front: [1, 0], back: [1, 1], bottom: [2, 0], top: [2, 1] },
    ],
  ])('name the sides, which make up the boundary', (mesh, sides) => {
    expect(mesh.groups.map(({ name }) => name)).toEqual(Object.keys(sides));
    for (const { name, elements } of mesh.groups) {
      expect(new Set(pointsOf(mesh, elements).map((p) => p[sides[name][0]]))).toEqual(
        new Set([sides[name][1]]),
      );
    }
    const topology = buildTopology(mesh);
    const cells = rowsOf(topology.cells, mesh.dimension + 1);
    const boundary = topology.boundary.flatMap(({ cell, opposite }) =>
      cells[cell].toSpliced(opposite, 1),
    );
    expect(
      groupShapes(mesh)
        .flatMap(([, members]) => members)
        .sort(),
    ).toEqual(shapes(topology, boundary, mesh.dimension));
  });

  it.each([
    [0, 'invalid-mesh'],
    [2.5, 'invalid-mesh'],
    ['4', 'invalid-mesh'],
    [1e6, 'too-large'],
  ])('refuse n = %j', (n, code) => {
    expect(() => unitSquare(n)).toThrow(expect.objectContaining({ code }));
  });
});

it.each([
  ['square:4', 1],
  ['disk', 1],
  ['two-holes', -1],
  ['two-islands', 2],
  ['cube:3', 1],
  ['ball', 1],
])('the faces of %s have the Euler characteristic %i, refined too', (name, expected) => {
  for (const refinements of [0, 1]) {
    const { dimension, vertexCount, edges, facets, cellCount } = buildTopology(
      namedMesh(name, refinements),
    );
    expect(
      vertexCount - edges.count + (dimension === 2 ? cellCount : facets.count - cellCount),
    ).toBe(expected);
  }
});

describe('refineMesh', () => {
  it.each([unitSquare, unitCube])('turns a generated mesh into the finer one', (generate) => {
    const [refined, fine] = [refineMesh(generate(1), 2), generate(4)];
    expect(cellShapes(refined)).toEqual(cellShapes(fine));
    expect(groupShapes(refined)).toEqual(groupShapes(fine));
  });

  it('keeps the vertices, and the volume of each region', () => {
    const coarse = {
      ...namedMesh('ball'),
      regions: [{ name: 'some', cells: Int32Array.of(3, 700) }],
    };
    const fine = refineMesh(coarse);
    expect(fine.vertices.subarray(0, coarse.vertices.length)).toEqual(coarse.vertices);
    expectClose([sum(volumes(fine, fine.regions[0].cells))], [sum(volumes(coarse, [3, 700]))]);
  });

  it('does not let tetrahedra degenerate', () => {
    const worstShape = (mesh) =>
      volumes(mesh).reduce(
        (worst, volume, cell) => Math.min(worst, volume / diameter(mesh, cell) ** 3),
        1,
      );
    const start = createMesh({
      dimension: 3,
      vertices: [0, 0, 0, 1, 0.1, 0, 0.8, 0.9, 0.1, 0.2, 0.3, 0.7],
      cells: [0, 1, 2, 3],
    });
    expect(worstShape(refineMesh(start, 4))).toBeGreaterThan(
      0.99 * worstShape(refineMesh(start, 1)),
    );
  });

  it.each([
    [-1, 'invalid-mesh'],
    [0.5, 'invalid-mesh'],
    [40, 'too-large'],
  ])('refuses %d times', (times, code) => {
    expect(() => refineMesh(unitSquare(2), times)).toThrow(expect.objectContaining({ code }));
  });
});

describe('createMesh', () => {
  const vertices = [
    [0, 0],
    [1, 0],
    [1, 1],
    [0, 1],
    [2, 2],
  ];
  const cells = [
    [0, 1, 2],
    [0, 3, 2],
  ];

  it('takes flat or nested arrays, and copies them', () => {
    const flat = Float64Array.from(vertices.flat());
    const mesh = createMesh({
      dimension: 2,
      vertices: flat,
      cells: Uint16Array.from(cells.flat()),
    });
    flat.fill(0);
    expect(mesh).toEqual(createMesh({ dimension: 2, vertices, cells }));
    expect(mesh).toMatchObject({ vertexCount: 5, cellCount: 2 });
  });

  it.each([
    [{ dimension: 1 }, /dimension must be 2 or 3/],
    [{ cell: [] }, /Did you mean "cells"/],
    [{ cells: undefined }, /cells must be an array/],
    [{ cells: [] }, /no cells/],
    [{ cells: [0, 1, 2, 3] }, /not a multiple of 3/],
    [
      {
        cells: [
          [0, 1, 2],
          [0, 1],
        ],
      },
      /cells\[1\] must be an array of 3 numbers/,
    ],
    [{ cells: [0, 1, 5] }, /uses vertex 5, but the vertices are numbered 0 to 4/],
    [{ cells: [0, 1, 1.5] }, /1.5, which is not a vertex index/],
    [{ cells: [0, 1, 2 ** 32 + 2] }, /not a vertex index/],
    [{ cells: [0, 1, '2'] }, /"2", which is not a number/],
    [{ cells: [0, 1, 1] }, /cell 0 is degenerate/],
    [{ cells: [0, 2, 4] }, /zero area/],
    [{ cells: [0, 1, 2, 2, 1, 0] }, /listed twice/],
    [{ cells: [0, 1, 2, 0, 1, 3] }, /folded: cell 0 and cell 1/],
    [{ vertices: vertices.with(3, [0, NaN]) }, /vertex 3 has the coordinate NaN/],
    [{ vertices: vertices.map((p) => p.map((x) => x * 1e-30)) }, /across/],
  ])('refuses %j', (change, message) => {
    expect(() => createMesh({ dimension: 2, vertices, cells, ...change })).toThrow(
      expect.objectContaining({ code: 'invalid-mesh', message: expect.stringMatching(message) }),
    );
  });
});
