import type { MeshArrays } from '../backend/kernels.js';
import type { Work } from '../backend/work.js';
import type { Workspace } from '../backend/workspace.js';
import type { Faces } from '../mesh/faces.js';
import type { Topology } from '../mesh/topology.js';
import { conflictFreeRows } from '../sparse/colouring.js';

/** A mesh with its geometry copied into a back end's memory. */
export interface ResidentMesh {
  readonly topology: Topology;
  readonly arrays: MeshArrays;
  /** Each cell's vertices, its edges, and in 3D its triangles. */
  readonly facesOfCells: readonly Int32Array[];
  /** Cells in one phase share no vertex, and so no unknown of any space. */
  readonly scatter: Work;
  /** Copies the edges or the triangles when they are first asked for. */
  residentFaces(faces: Faces): ResidentFaces;
}

export interface ResidentFaces {
  readonly vertices: Int32Array;
  /** Faces in one phase share no vertex. */
  readonly scatter: Work;
}

/** Operations that a kernel spends on one cell, roughly. */
export const CELL_COST = 50;
export const FACE_COST = 10;

export function makeResident(workspace: Workspace, topology: Topology): ResidentMesh {
  const { dimension: d, vertexCount, points, edges, facets } = topology;
  const facesOfCells = [points, edges, facets]
    .slice(0, d)
    .map(({ ofCell }): Int32Array => workspace.int32From(ofCell));
  const [cells] = facesOfCells;
  const copies = new Map<Faces, ResidentFaces>();
  const residentFaces = (faces: Faces): ResidentFaces => {
    const known = copies.get(faces);
    if (known) return known;
    const table = workspace.int32From(faces.vertices);
    const scatter = conflictFreeRows(
      workspace,
      { table, width: faces.size, columnCount: vertexCount },
      FACE_COST,
    );
    copies.set(faces, { vertices: table, scatter });
    return { vertices: table, scatter };
  };
  return {
    topology,
    residentFaces,
    arrays: [d, workspace.float64From(topology.vertices), cells],
    facesOfCells,
    scatter: conflictFreeRows(
      workspace,
      { table: cells, width: d + 1, columnCount: vertexCount },
      CELL_COST,
    ),
  };
}
