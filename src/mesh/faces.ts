import { bucketByKey } from './buckets.js';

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
  const vertices = new Int32Array(vertexCount);
  for (let v = 0; v < vertexCount; v++) vertices[v] = v;
  return { count: vertexCount, size: 1, vertices, perCell: corners, ofCell: cells };
}

/**
 * Numbers the edges or triangles of cells whose vertices ascend. Faces are ordered by their lowest
 * vertex, so they inherit the locality of the vertices' numbering.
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
  // Holds each face's lowest vertex until its number is known.
  const ofCell = new Int32Array((cells.length / corners) * perCell);
  for (let first = 0, slot = 0; first < cells.length; first += corners) {
    for (let f = 0; f < perCell; f++) ofCell[slot++] = cells[first + lowest[f]];
  }
  const { start, members } = bucketByKey(ofCell, vertexCount);

  // Faces that share their first two vertices form a chain, newest first.
  const newest = new Int32Array(vertexCount).fill(-1);
  const older = new Int32Array(size === 3 ? ofCell.length : 0);
  const vertices = new Int32Array(ofCell.length * size);
  let count = 0;
  for (let a = 0; a < vertexCount; a++) {
    const firstOfVertex = count;
    for (let m = start[a]; m < start[a + 1]; m++) {
      const slot = members[m];
      const cell = (slot / perCell) | 0;
      const f = slot - cell * perCell;
      const b = cells[cell * corners + middle[f]];
      const c = cells[cell * corners + highest[f]];
      let face = newest[b];
      while (size === 3 && face >= firstOfVertex && vertices[3 * face + 2] !== c)
        face = older[face];
      if (face < firstOfVertex) {
        face = count++;
        if (size === 3) older[face] = newest[b];
        newest[b] = face;
        vertices[size * face] = a;
        vertices[size * face + 1] = b;
        vertices[size * face + size - 1] = c;
      }
      ofCell[slot] = face;
    }
  }
  return { count, size, vertices: vertices.subarray(0, count * size), perCell, ofCell };
}
