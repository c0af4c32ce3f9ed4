import { independentWork, type Work } from '../../backend/work.js';
import type { Workspace } from '../../backend/workspace.js';
import { MwxError } from '../../errors.js';
import { checkedInverseDiagonal, notPositiveDefinite, type DefinitePreconditioner } from '../cg.js';
import { arraysOf, type Csr } from '../csr.js';
import type { CholeskyPlan } from './plan.js';

/** Values are indexed with 32 bits. */
const MAX_VALUES = 2 ** 31 - 1;
/** The vectors that the factorization and a solve need beside the factor. */
const VECTORS = 12;

/** The memory that factoring and solving take, beside the matrix. */
export function bytesNeeded(
  workspace: Workspace,
  { order, panels, rows, sources, valueCount }: CholeskyPlan,
): number {
  return (
    8 * valueCount +
    2 * panels.byteLength +
    rows.byteLength +
    sources.byteLength +
    (8 * VECTORS + 4 * workspace.threads) * order.length
  );
}

export function fits(workspace: Workspace, plan: CholeskyPlan): boolean {
  return (
    plan.valueCount <= MAX_VALUES && bytesNeeded(workspace, plan) <= workspace.bytesAvailable()
  );
}

/**
 * Factors a symmetric matrix as L Lᵀ. A pivot must keep more than `leastPivotShare` of its diagonal
 * entry. The result solves exactly but for rounding, so CG on it ends in a step or two.
 */
export async function factorCholesky(
  workspace: Workspace,
  matrix: Csr,
  plan: CholeskyPlan,
  leastPivotShare: number,
  afterStep: () => Promise<void>,
): Promise<DefinitePreconditioner> {
  if (!fits(workspace, plan)) {
    const [needed, left] = [bytesNeeded(workspace, plan), workspace.bytesAvailable()].map(
      (bytes): string => (bytes / 2 ** 30).toFixed(1),
    );
    throw new MwxError(
      'out-of-memory',
      `The Cholesky factor needs ${needed} GiB, and ${left} GiB are free. Use an iterative solver, or a smaller problem.`,
    );
  }
  const { kernels } = workspace;
  const size = matrix.rowCount;
  const factor = workspace.float64(plan.valueCount);
  const inverseDiagonal = checkedInverseDiagonal(workspace, matrix);
  const [order, position, panels, rows, sources] = [
    plan.order,
    plan.position,
    plan.panels,
    plan.rows,
    plan.sources,
  ].map((array): Int32Array => workspace.int32From(array));

  await workspace.temporaryAsync(async (temporary): Promise<void> => {
    const pivotShares = temporary.float64(size).fill(1);
    const rowOffsets = temporary.int32(workspace.threads * size);
    const scratch = temporary.threadScratch();
    for (const wave of plan.waves) {
      const tasks = temporary.int32From(wave.tasks);
      const work = independentWork(tasks.length / 3, wave.products / (tasks.length / 3));
      const failures = kernels.updatePanels(
        work,
        tasks,
        panels,
        rows,
        sources,
        factor,
        ...arraysOf(matrix),
        order,
        position,
        leastPivotShare,
        pivotShares,
        size,
        rowOffsets,
        scratch,
      );
      if (failures > 0) throw badPivot(pivotShares, order, leastPivotShare);
      if (work.count > wave.panels.length) kernels.finishPanels(work, tasks, panels, factor);
      await afterStep();
    }
  });

  const steps = plan.waves.map((wave): [Work, Int32Array] => [
    independentWork(wave.panels.length, wave.values / wave.panels.length),
    workspace.int32From(wave.panels),
  ]);
  const vectors = independentWork(size);
  const y = workspace.float64(size);
  return {
    inverseDiagonal,
    apply(r, z): void {
      kernels.gather(vectors, order, r, y);
      for (const step of steps)
        kernels.substituteForward(...step, panels, rows, sources, factor, y);
      for (const step of steps.toReversed())
        kernels.substituteBackward(...step, panels, rows, factor, y);
      kernels.gather(vectors, position, y, z);
    },
  };
}

function badPivot(shares: Float64Array, order: Int32Array, least: number): MwxError {
  const at = shares.findIndex((share): boolean => !(share > least));
  return notPositiveDefinite(
    shares[at] < -least
      ? `it is indefinite, with a negative pivot in row ${order[at]}`
      : `it is singular, with a pivot in row ${order[at]} that is zero but for rounding`,
  );
}
