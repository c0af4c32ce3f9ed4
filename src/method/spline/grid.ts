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
  private readonly position = new Int32Array(3);

  constructor(
    private readonly topology: Topology,
    readonly spacing: number,
  ) {}

  /** Adds the grid cell at the centre of an unknown's face, and returns its number. */
  cover(dofVertices: Int32Array, dof: number): number {
    const { dimension: d, vertices, box } = this.topology;
    const { position, cells } = this;
    const corners = dofVertices[dof * d + d - 1] < 0 ? d - 1 : d;
    for (let axis = 0; axis < d; axis++) {
      let sum = 0;
      for (let i = 0; i < corners; i++)
        sum += vertices[dofVertices[dof * d + i] * d + axis] - box.lower[axis];
      position[axis] = sum / (corners * this.spacing);
    }
    const known = cells.count;
    const cell = cells.add(position[0], position[1], position[2]);
    if (cell === known) {
      for (let k = 0; k < (d === 2 ? 1 : 3); k++) {
        for (let j = 0; j < 3; j++) {
          for (let i = 0; i < 3; i++)
            this.cellSplines.push(
              this.splines.add(position[0] + i, position[1] + j, position[2] + k),
            );
        }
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
