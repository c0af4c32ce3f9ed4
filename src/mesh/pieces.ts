import type { Topology } from './topology.js';

/** The two cells at each facet. On the boundary the second is −1. */
export function cellsOfFacets({ facets }: Topology): Int32Array {
  const cells = new Int32Array(2 * facets.count).fill(-1);
  for (let slot = 0; slot < facets.ofCell.length; slot++) {
    const at = 2 * facets.ofCell[slot];
    cells[cells[at] < 0 ? at : at + 1] = slot / facets.perCell;
  }
  return cells;
}

/** The parts of a mesh that hang together by facets. */
export interface Pieces {
  readonly count: number;
  readonly ofCell: Int32Array;
}

export function findPieces({ facets, cellCount }: Topology, facetCells: Int32Array): Pieces {
  const ofCell = new Int32Array(cellCount).fill(-1);
  const queue = new Int32Array(cellCount);
  let count = 0;
  for (let seed = 0; seed < cellCount; seed++) {
    if (ofCell[seed] >= 0) continue;
    ofCell[seed] = count;
    queue[0] = seed;
    for (let at = 0, end = 1; at < end; at++) {
      for (let f = 0; f < facets.perCell; f++) {
        const neighbour = across(
          facetCells,
          facets.ofCell[queue[at] * facets.perCell + f],
          queue[at],
        );
        if (neighbour < 0 || ofCell[neighbour] >= 0) continue;
        ofCell[neighbour] = count;
        queue[end++] = neighbour;
      }
    }
    count++;
  }
  return { count, ofCell };
}

/** The cell on the other side of a facet, or −1. */
export function across(facetCells: Int32Array, facet: number, cell: number): number {
  return facetCells[2 * facet] + facetCells[2 * facet + 1] - cell;
}

/** By Euler's formula, for a 2D mesh. An enclosed slit counts, and a hole that touches the rim does not. */
export function countHoles(
  { cells, cellCount, vertexCount, facets, boundary }: Topology,
  pieces: Pieces,
): number {
  const onBoundary = new Set(
    boundary.flatMap(({ cell, opposite }): number[] =>
      [1, 2].map((i): number => cells[3 * cell + ((opposite + i) % 3)]),
    ),
  );
  return (
    facets.count - boundary.length - cellCount + pieces.count - (vertexCount - onBoundary.size)
  );
}
