import { MwxError } from '../../errors.js';
import type { Mesh } from '../../mesh/mesh.js';
import { boundingBox } from '../../mesh/simplex.js';
import { TupleTable } from '../../mesh/tuple-table.js';
import { AXES } from '../results.js';

/** A field that is linear on each of some flat triangles. */
export interface Surface {
  /** Two coordinates for each point. */
  readonly points: Float64Array;
  /** One for each point. */
  readonly values: Float64Array;
  /** Three points each. */
  readonly triangles: Int32Array;
}

/** The plane on which a coordinate has the value `at`. */
export interface Plane {
  readonly axis: number;
  readonly at: number;
}

/** Cuts each tetrahedron that the plane meets into one triangle or two. */
export function sliceSurface(
  { vertices, cells }: Mesh,
  values: Float64Array,
  plane: Plane,
): Surface {
  const { axis, at } = plane;
  const { lower, upper } = boundingBox(vertices, 3);
  // A vertex on the plane counts as just above it, unless nothing could then lie below.
  const isAbove = (v: number): boolean =>
    at > lower[axis] ? vertices[3 * v + axis] >= at : vertices[3 * v + axis] > at;
  const cuts = new TupleTable();
  const triangles: number[] = [];
  for (let first = 0; first < cells.length; first += 4) {
    let count = 0;
    for (let i = first; i < first + 4; i++) count += Number(isAbove(cells[i]));
    if (count % 4 === 0) continue;
    const corners = Array.from(cells.subarray(first, first + 4));
    const below = corners.filter((v): boolean => !isAbove(v));
    const [p, q, r, s] = corners
      .filter(isAbove)
      .flatMap((a): number[] => below.map((b): number => cuts.add(a, b, 0)));
    triangles.push(p, q, r);
    if (count === 2) triangles.push(q, r, s);
  }
  if (triangles.length === 0) {
    throw new MwxError(
      'outside-mesh',
      `The slice ${AXES[axis]} = ${at} misses the mesh, in which ${AXES[axis]} runs from ${lower[axis]} to ${upper[axis]}.`,
    );
  }

  const kept = [0, 1, 2].filter((k): boolean => k !== axis);
  const points = new Float64Array(2 * cuts.count);
  const cutValues = new Float64Array(cuts.count).map((_, cut): number => {
    const [a, b] = cuts.tuples.subarray(3 * cut);
    const t = (at - vertices[3 * a + axis]) / (vertices[3 * b + axis] - vertices[3 * a + axis]);
    kept.forEach((k, i): void => {
      points[2 * cut + i] = vertices[3 * a + k] + t * (vertices[3 * b + k] - vertices[3 * a + k]);
    });
    return values[a] + t * (values[b] - values[a]);
  });
  return { points, values: cutValues, triangles: Int32Array.from(triangles) };
}

/** The least and the greatest of one number for each point, over the points that triangles use. */
export function rangeOn(
  { triangles }: Surface,
  numbers: Float64Array,
  width = 1,
  offset = 0,
): [number, number] {
  let [least, most] = [Infinity, -Infinity];
  for (let i = 0; i < triangles.length; i++) {
    const value = numbers[triangles[i] * width + offset];
    if (value < least) least = value;
    if (value > most) most = value;
  }
  return [least, most];
}
