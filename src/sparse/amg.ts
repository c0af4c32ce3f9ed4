import { independentWork } from '../backend/work.js';
import type { Workspace } from '../backend/workspace.js';
import { arraysOf, buildRows, meanRowLength, transpose, type Csr } from './csr.js';
import {
  COARSEST_SIZE,
  Multigrid,
  type Coarsening,
  type FineLevel,
  type Sweeps,
} from './multigrid.js';
import { chooseCoarsePoints } from './splitting.js';

/** A coupling is strong if it reaches this share of its row's strongest. */
const STRENGTH_THRESHOLD = 0.25;

export interface AmgHints {
  /** The first step, where the caller knows a better one than the matrix reveals. */
  readonly firstStep?: Coarsening;
  /** Only this many leading unknowns are coarsened. The others are left to the smoother. */
  readonly leadingBlock?: number;
  readonly sweeps?: Sweeps;
}

/** Classical algebraic multigrid, after Ruge and Stüben. It uses no random numbers. */
export function classicalAmg(workspace: Workspace, matrix: Csr, hints: AmgHints = {}): Multigrid {
  const coarsen = (level: FineLevel): Coarsening | undefined => {
    if (level.matrix.rowCount <= COARSEST_SIZE) return undefined;
    if (level.depth > 0) return coarsenClassically(workspace, level);
    if (hints.firstStep) return hints.firstStep;
    return coarsenClassically(workspace, level, hints.leadingBlock);
  };
  return new Multigrid(workspace, matrix, coarsen, hints.sweeps);
}

function coarsenClassically(
  workspace: Workspace,
  { matrix, scatter, temporary }: FineLevel,
  blockSize = matrix.rowCount,
): Coarsening | undefined {
  const { kernels } = workspace;
  const { rowCount } = matrix;
  const a = arraysOf(matrix);
  const blockRows = independentWork(blockSize, 4 * meanRowLength(matrix));
  const strong = buildRows(temporary, rowCount, blockSize, (...target): void =>
    kernels.strongCouplings(blockRows, ...a, blockSize, STRENGTH_THRESHOLD, ...target),
  );
  const influence = transpose(temporary, { ...strong, values: temporary.float64(0) }, scatter);
  const coarseIndex = temporary.int32(blockSize);
  const coarseCount = chooseCoarsePoints(strong, influence, coarseIndex);
  if (coarseCount === 0 || coarseCount === rowCount) return undefined;
  const prolongation = buildRows(workspace, rowCount, coarseCount, (...target): void =>
    kernels.classicalInterpolation(
      blockRows,
      ...a,
      blockSize,
      ...arraysOf(strong),
      coarseIndex,
      ...target,
    ),
  );
  return { prolongation };
}
