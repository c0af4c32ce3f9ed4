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

export function gather(begin: i32, end: i32, indices: I32s, x: F64s, y: F64s): void {
  for (let i = begin; i < end; i++) y[i] = x[indices[i]];
}

export function scatterAdd(begin: i32, end: i32, indices: I32s, x: F64s, y: F64s): void {
  for (let i = begin; i < end; i++) y.add(indices[i], x[i]);
}
