import type { MeshArrays } from '../backend/kernels.js';
import { conflictFreeWork, type Work } from '../backend/work.js';
import type { Workspace } from '../backend/workspace.js';
import type { Topology } from '../mesh/topology.js';

/** A mesh with its geometry copied into a back end's memory. */
export interface ResidentMesh {
  readonly topology: Topology;
  readonly arrays: MeshArrays;
  /** Cells in one phase share no vertex, and so no unknown of any space. */
  readonly scatter: Work;
}

/** Operations that a kernel spends on one cell, roughly. */
export const CELL_COST = 200;

export function makeResident(workspace: Workspace, topology: Topology): ResidentMesh {
  const { dimension, cells, cellCount, vertexCount } = topology;
  const cellStart = evenRowStarts(new Int32Array(cellCount + 1), dimension + 1);
  return {
    topology,
    arrays: [dimension, workspace.float64From(topology.vertices), workspace.int32From(cells)],
    scatter: conflictFreeWork(cellStart, cells, vertexCount, CELL_COST / (dimension + 1)),
  };
}

/** Fills in the offsets of rows that all have one length. */
export function evenRowStarts(rowStart: Int32Array, rowLength: number): Int32Array {
  for (let i = 0; i < rowStart.length; i++) rowStart[i] = i * rowLength;
  return rowStart;
}
