import type { Rounding } from '../../mesh/conformity.js';
import { invalidMesh } from '../../mesh/mesh.js';
import { boundingBox } from '../../mesh/simplex.js';
import type { RawMesh } from './raw-mesh.js';

const AXES = ['x', 'y', 'z'];

/** Relative to the narrower side of the mesh. CAD kernels leave noise of about 1e-7. */
const FLATNESS = 1e-6;

/** The most that coarse coordinates can excuse. A tilt this large changes lengths by 5e-7. */
const ROUNDED_FLATNESS = 1e-3;

/** Drops the coordinate that a surface's points share. Throws if there is none. */
export function flatten(points: Float64Array, raw: RawMesh, rounding?: Rounding): Float64Array {
  const { lower, upper } = boundingBox(points, 3);
  const extent = (axis: number): number => upper[axis] - lower[axis];
  // The sort is stable, so z wins a tie.
  const [normal, narrower] = [2, 1, 0].sort((a, b): number => extent(a) - extent(b));
  const noise = rounding?.isCertain
    ? Math.min(2 * rounding.step, ROUNDED_FLATNESS * extent(narrower))
    : 8 * Number.EPSILON * Math.abs(upper[normal]);
  if (extent(normal) > FLATNESS * extent(narrower) + noise) {
    const [from, to] = [lower, upper].map((end): number => Number(end[normal].toPrecision(9)));
    throw invalidMesh(
      raw,
      `it is a curved or tilted surface (${AXES[normal]} runs from ${from} to ${to}). ` +
        'A 2D mesh must be flat and parallel to a coordinate plane. ' +
        'For a solid, fill it with tetrahedra and save those (in Gmsh, add a Physical Volume and mesh with -3).',
    );
  }
  const [first, second] = [0, 1, 2].filter((axis): boolean => axis !== normal);
  if (normal !== 2) {
    raw.warnings.push(
      `${raw.source} lies in a plane of constant ${AXES[normal]}: ` +
        `its ${AXES[first]} and ${AXES[second]} coordinates became x and y.`,
    );
  }
  const flat = new Float64Array((points.length / 3) * 2);
  for (let v = 0; 2 * v < flat.length; v++) {
    flat[2 * v] = points[3 * v + first];
    flat[2 * v + 1] = points[3 * v + second];
  }
  return flat;
}
