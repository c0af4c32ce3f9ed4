import { diameter } from '../mesh/simplex.js';
import { magnitudeOf } from '../sparse/magnitude.js';
import { GRADIENT, HESSIAN, slopeAlong, type Jet } from './cell-polynomial.js';
import type { JetSampler } from './jet-sampler.js';
import type { MwxFunction } from './mwx-function.js';
import { onFacet, quadratureRule, type QuadratureRule } from './quadrature.js';

export interface Norms {
  /** The L² norm. */
  readonly l2: number;
  /** The broken H¹ seminorm. */
  readonly h1: number;
  /** The broken H² seminorm. */
  readonly h2: number;
  /** The integral over the mesh. */
  readonly integral: number;
}

/** The degree of the rules that measure errors. */
const ERROR_DEGREE = 6;

/** The norms of u_h, which are exact, or of u_h − u if `exact` is given. */
export function cellNorms(u: MwxFunction, exact?: JetSampler): Norms {
  const { dimension, cellCount, box } = u.topology;
  const rule = quadratureRule(dimension, exact ? ERROR_DEGREE : 4);
  const pointCount = rule.weights.length;
  const batchSize = exact ? Math.floor(exact.stride / pointCount) : cellCount;
  const ownMagnitude = Math.max(magnitudeOf(u.ridgeValues), box.size * magnitudeOf(u.facetSlopes));
  let [l2, h1, h2, integral] = [0, 0, 0, 0];
  for (let first = 0; first < cellCount; first += batchSize) {
    const last = Math.min(cellCount, first + batchSize);
    let scale = ownMagnitude;
    if (exact) {
      for (let cell = first; cell < last; cell++)
        placePoints(u, cell, rule, exact, (cell - first) * pointCount);
      exact.sample((last - first) * pointCount);
      scale = Math.max(scale, magnitudeOf(exact.jets.subarray(0, (last - first) * pointCount)));
    }
    // Squares are taken after scaling, or a solution of size 1e-170 would have the norm 0.
    scale ||= 1;
    const sums = integrateSquares(u, first, last, rule, 1 / scale, exact);
    if (!sums.every(Number.isFinite)) exact?.checkFinite((last - first) * pointCount);
    l2 = Math.hypot(l2, scale * Math.sqrt(sums[0]));
    h1 = Math.hypot(h1, scale * Math.sqrt(sums[1]));
    h2 = Math.hypot(h2, scale * Math.sqrt(sums[2]));
    integral += scale * sums[3];
  }
  return { l2, h1, h2, integral };
}

/** √(Σ h_F⁻¹ ‖∂ₙ(u_h − u)‖²_F) over the boundary facets, with u = 0 if `exact` is left out. */
export function boundarySlopeError(u: MwxFunction, exact?: JetSampler): number {
  const { topology } = u;
  const facetRule = quadratureRule(topology.dimension - 1, ERROR_DEGREE);
  let error = 0;
  for (const { cell, opposite } of topology.boundary) {
    const rule = onFacet(facetRule, opposite);
    if (exact) placePoints(u, cell, rule, exact, 0);
    exact?.sample(rule.points.length);
    const polynomial = u.onCell(cell);
    const normal = polynomial.geometry.outwardNormal(opposite);
    const weight = polynomial.geometry.facetMeasure(opposite) / diameter(topology, cell, opposite);
    rule.points.forEach((lambda, q): void => {
      const wanted = exact
        ? normal.reduce(
            (sum, n, k): number => sum + n * exact.jets[(GRADIENT + k) * exact.stride + q],
            0,
          )
        : 0;
      error = Math.hypot(
        error,
        Math.sqrt(weight * rule.weights[q]) *
          (slopeAlong(polynomial.evaluate(lambda), normal) - wanted),
      );
    });
    if (!Number.isFinite(error)) exact?.checkFinite(rule.points.length);
  }
  return error;
}

function placePoints(
  { topology }: MwxFunction,
  cell: number,
  rule: QuadratureRule,
  { points, stride }: JetSampler,
  at: number,
): void {
  const { dimension: d, vertices, cells } = topology;
  for (let k = 0; k < d; k++) {
    const origin = vertices[cells[cell * (d + 1)] * d + k];
    const a = vertices[cells[cell * (d + 1) + 1] * d + k] - origin;
    const b = vertices[cells[cell * (d + 1) + 2] * d + k] - origin;
    const c = d === 3 ? vertices[cells[cell * 4 + 3] * 3 + k] - origin : 0;
    for (let q = 0; q < rule.points.length; q++) {
      const lambda = rule.points[q];
      points[k * stride + at + q] = origin + (a * lambda[1] + b * lambda[2] + c * lambda[d]);
    }
  }
}

/** With v = factor (u_h − u): the integrals of v², |∇v|², |∇²v|² and v over a range of cells. */
function integrateSquares(
  u: MwxFunction,
  first: number,
  last: number,
  { points, weights }: QuadratureRule,
  factor: number,
  exact?: JetSampler,
): number[] {
  const isFlat = u.topology.dimension === 2;
  let l2 = 0;
  let h1 = 0;
  let h2 = 0;
  let integral = 0;
  for (let cell = first, at = 0; cell < last; cell++) {
    const polynomial = u.onCell(cell);
    const { volume } = polynomial.geometry;
    for (let q = 0; q < points.length; q++, at++) {
      const jet = polynomial.evaluate(points[q]);
      const weight = weights[q] * volume;
      const v = factor * difference(jet, 0, exact, at);
      integral += weight * v;
      l2 += weight * v * v;
      h1 += weight * sumOfSquares(jet, GRADIENT, isFlat ? 2 : 3, factor, exact, at);
      // Without `exact` the Hessian is constant, and one point stands for the cell.
      if (!exact && q > 0) continue;
      const diagonal = sumOfSquares(jet, HESSIAN, isFlat ? 2 : 3, factor, exact, at);
      h2 +=
        (exact ? weight : volume) *
        (diagonal + 2 * sumOfSquares(jet, HESSIAN + 3, isFlat ? 1 : 3, factor, exact, at));
    }
  }
  return [l2, h1, h2, integral];
}

function difference(jet: Jet, entry: number, exact: JetSampler | undefined, at: number): number {
  return exact ? jet[entry] - exact.jets[entry * exact.stride + at] : jet[entry];
}

function sumOfSquares(
  jet: Jet,
  first: number,
  count: number,
  factor: number,
  exact: JetSampler | undefined,
  at: number,
): number {
  let sum = 0;
  for (let entry = first; entry < first + count; entry++) {
    const value = factor * difference(jet, entry, exact, at);
    sum += value * value;
  }
  return sum;
}
