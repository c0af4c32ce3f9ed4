// The forms on tetrahedra, from the gradients gᵢ = ∇λᵢ.

import { Coefficient } from '../src/backend/constants';
import { CellPair } from './cell-pair';
import { Lanes, add, both, dot2, dot3, minor, mul, reciprocal, sub } from './lanes';

export function product(a: Lanes, b: Lanes): v128 {
  return inline.always(dot3(a[0], b[0], a[1], b[1], a[2], b[2]));
}

function scaledCross(scale: v128, a: Lanes, b: Lanes, result: Lanes): void {
  result[0] = mul(scale, minor(a[1], b[2], a[2], b[1]));
  result[1] = mul(scale, minor(a[2], b[0], a[0], b[2]));
  result[2] = mul(scale, minor(a[0], b[1], a[1], b[0]));
}

/** Fills `pair.gradients`, and returns six times the signed volume. */
export function barycentricGradients(pair: CellPair): v128 {
  const a = pair.edges,
    b = a.from(3),
    c = a.from(6),
    g = pair.gradients;
  const x = minor(b[1], c[2], b[2], c[1]),
    y = minor(b[2], c[0], b[0], c[2]),
    z = minor(b[0], c[1], b[1], c[0]);
  const determinant = dot3(a[0], x, a[1], y, a[2], z);
  const inverse = reciprocal(determinant);
  g[3] = mul(inverse, x);
  g[4] = mul(inverse, y);
  g[5] = mul(inverse, z);
  inline.always(scaledCross(inverse, c, a, g.from(6)));
  inline.always(scaledCross(inverse, a, b, g.from(9)));
  g[0] = f64x2.neg(add(g[3], add(g[6], g[9])));
  g[1] = f64x2.neg(add(g[4], add(g[7], g[10])));
  g[2] = f64x2.neg(add(g[5], add(g[8], g[11])));
  return determinant;
}

/** `factor` times −|K| gᵢ · gⱼ for each edge. */
export function dihedralWeights(pair: CellPair, factor: v128, weights: Lanes): void {
  const scale = mul(mul(both(-1.0 / 6.0), factor), f64x2.abs(barycentricGradients(pair)));
  const g = pair.gradients;
  weights[0] = mul(scale, inline.always(product(g, g.from(3))));
  weights[1] = mul(scale, inline.always(product(g, g.from(6))));
  weights[2] = mul(scale, inline.always(product(g, g.from(9))));
  weights[3] = mul(scale, inline.always(product(g.from(3), g.from(6))));
  weights[4] = mul(scale, inline.always(product(g.from(3), g.from(9))));
  weights[5] = mul(scale, inline.always(product(g.from(6), g.from(9))));
}

/**
 * The gradient at the centre of the facet with the normal direction g. Along the facet it is that of
 * p a + q b, and its product with g is −`across`.
 */
function facetGradient(
  g: Lanes,
  across: v128,
  p: v128,
  a: Lanes,
  q: v128,
  b: Lanes,
  result: Lanes,
): void {
  const x = dot2(p, a[0], q, b[0]),
    y = dot2(p, a[1], q, b[1]),
    z = dot2(p, a[2], q, b[2]);
  const excess = f64x2.div(
    add(across, dot3(x, g[0], y, g[1], z, g[2])),
    inline.always(product(g, g)),
  );
  result[0] = sub(x, mul(excess, g[0]));
  result[1] = sub(y, mul(excess, g[1]));
  result[2] = sub(z, mul(excess, g[2]));
}

/**
 * Writes half the gradient at the centre of each facet, Gᵢ / 2, to `pair.spare`. The whole gradient is
 * Σ Gᵢ (1 − 3 λᵢ). The edge without the vertices i and j adds −2 gⱼ to Gᵢ, along the facet.
 */
export function facetGradients(pair: CellPair, inverse: v128): void {
  const u = pair.u,
    out = pair.spare;
  const g0 = pair.gradients,
    g1 = g0.from(3),
    g2 = g0.from(6),
    g3 = g0.from(9);
  const negative = f64x2.neg(inverse);
  inline.always(
    facetGradient(g0, mul(inverse, u[9]), sub(u[3], u[5]), g1, sub(u[3], u[4]), g2, out),
  );
  inline.always(
    facetGradient(g1, mul(negative, u[8]), sub(u[1], u[5]), g0, sub(u[1], u[2]), g2, out.from(3)),
  );
  inline.always(
    facetGradient(g2, mul(inverse, u[7]), sub(u[0], u[4]), g0, sub(u[0], u[2]), g1, out.from(6)),
  );
  inline.always(
    facetGradient(g3, mul(negative, u[6]), sub(u[0], u[3]), g0, sub(u[0], u[1]), g1, out.from(9)),
  );
}

