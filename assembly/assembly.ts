import { SCRATCH_PER_THREAD } from '../src/backend/constants';
import { F64s, I32s, addProduct } from './arrays';
import {
  barycentricGradients,
  basisCount,
  facetMatrix,
  gradientTable,
  shortDot,
  vectorWidth,
  weighGradients,
} from './element';

// Places in a thread's scratch space, sized for a tetrahedron. The gradients gᵢ come first.
const FACET_MATRIX = 16;
const WEIGHED = 32;
const COMBINED = 48;
const TABLE = 64;
const SECOND_TABLE = TABLE + 160;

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
      const dofs = cellDofs.from(dofCells[k] * perCell);
      for (let a = 0; a < perCell; a++) {
        const dof = dofs[a];
        if (dof >= freeCount || seenIn[dof] === stamp) continue;
        seenIn[dof] = stamp;
        if (fill) columns[at] = dof;
        at++;
      }
    }
    if (!fill) rowStart[row + 1] = at;
  }
}

/** Where a column lies in the row that starts at `first`. It reads up to three entries too far. */
function findEntry(columns: I32s, first: i32, column: i32): i32 {
  const wanted = i32x4.splat(column);
  let matches = i32x4.bitmask(i32x4.eq(columns.quad(first), wanted));
  while (matches === 0) {
    first += 4;
    matches = i32x4.bitmask(i32x4.eq(columns.quad(first), wanted));
  }
  return first + ctz(matches);
}

export function assembleMatrix(
  begin: i32,
  end: i32,
  d: i32,
  vertices: F64s,
  cells: I32s,
  element: i32,
  cellDofs: I32s,
  freeCount: i32,
  bending: f64,
  membrane: f64,
  rowStart: I32s,
  columns: I32s,
  values: F64s,
  scratch: F64s,
  thread: i32,
): void {
  const g = scratch.from(thread * SCRATCH_PER_THREAD);
  const s = g.from(FACET_MATRIX),
    weighed = g.from(WEIGHED),
    table = g.from(TABLE);
  const perCell = basisCount(element, d);
  const width = (d + 1) * vectorWidth(d);
  for (let cell = begin; cell < end; cell++) {
    const volume = barycentricGradients(d, vertices, cells.from(cell * (d + 1)), g);
    gradientTable(element, d, volume, g, table);
    facetMatrix(d, volume, g, bending, membrane, s);
    const dofs = cellDofs.from(cell * perCell);
    for (let a = 0; a < perCell; a++) {
      const row = dofs[a];
      if (row >= freeCount) continue;
      inline.always(weighGradients(d, s, table.from(a * width), weighed));
      for (let b = 0; b <= a; b++) {
        const column = dofs[b];
        if (column >= freeCount) continue;
        const entry = inline.always(shortDot(width, weighed, table.from(b * width)));
        values.add(inline.always(findEntry(columns, rowStart[row], column)), entry);
        if (b < a) values.add(inline.always(findEntry(columns, rowStart[column], row)), entry);
      }
    }
  }
}

export function applyGradientForm(
  begin: i32,
  end: i32,
  d: i32,
  vertices: F64s,
  cells: I32s,
  trialElement: i32,
  trialDofs: I32s,
  w: F64s,
  testElement: i32,
  testDofs: I32s,
  result: F64s,
  scratch: F64s,
  thread: i32,
): void {
  const g = scratch.from(thread * SCRATCH_PER_THREAD);
  const s = g.from(FACET_MATRIX),
    weighed = g.from(WEIGHED),
    combined = g.from(COMBINED);
  const trialTable = g.from(TABLE),
    testTable = g.from(SECOND_TABLE);
  const trialCount = basisCount(trialElement, d),
    testCount = basisCount(testElement, d);
  const width = (d + 1) * vectorWidth(d);
  for (let cell = begin; cell < end; cell++) {
    const volume = barycentricGradients(d, vertices, cells.from(cell * (d + 1)), g);
    gradientTable(trialElement, d, volume, g, trialTable);
    gradientTable(testElement, d, volume, g, testTable);
    facetMatrix(d, volume, g, 0, 1, s);
    for (let c = 0; c < width; c += 2) {
      let sum = f64x2.splat(0);
      for (let a = 0; a < trialCount; a++) {
        sum = addProduct(
          sum,
          f64x2.splat(w[trialDofs[cell * trialCount + a]]),
          trialTable.pair(a * width + c),
        );
      }
      combined.setPair(c, sum);
    }
    weighGradients(d, s, combined, weighed);
    for (let a = 0; a < testCount; a++) {
      result.add(
        testDofs[cell * testCount + a],
        inline.always(shortDot(width, weighed, testTable.from(a * width))),
      );
    }
  }
}
