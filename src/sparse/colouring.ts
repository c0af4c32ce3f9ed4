import { independentWork, type Work } from '../backend/work.js';
import type { Workspace } from '../backend/workspace.js';
import { meanRowLength, type Csr } from './csr.js';

/** Columns are compared in bands, this many to a block of rows: finer ones save few conflicts. */
const BANDS_PER_BLOCK = 8;

/** A phase jumps from block to block, which slows short ones down. So tables get no more than this until blocks are long. */
const FEW_BLOCKS = 128;
const LONG_BLOCK_COST = 2 ** 20;

/** Rows of one length, one after another. If `picks` is given, item i has the row picks[i]. */
export interface Table {
  readonly table: Int32Array;
  readonly width: number;
  readonly columnCount: number;
  readonly picks?: Int32Array;
}

type Marker = (blockSize: number, shift: number, bandCount: number, marks: Int32Array) => void;

/** For kernels that write to their rows' columns. */
export function conflictFreeWork(
  workspace: Workspace,
  matrix: Csr,
  rowCost = meanRowLength(matrix),
): Work {
  const work = independentWork(matrix.rowCount, rowCost);
  return colourBlocks(workspace, work, matrix.columnCount, (...target): void =>
    workspace.kernels.markColumns(work, matrix.rowStart, matrix.columns, ...target),
  );
}

/** The same for the rows of a table. */
export function conflictFreeRows(
  workspace: Workspace,
  { table, width, columnCount, picks }: Table,
  rowCost: number,
): Work {
  const count = picks?.length ?? table.length / width;
  const work = independentWork(
    count,
    rowCost,
    Math.max(FEW_BLOCKS, (count * rowCost) / LONG_BLOCK_COST),
  );
  return colourBlocks(workspace, work, columnCount, (...target): void =>
    workspace.kernels.markTableRows(work, picks ? 1 : 0, picks ?? table, width, table, ...target),
  );
}

/**
 * Blocks are coloured greedily, and those in one phase share no column. With a local numbering a few
 * colours suffice; at worst every block is a phase of its own, which is slow but still right.
 */
function colourBlocks(workspace: Workspace, work: Work, columnCount: number, mark: Marker): Work {
  const [blocks] = work.phases;
  if (blocks.length <= 1) return work;
  const shift = Math.max(0, Math.round(Math.log2(columnCount / (BANDS_PER_BLOCK * blocks.length))));
  const bandCount = (columnCount >> shift) + 1;

  return workspace.temporary((temporary): Work => {
    const marks = temporary.int32(blocks.length * bandCount);
    mark(work.blockSize, shift, bandCount, marks);
    const colours: { blocks: number[]; taken: Uint8Array }[] = [];
    for (const block of blocks) {
      const bands = markedIn(marks.subarray(block * bandCount, (block + 1) * bandCount));
      // The smallest that is free, since a phase with few blocks leaves threads idle.
      let colour = colours
        .filter(({ taken }): boolean => bands.every((band): boolean => taken[band] === 0))
        .sort((a, b): number => a.blocks.length - b.blocks.length)
        .at(0);
      if (!colour) colours.push((colour = { blocks: [], taken: new Uint8Array(bandCount) }));
      colour.blocks.push(block);
      for (const band of bands) colour.taken[band] = 1;
    }
    return { ...work, phases: colours.map((colour): number[] => colour.blocks) };
  });
}

function markedIn(marks: Int32Array): number[] {
  const marked: number[] = [];
  for (let i = 0; i < marks.length; i++) if (marks[i]) marked.push(i);
  return marked;
}
