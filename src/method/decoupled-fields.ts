import type { Space } from '../fem/space.js';
import type { Mesh } from '../mesh/mesh.js';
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

interface Unknowns {
  readonly space: Space;
  readonly x: Float64Array;
}

export function collectFields(
  source: Mesh,
  w: Unknowns,
  z: Unknowns,
  brinkman: BrinkmanProblem,
  flow: Float64Array,
): DecoupledFields {
  const { cells, cellCount, edges, originalCell, originalVertex } = w.space.mesh.topology;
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
  return { w: vertexValues(source, w), z: vertexValues(source, z), phi, p };
}

function vertexValues({ vertexCount }: Mesh, { space, x }: Unknowns): Float64Array {
  const { originalVertex } = space.mesh.topology;
  const values = new Float64Array(vertexCount);
  space.families[0].dofOfFace.forEach((dof, vertex): void => {
    if (dof < space.freeCount) values[originalVertex[vertex]] = x[dof];
  });
  return values;
}
