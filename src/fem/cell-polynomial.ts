import type { CellGeometry } from '../mesh/simplex.js';
import { facetSign } from '../mesh/topology.js';

/** A value, then three first derivatives, then the second: xx, yy, zz, xy, xz, yz. In 2D those in z are 0. */
export type Jet = Float64Array;
export const JET_LENGTH = 10;
export const GRADIENT = 1;
export const HESSIAN = 4;
/** The axes of a jet's second derivatives. */
export const HESSIAN_AXES: readonly (readonly [number, number])[] = [
  [0, 0],
  [1, 1],
  [2, 2],
  [0, 1],
  [0, 2],
  [1, 2],
];

export function hessianIndex(row: number, column: number): number {
  return HESSIAN + (row === column ? row : 2 + row + column);
}

/**
 * The quadratic on one cell that has given Morley-Wang-Xu unknowns. With gᵢ = ∇λᵢ, the dual basis is
 *
 *     qᵢ  = λᵢ (d λᵢ − 2) / (2 |gᵢ|)                     for the facet opposite i
 *     pᵢⱼ = 1 − (d−1)(λᵢ + λⱼ) + d(d−1) λᵢ λⱼ
 *             − (d−1)(gᵢ·gⱼ)(qᵢ/|gᵢ| + qⱼ/|gⱼ|)          for the ridge opposite i and j
 *
 * (Wang and Xu, 2006), for the mean of ∂ₙu on a facet. Our unknown is its integral, which needs no square
 * root. No matrix is inverted, so tiny and far-off cells lose no accuracy.
 */
export class CellPolynomial {
  /** The result of the last `evaluate`. */
  readonly jet: Jet = new Float64Array(JET_LENGTH);
  /** The value and the gradient there. The Hessian is constant, and stands in `jet`. */
  private readonly atFirstVertex = new Float64Array(HESSIAN);
  /** The polynomial is a constant + Σ linear[i] λᵢ + ½ Σ quadratic[4 i + j] λᵢ λⱼ. */
  private readonly linear = new Float64Array(4);
  private readonly quadratic = new Float64Array(16);
  /** From the first vertex to each of the others, three coordinates each. */
  private readonly edges = new Float64Array(9);

  constructor(readonly geometry: CellGeometry) {}

  /** Takes the unknowns of the geometry's current cell: its ridges', then its facets'. */
  setUnknowns(unknowns: Float64Array): this {
    if (this.geometry.mesh.dimension === 2) this.setOnTriangle(unknowns);
    else this.setOnSimplex(unknowns);
    return this;
  }

  /** Several times faster than the general form, by way of the gradients Gₖ at the edges' midpoints. */
  private setOnTriangle(unknowns: Float64Array): void {
    const { geometry, jet, atFirstVertex, edges } = this;
    const { gradients: g, corners: p } = geometry;
    let x = 0;
    let y = 0;
    let xx = 0;
    let yy = 0;
    let xy = 0;
    for (let k = 0, from = 1, to = 2; k < 3; from = to, to = k++) {
      const ex = p[2 * to] - p[2 * from];
      const ey = p[2 * to + 1] - p[2 * from + 1];
      const inverse = 1 / (ex * ex + ey * ey);
      const along = (unknowns[to] - unknowns[from]) * inverse;
      const across = (from < to ? 1 : -1) * unknowns[5 - k] * inverse;
      const gx = along * ex + across * ey;
      const gy = along * ey - across * ex;
      // The gradient is Σ Gₖ (1 − 2 λₖ).
      x += k === 0 ? -gx : gx;
      y += k === 0 ? -gy : gy;
      xx -= 2 * gx * g[2 * k];
      yy -= 2 * gy * g[2 * k + 1];
      xy -= 2 * gx * g[2 * k + 1];
    }
    atFirstVertex[0] = unknowns[0];
    atFirstVertex[GRADIENT] = x;
    atFirstVertex[GRADIENT + 1] = y;
    jet[HESSIAN] = xx;
    jet[HESSIAN + 1] = yy;
    jet[HESSIAN + 3] = xy;
    edges[0] = p[2] - p[0];
    edges[1] = p[3] - p[1];
    edges[3] = p[4] - p[0];
    edges[4] = p[5] - p[1];
  }

