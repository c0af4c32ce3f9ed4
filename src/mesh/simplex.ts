import type { Dimension } from './mesh.js';

export interface Simplices {
  readonly dimension: Dimension;
  readonly vertices: Float64Array;
  readonly cells: Int32Array;
}

export interface Box {
  readonly lower: number[];
  readonly upper: number[];
  /** The longest side. */
  readonly size: number;
}

/** d! times the signed volume of a cell. */
export function cellDeterminant(
  { dimension, vertices: p, cells }: Simplices,
  cell: number,
): number {
  const first = cell * (dimension + 1);
  const o = cells[first] * dimension;
  const a = cells[first + 1] * dimension;
  const b = cells[first + 2] * dimension;
  const ax = p[a] - p[o];
  const ay = p[a + 1] - p[o + 1];
  const bx = p[b] - p[o];
  const by = p[b + 1] - p[o + 1];
  if (dimension === 2) return ax * by - ay * bx;
  const c = cells[first + 3] * 3;
  const az = p[a + 2] - p[o + 2];
  const bz = p[b + 2] - p[o + 2];
  return (
    (p[c] - p[o]) * (ay * bz - az * by) +
    (p[c + 1] - p[o + 1]) * (az * bx - ax * bz) +
    (p[c + 2] - p[o + 2]) * (ax * by - ay * bx)
  );
}

export function squaredDistance(
  vertices: Float64Array,
  dimension: number,
  a: number,
  b: number,
): number {
  let sum = 0;
  for (let k = 0; k < dimension; k++) {
    const difference = vertices[a * dimension + k] - vertices[b * dimension + k];
    sum += difference * difference;
  }
  return sum;
}

/** The longest edge of a cell, or of its facet opposite the local vertex `without`. */
export function diameter(
  { dimension, vertices, cells }: Simplices,
  cell: number,
  without = -1,
): number {
  const first = cell * (dimension + 1);
  let longest = 0;
  for (let i = 1; i <= dimension; i++) {
    for (let j = 0; j < i; j++) {
      if (i === without || j === without) continue;
      longest = Math.max(
        longest,
        squaredDistance(vertices, dimension, cells[first + i], cells[first + j]),
      );
    }
  }
  return Math.sqrt(longest);
}

export function boundingBox(vertices: Float64Array, dimension: number): Box {
  const lower: number[] = [];
  const upper: number[] = [];
  for (let k = 0; k < dimension; k++) {
    let least = Infinity;
    let most = -Infinity;
    for (let i = k; i < vertices.length; i += dimension) {
      if (vertices[i] < least) least = vertices[i];
      if (vertices[i] > most) most = vertices[i];
    }
    lower.push(least);
    upper.push(most);
  }
  return { lower, upper, size: Math.max(...upper.map((most, k): number => most - lower[k])) };
}

/** The affine geometry of one cell at a time. */
export class CellGeometry {
  /** gᵢ = ∇λᵢ: `dimension` components for each local vertex i. */
  readonly gradients: Float64Array;
  /** The cell's vertices, `dimension` coordinates each. */
  readonly corners: Float64Array;
  volume = 0;
  /** 1 or −1: the sign of the cell's determinant. */
  orientation = 1;

  constructor(readonly mesh: Simplices) {
    this.gradients = new Float64Array((mesh.dimension + 1) * mesh.dimension);
    this.corners = new Float64Array(this.gradients.length);
  }

  moveTo(cell: number): this {
    const { dimension: d, vertices, cells } = this.mesh;
    const { gradients: g, corners: p } = this;
    for (let i = 0; i <= d; i++) {
      const vertex = cells[cell * (d + 1) + i];
      for (let k = 0; k < d; k++) p[i * d + k] = vertices[vertex * d + k];
    }
    const determinant = cellDeterminant(this.mesh, cell);
    const scale = 1 / determinant;
    if (d === 2) {
      g[2] = (p[5] - p[1]) * scale;
      g[3] = (p[0] - p[4]) * scale;
      g[4] = (p[1] - p[3]) * scale;
      g[5] = (p[2] - p[0]) * scale;
    } else {
      for (let i = 1; i <= 3; i++) {
        const a = 3 * ((i % 3) + 1);
        const b = 3 * (((i + 1) % 3) + 1);
        for (let k = 0; k < 3; k++) {
          const m = (k + 1) % 3;
          const n = (k + 2) % 3;
          g[3 * i + k] =
            ((p[a + m] - p[m]) * (p[b + n] - p[n]) - (p[a + n] - p[n]) * (p[b + m] - p[m])) * scale;
        }
      }
    }
    for (let k = 0; k < d; k++) {
      g[k] = 0;
      for (let i = 1; i <= d; i++) g[k] -= g[i * d + k];
    }
    this.volume = Math.abs(determinant) / (d === 2 ? 2 : 6);
    this.orientation = Math.sign(determinant);
    return this;
  }

  /** gᵢ · gⱼ */
  gradientProduct(i: number, j: number): number {
    const d = this.mesh.dimension;
    let sum = 0;
    for (let k = 0; k < d; k++) sum += this.gradients[i * d + k] * this.gradients[j * d + k];
    return sum;
  }

  /** The length or area of the facet opposite vertex i: |F| = d |K| |gᵢ|. */
  facetMeasure(i: number): number {
    return this.mesh.dimension * this.volume * Math.sqrt(this.gradientProduct(i, i));
  }

  /** The outward unit normal of the facet opposite vertex i. */
  outwardNormal(i: number): number[] {
    const d = this.mesh.dimension;
    const length = Math.sqrt(this.gradientProduct(i, i));
    return Array.from(this.gradients.subarray(i * d, (i + 1) * d), (x): number => -x / length);
  }

  barycentric(point: ArrayLike<number>): number[] {
    const d = this.mesh.dimension;
    return Array.from({ length: d + 1 }, (_, i): number => {
      let lambda = i === 0 ? 1 : 0;
      for (let k = 0; k < d; k++)
        lambda += this.gradients[i * d + k] * (point[k] - this.corners[k]);
      return lambda;
    });
  }
}

/** A measure of each cell in an even sample, ascending. */
export function sampleCells(mesh: Simplices, measure: (cell: number) => number): Float64Array {
  const cellCount = mesh.cells.length / (mesh.dimension + 1);
  const count = Math.min(cellCount, 1001);
  return Float64Array.from({ length: count }, (_, i): number =>
    measure(Math.floor((i * cellCount) / count)),
  ).sort();
}

/** h = (d! |K|)^(1/d), which is 1/n on the generated meshes. */
export function sampleCellSizes(mesh: Simplices): Float64Array {
  return sampleCells(
    mesh,
    (cell): number => Math.abs(cellDeterminant(mesh, cell)) ** (1 / mesh.dimension),
  );
}
