import type { Mesh } from '../mesh/mesh.js';
import type { Topology } from '../mesh/topology.js';
import type { BrinkmanProblem } from './brinkman/problem.js';

/** What the decoupled solver finds on its way to u_h, in the mesh's own order. */
export interface DecoupledFields {
  /** w_h at each vertex. */
  readonly w: Float64Array;
  /** z_h at each vertex. */
  readonly z: Float64Array;
  /** φ_h: for each cell, x and y at the midpoint of the edge opposite each of its three vertices. */
  readonly phi: Float64Array;
  /** p_h on each cell, with the mean zero on each piece of the mesh. */
  readonly p: Float64Array;
}

export function collectFields(
  source: Mesh,
  topology: Topology,
  w: Float64Array,
  z: Float64Array,
  brinkman: BrinkmanProblem,
  flow: Float64Array,
): DecoupledFields {
  const { cells, cellCount, edges, originalCell, originalVertex } = topology;
  const { shrink } = brinkman.form;
  const pressure = brinkman.pressureOf(flow);
  const phi = new Float64Array(6 * cellCount);
  const p = new Float64Array(cellCount);
  let at = 0;
  const addUnknown = (unknown: number, x: number, y: number): void => {
    const value = flow[unknown] * shrink * shrink;
    phi[at] += value * x;
    phi[at + 1] += value * y;
  };
  for (let cell = 0; cell < cellCount; cell++) {
    p[originalCell[cell]] = pressure[cell];
    for (let opposite = 0; opposite < 3; opposite++) {
      at =
        2 *
        source.cells.indexOf(originalVertex[cells[3 * cell + opposite]], 3 * originalCell[cell]);
      brinkman.velocity.forEachUnknown(edges.ofCell[3 * cell + 2 - opposite], addUnknown);
    }
  }
  const atVertices = (x: Float64Array): Float64Array => {
    const values = new Float64Array(source.vertexCount);
    originalVertex.forEach((original, vertex): void => void (values[original] = x[vertex]));
    return values;
  };
  return { w: atVertices(w), z: atVertices(z), phi, p };
}