/** Entry (m, k) of Σ gᵢ Gᵢᵀ / 2. The Hessian is −6 times that. */
export function facetSum(pair: CellPair, m: i32, k: i32): v128 {
  const g = pair.gradients,
    h = pair.spare;
  return add(dot2(g[m], h[k], g[3 + m], h[3 + k]), dot2(g[6 + m], h[6 + k], g[9 + m], h[9 + k]));
}

/** C11 (∇²u, ∇²v) + Membrane (∇u, ∇v) */
export function morleyTetrahedron(pair: CellPair): void {
  const determinant = inline.always(barycentricGradients(pair));
  const inverse = reciprocal(determinant);
  inline.always(facetGradients(pair, inverse));
  const g = pair.gradients,
    h = pair.spare,
    y = pair.y,
    size = f64x2.abs(determinant);

  const stiffness = mul(size, mul(both(6), pair.coefficients[Coefficient.C11]));
  const xx = mul(stiffness, inline.always(facetSum(pair, 0, 0)));
  const yy = mul(stiffness, inline.always(facetSum(pair, 1, 1)));
  const zz = mul(stiffness, inline.always(facetSum(pair, 2, 2)));
  const xy = mul(stiffness, inline.always(facetSum(pair, 0, 1)));
  const xz = mul(stiffness, inline.always(facetSum(pair, 0, 2)));
  const yz = mul(stiffness, inline.always(facetSum(pair, 1, 2)));
  // The mass matrix of the functions 1 − 3 λᵢ is |K| (9 δᵢⱼ − 1) / 20.
  const mass = mul(size, mul(both(1.0 / 30.0), pair.coefficients[Coefficient.Membrane]));
  const own = mul(both(9), mass);
  const sumX = mul(mass, add(add(h[0], h[3]), add(h[6], h[9])));
  const sumY = mul(mass, add(add(h[1], h[4]), add(h[7], h[10])));
  const sumZ = mul(mass, add(add(h[2], h[5]), add(h[8], h[11])));

  // The transpose of facetGradients. What is left in h lies along the facets.
  let sign = f64x2.neg(inverse);
  for (let i = 0; i < 4; i++, sign = f64x2.neg(sign)) {
    const normal = g.from(3 * i),
      w = h.from(3 * i);
    const gx = normal[0],
      gy = normal[1],
      gz = normal[2];
    const wx = add(dot3(xx, gx, xy, gy, xz, gz), sub(mul(own, w[0]), sumX));
    const wy = add(dot3(xy, gx, yy, gy, yz, gz), sub(mul(own, w[1]), sumY));
    const wz = add(dot3(xz, gx, yz, gy, zz, gz), sub(mul(own, w[2]), sumZ));
    const across = f64x2.div(dot3(wx, gx, wy, gy, wz, gz), dot3(gx, gx, gy, gy, gz, gz));
    y[9 - i] = mul(sign, across);
    w[0] = sub(wx, mul(across, gx));
    w[1] = sub(wy, mul(across, gy));
    w[2] = sub(wz, mul(across, gz));
  }
  const p0 = inline.always(product(h, g.from(3))),
    q0 = inline.always(product(h, g.from(6)));
  const p1 = inline.always(product(h.from(3), g)),
    q1 = inline.always(product(h.from(3), g.from(6)));
  const p2 = inline.always(product(h.from(6), g)),
    q2 = inline.always(product(h.from(6), g.from(3)));
  const p3 = inline.always(product(h.from(9), g)),
    q3 = inline.always(product(h.from(9), g.from(3)));
  y[0] = add(add(p2, q2), add(p3, q3));
  y[1] = sub(add(p1, q1), q3);
  y[2] = f64x2.neg(add(q1, q2));
  y[3] = sub(add(p0, q0), p3);
  y[4] = f64x2.neg(add(q0, p2));
  y[5] = f64x2.neg(add(p0, p1));
}
