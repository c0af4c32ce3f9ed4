// The forms on triangles. The edge eₖ lies opposite vertex k, and runs from vertex k + 1 to k + 2.

import { Coefficient } from '../src/backend/constants';
import { CellPair } from './cell-pair';
import { Lanes, add, both, dot2, dot3, minor, mul, reciprocal, sub } from './lanes';

/** The curvature (u_xx, u_yy, 2 u_xy) that one unit of tₖ gives, times ±|K|. */
function unitCurvature(x: v128, y: v128, sign: f64, result: Lanes): v128 {
  const inverse = reciprocal(dot2(x, x, y, y)),
    scale = mul(both(sign), inverse);
  result[0] = mul(scale, mul(y, y));
  result[1] = mul(scale, mul(x, x));
  result[2] = mul(mul(both(-2), scale), mul(x, y));
  return inverse;
}

/** Subtracts a multiple of a from b, so that b · moment is zero. `inverse` is 1 / (a · moment). Returns the multiple. */
function removePart(a: Lanes, xx: v128, yy: v128, xy: v128, inverse: v128, b: Lanes): v128 {
  const part = mul(inverse, dot3(xx, b[0], yy, b[1], xy, b[2]));
  b[0] = sub(b[0], mul(part, a[0]));
  b[1] = sub(b[1], mul(part, a[1]));
  b[2] = sub(b[2], mul(part, a[2]));
  return part;
}

/**
 * Step k of Gram and Schmidt's process on the three curvatures, in the inner product of C. It writes column k
 * of L D Lᵀ, with D on the diagonal. On a thin cell two curvatures are nearly the same, and the entries of
 * their plain products would lose twice the digits.
 */
function eliminate(k: i32, scale: v128, c: Lanes, unit: Lanes, column: Lanes): void {
  const own = unit.from(3 * k);
  const xx = dot3(
    c[Coefficient.C11],
    own[0],
    c[Coefficient.C12],
    own[1],
    c[Coefficient.C13],
    own[2],
  );
  const yy = dot3(
    c[Coefficient.C12],
    own[0],
    c[Coefficient.C22],
    own[1],
    c[Coefficient.C23],
    own[2],
  );
  const xy = dot3(
    c[Coefficient.C13],
    own[0],
    c[Coefficient.C23],
    own[1],
    c[Coefficient.C33],
    own[2],
  );
  const energy = dot3(xx, own[0], yy, own[1], xy, own[2]);
  column[0] = mul(scale, energy);
  if (k === 2) return;
  const inverse = reciprocal(f64x2.pmax(both(1e-300), energy));
  column[1] = inline.always(removePart(own, xx, yy, xy, inverse, own.from(3)));
  if (k === 0) column[2] = inline.always(removePart(own, xx, yy, xy, inverse, own.from(6)));
}

/**
 * With νₖ the normal of edge k and Iu the linear interpolant, the Hessian is Σ tₖ νₖ νₖᵀ / |K|, where tₖ
 * integrates ∂ₙ(u − Iu) along the edge. The factors are three cotangents, which give the tₖ; the bending
 * tensor in terms of those, as L D Lᵀ; and the membrane term as a weight for each edge.
 */
export function triangleFactors(pair: CellPair, factors: Lanes): void {
  const c = pair.coefficients,
    edges = pair.edges,
    unit = pair.gradients;
  // (x1, y1) is −e₁.
  const x2 = edges[0],
    y2 = edges[1],
    x1 = edges[2],
    y1 = edges[3];
  const x0 = sub(x1, x2),
    y0 = sub(y1, y2);
  const determinant = minor(x2, y1, y2, x1);
  const inverse = reciprocal(determinant);
  factors[0] = mul(inverse, dot2(x1, x2, y1, y2));
  factors[1] = mul(f64x2.neg(inverse), dot2(x0, x2, y0, y2));
  factors[2] = mul(inverse, dot2(x0, x1, y0, y1));

  const i0 = inline.always(unitCurvature(x0, y0, 1, unit));
  const i1 = inline.always(unitCurvature(x1, y1, -1, unit.from(3)));
  const i2 = inline.always(unitCurvature(x2, y2, 1, unit.from(6)));
  const scale = f64x2.abs(add(inverse, inverse));
  inline.always(eliminate(0, scale, c, unit, factors.from(3)));
  inline.always(eliminate(1, scale, c, unit, factors.from(6)));
  inline.always(eliminate(2, scale, c, unit, factors.from(8)));

  // The midpoint rule is exact for (∇u, ∇v). The tension N acts on the edges turned by a right angle.
  const weight = mul(f64x2.abs(determinant), mul(both(1.0 / 6.0), c[Coefficient.Membrane]));
  const quarter = mul(both(0.25), scale);
  const nxx = mul(quarter, c[Coefficient.Nxx]),
    nyy = mul(quarter, c[Coefficient.Nyy]),
    nxy = mul(quarter, c[Coefficient.Nxy]);
  const px = minor(nyy, x2, nxy, y2),
    py = minor(nxx, y2, nxy, x2);
  factors[9] = dot3(weight, i0, px, x1, py, y1);
  factors[10] = sub(mul(weight, i1), dot2(px, x0, py, y0));
  factors[11] = dot3(weight, i2, minor(nyy, x1, nxy, y1), x0, minor(nxx, y1, nxy, x1), y0);
}

