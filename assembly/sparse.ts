import { F64s, I32s } from './arrays';
import { addRow, rowProduct } from './rows';

export function multiply(
  begin: i32,
  end: i32,
  rowStart: I32s,
  columns: I32s,
  values: F64s,
  x: F64s,
  y: F64s,
): void {
  for (let i = begin; i < end; i++) {
    y[i] = inline.always(rowProduct(rowStart[i], rowStart[i + 1], columns, values, x));
  }
}

export function multiplyAdd(
  begin: i32,
  end: i32,
  rowStart: I32s,
  columns: I32s,
  values: F64s,
  x: F64s,
  y: F64s,
): void {
  for (let i = begin; i < end; i++) {
    y.add(i, inline.always(rowProduct(rowStart[i], rowStart[i + 1], columns, values, x)));
  }
}

export function multiplyTransposed(
  begin: i32,
  end: i32,
  rowStart: I32s,
  columns: I32s,
  values: F64s,
  x: F64s,
  y: F64s,
): void {
  for (let i = begin; i < end; i++) {
    inline.always(addRow(rowStart[i], rowStart[i + 1], columns, values, x[i], y));
  }
}

export function markColumns(
  begin: i32,
  end: i32,
  rowStart: I32s,
  columns: I32s,
  blockSize: i32,
  shift: i32,
  bandCount: i32,
  marks: I32s,
): void {
  const own = marks.from((begin / blockSize) * bandCount);
  for (let k = rowStart[begin], last = rowStart[end]; k < last; k++) own[columns[k] >> shift] = 1;
}

export function markTableRows(
  begin: i32,
  end: i32,
  isPicked: bool,
  picks: I32s,
  width: i32,
  table: I32s,
  blockSize: i32,
  shift: i32,
  bandCount: i32,
  marks: I32s,
): void {
  const own = marks.from((begin / blockSize) * bandCount);
  for (let i = begin; i < end; i++) {
    const row = table.from(width * (isPicked ? picks[i] : i));
    for (let k = 0; k < width; k++) own[row[k] >> shift] = 1;
  }
}

export function countColumns(
  begin: i32,
  end: i32,
  rowStart: I32s,
  columns: I32s,
  counts: I32s,
): void {
  for (let k = rowStart[begin], last = rowStart[end]; k < last; k++) {
    const column = columns[k];
    counts[column] = counts[column] + 1;
  }
}

export function fillTransposed(
  begin: i32,
  end: i32,
  rowStart: I32s,
  columns: I32s,
  values: F64s,
  withValues: bool,
  next: I32s,
  rows: I32s,
  transposed: F64s,
): void {
  for (let i = begin; i < end; i++) {
    for (let k = rowStart[i], last = rowStart[i + 1]; k < last; k++) {
      const at = next[columns[k]];
      next[columns[k]] = at + 1;
      rows[at] = i;
      if (withValues) transposed[at] = values[k];
    }
  }
}

export function invertDiagonal(
  begin: i32,
  end: i32,
  rowStart: I32s,
  columns: I32s,
  values: F64s,
  inverse: F64s,
): f64 {
  let skipped = 0;
  for (let i = begin; i < end; i++) {
    const last = rowStart[i + 1];
    let k = rowStart[i];
    while (k < last && columns[k] !== i) k++;
    const positive = k < last && values[k] >= f64.MIN_NORMAL_VALUE;
    inverse[i] = positive ? 1 / values[k] : 0;
    if (!positive) skipped++;
  }
  return skipped;
}

export function selectEntries(
  begin: i32,
  end: i32,
  aStart: I32s,
  aColumns: I32s,
  aValues: F64s,
  blockSize: i32,
  fill: bool,
  rowStart: I32s,
  columns: I32s,
  values: F64s,
): void {
  for (let i = begin; i < end; i++) {
    // Past the block, only the diagonal is sought, and it is there.
    if (!fill && i >= blockSize) {
      rowStart[i + 1] = 1;
      continue;
    }
    let at = fill ? rowStart[i] : 0;
    for (let k = aStart[i], last = aStart[i + 1]; k < last; k++) {
      const j = aColumns[k];
      if (i < blockSize ? j >= blockSize || aValues[k] === 0 : j !== i) continue;
      if (fill) {
        columns[at] = j;
        values[at] = aValues[k];
      }
      at++;
    }
    if (!fill) rowStart[i + 1] = at;
  }
}
