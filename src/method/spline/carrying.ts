// On a graded mesh, an unknown in a coarse part is carried unchanged until the grid is coarse
// enough for it. A level stores it only once a neighbour has joined the splines: before that, its
// row is the same as on the finest level.

import type { Workspace } from '../../backend/workspace.js';
import { buildFromEntries, type Csr } from '../../sparse/csr.js';

/** For each unknown, the level after which it or a neighbour first joins the splines. */
export function firstNeighbourJoins(
  { rowCount, rowStart, columns }: Csr,
  joinsAfter: Uint8Array,
): Uint8Array {
  const first = joinsAfter.slice();
  for (let i = 0; i < rowCount; i++) {
    for (let k = rowStart[i]; k < rowStart[i + 1]; k++)
      first[i] = Math.min(first[i], joinsAfter[columns[k]]);
  }
  return first;
}

/**
 * Extends a level's matrix by the unknowns that enter it. `unknowns` lists the finest level's
 * unknowns behind the `splineCount` splines: first those already carried, then those entering.
 * `positions` is −1 for each of the finest level's unknowns, before and after.
 */
export function withEnteringRows(
  workspace: Workspace,
  level: Csr,
  finest: Csr,
  splineCount: number,
  unknowns: Int32Array,
  positions: Int32Array,
): Csr {
  const size = splineCount + unknowns.length;
  for (let i = 0; i < unknowns.length; i++) positions[unknowns[i]] = splineCount + i;
  const extended = buildFromEntries(workspace, size, size, (row, emit): void => {
    const isOld = row < level.rowCount;
    if (isOld)
      for (let k = level.rowStart[row]; k < level.rowStart[row + 1]; k++)
        emit(level.columns[k], level.values[k]);
    if (row < splineCount) return;
    const unknown = unknowns[row - splineCount];
    for (let k = finest.rowStart[unknown]; k < finest.rowStart[unknown + 1]; k++) {
      const column = positions[finest.columns[k]];
      if (column >= (isOld ? level.rowCount : 0)) emit(column, finest.values[k]);
    }
  });
  for (const unknown of unknowns) positions[unknown] = -1;
  return extended;
}
