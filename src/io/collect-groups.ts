import { quote } from '../errors.js';
import { localFaces } from '../mesh/faces.js';
import type { MeshGroup } from '../mesh/mesh.js';
import type { Simplices } from '../mesh/simplex.js';
import { QUADRILATERAL, forEachElement, type RawMesh } from './raw-mesh.js';
import { SimplexTable } from './simplex-table.js';

const FACE_NAMES = ['vertices', 'edges', 'faces'];

/** The number of a member that cannot be a face of any cell. */
const NO_FACE = -1;

/**
 * The named points, edges and faces, without those that no cell has.
 * `corners` holds vertex indices, with −1 for a node that no cell uses.
 */
export function collectGroups(raw: RawMesh, corners: Int32Array, mesh: Simplices): MeshGroup[] {
  return FACE_NAMES.slice(0, mesh.dimension).flatMap((_, dimension): MeshGroup[] =>
    groupsOfDimension(raw, corners, mesh, dimension),
  );
}

function groupsOfDimension(
  raw: RawMesh,
  corners: Int32Array,
  mesh: Simplices,
  dimension: number,
): MeshGroup[] {
  const size = dimension + 1;
  const table = new SimplexTable();
  const inGroup = new Uint8Array(mesh.vertices.length / mesh.dimension);
  // By group name: each member's first corner, and its number in the table.
  const listed = new Map<string, { first: number; face: number }[]>();
  forEachElement(raw, ({ shape, groups }, first): void => {
    if (shape.dimension !== dimension || groups.length === 0) return;
    const own = corners.subarray(first, first + size);
    const face = shape === QUADRILATERAL || own.includes(-1) ? NO_FACE : table.add(own, 0, size);
    if (face !== NO_FACE) for (const vertex of own) inGroup[vertex] = 1;
    for (const { name } of groups) {
      let members = listed.get(name);
      if (!members) listed.set(name, (members = []));
      members.push({ first, face });
    }
  });
  if (listed.size === 0) return [];

  const exists = markFacesOfCells(mesh, table, size, inGroup);
  return [...listed].flatMap(([name, members]): MeshGroup[] => {
    const kept = members.filter(({ face }): boolean => face !== NO_FACE && exists[face] === 1);
    if (kept.length < members.length) {
      raw.warnings.push(
        `${raw.source} has elements in the group ${quote(name)} that are not ${FACE_NAMES[dimension]} of any cell ` +
          `(${members.length - kept.length} of ${members.length}). They were dropped. To keep them, embed them in the mesh.`,
      );
    }
    const distinct = new Map(kept.map(({ face, first }): [number, number] => [face, first]));
    const elements = new Int32Array(distinct.size * size);
    [...distinct.values()].forEach((first, i): void => {
      elements.set(corners.subarray(first, first + size), i * size);
    });
    return kept.length > 0 ? [{ name, dimension, elements }] : [];
  });
}

/** 1 for each simplex in the table that some cell has. `inGroup` spares most faces the look-up. */
function markFacesOfCells(
  { dimension, cells }: Simplices,
  table: SimplexTable,
  size: number,
  inGroup: Uint8Array,
): Uint8Array {
  const exists = new Uint8Array(table.limit);
  const faces = localFaces(dimension + 1, size);
  const vertices = new Int32Array(size);
  for (let first = 0; first < cells.length; first += dimension + 1) {
    for (const face of faces) {
      let i = 0;
      for (; i < size && inGroup[cells[first + face[i]]]; i++) vertices[i] = cells[first + face[i]];
      const found = i === size ? table.find(vertices, 0, size) : -1;
      if (found >= 0) exists[found] = 1;
    }
  }
  return exists;
}
