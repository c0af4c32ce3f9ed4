import { F64s, addProduct } from './arrays';

// π/2 in three parts. The first two have 33 bits, so their products with a quadrant are exact.
const HALF_PI_HIGH = 1.5707963267341256;
const HALF_PI_MIDDLE = 6.077100506303966e-11;
const HALF_PI_LOW = 2.0222662487959506e-21;
const LARGEST_REDUCIBLE = 1e6;
/** Adding 1.5 × 2⁵² rounds to an integer, and leaves it in the low bits. */
const ROUNDER = 6755399441055744.0;

/** Taylor coefficients of sin and cos after the first, highest first, each twice to fill an f64x2. */
// prettier-ignore
const TAYLOR = memory.data<f64>([
  1 / 355687428096000.0, 1 / 355687428096000.0, 1 / 20922789888000.0, 1 / 20922789888000.0,
  -1 / 1307674368000.0, -1 / 1307674368000.0, -1 / 87178291200.0, -1 / 87178291200.0,
  1 / 6227020800.0, 1 / 6227020800.0, 1 / 479001600.0, 1 / 479001600.0,
  -1 / 39916800.0, -1 / 39916800.0, -1 / 3628800.0, -1 / 3628800.0,
  1 / 362880.0, 1 / 362880.0, 1 / 40320.0, 1 / 40320.0,
  -1 / 5040.0, -1 / 5040.0, -1 / 720.0, -1 / 720.0,
  1 / 120.0, 1 / 120.0, 1 / 24.0, 1 / 24.0,
  -1 / 6.0, -1 / 6.0, -1 / 2.0, -1 / 2.0,
], 16);

/** z (c₁ + z (c₂ + …)), for the sine's coefficients at offset 0 and the cosine's at offset 2. */
function series(z: v128, offset: i32): v128 {
  const c = changetype<F64s>(TAYLOR).from(offset);
  let sum = addProduct(c.pair(4), z, c.pair(0));
  sum = addProduct(c.pair(12), z, addProduct(c.pair(8), z, sum));
  sum = addProduct(c.pair(20), z, addProduct(c.pair(16), z, sum));
  sum = addProduct(c.pair(28), z, addProduct(c.pair(24), z, sum));
  return f64x2.mul(z, sum);
}

/** sin(x + quarterTurns π/2) for an even number of values, two at a time. */
export function shiftedSines(count: i32, x: F64s, quarterTurns: i32, result: F64s): void {
  const rounder = f64x2.splat(ROUNDER);
  const shift = i64x2.splat(quarterTurns);
  for (let i = 0; i < count; i += 2) {
    const angle = x.pair(i);
    if (v128.any_true(f64x2.gt(f64x2.abs(angle), f64x2.splat(LARGEST_REDUCIBLE)))) {
      for (let k = i; k < i + 2; k++)
        result[k] = quarterTurns === 0 ? Math.sin(x[k]) : Math.cos(x[k]);
      continue;
    }
    const rounded = addProduct(rounder, angle, f64x2.splat(2 / Math.PI));
    const turns = f64x2.sub(rounder, rounded);
    let r = addProduct(angle, turns, f64x2.splat(HALF_PI_HIGH));
    r = addProduct(r, turns, f64x2.splat(HALF_PI_MIDDLE));
    r = addProduct(r, turns, f64x2.splat(HALF_PI_LOW));
    const z = f64x2.mul(r, r);
    const sine = addProduct(r, r, inline.always(series(z, 0)));
    const cosine = f64x2.add(f64x2.splat(1), inline.always(series(z, 2)));
    const quadrant = i64x2.add(rounded, shift);
    const isOdd = i64x2.neg(v128.and(quadrant, i64x2.splat(1)));
    const signBit = i64x2.shl(i64x2.shr_u(quadrant, 1), 63);
    result.setPair(i, v128.xor(v128.bitselect(cosine, sine, isOdd), signBit));
  }
}
