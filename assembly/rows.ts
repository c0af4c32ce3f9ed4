// The two inner loops of every pass over a CSR matrix. Callers inline them.

import { F64s, I32s } from './arrays';

/** The product of the entries `first` to `last` with x. */
export function rowProduct(first: i32, last: i32, columns: I32s, values: F64s, x: F64s): f64 {
  let even = 0.0;
  let odd = 0.0;
  let k = first;
  for (; k + 1 < last; k += 2) {
    even += values[k] * x[columns[k]];
    odd += values[k + 1] * x[columns[k + 1]];
  }
  if (k < last) even += values[k] * x[columns[k]];
  return even + odd;
}

/** Adds `factor` times the entries `first` to `last` to y. */
export function addRow(
  first: i32,
  last: i32,
  columns: I32s,
  values: F64s,
  factor: f64,
  y: F64s,
): void {
  let k = first;
  for (; k + 1 < last; k += 2) {
    y.add(columns[k], factor * values[k]);
    y.add(columns[k + 1], factor * values[k + 1]);
  }
  if (k < last) y.add(columns[k], factor * values[k]);
}
