// Left-looking supernodal Cholesky. src/backend/constants.ts describes a panel.

import { PANEL_RECORD, PANEL_WIDTH, Panel, SCRATCH_PER_THREAD } from '../src/backend/constants';
import { F64s, I32s, addProduct, sumOfPair } from './arrays';

function strideOf(panel: I32s): i32 {
  return (panel[Panel.Width] + 1) & ~1;
}

function prefixDot(length: i32, x: F64s, y: F64s): f64 {
  let sum = f64x2.splat(0);
  let k = 0;
  for (; k + 1 < length; k += 2) sum = addProduct(sum, x.pair(k), y.pair(k));
  return k < length ? sumOfPair(sum) + x[k] * y[k] : sumOfPair(sum);
}

/** The first position from `low` to `high` whose row is at least `row`. */
function lowerBound(rows: I32s, low: i32, high: i32, row: i32): i32 {
  while (low < high) {
    const middle = (low + high) >> 1;
    if (rows[middle] < row) low = middle + 1;
    else high = middle;
  }
  return low;
}

/** The two lanes of a added up, and those of b. */
function laneSums(a: v128, b: v128): v128 {
  return f64x2.add(f64x2.shuffle(a, b, 0, 2), f64x2.shuffle(a, b, 1, 3));
}

/** Writes the products of four rows, one after another from `a`, with each of `count` rows from `b`. */
function multiplyRows(
  a: usize,
  aLast: usize,
  b: usize,
  count: i32,
  bytes: usize,
  products: F64s,
): void {
  // Past the last row of either block, an earlier one stands in, and its products go unused.
  const a1 = min(a + bytes, aLast),
    a2 = min(a + 2 * bytes, aLast),
    a3 = min(a + 3 * bytes, aLast);
  for (let j = 0; j < count; j += 2, b += 2 * bytes) {
    const b1 = j + 1 < count ? b + bytes : b;
    let s00 = f64x2.splat(0),
      s01 = s00,
      s10 = s00,
      s11 = s00,
      s20 = s00,
      s21 = s00,
      s30 = s00,
      s31 = s00;
    for (let k: usize = 0; k < bytes; k += 16) {
      const y0 = v128.load(b + k),
        y1 = v128.load(b1 + k);
      let x = v128.load(a + k);
      s00 = addProduct(s00, x, y0);
      s01 = addProduct(s01, x, y1);
      x = v128.load(a1 + k);
      s10 = addProduct(s10, x, y0);
      s11 = addProduct(s11, x, y1);
      x = v128.load(a2 + k);
      s20 = addProduct(s20, x, y0);
      s21 = addProduct(s21, x, y1);
      x = v128.load(a3 + k);
      s30 = addProduct(s30, x, y0);
      s31 = addProduct(s31, x, y1);
    }
    products.setPair(j, laneSums(s00, s01));
    products.setPair(PANEL_WIDTH + j, laneSums(s10, s11));
    products.setPair(2 * PANEL_WIDTH + j, laneSums(s20, s21));
    products.setPair(3 * PANEL_WIDTH + j, laneSums(s30, s31));
  }
}

/**
 * Subtracts a source's rows `low` to `high`, times its rows `first` to `last` transposed. `offsets`
 * gives each row's place in `target`, less the target's first column.
 */
function subtractSource(
  values: F64s,
  stride: i32,
  rows: I32s,
  low: i32,
  high: i32,
  first: i32,
  last: i32,
  offsets: I32s,
  target: F64s,
  products: F64s,
): void {
  const columns = rows.from(first);
  const count = last - first;
  for (let i = low; i < high; i += 4) {
    multiplyRows(
      values.address(i * stride),
      values.address((high - 1) * stride),
      values.address(first * stride),
      count,
      8 * stride,
      products,
    );
    for (let m = 0; m < min(4, high - i); m++) {
      const row = target.from(offsets[rows[i + m]]);
      const own = products.from(m * PANEL_WIDTH);
      for (let j = 0; j < count; j++) row.add(columns[j], -own[j]);
    }
  }
}

/** Solves the first `count` entries of a row against the panel's factored diagonal block. */
function divideRow(row: F64s, count: i32, block: F64s, stride: i32): void {
  for (let j = 0; j < count; j++, block = block.from(stride)) {
    row[j] = (row[j] - inline.always(prefixDot(j, row, block))) * block[j];
  }
}

