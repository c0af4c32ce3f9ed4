import { F64s, addProduct } from './arrays';

const LARGEST_REDUCIBLE = 1e6;

// Each constant stands twice, to fill an f64x2: V8 would build a literal anew in every iteration.

/**
 * 2/π; 1.5 × 2⁵², adding which rounds to an integer and leaves it in the low bits; and π/2 in three
 * parts, the first two of 33 bits, so that their products with a quadrant are exact.
 */
// prettier-ignore
const REDUCTION = memory.data<f64>([
  0.6366197723675814, 0.6366197723675814, 6755399441055744.0, 6755399441055744.0,
  1.5707963267341256, 1.5707963267341256, 6.077100506303966e-11, 6.077100506303966e-11,
  2.0222662487959506e-21, 2.0222662487959506e-21, 1, 1, LARGEST_REDUCIBLE, LARGEST_REDUCIBLE,
], 16);

/** Taylor coefficients of sin and cos after the first, highest first. */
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
  // Estrin's scheme: its products do not wait for each other, as Horner's would.
  const z2 = f64x2.mul(z, z);
  const high = addProduct(
    addProduct(c.pair(12), z, c.pair(8)),
    z2,
    addProduct(c.pair(4), z, c.pair(0)),
  );
  const low = addProduct(
    addProduct(c.pair(28), z, c.pair(24)),
    z2,
    addProduct(c.pair(20), z, c.pair(16)),
  );
  return f64x2.mul(z, addProduct(low, f64x2.mul(z2, z2), high));
}

/** For an even number of angles. Either result may take the angles' place. */
export function sinesAndCosines(count: i32, angles: F64s, sines: F64s, cosines: F64s): void {
  const c = changetype<F64s>(REDUCTION);
  for (let i = 0; i < count; i += 2) {
    const angle = angles.pair(i);
    const rounded = addProduct(c.pair(2), angle, c.pair(0));
    const turns = f64x2.sub(c.pair(2), rounded);
    const r = addProduct(
      addProduct(addProduct(angle, turns, c.pair(4)), turns, c.pair(6)),
      turns,
      c.pair(8),
    );
    const z = f64x2.mul(r, r);
    const sine = addProduct(r, r, inline.always(series(z, 0)));
    const cosine = f64x2.add(c.pair(10), inline.always(series(z, 2)));
    // Bit 0 of the quadrant swaps the two, and bits 0 and 1 decide their signs.
    const oddBit = i64x2.shl(rounded, 63);
    const halfBit = i64x2.shl(i64x2.shr_u(rounded, 1), 63);
    const swap = v128.and(v128.xor(sine, cosine), i64x2.neg(i64x2.shr_u(oddBit, 63)));
    if (v128.any_true(f64x2.gt(f64x2.abs(angle), c.pair(12)))) {
      largeAngles(count - i, angles.from(i), sines.from(i), cosines.from(i));
      return;
    }
    cosines.setPair(i, v128.xor(v128.xor(cosine, swap), v128.xor(oddBit, halfBit)));
    sines.setPair(i, v128.xor(v128.xor(sine, swap), halfBit));
  }
}

function largeAngles(count: i32, angles: F64s, sines: F64s, cosines: F64s): void {
  for (let i = 0; i < count; i++) {
    const angle = angles[i];
    cosines[i] = Math.cos(angle);
    sines[i] = Math.sin(angle);
  }
}