  private setOnSimplex(unknowns: Float64Array): void {
    const { geometry, linear, quadratic, jet, atFirstVertex, edges } = this;
    const { dimension: d } = geometry.mesh;
    const { gradients: g, corners } = geometry;
    const ridgeCount = (d * (d + 1)) / 2;
    let constant = 0;
    for (let i = 0, ridge = ridgeCount; i < d; i++) {
      for (let j = i + 1; j <= d; j++) {
        constant += unknowns[--ridge];
        quadratic[4 * i + j] = quadratic[4 * j + i] = d * (d - 1) * unknowns[ridge];
      }
    }
    for (let i = 0; i <= d; i++) {
      let sum = 0;
      let skew = 0;
      for (let j = 0; j <= d; j++) {
        if (j === i) continue;
        sum += quadratic[4 * i + j];
        skew += quadratic[4 * i + j] * geometry.gradientProduct(i, j);
      }
      const squared = geometry.gradientProduct(i, i);
      const outwards = facetSign(geometry.orientation, i) * unknowns[ridgeCount + d - i];
      // The coefficient of λᵢ (d λᵢ − 2) / 2.
      const bubble = (outwards / geometry.volume - skew) / (d * squared);
      linear[i] = -bubble - sum / d;
      quadratic[5 * i] = d * bubble;
    }

    atFirstVertex[0] = constant + linear[0] + quadratic[0] / 2;
    for (let k = HESSIAN; k < JET_LENGTH; k++) jet[k] = 0;
    for (let k = 0; k < d; k++) {
      let slope = 0;
      for (let i = 0; i <= d; i++) {
        slope += (linear[i] + quadratic[i]) * g[i * d + k];
        let mixed = 0;
        for (let j = 0; j <= d; j++) mixed += quadratic[4 * i + j] * g[j * d + k];
        for (let m = 0; m <= k; m++) jet[hessianIndex(m, k)] += mixed * g[i * d + m];
        if (i > 0) edges[3 * (i - 1) + k] = corners[i * d + k] - corners[k];
      }
      atFirstVertex[GRADIENT + k] = slope;
    }
  }

  evaluate(lambda: readonly number[]): Jet {
    const { jet, atFirstVertex: first, edges } = this;
    const a = lambda[1];
    const b = lambda[2];
    const c = lambda.length > 3 ? lambda[3] : 0;
    const x = a * edges[0] + b * edges[3] + c * edges[6];
    const y = a * edges[1] + b * edges[4] + c * edges[7];
    const z = a * edges[2] + b * edges[5] + c * edges[8];
    jet[1] = first[1] + jet[4] * x + jet[7] * y + jet[8] * z;
    jet[2] = first[2] + jet[7] * x + jet[5] * y + jet[9] * z;
    jet[3] = first[3] + jet[8] * x + jet[9] * y + jet[6] * z;
    // The trapezoidal rule is exact for a linear gradient.
    jet[0] =
      first[0] + ((first[1] + jet[1]) * x + (first[2] + jet[2]) * y + (first[3] + jet[3]) * z) / 2;
    return jet;
  }
}

export function slopeAlong(jet: Jet, direction: readonly number[]): number {
  return direction.reduce((sum, component, k): number => sum + component * jet[GRADIENT + k], 0);
}

export function curvatureAlong(jet: Jet, direction: readonly number[]): number {
  let sum = 0;
  for (let m = 0; m < direction.length; m++) {
    for (let k = 0; k < direction.length; k++)
      sum += direction[m] * direction[k] * jet[hessianIndex(m, k)];
  }
  return sum;
}
