import { cellsOfFacets, findPieces, type Pieces } from '../mesh/pieces.js';
import { cellDeterminant } from '../mesh/simplex.js';
import type { Topology } from '../mesh/topology.js';

/** What the decoupled stages need to know of a triangle mesh's edges. */
export interface EdgeGeometry {
  /** Two cells for each edge; on the boundary the second is −1. */
  readonly cells: Int32Array;
  /** Two numbers for each edge: the vector from its lower vertex to its higher one. */
  readonly vectors: Float64Array;
  readonly lengths: Float64Array;
  /** The diagonal of the nonconforming P1 mass matrix: a third of the area on either side. */
  readonly masses: Float64Array;
  readonly pieces: Pieces;
}

export function measureEdges(topology: Topology): EdgeGeometry {
  const { edges, vertices, cellCount } = topology;
  const vectors = new Float64Array(2 * edges.count);
  const lengths = new Float64Array(edges.count);
  for (let edge = 0; edge < edges.count; edge++) {
    const a = 2 * edges.vertices[2 * edge];
    const b = 2 * edges.vertices[2 * edge + 1];
    const x = (vectors[2 * edge] = vertices[b] - vertices[a]);
    const y = (vectors[2 * edge + 1] = vertices[b + 1] - vertices[a + 1]);
    lengths[edge] = Math.sqrt(x * x + y * y);
  }
  const masses = new Float64Array(edges.count);
  for (let cell = 0; cell < cellCount; cell++) {
    const third = Math.abs(cellDeterminant(topology, cell)) / 6;
    for (let e = 0; e < 3; e++) masses[edges.ofCell[3 * cell + e]] += third;
  }
  const cells = cellsOfFacets(topology);
  return { cells, vectors, lengths, masses, pieces: findPieces(topology) };
}
