// Lagrange elements in either dimension. For any vector v, |K| |v|² = Σ wᵢⱼ (v · eᵢⱼ)² over the edges,
// with wᵢⱼ = −|K| gᵢ · gⱼ. So a form needs only those weights, and derivatives along the edges.

import { CellPair } from './cell-pair';
import { Lanes, add, both, dot2, minor, mul, sub } from './lanes';
import { dihedralWeights } from './tetrahedron';
import { cotangentWeights } from './triangle';

/** Writes `factor` wᵢⱼ to `pair.spare`. */
export function edgeWeights(d: i32, pair: CellPair, factor: v128): void {
  if (d === 2) inline.always(cotangentWeights(pair.edges, factor, pair.spare));
  else dihedralWeights(pair, factor, pair.spare);
}

/** The graph Laplacian of the cell's edges, with the weights in `pair.spare`. */
export function linearCell(d: i32, pair: CellPair): void {
  const w = pair.spare,
    u = pair.u,
    y = pair.y;
  const f01 = mul(w[0], sub(u[1], u[0])),
    f02 = mul(w[1], sub(u[2], u[0])),
    f12 = mul(w[d], sub(u[2], u[1]));
  y[0] = f64x2.neg(add(f01, f02));
  y[1] = sub(f01, f12);
  y[2] = add(f02, f12);
  if (d === 2) return;
  const f30 = mul(w[2], sub(u[0], u[3])),
    f31 = mul(w[4], sub(u[1], u[3])),
    f32 = mul(w[5], sub(u[2], u[3]));
  y.add(0, f30);
  y.add(1, f31);
  y.add(2, f32);
  y[3] = f64x2.neg(add(f30, add(f31, f32)));
}

/**
 * Adds the part of one edge, from vertex i to j. The derivative along it is linear, and the mean of
 * such a function's square is (Σ fₐ² + (Σ fₐ)²) / ((d + 1) (d + 2)). The other arguments are the unknowns
 * at the midpoints from i to j, and from the further vertices k and l to each of the two.
 */
function addQuadraticEdge(
  d: i32,
  pair: CellPair,
  ij: i32,
  i: i32,
  j: i32,
  ki: i32,
  kj: i32,
  li: i32,
  lj: i32,
): void {
  const u = pair.u,
    y = pair.y,
    four = both(4);
  const rise = sub(u[j], u[i]);
  const bulge = mul(both(2), add(sub(u[ij], u[i]), sub(u[ij], u[j])));
  const atK = sub(mul(four, sub(u[kj], u[ki])), rise);
  const atL = d === 3 ? sub(mul(four, sub(u[lj], u[li])), rise) : both(0);
  const sum = add(add(rise, rise), add(atK, atL));
  const weight = mul(pair.spare[ij - d - 1], both(d === 2 ? 1.0 / 12.0 : 1.0 / 20.0));
  const byK = mul(weight, add(atK, sum));
  const byL = d === 3 ? mul(weight, add(atL, sum)) : both(0);
  const byRise = sub(mul(add(weight, weight), add(rise, sum)), add(byK, byL));
  const byBulge = mul(mul(four, weight), bulge);
  y.add(i, f64x2.neg(add(byRise, byBulge)));
  y.add(j, sub(byRise, byBulge));
  y.add(ij, add(byBulge, byBulge));
  y.add(kj, mul(four, byK));
  y.add(ki, mul(both(-4), byK));
  if (d === 2) return;
  y.add(lj, mul(four, byL));
  y.add(li, mul(both(-4), byL));
}

/** With the weights in `pair.spare`. */
export function quadraticCell(d: i32, pair: CellPair): void {
  for (let a = 0; a < 4 * d - 2; a++) pair.y[a] = both(0);
  if (d === 2) {
    inline.always(addQuadraticEdge(2, pair, 3, 0, 1, 4, 5, 0, 0));
    inline.always(addQuadraticEdge(2, pair, 4, 0, 2, 3, 5, 0, 0));
    inline.always(addQuadraticEdge(2, pair, 5, 1, 2, 3, 4, 0, 0));
    return;
  }
  addQuadraticEdge(3, pair, 4, 0, 1, 5, 7, 6, 8);
  addQuadraticEdge(3, pair, 5, 0, 2, 4, 7, 6, 9);
  addQuadraticEdge(3, pair, 6, 0, 3, 4, 8, 5, 9);
  addQuadraticEdge(3, pair, 7, 1, 2, 4, 5, 8, 9);
  addQuadraticEdge(3, pair, 8, 1, 3, 4, 6, 7, 9);
  addQuadraticEdge(3, pair, 9, 2, 3, 5, 6, 7, 8);
}

/** d! times the signed volume. */
export function cellDeterminants(d: i32, e: Lanes): v128 {
  if (d === 2) return minor(e[0], e[3], e[1], e[2]);
  return add(
    dot2(e[0], minor(e[4], e[8], e[5], e[7]), e[1], minor(e[5], e[6], e[3], e[8])),
    mul(e[2], minor(e[3], e[7], e[4], e[6])),
  );
}

/**
 * Writes to `pair.u` the Morley-Wang-Xu unknowns of the function with the Lagrange unknowns `w`. Its
 * derivative from i to j at the centre of the facet opposite i is its rise plus terms in the bulges
 * βᵢⱼ = 4 (wᵢⱼ − (wᵢ + wⱼ) / 2), and the facet's unknown is d Σⱼ of those, weighted.
 */
export function toMorleyUnknowns(d: i32, isQuadratic: bool, w: Lanes, pair: CellPair): void {
  edgeWeights(d, pair, both(1));
  const u = pair.u,
    last = 4 * d - 3;
  // The edges' bulges, and their sums at each vertex.
  const bulges = pair.y,
    sums = bulges.from(6);
  for (let i = 0; i <= d; i++) {
    sums[i] = both(0);
    u[last - i] = both(0);
    if (d === 2) u[i] = w[i];
  }
  for (let i = 0, edge = 0; i < d; i++) {
    for (let j = i + 1; j <= d; j++, edge++) {
      const mean = mul(both(0.5), add(w[i], w[j]));
      const bulge = isQuadratic ? mul(both(4), sub(w[d + 1 + edge], mean)) : both(0);
      bulges[edge] = bulge;
      sums.add(i, bulge);
      sums.add(j, bulge);
      if (d === 3) u[edge] = add(mean, mul(both(1.0 / 6.0), bulge));
    }
  }
  for (let i = 0, edge = 0; i < d; i++) {
    for (let j = i + 1; j <= d; j++, edge++) {
      const rise = add(mul(both(d), sub(w[j], w[i])), sub(sums[j], sums[i]));
      u.add(last - i, mul(pair.spare[edge], sub(rise, bulges[edge])));
      u.add(last - j, mul(pair.spare[edge], f64x2.neg(add(rise, bulges[edge]))));
    }
  }
  // So far the normals point outwards.
  let sign = v128.and(cellDeterminants(d, pair.edges), both(-0.0));
  for (let i = 0; i <= d; i++, sign = f64x2.neg(sign)) u[last - i] = v128.xor(sign, u[last - i]);
}
