// Where each grid lies. A grid is made of square or cubic patches, and each doubles the last one's spacing.
// On a graded mesh a grid covers only the parts whose cells are about as small as its patches, or smaller.

import { cellDeterminant, sampleCellSizes } from '../mesh/simplex.js';
import type { Topology } from '../mesh/topology.js';
import { TupleTable } from '../mesh/tuple-table.js';
import { Lattice, cubeOffsets, type Interval } from './lattice.js';

export interface Region {
  /** One over the spacing. A point p lies in the patch ⌊(p − box.lower) scale⌋. */
  readonly scale: number;
  readonly patches: Lattice;
}

/** The spacing that suits a cell, over its size h = (d! |K|)^(1/d). */
const SPACING_RATIO = { 2: Math.SQRT2, 3: 1 };
/** Regions are made of blocks with this many patches along a side. */
const BLOCK = 4;
/** A block needs this many cells that ask for its grid, so that a stray small cell makes none. */
const LEAST_CELLS = { 2: 12, 3: 48 };
/** Coordinates of patches have to fit in 32 bits. */
const MOST_PATCHES_PER_AXIS = 2 ** 30;

/** The cells in each block of one grid that ask for that grid or a finer one. */
class Demand {
  readonly blocks = new TupleTable();
  readonly counts: number[] = [];

  add(x: number, y: number, z: number, count: number): void {
    const block = this.blocks.add(x, y, z);
    this.counts[block] = (this.counts[block] ?? 0) + count;
  }
}

/** From the finest grid to one with a single patch. Each lies within the next. */
export function chooseRegions(topology: Topology): Region[] {
  const { dimension: d, box } = topology;
  const sizes = sampleCellSizes(topology);
  const fitted = SPACING_RATIO[d] * sizes[sizes.length >> 1];
  const finest = fitted * 2 ** Math.ceil(Math.log2(box.size / (MOST_PATCHES_PER_AXIS * fitted)));
  const scales = [1 / finest];
  while (scales[scales.length - 1] * box.size >= 1) scales.push(scales[scales.length - 1] / 2);
  const whole = scales.findIndex((scale): boolean => scale * box.size < BLOCK);
  const demands = countCells(topology, scales.slice(0, whole + 1));

  return scales.flatMap((scale, level): Region[] => {
    if (level >= whole) return [{ scale, patches: patchesOf(d, [{ x: 0, end: 1, y: 0, z: 0 }]) }];
    const { blocks, counts } = demands[level];
    const { tuples } = blocks;
    const around = cubeOffsets(d, 3);
    const intervals: Interval[] = [];
    counts.forEach((count, block): void => {
      const [x, y, z] = [tuples[3 * block], tuples[3 * block + 1], tuples[3 * block + 2]];
      // A block on the boundary may have few cells because it is nearly empty.
      const isWanted =
        count >= LEAST_CELLS[d] ||
        around.some(
          ([i, j, k]): boolean =>
            counts[blocks.find(x + i - 1, y + j - 1, z + k + 2 - d)] >= LEAST_CELLS[d],
        );
      if (isWanted) intervals.push({ x, end: x + 1, y, z });
      demands[level + 1].add(x >> 1, y >> 1, z >> 1, isWanted ? LEAST_CELLS[d] : count);
    });
    return intervals.length > 0 ? [{ scale, patches: patchesOf(d, intervals) }] : [];
  });
}

/** Two more patches on each side complete the splines that touch the blocks. */
function patchesOf(dimension: number, blocks: Interval[]): Lattice {
  return new Lattice(dimension, blocks).expanded(BLOCK, 2, 2);
}

/** Each cell asks for the grid whose spacing is nearest the one that suits it. */
function countCells(topology: Topology, scales: readonly number[]): Demand[] {
  const { dimension: d, vertices, cells, cellCount, box } = topology;
  const demands = scales.map((): Demand => new Demand());
  const largest = Float64Array.from(
    scales,
    (scale): number => (Math.SQRT2 / (SPACING_RATIO[d] * scale)) ** d,
  );
  largest[scales.length - 1] = Infinity;
  const [x0, y0, z0] = box.lower;
  // The next cell is mostly in the same block.
  let [level, counted, i, j, k, count] = [0, 0, 0, 0, 0, 0];
  for (let cell = 0; cell < cellCount; cell++) {
    const size = Math.abs(cellDeterminant(topology, cell));
    while (size > largest[level]) level++;
    while (level > 0 && size <= largest[level - 1]) level--;
    const at = d * cells[(d + 1) * cell];
    const scale = scales[level] / BLOCK;
    const x = ((vertices[at] - x0) * scale) | 0;
    const y = ((vertices[at + 1] - y0) * scale) | 0;
    const z = d === 2 ? 0 : ((vertices[at + 2] - z0) * scale) | 0;
    if (x !== i || y !== j || z !== k || level !== counted) {
      if (count > 0) demands[counted].add(i, j, k, count);
      counted = level;
      i = x;
      j = y;
      k = z;
      count = 0;
    }
    count++;
  }
  demands[counted].add(i, j, k, count);
  return demands;
}
