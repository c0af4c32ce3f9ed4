import { ascendingNumbers } from './buckets.js';

/** The distinct sub-simplices of one size: vertices, edges or triangles. */
export interface Faces {
  readonly count: number;
  /** Vertices in each face. */
  readonly size: number;
  /** `size` ascending vertex indices for each face. */
  readonly vertices: Int32Array;
  readonly perCell: number;
  /** `perCell` face indices for each cell, in the order of `localFaces`. */
  readonly ofCell: Int32Array;
}

/**
 * The subsets of a cell's corners with `size` members, in lexicographic order. Taking complements
 * reverses that order: the facet opposite corner i is facet d − i, and the ridge opposite edge e
 * is the ridge e from the end.
 */
export function localFaces(corners: number, size: number): number[][] {
  if (size === 0) return [[]];
  return localFaces(corners, size - 1).flatMap((head): number[][] => {
    const least = (head.at(-1) ?? -1) + 1;
    return Array.from({ length: corners - least }, (_, i): number[] => [...head, least + i]);
  });
}

export function vertexFaces(cells: Int32Array, corners: number, vertexCount: number): Faces {
  const vertices = ascendingNumbers(vertexCount);
  return { count: vertexCount, size: 1, vertices, perCell: corners, ofCell: cells };
}

/**
 * Numbers the edges or triangles of cells whose vertices ascend, in the order in which they are met,
 * so they inherit the cells' locality.
 */
export function numberFaces(
  cells: Int32Array,
  corners: number,
  vertexCount: number,
  size: 2 | 3,
): Faces {
  const local = localFaces(corners, size);
  const perCell = local.length;
  const [lowest, beforeLast, highest] = [0, size - 2, size - 1].map((k): Int32Array =>
    Int32Array.from(local, (face): number => face[k]),
  );
  const ofCell = new Int32Array((cells.length / corners) * perCell);
  const vertices = new Int32Array(ofCell.length * size);
  // Faces with the same sum of vertices form a chain, newest first. Unlike a hash, the sum keeps
  // neighbours close in memory; unlike one vertex, it spreads the many faces round a hub. Links count from 1,
  // so that 0 ends a chain. Until the end they stand in the place of the highest vertex, which the sum implies.
  const newest = new Int32Array(size * vertexCount);
  let count = 0;
  for (let first = 0, slot = 0; first < cells.length; first += corners) {
    for (let f = 0; f < perCell; f++) {
      const a = cells[first + lowest[f]];
      const b = cells[first + beforeLast[f]];
      const sum = cells[first + highest[f]] + (size === 2 ? a : a + b);
      let link = newest[sum];
      while (link > 0 && (vertices[size * (link - 1)] !== a || vertices[size * link - 2] !== b))
        link = vertices[size * link - 1];
      if (link === 0) {
        link = ++count;
        vertices[size * (link - 1)] = a;
        vertices[size * link - 2] = b;
        vertices[size * link - 1] = newest[sum];
        newest[sum] = link;
      }
      ofCell[slot++] = link - 1;
    }
  }
  restoreHighest(newest, size, vertices);
  return { count, size, vertices: vertices.subarray(0, count * size), perCell, ofCell };
}

function restoreHighest(newest: Int32Array, size: number, vertices: Int32Array): void {
  for (let sum = 0; sum < newest.length; sum++) {
    for (let end = size * newest[sum]; end > 0;) {
      const older = vertices[end - 1];
      vertices[end - 1] = sum - vertices[end - 2] - (size === 2 ? 0 : vertices[end - 3]);
      end = size * older;
    }
  }
}
