import { F64s, I32s } from './arrays';

/**
 * Adds `factor` times a row to the dense `sums`, and appends the columns that were not `seen` to
 * `list`, which holds `count` so far. It has no branch, since first sightings are unpredictable.
 */
function accumulate(
  first: i32,
  last: i32,
  columns: I32s,
  values: F64s,
  factor: f64,
  sums: F64s,
  seen: I32s,
  list: I32s,
  count: i32,
): i32 {
  for (let k = first; k < last; k++) {
    const column = columns[k];
    list[count] = column;
    count += 1 - seen[column];
    seen[column] = 1;
    sums.add(column, factor * values[k]);
  }
  return count;
}

export function galerkinRows(
  begin: i32,
  end: i32,
  stride: i32,
  rStart: I32s,
  rColumns: I32s,
  rValues: F64s,
  aStart: I32s,
  aColumns: I32s,
  aValues: F64s,
  pStart: I32s,
  pColumns: I32s,
  pValues: F64s,
  fineCount: i32,
  coarseCount: i32,
  sums: F64s,
  seen: I32s,
  lists: I32s,
  capacity: i32,
  used: I32s,
  offsets: I32s,
  lengths: I32s,
  columns: I32s,
  values: F64s,
  thread: i32,
): f64 {
  const fine = thread * (fineCount + coarseCount + 2);
  const coarse = fine + fineCount + 1;
  const fineSums = sums.from(fine),
    fineSeen = seen.from(fine),
    fineList = lists.from(fine);
  const coarseSums = sums.from(coarse),
    coarseSeen = seen.from(coarse),
    coarseList = lists.from(coarse);
  let total = 0.0;
  for (let row = begin * stride; row < end * stride; row += stride) {
    let touched = 0;
    for (let k = rStart[row], last = rStart[row + 1]; k < last; k++) {
      const i = rColumns[k];
      touched = inline.always(
        accumulate(
          aStart[i],
          aStart[i + 1],
          aColumns,
          aValues,
          rValues[k],
          fineSums,
          fineSeen,
          fineList,
          touched,
        ),
      );
    }
    let length = 0;
    for (let k = 0; k < touched; k++) {
      const j = fineList[k];
      length = inline.always(
        accumulate(
          pStart[j],
          pStart[j + 1],
          pColumns,
          pValues,
          fineSums[j],
          coarseSums,
          coarseSeen,
          coarseList,
          length,
        ),
      );
      fineSums[j] = 0;
      fineSeen[j] = 0;
    }
    const offset = atomic.add<i32>(changetype<usize>(used), length);
    const fits = offset >= 0 && offset <= capacity - length;
    for (let k = 0; k < length; k++) {
      const column = coarseList[k];
      if (fits) {
        columns[offset + k] = column;
        values[offset + k] = coarseSums[column];
      }
      coarseSums[column] = 0;
      coarseSeen[column] = 0;
    }
    offsets[row] = offset;
    lengths[row] = length;
    total += length;
  }
  return total;
}

export function collectRows(
  begin: i32,
  end: i32,
  offsets: I32s,
  looseColumns: I32s,
  looseValues: F64s,
  rowStart: I32s,
  columns: I32s,
  values: F64s,
): void {
  for (let i = begin; i < end; i++) {
    for (let k = rowStart[i], last = rowStart[i + 1], at = offsets[i]; k < last; k++, at++) {
      columns[k] = looseColumns[at];
      values[k] = looseValues[at];
    }
  }
}
