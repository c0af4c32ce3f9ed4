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
export function independentWork(count: number, cost = 1): Work {
  const least = Math.max(LEAST_BLOCK_COST / Math.max(1, cost), count / MAX_BLOCKS);
  // Whole cache lines of doubles, so that neighbouring blocks do not write to the same one.
  const blockSize = 8 * Math.ceil(least / 8);
  const blocks: number[] = [];
  for (let block = 0; block * blockSize < count; block++) blocks.push(block);
  return { count, blockSize, phases: [blocks] };
}

/**
 * For the rows of a sparse pattern that write to their columns. Blocks are coloured greedily, and
 * those in one phase share no column. With a local numbering a few colours suffice; at worst every
 * block is a phase of its own, which is slow but still right.
 */
export function conflictFreeWork(
  rowStart: Int32Array,
  columns: Int32Array,
  columnCount: number,
  costPerEntry = 1,
): Work {
  const count = rowStart.length - 1;
  const {
    blockSize,
    phases: [blocks],
  } = independentWork(count, (costPerEntry * rowStart[count]) / Math.max(1, count));
  if (blocks.length <= 1) return { count, blockSize, phases: [blocks] };

  const coloursAt = new Int32Array(columnCount);
  const coloured: number[][] = [];
  const uncoloured: number[][] = [];
  for (const block of blocks) {
    const first = rowStart[block * blockSize];
    const last = rowStart[Math.min(count, (block + 1) * blockSize)];
    const taken = coloursIn(coloursAt, columns, first, last);
    if (taken === -1) {
      uncoloured.push([block]);
      continue;
    }
    const lowestFree = ~taken & (taken + 1);
    paint(coloursAt, columns, first, last, lowestFree);
    (coloured[31 - Math.clz32(lowestFree)] ??= []).push(block);
  }
  return { count, blockSize, phases: [...coloured, ...uncoloured] };
}

function coloursIn(
  coloursAt: Int32Array,
  columns: Int32Array,
  first: number,
  last: number,
): number {
  let colours = 0;
  for (let k = first; k < last; k++) colours |= coloursAt[columns[k]];
  return colours;
}

function paint(
  coloursAt: Int32Array,
  columns: Int32Array,
  first: number,
  last: number,
  colour: number,
): void {
  for (let k = first; k < last; k++) coloursAt[columns[k]] |= colour;
}

export function reversed(work: Work): Work {
  return { ...work, phases: work.phases.toReversed() };
}
