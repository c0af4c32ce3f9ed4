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

/** Three weights along x: a u + b v. */
function setLine(a: f64, u: F64s, b: f64, v: F64s, weights: F64s): void {
  weights[0] = a * u[0] + b * v[0];
  weights[1] = a * u[1] + b * v[1];
  weights[2] = a * u[2] + b * v[2];
}

/** Applies a vertex's or an edge's unknown to the nine splines of a grid cell. */
function samplePlane(
  vertices: F64s,
  corners: I32s,
  origin: F64s,
  spacing: f64,
  gridCell: I32s,
  factors: F64s,
  weights: F64s,
): void {
  const isEdge = corners[1] >= 0;
  const a = vertices.from(2 * corners[0]),
    b = isEdge ? vertices.from(2 * corners[1]) : a;
  const toGrid = 0.5 / spacing;
  const s = inline.always(snap((a[0] - origin[0] + (b[0] - origin[0])) * toGrid - gridCell[0]));
  const t = inline.always(snap((a[1] - origin[1] + (b[1] - origin[1])) * toGrid - gridCell[1]));
  // The edge's own normal: see src/mesh/topology.ts.
  const nx = b[1] - a[1],
    ny = a[0] - b[0];
  const slope = isEdge ? 1 / (spacing * sqrt(nx * nx + ny * ny)) : 0;
  const xValues = factors,
    xSlopes = factors.from(3),
    yValues = factors.from(6),
    ySlopes = factors.from(9);
  inline.always(splineValues(s, 1, xValues));
  inline.always(splineSlopes(s, slope * nx, xSlopes));
  inline.always(splineValues(t, 1, yValues));
  inline.always(splineSlopes(t, slope * ny, ySlopes));
  const across = isEdge ? ySlopes : yValues;
  inline.always(setLine(yValues[0], xSlopes, across[0], xValues, weights));
  inline.always(setLine(yValues[1], xSlopes, across[1], xValues, weights.from(3)));
  inline.always(setLine(yValues[2], xSlopes, across[2], xValues, weights.from(6)));
}

/**
 * Applies an edge's or a face's unknown to the 27 splines of a grid cell. Either is a sum of products,
 * two or three, and `factors` gets three numbers for each axis of each.
 */
function sampleSpace(
  vertices: F64s,
  corners: I32s,
  origin: F64s,
  spacing: f64,
  gridCell: I32s,
  factors: F64s,
  weights: F64s,
): void {
  const isFace = corners[2] >= 0;
  const a = vertices.from(3 * corners[0]),
    b = vertices.from(3 * corners[1]),
    c = isFace ? vertices.from(3 * corners[2]) : a;
  const normal = factors.from(27);
  for (let k = 0; k < 3; k++) {
    const m = (k + 1) % 3,
      n = (k + 2) % 3;
    normal[k] = (b[m] - a[m]) * (c[n] - a[n]) - (b[n] - a[n]) * (c[m] - a[m]);
  }
  const slope =
    1 / (spacing * sqrt(normal[0] * normal[0] + normal[1] * normal[1] + normal[2] * normal[2]));
  const toGrid = 1 / (spacing * (isFace ? 3 : 2));
  for (let axis = 0; axis < 3; axis++) {
    const sum =
      a[axis] - origin[axis] + (b[axis] - origin[axis]) + (isFace ? c[axis] - origin[axis] : 0);
    const t = snap(sum * toGrid - gridCell[axis]);
    const first = factors.from(3 * axis);
    const offset = (GAUSS_OFFSET * (b[axis] - a[axis])) / spacing;
    for (let term = 0; term < 3; term++) {
      const own = first.from(9 * term);
      if (!isFace)
        splineValues(term === 0 ? t - offset : t + offset, axis > 0 ? 1 : term < 2 ? 0.5 : 0, own);
      else if (term === axis) splineSlopes(t, slope * normal[axis], own);
      else splineValues(t, 1, own);
    }
  }
  for (let z = 6; z < 9; z++) {
    for (let y = 3; y < 6; y++, weights = weights.from(3)) {
      inline.always(
        setLine(
          factors[y] * factors[z],
          factors,
          factors[9 + y] * factors[9 + z],
          factors.from(9),
          weights,
        ),
      );
      inline.always(
        setLine(1, weights, factors[18 + y] * factors[18 + z], factors.from(18), weights),
      );
    }
  }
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
  const weights = scratch.from(thread * SCRATCH_PER_THREAD);
  const count = d === 2 ? 9 : 27;
  const factors = weights.from(count);
  for (let i = begin; i < end; i++) {
    const target = targets[i];
    if (target < 0) continue;
    const corners = faceVertices.from(d * unknowns[i]),
      gridCell = gridCells.from(3 * target);
    if (d === 2) samplePlane(vertices, corners, origin, spacing, gridCell, factors, weights);
    else sampleSpace(vertices, corners, origin, spacing, gridCell, factors, weights);
    if (!fill) {
      let length = 0;
      for (let k = 0; k < count; k++) length += (weights[k] !== 0) as i32;
      rowStart[i + 1] = length;
      continue;
    }
    const splines = cellSplines.from(count * target);
    for (let k = 0, at = rowStart[i]; k < count; k++) {
      if (weights[k] === 0) continue;
      columns[at] = splines[k];
      values[at] = weights[k];
      at++;
    }
  }
}
