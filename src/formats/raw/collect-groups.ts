import { quote } from '../../errors.js';
import { localFaces } from '../../mesh/faces.js';
import type { MeshGroup } from '../../mesh/mesh.js';
import type { Simplices } from '../../mesh/simplex.js';
import { NumberList } from '../bytes/number-list.js';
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
  // By group name, two numbers for each member: its first corner, and its number in the table.
  const listed = new Map<string, NumberList>();
  forEachElement(raw, dimension, ({ shape, groups, isNodeSet }, first): void => {
    if (groups.length === 0) return;
    if (isNodeSet && corners[first] < 0) return;
    const own = corners.subarray(first, first + size);
    const face = shape === QUADRILATERAL || own.includes(-1) ? NO_FACE : table.add(own, 0, size);
    if (face !== NO_FACE) for (const vertex of own) inGroup[vertex] = 1;
    for (const { name } of groups) {
      let members = listed.get(name);
      if (!members) listed.set(name, (members = new NumberList()));
      members.push(first);
      members.push(face);
    }
  });
  if (listed.size === 0) return [];

  const exists = markFacesOfCells(mesh, table, size, inGroup);
  const latestGroup = new Int32Array(table.limit).fill(-1);
  return [...listed].flatMap(([name, list], group): MeshGroup[] => {
    const members = list.view();
    const elements = new NumberList();
    let dropped = 0;
    for (let i = 0; i < members.length; i += 2) {
      const [first, face] = [members[i], members[i + 1]];
      if (face === NO_FACE || !exists[face]) dropped++;
      else if (latestGroup[face] !== group) {
        latestGroup[face] = group;
        for (let k = 0; k < size; k++) elements.push(corners[first + k]);
      }
    }
    if (dropped > 0) {
      raw.warn(
        `has elements in the group ${quote(name)} that are not ${FACE_NAMES[dimension]} of any cell ` +
          `(${dropped} of ${members.length / 2}). They were dropped. To keep them, embed them in the mesh.`,
      );
    }
    return elements.length > 0
      ? [{ name, dimension, elements: new Int32Array(elements.view()) }]
      : [];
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
    let marked = 0;
    for (let i = 0; i <= dimension; i++) marked += inGroup[cells[first + i]];
    if (marked < size) continue;
    for (const face of faces) {
      let i = 0;
      for (; i < size && inGroup[cells[first + face[i]]]; i++) vertices[i] = cells[first + face[i]];
      const found = i === size ? table.find(vertices, 0, size) : -1;
      if (found >= 0) exists[found] = 1;
    }
  }
  return exists;
}
