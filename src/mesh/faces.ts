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
  const [lowest, middle, highest] = [0, 1, size - 1].map((k): Int32Array =>
    Int32Array.from(local, (face): number => face[k]),
  );
  const ofCell = new Int32Array((cells.length / corners) * perCell);
  const vertices = new Int32Array(ofCell.length * size);
  // Faces with the same sum of vertices form a chain, newest first. Unlike a hash, the sum keeps
  // neighbours close in memory; unlike one vertex, it spreads the many faces round a hub.
  const newest = new Int32Array(size * vertexCount);
  const older = new Int32Array(ofCell.length + 1);
  let count = 0;
  for (let first = 0, slot = 0; first < cells.length; first += corners) {
    for (let f = 0; f < perCell; f++) {
      const a = cells[first + lowest[f]];
      const b = cells[first + middle[f]];
      const c = cells[first + highest[f]];
      const sum = size === 2 ? a + b : a + b + c;
      // Links count from 1, so that 0 ends a chain.
      let link = newest[sum];
      while (link > 0 && (vertices[size * (link - 1)] !== a || vertices[size * link - 1] !== c))
        link = older[link];
      if (link === 0) {
        vertices[size * count] = a;
        vertices[size * count + 1] = b;
        vertices[size * count + size - 1] = c;
        link = ++count;
        older[link] = newest[sum];
        newest[sum] = link;
      }
      ofCell[slot++] = link - 1;
    }
  }
  return { count, size, vertices: vertices.subarray(0, count * size), perCell, ofCell };
}
