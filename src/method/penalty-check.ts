import { MwxError } from '../errors.js';
import type { Topology } from '../mesh/topology.js';
import type { DefiniteSolver } from '../sparse/definite-solver.js';
import { isSolverFailure } from '../sparse/iteration.js';
import { sufficientPenalty } from './nitsche.js';
import type { MethodParameters } from './route.js';

const PROBE_ITERATIONS = 5000;
const MOST_OVER_BOUND = 1e9;

/**
 * If the user's penalty is too small to be sure of, tests the matrix that `prepare` sets up a solver
 * for. Throws if it is indefinite, and otherwise returns warnings.
 */
export async function checkPenalty(
  topology: Topology,
  { epsilon, clamping, penalty }: MethodParameters,
  prepare: () => Promise<DefiniteSolver>,
): Promise<string[]> {
  if (penalty === undefined) return [];
  if (clamping === 'strong')
    return ['The penalty has no effect, since clamping is "strong", not "nitsche".'];
  const bound = sufficientPenalty(topology);
  if (penalty > MOST_OVER_BOUND * bound) {
    throw new MwxError(
      'unsafe-penalty',
      `The penalty ${penalty} is so large that rounding would swamp the rest of the matrix. Leave it out, or use the clamping "strong".`,
    );
  }
  if (epsilon === 0 || penalty > bound) return [];
  try {
    await (await prepare()).probe(PROBE_ITERATIONS);
  } catch (cause) {
    if (!isSolverFailure(cause)) throw cause;
    const effect =
      cause.code === 'not-converged'
        ? 'could not be shown to be positive definite'
        : 'is indefinite';
    throw new MwxError(
      'unsafe-penalty',
      `The penalty ${penalty} is too small for this mesh: with it, the matrix ${effect}. Use one above ${bound.toPrecision(3)}, or leave it out for a safe one.`,
      { cause },
    );
  }
  return [
    `The penalty ${penalty} gives a definite matrix here, but is only sure to be stable above ${bound.toPrecision(3)}. Leave it out for a safe one.`,
  ];
}
