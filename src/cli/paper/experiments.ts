import { boundarySlopeError } from '../../fem/norms.js';
import { MwxError, type Problem, type Solution, type SolveOptions } from '../../index.js';
import { MwxSolution } from '../../equation/solution.js';
import { EPSILONS, ITERATION_LIMIT } from './published.js';

/** Solves on the square with n cells along a side. */
export type SolveOnSquare = (
  problem: Omit<Problem, 'mesh'>,
  options?: SolveOptions,
) => Promise<Solution>;

export interface RowHeading {
  /** As in the paper. */
  readonly label: string;
  /** What the row holds, where that is not what its label says. */
  readonly content?: string;
}

export interface Experiment {
  readonly title: string;
  readonly measures: 'errors' | 'iterations';
  readonly rows: readonly RowHeading[];
  /** One value for each row, or null where the iteration limit was passed. */
  column(solve: SolveOnSquare, n: number): Promise<(number | null)[]>;
}

const SMOOTH = { exact: 'sin(pi*x)^2 * sin(pi*y)^2' };
const BOUNDARY_LAYER = {
  exact: 'sin(pi*x) * sin(pi*y)',
  f: '2*pi^2 * sin(pi*x) * sin(pi*y)',
  epsilon: 1e-6,
};
const DECOUPLED_STAGES = ['lagrange', 'morley-z', 'brinkman', 'morley-u'];

function iterationsOf({ report }: Solution, stage: string): number | null {
  return report.stages.find(({ name }): boolean => name === stage)?.iterations ?? null;
}

function overEpsilons(
  title: string,
  measures: Experiment['measures'],
  measure: (solve: SolveOnSquare, epsilon: number) => Promise<number | null>,
): Experiment {
  return {
    title,
    measures,
    rows: EPSILONS.map((epsilon): RowHeading => ({ label: `ε = ${epsilon}` })),
    async column(solve): Promise<(number | null)[]> {
      const values: (number | null)[] = [];
      for (const epsilon of EPSILONS) values.push(await measure(solve, epsilon));
      return values;
    },
  };
}

async function amgIterations(solve: SolveOnSquare, epsilon: number): Promise<number | null> {
  try {
    return iterationsOf(
      await solve({ ...SMOOTH, epsilon }, { solver: 'amg', maxIterations: ITERATION_LIMIT }),
      'mwx',
    );
  } catch (error) {
    if (error instanceof MwxError && error.code === 'not-converged') return null;
    throw error;
  }
}

function decoupledIterations(epsilon: number): Experiment {
  return {
    title: `Example 1, iterations of the decoupled solver with block-factorization, ε = ${epsilon}`,
    measures: 'iterations',
    rows: DECOUPLED_STAGES.map((label): RowHeading => ({ label })),
    async column(solve): Promise<(number | null)[]> {
      const solution = await solve(
        { ...SMOOTH, epsilon },
        { solver: 'decoupled', brinkman: 'block-factorization' },
      );
      return DECOUPLED_STAGES.map((stage): number | null => iterationsOf(solution, stage));
    },
  };
}

function boundaryLayerErrors(degree: 1 | 2, clamping: 'strong' | 'nitsche'): Experiment {
  const isStrong = clamping === 'strong';
  return {
    title: `Example 2, errors against the limit ε = 0, with ε = 1e-6, ℓ = ${degree} and ${clamping} clamping`,
    measures: 'errors',
    rows: [
      { label: '‖·‖₀' },
      { label: '|·|₁', content: 'l2 + h1' },
      isStrong
        ? { label: '|·|₂', content: 'l2 + h1 + h2' }
        : { label: '⦀·⦀₂', content: 'l2 + h1 + √(h2² + Σ h_F² ‖∂ₙu_h‖²_F)' },
      { label: isStrong ? '‖·‖ε' : '⦀·⦀ε' },
    ],
    async column(solve, n): Promise<number[]> {
      const solution = await solve({ ...BOUNDARY_LAYER, degree, clamping });
      const { l2, h1, h2, energy } = solution.errors();
      // Every boundary edge has h_F = 1 / n, so the weight h_F² is h_F⁻¹ / n³.
      const slopes = isStrong ? 0 : boundarySlopeError(MwxSolution.functionOf(solution)) / n ** 1.5;
      return [l2, l2 + h1, l2 + h1 + Math.hypot(h2, slopes), energy];
    },
  };
}

/** Tables 1 to 8, in order. */
export function experiments(): Experiment[] {
  return [
    overEpsilons(
      'Example 1, energy errors',
      'errors',
      async (solve, epsilon): Promise<number> =>
        (await solve({ ...SMOOTH, epsilon })).errors().energy,
    ),
    overEpsilons('Example 1, iterations of CG with AMG', 'iterations', amgIterations),
    decoupledIterations(1),
    decoupledIterations(0.1),
    boundaryLayerErrors(1, 'strong'),
    boundaryLayerErrors(2, 'strong'),
    boundaryLayerErrors(1, 'nitsche'),
    boundaryLayerErrors(2, 'nitsche'),
  ];
}
