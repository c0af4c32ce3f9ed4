// The elements have a gradient that is linear on a cell, so it is fixed by its values at
// the centres of the d + 1 facets: ∇v = Σₖ Gₖ (1 − d λₖ). A "gradient table" lists those values,
// a vector for each facet of each basis function. A vector takes one f64x2 in 2D and two in 3D.

import { Element } from '../src/backend/constants';
import { F64s, I32s, addProduct, sumOfPair } from './arrays';

export function vectorWidth(d: i32): i32 {
  return 2 * (d - 1);
}

export function basisCount(element: i32, d: i32): i32 {
  return element === Element.Linear || element === Element.CrouzeixRaviart
    ? d + 1
    : ((d + 1) * (d + 2)) >> 1;
}

/** Writes gᵢ = ∇λᵢ for a cell, and returns its signed volume. */
export function barycentricGradients(d: i32, vertices: F64s, corners: I32s, g: F64s): f64 {
  const o = vertices.from(d * corners[0]);
  const a = vertices.from(d * corners[1]);
  const b = vertices.from(d * corners[2]);
  const ax = a[0] - o[0],
    ay = a[1] - o[1];
  const bx = b[0] - o[0],
    by = b[1] - o[1];
  if (d === 2) {
    const determinant = ax * by - ay * bx;
    const scale = f64x2.splat(1 / determinant);
    g.setPair(2, f64x2.mul(scale, f64x2(by, -bx)));
    g.setPair(4, f64x2.mul(scale, f64x2(-ay, ax)));
    g.setPair(0, f64x2.neg(f64x2.add(g.pair(2), g.pair(4))));
    return determinant / 2;
  }
  const c = vertices.from(3 * corners[3]);
  const az = a[2] - o[2],
    bz = b[2] - o[2];
  const cx = c[0] - o[0],
    cy = c[1] - o[1],
    cz = c[2] - o[2];
  const determinant =
    cx * (ay * bz - az * by) + cy * (az * bx - ax * bz) + cz * (ax * by - ay * bx);
  scaledCross(bx, by, bz, cx, cy, cz, 1 / determinant, g.from(4));
  scaledCross(cx, cy, cz, ax, ay, az, 1 / determinant, g.from(8));
  scaledCross(ax, ay, az, bx, by, bz, 1 / determinant, g.from(12));
  for (let k = 0; k < 4; k++) g[k] = -(g[4 + k] + g[8 + k] + g[12 + k]);
  return determinant / 6;
}

function scaledCross(
  ax: f64,
  ay: f64,
  az: f64,
  bx: f64,
  by: f64,
  bz: f64,
  scale: f64,
  result: F64s,
): void {
  result[0] = scale * (ay * bz - az * by);
  result[1] = scale * (az * bx - ax * bz);
  result[2] = scale * (ax * by - ay * bx);
  result[3] = 0;
}

export function shortDot(length: i32, x: F64s, y: F64s): f64 {
  let sum = f64x2.mul(x.pair(0), y.pair(0));
  for (let k = 2; k < length; k += 2) sum = addProduct(sum, x.pair(k), y.pair(k));
  return sumOfPair(sum);
}

/** gᵢ · gⱼ */
function gradientProduct(d: i32, g: F64s, i: i32, j: i32): f64 {
  const w = vectorWidth(d);
  return inline.always(shortDot(w, g.from(i * w), g.from(j * w)));
}

/** Sets the gradient of a basis function at the centre of facet k to s gᵢ + t gⱼ. */
function setGradient(
  d: i32,
  table: F64s,
  basis: i32,
  k: i32,
  g: F64s,
  s: f64,
  i: i32,
  t: f64,
  j: i32,
): void {
  const w = vectorWidth(d);
  const target = table.from((basis * (d + 1) + k) * w);
  for (let c = 0; c < w; c += 2) {
    const first = f64x2.mul(f64x2.splat(s), g.pair(i * w + c));
    target.setPair(c, addProduct(first, f64x2.splat(t), g.pair(j * w + c)));
  }
}

