import { SCRATCH_PER_THREAD } from '../src/backend/constants';
import { F64s, I32s } from './arrays';

/** Half the distance between the two Gauss points of an interval of length 1. */
const GAUSS_OFFSET = 0.28867513459481287;

/** Puts a point on the knot that it misses by rounding, where one of the three splines is zero. */
function snap(t: f64): f64 {
  const knot = nearest(t);
  return abs(t - knot) < 1e-9 ? knot : t;
}

/** The three quadratic B-splines of a grid cell at the local coordinate t, times `scale`. */
function splineValues(t: f64, scale: f64, result: F64s): void {
  result[0] = scale * 0.5 * (1 - t) * (1 - t);
  result[1] = scale * (0.5 + t * (1 - t));
  result[2] = scale * 0.5 * t * t;
}

function splineSlopes(t: f64, scale: f64, result: F64s): void {
  result[0] = scale * (t - 1);
  result[1] = scale * (1 - 2 * t);
  result[2] = scale * t;
}

/** The facet's own normal (see src/mesh/topology.ts), not yet of unit length. */
function facetNormal(d: i32, vertices: F64s, corners: I32s, normal: F64s): void {
  const a = vertices.from(d * corners[0]);
  const b = vertices.from(d * corners[1]);
  if (d === 2) {
    normal[0] = b[1] - a[1];
    normal[1] = a[0] - b[0];
    normal[2] = 0;
    return;
  }
  const c = vertices.from(3 * corners[2]);
  for (let k = 0; k < 3; k++) {
    const m = (k + 1) % 3,
      n = (k + 2) % 3;
    normal[k] = (b[m] - a[m]) * (c[n] - a[n]) - (b[n] - a[n]) * (c[m] - a[m]);
  }
}

/**
 * Writes an unknown, applied to a tensor product, as a sum of products: `factors` gets three
 * numbers for each axis of each term. Returns the number of terms.
 */
function separateUnknown(
  d: i32,
  vertices: F64s,
  corners: I32s,
  origin: F64s,
  spacing: f64,
  gridCell: I32s,
  normal: F64s,
  factors: F64s,
): i32 {
  const isFacet = corners[d - 1] >= 0;
  const cornerCount = isFacet ? d : d - 1;
  let slope = 0.0;
  if (isFacet) {
    facetNormal(d, vertices, corners, normal);
    slope =
      1 / (spacing * sqrt(normal[0] * normal[0] + normal[1] * normal[1] + normal[2] * normal[2]));
  }
  const toGrid = 1 / (spacing * cornerCount);
  for (let axis = 0; axis < d; axis++) {
    let sum = 0.0;
    for (let i = 0; i < cornerCount; i++) sum += vertices[d * corners[i] + axis] - origin[axis];
    const t = snap(sum * toGrid - gridCell[axis]);
    const first = factors.from(3 * axis);
    if (isFacet) {
      for (let term = 0; term < d; term++) {
        if (term === axis) splineSlopes(t, slope * normal[axis], first.from(9 * term));
        else splineValues(t, 1, first.from(9 * term));
      }
    } else if (d === 2) {
      splineValues(t, 1, first);
    } else {
      const offset =
        (GAUSS_OFFSET * (vertices[3 * corners[1] + axis] - vertices[3 * corners[0] + axis])) /
        spacing;
      const weight = axis === 0 ? 0.5 : 1.0;
      splineValues(t - offset, weight, first);
      splineValues(t + offset, weight, first.from(9));
    }
  }
  return cornerCount;
}

export function sampleSplines(
  begin: i32,
  end: i32,
  d: i32,
  vertices: F64s,
  faceVertices: I32s,
  unknowns: I32s,
  targets: I32s,
  origin: F64s,
  spacing: f64,
  gridCells: I32s,
  cellSplines: I32s,
  scratch: F64s,
  fill: bool,
  rowStart: I32s,
  columns: I32s,
  values: F64s,
  thread: i32,
): void {
  const normal = scratch.from(thread * SCRATCH_PER_THREAD);
  const factors = normal.from(4);
  const lines = d === 2 ? 3 : 9;
  for (let i = begin; i < end; i++) {
    const target = targets[i];
    if (target < 0) continue;
    const corners = faceVertices.from(d * unknowns[i]);
    const terms = separateUnknown(
      d,
      vertices,
      corners,
      origin,
      spacing,
      gridCells.from(3 * target),
      normal,
      factors,
    );
    let at = fill ? rowStart[i] : 0;
    for (let line = 0; line < lines; line++) {
      let left = 0.0,
        middle = 0.0,
        right = 0.0;
      for (let term = 0; term < terms; term++) {
        const f = factors.from(9 * term);
        const across = d === 2 ? f[3 + line] : f[3 + (line % 3)] * f[6 + line / 3];
        left += across * f[0];
        middle += across * f[1];
        right += across * f[2];
      }
      for (let k = 0; k < 3; k++) {
        const weight = k === 0 ? left : k === 1 ? middle : right;
        if (weight === 0) continue;
        if (fill) {
          columns[at] = cellSplines[3 * (target * lines + line) + k];
          values[at] = weight;
        }
        at++;
      }
    }
    if (!fill) rowStart[i + 1] = at;
  }
}
