import { MwxError, quote } from '../errors.js';
import { checkCellCount, meshOf, type Dimension, type Mesh, type MeshGroup } from '../mesh/mesh.js';

/** The simplices of one grid cell. Bit k of a corner is set if it is at the far end of axis k. */
type Pattern = readonly (readonly number[])[];

/** Cut from the upper left to the lower right corner, as in the paper. */
const SQUARE: Pattern = [
  [0, 1, 2],
  [1, 3, 2],
];

/** The six paths along edges from one end of the main diagonal to the other. */
const CUBE: Pattern = [
  [0, 1, 3, 7],
  [0, 1, 5, 7],
  [0, 2, 3, 7],
  [0, 2, 6, 7],
  [0, 4, 5, 7],
  [0, 4, 6, 7],
];

/** n × n squares of two triangles each. Its sides are `left`, `right`, `bottom` and `top`. */
export function unitSquare(n: number): Mesh {
  return unitGrid(2, n, SQUARE, ['left', 'right', 'bottom', 'top']);
}

/** n³ cubes of six tetrahedra each. Its sides are `left`, `right`, `front`, `back`, `bottom`, `top`. */
export function unitCube(n: number): Mesh {
  return unitGrid(3, n, CUBE, ['left', 'right', 'front', 'back', 'bottom', 'top']);
}

function unitGrid(dimension: Dimension, n: number, pattern: Pattern, sides: string[]): Mesh {
  if (!Number.isInteger(n) || n < 1) {
    throw new MwxError(
      'invalid-mesh',
      `The number of cells along a side must be a whole number from 1 up, but is ${quote(n)}.`,
    );
  }
  checkCellCount(
    pattern.length * n ** dimension,
    `A ${dimension === 2 ? 'square' : 'cube'} with n = ${n}`,
  );
  const strides = [1, n + 1, (n + 1) ** 2];
  const vertices = new Float64Array((n + 1) ** dimension * dimension);
  for (let z = 0, at = 0; at < vertices.length; z++) {
    for (let y = 0; y <= n; y++) {
      for (let x = 0; x <= n; x++) {
        vertices[at++] = x / n;
        vertices[at++] = y / n;
        if (dimension === 3) vertices[at++] = z / n;
      }
    }
  }

  /** Repeats a pattern over the grid cells from `from` up to `to` on each axis. */
  const tile = (simplices: Pattern, from: number[], to: number[]): Int32Array => {
    const offsets = simplices
      .flat()
      .map((c): number => (c & 1) + ((c >> 1) & 1) * strides[1] + (c >> 2) * strides[2]);
    const tiles = to.reduce((product, end, axis): number => product * (end - from[axis]), 1);
    const indices = new Int32Array(tiles * offsets.length);
    let at = 0;
    for (let z = from[2]; z < to[2]; z++) {
      for (let y = from[1]; y < to[1]; y++) {
        for (let x = from[0]; x < to[0]; x++) {
          const origin = x + y * strides[1] + z * strides[2];
          for (let i = 0; i < offsets.length; i++) indices[at++] = origin + offsets[i];
        }
      }
    }
    return indices;
  };

  const start = [0, 0, 0];
  const end = [n, n, dimension === 3 ? n : 1];
  const groups = sides.map((name, side): MeshGroup => {
    const axis = side >> 1;
    const far = side & 1;
    const facets = pattern
      .map((simplex): number[] =>
        simplex.filter((corner): boolean => ((corner >> axis) & 1) === far),
      )
      .filter((corners): boolean => corners.length === dimension);
    const layer = far * (n - 1);
    return {
      name,
      dimension: dimension - 1,
      elements: tile(facets, start.with(axis, layer), end.with(axis, layer + 1)),
    };
  });
  return meshOf({ dimension, vertices, cells: tile(pattern, start, end), groups });
}
