import type { Topology } from '../../mesh/topology.js';
import { TupleTable } from '../../mesh/tuple-table.js';

/**
 * The quadratic B-splines of one Cartesian grid that touch the mesh. Along an axis, grid cell c
 * carries the splines c, c + 1 and c + 2. Only occupied cells are stored, so a grid may be far
 * finer than the mesh is in most places. Splines are numbered as they are met, which keeps the
 * locality of the level above.
 */
export class SplineGrid {
  readonly splines = new TupleTable();
  readonly cells = new TupleTable();
  /** The 3ᵈ splines of each cell in `cells`, x running fastest. */
  readonly cellSplines: number[] = [];

  constructor(
    private readonly topology: Topology,
    readonly spacing: number,
  ) {}

  /**
   * Adds the grid cell at the centre of each listed unknown's face, for the rows where `targets` is not
   * negative, and writes the cell's number there.
   */
  cover(dofVertices: Int32Array, unknowns: Int32Array, targets: Int32Array): void {
    const { dimension: d, vertices, box } = this.topology;
    const [x0, y0, z0 = 0] = box.lower;
    const scale = 1 / this.spacing;
    // The next unknown is mostly in the same cell.
    let [cell, i, j, k] = [-1, -1, 0, 0];
    for (let row = 0; row < unknowns.length; row++) {
      if (targets[row] < 0) continue;
      let x = 0;
      let y = 0;
      let z = 0;
      let corners = 0;
      for (
        const first = d * unknowns[row];
        corners < d && dofVertices[first + corners] >= 0;
        corners++
      ) {
        const at = d * dofVertices[first + corners];
        x += vertices[at] - x0;
        y += vertices[at + 1] - y0;
        if (d === 3) z += vertices[at + 2] - z0;
      }
      const toGrid = scale / corners;
      if (((x * toGrid) | 0) !== i || ((y * toGrid) | 0) !== j || ((z * toGrid) | 0) !== k) {
        cell = this.addCell((i = (x * toGrid) | 0), (j = (y * toGrid) | 0), (k = (z * toGrid) | 0));
      }
      targets[row] = cell;
    }
  }

  private addCell(i: number, j: number, k: number): number {
    const known = this.cells.count;
    const cell = this.cells.add(i, j, k);
    if (cell < known) return cell;
    for (let z = k; z <= (this.topology.dimension === 2 ? k : k + 2); z++) {
      for (let y = j; y < j + 3; y++) {
        for (let x = i; x < i + 3; x++) this.cellSplines.push(this.splines.add(x, y, z));
      }
    }
    return cell;
  }

  /** Adds the 2ᵈ splines that each spline of the grid twice as fine is a part of, and lists them. */
  addParentsOf({ count, tuples }: TupleTable): Int32Array {
    const d = this.topology.dimension;
    const parents = new Int32Array(count << d);
    for (let slot = 0; slot < parents.length; slot++) {
      const at = 3 * (slot >> d);
      const z = d === 2 ? 0 : (tuples[at + 2] >> 1) + ((slot >> 2) & 1);
      parents[slot] = this.splines.add(
        (tuples[at] >> 1) + (slot & 1),
        (tuples[at + 1] >> 1) + ((slot >> 1) & 1),
        z,
      );
    }
    return parents;
  }
}

/** A fine spline's weight in one of its parents: the tensor product of the mask (1, 3, 3, 1) / 4. */
export function subdivisionWeight(
  { tuples }: TupleTable,
  spline: number,
  parent: number,
  dimension: number,
): number {
  let weight = 1;
  for (let axis = 0; axis < dimension; axis++) {
    weight *= (tuples[3 * spline + axis] & 1) === ((parent >> axis) & 1) ? 0.75 : 0.25;
  }
  return weight;
}
