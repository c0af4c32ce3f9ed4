import { F64s, I32s } from './arrays';
import { CellPair, basisCount } from './cell-pair';
import { cellMatrices } from './cells';

export function couplingPattern(
  begin: i32,
  end: i32,
  cellStart: I32s,
  dofCells: I32s,
  cellDofs: I32s,
  perCell: i32,
  freeCount: i32,
  stamps: I32s,
  fill: bool,
  rowStart: I32s,
  columns: I32s,
  thread: i32,
): void {
  const seenIn = stamps.from(thread * freeCount);
  for (let row = begin; row < end; row++) {
    const stamp = fill ? -(row + 1) : row + 1;
    let at = fill ? rowStart[row] : 0;
    for (let k = cellStart[row], last = cellStart[row + 1]; k < last; k++) {
      const dofs = cellDofs.address(dofCells[k] * perCell);
      for (let next = dofs, beyond = dofs + 4 * perCell; next < beyond; next += 4) {
        const dof = load<i32>(next);
        if (dof >= freeCount || seenIn[dof] === stamp) continue;
        seenIn[dof] = stamp;
        if (fill) columns[at] = dof;
        at++;
      }
    }
    if (!fill) rowStart[row + 1] = at;
  }
}

/** Where a column lies in a row. It compares eight at a time, so it reads up to seven too far. */
function findEntry(columns: I32s, column: i32): i32 {
  const wanted = i32x4.splat(column);
  let first = -8;
  let matches: i32;
  do {
    first += 8;
    matches = i16x8.bitmask(
      i16x8.narrow_i32x4_s(
        i32x4.eq(columns.quad(first), wanted),
        i32x4.eq(columns.quad(first + 4), wanted),
      ),
    );
  } while (matches === 0);
  return first + ctz(matches);
}

export function assembleMatrix(
  begin: i32,
  end: i32,
  d: i32,
  vertices: F64s,
  cells: I32s,
  element: i32,
  coefficients: F64s,
  stride: i32,
  cellDofs: I32s,
  freeCount: i32,
  rowStart: I32s,
  columns: I32s,
  values: F64s,
  scratch: F64s,
  thread: i32,
): void {
  const pair = CellPair.of(scratch, thread);
  const n = basisCount(element, d);
  for (let cell = begin; cell < end; cell++) {
    const lane = (cell - begin) & 1;
    if (lane === 0)
      cellMatrices(
        d,
        vertices,
        cells,
        element,
        coefficients,
        stride,
        cell,
        min(cell + 1, end - 1),
        pair,
      );
    const dofs = cellDofs.from(n * cell);
    for (let a = 0; a < n; a++) {
      if (dofs[a] >= freeCount) continue;
      const local = pair.rest.from(n * a).lane(lane);
      const ownColumns = columns.from(rowStart[dofs[a]]),
        ownValues = values.from(rowStart[dofs[a]]);
      for (let b = 0; b < n; b++) {
        if (dofs[b] < freeCount)
          ownValues.add(inline.always(findEntry(ownColumns, dofs[b])), local[2 * b]);
      }
    }
  }
}
