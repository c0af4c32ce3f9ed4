// Reasons to distrust a result that was computed without any failure. Each gives warnings.

import { GRADIENT } from '../fem/cell-polynomial.js';
import type { JetSampler } from '../fem/jet-sampler.js';
import type { Space } from '../fem/space.js';
import type { Topology } from '../mesh/topology.js';
import type { MwxSystem } from '../method/system.js';
import { magnitudeOf } from '../sparse/magnitude.js';
import type { CheckedProblem } from './problem.js';

export function setupDoubts(
  { clamping, penalty }: CheckedProblem,
  lagrange: Space,
  { sufficientPenalty }: MwxSystem,
): string[] {
  const doubts: string[] = [];
  if (penalty !== undefined && clamping === 'strong')
    doubts.push('The penalty has no effect, since clamping is "strong", not "nitsche".');
  if (sufficientPenalty !== undefined) {
    doubts.push(
      `The penalty ${penalty} gives a definite matrix here, but is only sure to be stable above ${sufficientPenalty.toPrecision(3)}. Leave it out for a safe one.`,
    );
  }
  if (lagrange.freeCount === 0)
    doubts.push(
      'The mesh has no interior vertex, so no load reaches the solution and it is zero. Refine the mesh.',
    );
  return doubts;
}

/**
 * Rounding the matrix changes each entry in its last digit. That can change the energy xᵀAx = xᵀb by
 * about ε_machine Σ aᵢᵢ xᵢ², which no residual shows.
 */
export function roundingDoubts(
  inverseDiagonal: Float64Array,
  b: Float64Array,
  x: Float64Array,
): string[] {
  const scale = 1 / magnitudeOf(x);
  let unsigned = 0;
  let energy = 0;
  for (let i = 0; i < inverseDiagonal.length; i++) {
    const value = scale * x[i];
    unsigned += (value * value) / inverseDiagonal[i];
    energy += value * (scale * b[i]);
  }
  const error = (Number.EPSILON / 2) * Math.abs(unsigned / energy);
  if (!(error > 1e-3)) return [];
  return [
    `Rounding may have changed the solution by up to ${Math.min(100, 100 * error).toPrecision(2)}%, because some cells are very small or very thin for this ε. Use a more even mesh.`,
  ];
}

/** The smallest double with all its digits. */
const LEAST_NORMAL = 2 ** -1022;

export function underflowDoubts(magnitude: number): string[] {
  return magnitude < LEAST_NORMAL / Number.EPSILON
    ? [
        'The solution is too small for double precision, and has lost digits or become zero. Scale f up.',
      ]
    : [];
}

/** A load derived from `exact` has that solution only if `exact` meets the boundary conditions. */
export function boundaryDoubts(topology: Topology, exact: JetSampler, epsilon: number): string[] {
  const { dimension: d, cells, cellCount, boundary } = topology;
  const corners = (cell: number): number[] =>
    Array.from(cells.subarray(cell * (d + 1), (cell + 1) * (d + 1)));
  const inside = largestAt(topology, exact, cellCount, corners);
  const onBoundary = largestAt(topology, exact, boundary.length, (i): number[] => {
    const { cell, opposite } = boundary[i];
    return corners(cell)
      .toSpliced(opposite, 1)
      .slice(i % d, (i % d) + 1);
  });
  const conclusion =
    'on the boundary, so it is not the solution for the load derived from it, and the errors will not shrink as they should.';
  // The margins allow for a polygon that stands in for a curved boundary.
  if (onBoundary.value > 0.05 * inside.value) return [`exact is not zero ${conclusion}`];
  return epsilon > 0 && onBoundary.slope > 0.25 * inside.slope
    ? [`The slope of exact is not zero ${conclusion}`]
    : [];
}

/** The largest |u| and |∇u| over the centres of an even sample of `count` sets of vertices. */
function largestAt(
  { dimension: d, vertices }: Topology,
  exact: JetSampler,
  count: number,
  verticesOf: (index: number) => number[],
): { value: number; slope: number } {
  const { points, jets, stride } = exact;
  const sampleCount = Math.min(count, stride);
  for (let i = 0; i < sampleCount; i++) {
    const set = verticesOf(Math.floor((i * count) / sampleCount));
    for (let k = 0; k < d; k++)
      points[k * stride + i] =
        set.reduce((sum, v): number => sum + vertices[v * d + k], 0) / set.length;
  }
  exact.sample(sampleCount);
  let value = 0;
  let slope = 0;
  for (let i = 0; i < sampleCount; i++) {
    // A removable singularity at a vertex gives NaN, and says nothing.
    value = Math.max(value, Math.abs(jets[i]) || 0);
    slope = Math.max(
      slope,
      Math.hypot(...[0, 1, 2].map((k): number => jets[(GRADIENT + k) * stride + i])) || 0,
    );
  }
  return { value, slope };
}
