import { describe, expect, it } from 'vitest';
import { createMesh } from '../../src/mesh/create.js';
import { unitCube, unitSquare } from '../../src/meshing/generators.js';
import type { Dimension, Mesh } from '../../src/mesh/mesh.js';
import { PointTree } from '../../src/mesh/point-tree.js';

interface Piece {
  readonly points: number[][];
  readonly cells: number[][];
}

type Move = (point: number[]) => number[];

function rows(values: Int32Array | Float64Array, width: number): number[][] {
  return Array.from({ length: values.length / width }, (_, i) => [
    ...values.subarray(i * width, (i + 1) * width),
  ]);
}

function block(dimension: Dimension, n: number, move: Move = (p) => p): Piece {
  const { vertices, cells } = dimension === 2 ? unitSquare(n) : unitCube(n);
  return { points: rows(vertices, dimension).map(move), cells: rows(cells, dimension + 1) };
}

/** One mesh of pieces that share no vertices. */
function assemble(pieces: Piece[], move: Move = (p) => p): Mesh {
  const vertices: number[][] = [];
  const cells: number[][] = [];
  for (const piece of pieces) {
    for (const cell of piece.cells) cells.push(cell.map((v) => v + vertices.length));
    for (const point of piece.points) vertices.push(move(point));
  }
  return createMesh({ dimension: vertices[0].length as Dimension, vertices, cells });
}

const shift =
  (by: number): Move =>
  ([x, ...rest]) => [x + by, ...rest];

const turn: Move = ([x, y, z]) => {
  const [u, v] = [0.8 * x - 0.6 * y, 0.6 * x + 0.8 * y];
  return z === undefined ? [u, v] : [0.28 * u - 0.96 * z, v, 0.96 * u + 0.28 * z];
};

const PLACEMENTS: [string, Move][] = [
  ['as it is', (p) => p],
  ['turned', turn],
  ['tiny', (p) => turn(p).map((x) => x * 1e-15)],
  ['huge', (p) => turn(p).map((x) => x * 1e15)],
  ['far off', (p) => turn(p).map((x) => x + 1e8)],
  ['squashed across the seam', ([x, ...rest]) => turn([x * 1e-7, ...rest])],
  ['squashed along the seam', ([x, y, ...rest]) => turn([x, y * 1e-7, ...rest])],
];

const SEAM = [expect.stringContaining('unjoined seam')];

describe.each([2, 3] as const)('two blocks in %iD', (d) => {
  it.each(PLACEMENTS)('have a hanging node if their grids differ, %s', (_, move) => {
    const pieces = [block(d, 2), block(d, 3, shift(1))];
    expect(() => assemble(pieces, move)).toThrow(/hanging node/);
  });

  it.each(PLACEMENTS)('have a seam if their grids match, %s', (_, move) => {
    expect(assemble([block(d, 3), block(d, 3, shift(1))], move).warnings).toEqual(SEAM);
  });

  it.each(PLACEMENTS)('are sound with a narrow gap between them, %s', (_, move) => {
    for (const n of [2, 3]) {
      expect(assemble([block(d, 2), block(d, n, shift(1 + 1e-6))], move).warnings).toEqual([]);
    }
  });

  it('are sound a billionth apart', () => {
    expect(assemble([block(d, 2), block(d, 3, shift(1 + 1e-9))]).warnings).toEqual([]);
  });

  it('are sound if they touch at a corner only', () => {
    expect(assemble([block(d, 2), block(d, 3, (p) => p.map((x) => x + 1))]).warnings).toEqual([]);
  });

  it('have a seam if their nodes differ by noise along it', () => {
    const noisy: Move = ([x, y, ...rest]) => [x + 1, y + 1e-8 * y * (1 - y), ...rest];
    expect(assemble([block(d, 3), block(d, 3, noisy)]).warnings).toEqual(SEAM);
  });
});

describe('faults among shared vertices', () => {
  // prettier-ignore
  const bipyramid = [[0, 0, 0], [1, 0, 0], [0, 1, 0], [0, 0, 1], [0, 0, -1]];

  // prettier-ignore
  it.each([
    ['inside a face', [1 / 3, 1 / 3, 0], [[0, 1, 5, 4], [1, 2, 5, 4], [2, 0, 5, 4]]],
    ['on an edge', [0.5, 0.5, 0], [[0, 1, 5, 4], [2, 0, 5, 4]]],
  ])('finds a node hanging %s', (_, point, below) => {
    const piece = { points: [...bipyramid, point], cells: [[0, 1, 2, 3], ...below] };
    expect(() => assemble([piece], turn)).toThrow(/vertex 5 .* hanging node.* face .* cell 0\./);
  });

  it('warns of faces that share their corners but not their diagonal', () => {
    // prettier-ignore
    const cells = [[0, 1, 2, 3], [1, 2, 5, 3], [0, 1, 5, 4], [0, 2, 5, 4]];
    expect(assemble([{ points: [...bipyramid, [1, 1, 0]], cells }]).warnings).toEqual(SEAM);
  });

  it('warns of a slit whose sides meet at its tip', () => {
    // prettier-ignore
    const slit = { points: [[0, 0], [1, 0], [-1, 1], [-1, -1], [1, 0]], cells: [[0, 1, 2], [0, 2, 3], [0, 3, 4]] };
    expect(assemble([slit]).warnings).toEqual(SEAM);
  });
});

describe('sound meshes with extreme cells', () => {
  // prettier-ignore
  it.each<[string, Piece]>([
    ['2D', { points: [[0, 0], [1, 0], [0.5, 1], [0.5, -1e-11]], cells: [[0, 1, 2], [0, 1, 3]] }],
    ['3D', { points: [[0, 0, 0], [1, 0, 0], [0.5, 1, 0], [0.5, 0, 1], [0.5, -1e-11, 0]], cells: [[0, 1, 2, 3], [0, 1, 3, 4]] }],
  ])('accepts a sliver on the boundary in %s', (_, piece) => {
    expect(assemble([piece], turn).warnings).toEqual([]);
  });

  it.each([2, 3] as const)('accepts grading over ten orders of magnitude in %iD', (d) => {
    const graded = block(d, 10, ([x, ...rest]) => [x ** 10, ...rest]);
    expect(assemble([graded], turn).warnings).toEqual([]);
  });
});

it('finds each of many clustered points in a few steps', () => {
  const points = Float64Array.from({ length: 2 * 4096 }, (_, i) => 0.99 ** (i >> 1) * Math.sin(i));
  const tree = new PointTree(points, 2);
  let steps = 0;
  const found = rows(points, 2).map((point, wanted) =>
    tree.find({
      mayMeet: (boxes, lower, upper) => {
        steps++;
        return point.every((x, k) => boxes[lower + k] <= x && x <= boxes[upper + k]);
      },
      accepts: (index) => index === wanted,
    }),
  );
  expect(found).toEqual(found.map((_, i) => i));
  expect(steps / 4096).toBeLessThan(2 * Math.log2(4096));
});