/** All bits set where the membrane term weighs the edges' own unknowns too. */
export function weighsSlopes(pair: CellPair): v128 {
  return f64x2.ne(pair.coefficients[Coefficient.Membrane], both(0));
}

/** Only differences of the vertex values enter, so a smooth u loses few digits. */
export function morleyTriangle(
  f: Lanes,
  slopeMask: v128,
  u0: v128,
  u1: v128,
  u2: v128,
  s2: v128,
  s1: v128,
  s0: v128,
  y: Lanes,
): void {
  const d0 = sub(u2, u1),
    d1 = sub(u2, u0),
    d2 = sub(u1, u0);
  const c0 = f[0],
    c1 = f[1],
    c2 = f[2];
  const f0 = mul(c0, d0),
    f1 = mul(c1, d1),
    f2 = mul(c2, d2);
  const t0 = sub(s0, add(f1, f2)),
    t1 = add(s1, sub(f0, f2)),
    t2 = add(s2, add(f0, f1));
  const m0 = mul(f[3], add(t0, dot2(f[4], t1, f[5], t2)));
  const second = mul(f[6], add(t1, mul(f[7], t2)));
  const m1 = add(second, mul(f[4], m0));
  const m2 = dot3(f[5], m0, f[7], second, f[8], t2);
  const w0 = f[9],
    w1 = f[10],
    w2 = f[11];
  const g0 = dot2(c0, add(m1, m2), w0, d0),
    g1 = dot2(c1, sub(m2, m0), w1, d1),
    g2 = minor(w2, d2, c2, add(m0, m1));
  y[0] = f64x2.neg(add(g1, g2));
  y[1] = sub(g2, g0);
  y[2] = add(g0, g1);
  y[3] = add(m2, v128.and(slopeMask, mul(w2, s2)));
  y[4] = add(m1, v128.and(slopeMask, mul(w1, s1)));
  y[5] = add(m0, v128.and(slopeMask, mul(w0, s0)));
}

/** `factor` times −|K| gᵢ · gⱼ for each edge, which is half the cotangent of the angle opposite. */
export function cotangentWeights(edges: Lanes, factor: v128, weights: Lanes): void {
  const x2 = edges[0],
    y2 = edges[1],
    x1 = edges[2],
    y1 = edges[3];
  const x0 = sub(x1, x2),
    y0 = sub(y1, y2);
  const scale = f64x2.div(mul(both(0.5), factor), f64x2.abs(minor(x2, y1, y2, x1)));
  weights[0] = mul(scale, dot2(x0, x1, y0, y1));
  weights[1] = mul(scale, f64x2.neg(dot2(x0, x2, y0, y2)));
  weights[2] = mul(scale, dot2(x1, x2, y1, y2));
}

/** `factor` times |K| / (3 |e|²) for each edge. */
export function riseWeights(edges: Lanes, factor: v128, weights: Lanes): void {
  const x2 = edges[0],
    y2 = edges[1],
    x1 = edges[2],
    y1 = edges[3];
  const x0 = sub(x1, x2),
    y0 = sub(y1, y2);
  const scale = mul(mul(both(1.0 / 6.0), factor), f64x2.abs(minor(x2, y1, y2, x1)));
  weights[0] = f64x2.div(scale, dot2(x2, x2, y2, y2));
  weights[1] = f64x2.div(scale, dot2(x1, x1, y1, y1));
  weights[2] = f64x2.div(scale, dot2(x0, x0, y0, y0));
}