export function updatePanels(
  begin: i32,
  end: i32,
  tasks: I32s,
  panels: I32s,
  allRows: I32s,
  sources: I32s,
  factor: F64s,
  aStart: I32s,
  aColumns: I32s,
  aValues: F64s,
  order: I32s,
  position: I32s,
  leastShare: f64,
  pivotShares: F64s,
  size: i32,
  rowOffsets: I32s,
  scratch: F64s,
  thread: i32,
): f64 {
  const offsets = rowOffsets.from(thread * size);
  let failures = 0;
  for (let task = begin; task < end; task++) {
    const panel = panels.from(tasks[3 * task] * PANEL_RECORD);
    const from = tasks[3 * task + 1],
      to = tasks[3 * task + 2];
    const firstColumn = panel[Panel.FirstColumn],
      width = panel[Panel.Width],
      stride = strideOf(panel);
    const rows = allRows.from(panel[Panel.FirstRow]);
    const values = factor.from(panel[Panel.FirstValue]);
    const lowest = rows[from],
      highest = rows[to - 1];
    for (let i = from; i < to; i++) offsets[rows[i]] = i * stride - firstColumn;

    for (let column = firstColumn; column < firstColumn + width; column++) {
      for (let k = aStart[order[column]], last = aStart[order[column] + 1]; k < last; k++) {
        const row = position[aColumns[k]];
        if (row < lowest || row > highest) continue;
        values[offsets[row] + column] = aValues[k];
        if (row === column) pivotShares[column] = aValues[k];
      }
    }
    for (let s = panel[Panel.FirstSource]; s < panel[PANEL_RECORD + Panel.FirstSource]; s++) {
      const source = panels.from(sources[3 * s] * PANEL_RECORD);
      const sourceRows = allRows.from(source[Panel.FirstRow]);
      const low = lowerBound(sourceRows, sources[3 * s + 1], source[Panel.RowCount], lowest);
      const high = lowerBound(sourceRows, low, source[Panel.RowCount], highest + 1);
      subtractSource(
        factor.from(source[Panel.FirstValue]),
        strideOf(source),
        sourceRows,
        low,
        high,
        sources[3 * s + 1],
        sources[3 * s + 2],
        offsets,
        values,
        scratch.from(thread * SCRATCH_PER_THREAD),
      );
    }
    if (from > 0) continue;

    for (let i = 0; i < to; i++) {
      const row = values.from(i * stride);
      divideRow(row, min(i, width), values, stride);
      if (i >= width) continue;
      const pivot = row[i] - prefixDot(i, row, row);
      const share = pivot / pivotShares[firstColumn + i];
      pivotShares[firstColumn + i] = share;
      row[i] = share > leastShare ? 1 / sqrt(pivot) : 0;
      if (row[i] === 0) failures++;
    }
  }
  return failures;
}

export function finishPanels(begin: i32, end: i32, tasks: I32s, panels: I32s, factor: F64s): void {
  for (let task = begin; task < end; task++) {
    if (tasks[3 * task + 1] === 0) continue;
    const panel = panels.from(tasks[3 * task] * PANEL_RECORD);
    const values = factor.from(panel[Panel.FirstValue]);
    const stride = strideOf(panel);
    for (let i = tasks[3 * task + 1]; i < tasks[3 * task + 2]; i++)
      divideRow(values.from(i * stride), panel[Panel.Width], values, stride);
  }
}

export function substituteForward(
  begin: i32,
  end: i32,
  which: I32s,
  panels: I32s,
  allRows: I32s,
  sources: I32s,
  factor: F64s,
  x: F64s,
): void {
  for (let p = begin; p < end; p++) {
    const panel = panels.from(which[p] * PANEL_RECORD);
    for (let s = panel[Panel.FirstSource]; s < panel[PANEL_RECORD + Panel.FirstSource]; s++) {
      const source = panels.from(sources[3 * s] * PANEL_RECORD);
      const rows = allRows.from(source[Panel.FirstRow]);
      const values = factor.from(source[Panel.FirstValue]);
      const known = x.from(source[Panel.FirstColumn]);
      const width = source[Panel.Width],
        stride = strideOf(source);
      for (let i = sources[3 * s + 1], last = sources[3 * s + 2]; i < last; i++) {
        x.add(rows[i], -inline.always(prefixDot(width, values.from(i * stride), known)));
      }
    }
    divideRow(
      x.from(panel[Panel.FirstColumn]),
      panel[Panel.Width],
      factor.from(panel[Panel.FirstValue]),
      strideOf(panel),
    );
  }
}

export function substituteBackward(
  begin: i32,
  end: i32,
  which: I32s,
  panels: I32s,
  allRows: I32s,
  factor: F64s,
  x: F64s,
): void {
  for (let p = begin; p < end; p++) {
    const panel = panels.from(which[p] * PANEL_RECORD);
    const rows = allRows.from(panel[Panel.FirstRow]);
    const own = x.from(panel[Panel.FirstColumn]);
    const width = panel[Panel.Width],
      stride = strideOf(panel);
    for (let i = panel[Panel.RowCount] - 1; i >= 0; i--) {
      const row = factor.from(panel[Panel.FirstValue] + i * stride);
      if (i < width) own[i] = own[i] * row[i];
      const value = -x[rows[i]];
      const both = f64x2.splat(value);
      const count = min(i, width);
      let k = 0;
      for (; k + 1 < count; k += 2) own.setPair(k, addProduct(own.pair(k), both, row.pair(k)));
      if (k < count) own.add(k, value * row[k]);
    }
  }
}
