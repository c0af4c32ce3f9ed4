import { Element } from '../backend/constants.js';
import type { SpaceArrays } from '../backend/kernels.js';
import type { Workspace } from '../backend/workspace.js';
import { localFaces, type Faces } from '../mesh/faces.js';
import { marked } from '../mesh/marked.js';
import type { Topology } from '../mesh/topology.js';
import type { ResidentMesh } from './resident-mesh.js';

/**
 * A finite element space. It has one or two families of faces, and an unknown on each face, numbered family
 * by family. Vectors have an entry for the held unknowns too.
 */
export interface Space {
  readonly mesh: ResidentMesh;
  readonly element: Element;
  readonly families: readonly Faces[];
  readonly count: number;
  readonly perCell: number;
  /** The unknowns whose values are given, ascending. */
  readonly held: Int32Array;
  readonly arrays: SpaceArrays;
}

/** A 1 for each ridge and each facet whose unknown is given. */
export type HeldFaces = readonly [ridges: Uint8Array, facets: Uint8Array];

/** Continuous P1 or P2 functions that are held on the boundary. */
export function lagrangeSpace(workspace: Workspace, mesh: ResidentMesh, degree: 1 | 2): Space {
  const { topology } = mesh;
  const families = [topology.points, topology.edges].slice(0, degree);
  const marks = families.map((faces): Uint8Array => onBoundary(topology, faces));
  return spaceOf(
    workspace,
    mesh,
    degree === 1 ? Element.Linear : Element.Quadratic,
    families,
    heldUnknowns(marks),
  );
}

export function mwxSpace(workspace: Workspace, mesh: ResidentMesh, held: HeldFaces): Space {
  const { ridges, facets } = mesh.topology;
  return spaceOf(workspace, mesh, Element.MorleyWangXu, [ridges, facets], heldUnknowns(held));
}

/** The values on the boundary, and the slopes there if they are to be held too. */
export function heldOnBoundary(topology: Topology, withSlopes: boolean): HeldFaces {
  const { ridges, facets } = topology;
  return [
    onBoundary(topology, ridges),
    withSlopes ? onBoundary(topology, facets) : new Uint8Array(),
  ];
}

/** The part of a space on Morley triangles whose edges' unknowns are zero. */
export function morleyVertexSpace(
  workspace: Workspace,
  { mesh, families: [points], held }: Space,
): Space {
  return spaceOf(
    workspace,
    mesh,
    Element.MorleyVertices,
    [points],
    held.filter((unknown): boolean => unknown < points.count),
  );
}

/** The unknown of a cell's basis function. */
export function unknownOf(
  { families }: Pick<Space, 'families'>,
  cell: number,
  basis: number,
): number {
  const first = families[0];
  if (basis < first.perCell) return first.ofCell[first.perCell * cell + basis];
  return first.count + families[1].ofCell[families[1].perCell * cell + basis - first.perCell];
}

function onBoundary({ dimension, boundary }: Topology, faces: Faces): Uint8Array {
  const marks = new Uint8Array(faces.count);
  const local = localFaces(dimension + 1, faces.size);
  for (const { cell, opposite } of boundary) {
    local.forEach((corners, f): void => {
      if (!corners.includes(opposite)) marks[faces.ofCell[cell * faces.perCell + f]] = 1;
    });
  }
  return marks;
}

function heldUnknowns([first, second = new Uint8Array()]: readonly Uint8Array[]): Int32Array {
  return Int32Array.from([
    ...marked(first),
    ...marked(second).map((face): number => first.length + face),
  ]);
}

function spaceOf(
  workspace: Workspace,
  mesh: ResidentMesh,
  element: Element,
  families: readonly Faces[],
  held: Int32Array,
): Space {
  const [first, second = workspace.int32(0)] = families.map(
    ({ size }): Int32Array => mesh.facesOfCells[size - 1],
  );
  return {
    mesh,
    element,
    families,
    count: families.reduce((sum, { count }): number => sum + count, 0),
    perCell: families.reduce((sum, { perCell }): number => sum + perCell, 0),
    held,
    arrays: [element, first, second, families[0].count],
  };
}
