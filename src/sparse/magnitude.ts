import { independentWork } from '../backend/work.js';
import type { Workspace } from '../backend/workspace.js';

/**
 * A power of two near the largest absolute value, so that dividing by it is exact. It is 0 if all
 * values are 0, and not finite if any value is not.
 */
export function magnitudeOf(values: Float64Array): number {
  let largest = 0;
  for (let i = 0; i < values.length; i++) {
    const size = Math.abs(values[i]);
    if (size <= largest) continue;
    if (!Number.isFinite(size)) return size;
    largest = size;
  }
  // The bounds keep both the power and its reciprocal finite.
  return largest === 0 ? 0 : 2 ** Math.max(-1000, Math.min(1000, Math.round(Math.log2(largest))));
}

/** The same for a vector in a back end's memory, on its threads. */
export function residentMagnitude(workspace: Workspace, x: Float64Array): number {
  const work = independentWork(x.length);
  return workspace.temporary((temporary): number => {
    const largest = temporary.float64(work.phases[0].length);
    workspace.kernels.largestEntries(work, x, work.blockSize, largest);
    return magnitudeOf(largest);
  });
}
