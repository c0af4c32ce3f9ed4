import { F64s, I32s } from './arrays';

/** Below this share of the diagonal, a row's couplings are left to the smoother. */
const NEGLIGIBLE = 0.1;

export function strongCouplings(
  begin: i32,
  end: i32,
  aStart: I32s,
  aColumns: I32s,
  aValues: F64s,
  blockSize: i32,
  threshold: f64,
  fill: bool,
  rowStart: I32s,
  columns: I32s,
  values: F64s,
): void {
  for (let i = begin; i < end; i++) {
    const first = aStart[i],
      last = aStart[i + 1];
    let diagonal = 0.0,
      strongest = 0.0,
      total = 0.0;
    for (let k = first; k < last; k++) {
      const j = aColumns[k];
      const pull = -aValues[k];
      if (j === i) diagonal = -pull;
      else if (j < blockSize && pull > 0) {
        total += pull;
        if (pull > strongest) strongest = pull;
      }
    }
    let at = fill ? rowStart[i] : 0;
    if (total > NEGLIGIBLE * abs(diagonal)) {
      for (let k = first; k < last; k++) {
        const j = aColumns[k];
        if (j === i || j >= blockSize || -aValues[k] < threshold * strongest) continue;
        if (fill) {
          columns[at] = j;
          values[at] = aValues[k];
        }
        at++;
      }
    }
    if (!fill) rowStart[i + 1] = at;
  }
}

/** The position of a column among the entries `first` to `last`, or −1. */
function positionOf(column: i32, columns: I32s, first: i32, last: i32): i32 {
  for (let k = first; k < last; k++) if (columns[k] === column) return k;
  return -1;
}

export function classicalInterpolation(
  begin: i32,
  end: i32,
  aStart: I32s,
  aColumns: I32s,
  aValues: F64s,
  blockSize: i32,
  sStart: I32s,
  sColumns: I32s,
  sValues: F64s,
  coarseIndex: I32s,
  fill: bool,
  rowStart: I32s,
  columns: I32s,
  values: F64s,
): void {
  for (let i = begin; i < end; i++) {
    const first = fill ? rowStart[i] : 0;
    if (coarseIndex[i] >= 0) {
      if (fill) {
        columns[first] = coarseIndex[i];
        values[first] = 1;
      } else rowStart[i + 1] = 1;
      continue;
    }
    let last = first;
    for (let s = sStart[i]; s < sStart[i + 1]; s++) {
      const coarse = coarseIndex[sColumns[s]];
      if (coarse < 0) continue;
      if (fill) {
        columns[last] = coarse;
        values[last] = sValues[s];
      }
      last++;
    }
    if (!fill) {
      rowStart[i + 1] = last;
      continue;
    }

    // The diagonal, with every coupling that does not reach the row's coarse points lumped in.
    let lumped = 0.0;
    for (let k = aStart[i]; k < aStart[i + 1]; k++)
      if (aColumns[k] < blockSize) lumped += aValues[k];
    for (let s = sStart[i]; s < sStart[i + 1]; s++) {
      const j = sColumns[s];
      if (
        coarseIndex[j] >= 0 ||
        distribute(
          sValues[s],
          aStart[j],
          aStart[j + 1],
          aColumns,
          aValues,
          blockSize,
          coarseIndex,
          first,
          last,
          columns,
          values,
        )
      ) {
        lumped -= sValues[s];
      }
    }
    let total = 0.0;
    for (let k = first; k < last; k++) total -= values[k];
    // Weights add up to at most 1, even where the row is not diagonally dominant.
    const scale = -1 / max(lumped, total);
    for (let k = first; k < last; k++) values[k] = values[k] * scale;
  }
}

/**
 * Shares a coupling to a fine neighbour among the coarse points `first` to `last`, in proportion
 * to that neighbour's own negative couplings to them. False if it has none.
 */
function distribute(
  coupling: f64,
  aFirst: i32,
  aLast: i32,
  aColumns: I32s,
  aValues: F64s,
  blockSize: i32,
  coarseIndex: I32s,
  first: i32,
  last: i32,
  columns: I32s,
  values: F64s,
): bool {
  let total = 0.0;
  for (let pass = 0; pass < 2; pass++) {
    for (let k = aFirst; k < aLast; k++) {
      const j = aColumns[k];
      if (j >= blockSize || coarseIndex[j] < 0 || aValues[k] >= 0) continue;
      const at = positionOf(coarseIndex[j], columns, first, last);
      if (at < 0) continue;
      if (pass === 0) total += aValues[k];
      else values.add(at, coupling * (aValues[k] / total));
    }
    if (total === 0) return false;
  }
  return true;
}