/** `table` must hold zeros, or an earlier table of the same element: its zeros are not written. */
export function gradientTable(element: i32, d: i32, volume: f64, g: F64s, table: F64s): void {
  if (element === Element.MorleyWangXu) morleyWangXuTable(d, volume, g, table);
  else if (element === Element.CrouzeixRaviart) crouzeixRaviartTable(d, table);
  else lagrangeTable(element === Element.Quadratic, d, g, table);
}

/** The function's own values take the place of its gradient's first component. */
function crouzeixRaviartTable(d: i32, table: F64s): void {
  for (let facet = 0; facet <= d; facet++)
    table[(facet * (d + 1) + d - facet) * vectorWidth(d)] = 1;
}

/** The basis is λᵢ, or λᵢ (2 λᵢ − 1) and then 4 λᵢ λⱼ. */
function lagrangeTable(quadratic: bool, d: i32, g: F64s, table: F64s): void {
  const fourLambda = 4.0 / d;
  for (let k = 0; k <= d; k++) {
    let edge = d + 1;
    for (let i = 0; i <= d; i++) {
      const own = i === k ? 0 : fourLambda;
      inline.always(setGradient(d, table, i, k, g, quadratic ? own - 1 : 1, i, 0, i));
      if (!quadratic) continue;
      for (let j = i + 1; j <= d; j++)
        setGradient(d, table, edge++, k, g, own, j, j === k ? 0 : fourLambda, i);
    }
  }
}

/**
 * A facet's function has the gradient n at its own facet, and 0 at the others. The function of the
 * ridge opposite i and j has, at facet i, −(d − 1) times the part of gⱼ along that facet.
 */
function morleyWangXuTable(d: i32, volume: f64, g: F64s, table: F64s): void {
  const ridgeCount = (d * (d + 1)) >> 1;
  const factor = (d - 1) as f64;
  let sign = copysign(1.0, volume);
  for (let i = 0; i <= d; i++, sign = -sign) {
    const inverse = 1 / inline.always(gradientProduct(d, g, i, i));
    inline.always(setGradient(d, table, ridgeCount + d - i, i, g, -sign * sqrt(inverse), i, 0, i));
    for (let j = 0; j <= d; j++) {
      if (j === i) continue;
      const low = min(i, j);
      const edge = ((low * (2 * d - 1 - low)) >> 1) + max(i, j) - 1;
      const along = inline.always(gradientProduct(d, g, i, j)) * inverse;
      inline.always(
        setGradient(d, table, ridgeCount - 1 - edge, i, g, -factor, j, factor * along, i),
      );
    }
  }
}

/**
 * Writes S = bending K + membrane M, with K and M the stiffness and mass matrices of the functions
 * 1 − d λₖ. Then bending (∇²u, ∇²v) + membrane (∇u, ∇v) = Σ Sₖₗ Gₖ(u) · Gₗ(v).
 */
export function facetMatrix(
  d: i32,
  volume: f64,
  g: F64s,
  bending: f64,
  membrane: f64,
  s: F64s,
): void {
  const stiffness = bending * abs(volume) * (d * d);
  const mass = (membrane * abs(volume)) / ((d + 1) * (d + 2));
  for (let k = 0; k <= d; k++) {
    for (let l = 0; l <= k; l++) {
      const entry =
        stiffness * inline.always(gradientProduct(d, g, k, l)) +
        mass * (k === l ? 2 - d + d * d : 2 - d);
      s[k * (d + 1) + l] = entry;
      s[l * (d + 1) + k] = entry;
    }
  }
}

/** Applies S to the facet gradients of one function. */
export function weighGradients(d: i32, s: F64s, gradients: F64s, result: F64s): void {
  const w = vectorWidth(d);
  for (let c = 0; c < w; c += 2) {
    for (let k = 0; k <= d; k++) {
      const row = s.from(k * (d + 1));
      let sum = f64x2.mul(f64x2.splat(row[0]), gradients.pair(c));
      sum = addProduct(sum, f64x2.splat(row[1]), gradients.pair(w + c));
      sum = addProduct(sum, f64x2.splat(row[2]), gradients.pair(2 * w + c));
      if (d === 3) sum = addProduct(sum, f64x2.splat(row[3]), gradients.pair(3 * w + c));
      result.setPair(k * w + c, sum);
    }
  }
}
