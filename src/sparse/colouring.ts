import { independentWork, type Work } from '../backend/work.js';
import type { Workspace } from '../backend/workspace.js';
import { meanRowLength, type Csr } from './csr.js';

/** Columns are compared in bands, this many to a block of rows: finer ones save few conflicts. */
const BANDS_PER_BLOCK = 8;

/**
 * For kernels that write to their rows' columns. Blocks of rows are coloured greedily, and those in
 * one phase share no column. With a local numbering a few colours suffice; at worst every block is
 * a phase of its own, which is slow but still right.
 */
export function conflictFreeWork(
  workspace: Workspace,
  matrix: Csr,
  rowCost = meanRowLength(matrix),
): Work {
  const work = independentWork(matrix.rowCount, rowCost);
  const [blocks] = work.phases;
  if (blocks.length <= 1) return work;
  const shift = Math.max(
    0,
    Math.round(Math.log2(matrix.columnCount / (BANDS_PER_BLOCK * blocks.length))),
  );
  const bandCount = (matrix.columnCount >> shift) + 1;

  return workspace.temporary((temporary): Work => {
    const marks = temporary.int32(blocks.length * bandCount);
    workspace.kernels.markColumns(
      work,
      matrix.rowStart,
      matrix.columns,
      work.blockSize,
      shift,
      bandCount,
      marks,
    );
    const colours: { blocks: number[]; taken: Uint8Array }[] = [];
    for (const block of blocks) {
      const bands = markedIn(marks.subarray(block * bandCount, (block + 1) * bandCount));
      let colour = colours.find(({ taken }): boolean =>
        bands.every((band): boolean => taken[band] === 0),
      );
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
