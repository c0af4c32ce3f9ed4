import { GRADIENT } from '../fem/cell-polynomial.js';
import type { JetSampler } from '../fem/jet-sampler.js';
import { sampleCellSizes } from '../mesh/simplex.js';
import type { Topology } from '../mesh/topology.js';

/** A load derived from `exact` has that solution only if `exact` meets the boundary conditions. */
export function boundaryWarnings(topology: Topology, exact: JetSampler, epsilon: number): string[] {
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
  // The margins allow for a polygon that stands in for a curved boundary, as far as the method's own
  // error hides that.
  const h = Math.max(...sampleCellSizes(topology)) / topology.box.size;
  if (onBoundary.value > Math.min(0.05, 4 * h * h) * inside.value)
    return [`exact is not zero ${conclusion}`];
  return epsilon > 0 && onBoundary.slope > Math.min(0.25, 1.5 * h) * inside.slope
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
