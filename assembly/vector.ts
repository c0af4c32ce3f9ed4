import { F64s, I32s, addProduct, sumOfPair } from './arrays';

export function combine(
  begin: i32,
  end: i32,
  a: f64,
  x: F64s,
  b: f64,
  y: F64s,
  result: F64s,
): void {
  const aa = f64x2.splat(a);
  const bb = f64x2.splat(b);
  let i = begin;
  for (; i + 1 < end; i += 2)
    result.setPair(i, addProduct(f64x2.mul(aa, x.pair(i)), bb, y.pair(i)));
  if (i < end) result[i] = a * x[i] + b * y[i];
}

export function fill(begin: i32, end: i32, value: f64, x: F64s): void {
  let i = begin;
  for (; i + 1 < end; i += 2) x.setPair(i, f64x2.splat(value));
  if (i < end) x[i] = value;
}

export function dot(begin: i32, end: i32, x: F64s, y: F64s): f64 {
  let even = f64x2.splat(0);
  let odd = even;
  let i = begin;
  for (; i + 3 < end; i += 4) {
    even = addProduct(even, x.pair(i), y.pair(i));
    odd = addProduct(odd, x.pair(i + 2), y.pair(i + 2));
  }
  let sum = sumOfPair(f64x2.add(even, odd));
  for (; i < end; i++) sum += x[i] * y[i];
  return sum;
}

export function advance(begin: i32, end: i32, step: f64, p: F64s, q: F64s, x: F64s, r: F64s): void {
  const forward = f64x2.splat(step);
  const backward = f64x2.neg(forward);
  let i = begin;
  for (; i + 1 < end; i += 2) {
    x.setPair(i, addProduct(x.pair(i), forward, p.pair(i)));
    r.setPair(i, addProduct(r.pair(i), backward, q.pair(i)));
  }
  if (i < end) {
    x.add(i, step * p[i]);
    r.add(i, -step * q[i]);
  }
}

export function largestEntries(begin: i32, end: i32, x: F64s, blockSize: i32, largest: F64s): void {
  let most = f64x2.splat(0);
  // Anything that is not finite leaves NaN here.
  let trace = most;
  for (let i = begin; i < end; i += 2) {
    const pair = i + 1 < end ? x.pair(i) : x.twice(i);
    most = f64x2.pmax(most, f64x2.abs(pair));
    trace = v128.or(trace, f64x2.sub(pair, pair));
  }
  largest[begin / blockSize] =
    max(f64x2.extract_lane(most, 0), f64x2.extract_lane(most, 1)) + sumOfPair(trace);
}

export function weighSquares(begin: i32, end: i32, scale: f64, inverseWeights: F64s, x: F64s): f64 {
  let sum = 0.0;
  for (let i = begin; i < end; i++) {
    if (inverseWeights[i] > 0) sum += (scale * x[i] * (scale * x[i])) / inverseWeights[i];
  }
  return sum;
}

export function multiplyEntries(begin: i32, end: i32, a: F64s, x: F64s, y: F64s): void {
  for (let i = begin; i < end; i++) y[i] = a[i] * x[i];
}

export function invertEntries(begin: i32, end: i32, x: F64s): void {
  for (let i = begin; i < end; i++) x[i] = x[i] > 0 ? 1 / x[i] : 0;
}

export function gather(begin: i32, end: i32, indices: I32s, x: F64s, y: F64s): void {
  for (let i = begin; i < end; i++) y[i] = x[indices[i]];
}

export function scatterAdd(begin: i32, end: i32, indices: I32s, x: F64s, y: F64s): void {
  for (let i = begin; i < end; i++) y.add(indices[i], x[i]);
}
