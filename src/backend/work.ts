/**
 * A range of items, cut into blocks that threads take in turn. The cut never depends on the number
 * of threads, and partial sums are added in a fixed order, so results do not depend on it either.
 */
export interface Work {
  readonly count: number;
  readonly blockSize: number;
  /** Lists of blocks. One list ends before the next begins; within one, any order will do. */
  readonly phases: readonly (readonly number[])[];
}

export const MAX_BLOCKS = 512;

/** Fewer operations than this take less time than handing them to another thread. */
const LEAST_BLOCK_COST = 16_384;

/** For items that are independent of each other, and take about `cost` operations each. */
export function independentWork(count: number, cost = 1, mostBlocks = MAX_BLOCKS): Work {
  const least = Math.max(
    LEAST_BLOCK_COST / Math.max(1, cost),
    count / Math.min(mostBlocks, MAX_BLOCKS),
  );
  // Whole cache lines of doubles, so that neighbouring blocks do not write to the same one.
  const blockSize = least < 8 ? Math.ceil(least) : 8 * Math.ceil(least / 8);
  const blocks: number[] = [];
  for (let block = 0; block * blockSize < count; block++) blocks.push(block);
  return { count, blockSize, phases: [blocks] };
}

/** For a few items that may conflict in any way. */
export function serialWork(count: number): Work {
  return { count, blockSize: Math.max(1, count), phases: [count > 0 ? [0] : []] };
}

export function reversed(work: Work): Work {
  return { ...work, phases: work.phases.toReversed() };
}
