import type { Rounding } from '../../mesh/conformity.js';

const SAMPLE_SIZE = 2000;

/** Shorter numbers, such as 0.25, are taken to have lost trailing zeros. */
const FEWEST_DIGITS = 4;
/** What C's %g writes. Numbers this long are seldom typed, so they have been rounded. */
const USUAL_DIGITS = 6;
/** Enough to write any 32-bit float. */
const SINGLE_DIGITS = 9;
const DOUBLE_DIGITS = 15;

/**
 * How coarsely a file stored its coordinates, or undefined for full precision. The values tell more
 * than the declared type, since a mesh may have passed through other formats.
 */
export function measureRounding(coordinates: Float64Array): Rounding | undefined {
  // A stride of 3n + 1 visits x, y and z in turn.
  const stride = 3 * Math.floor(coordinates.length / (3 * SAMPLE_SIZE)) + 1;
  let [sampled, long, digits, farthest] = [0, 0, FEWEST_DIGITS, 0];
  let areSingles = true;
  for (let i = 0; i < coordinates.length; i += stride) {
    const size = Math.abs(coordinates[i]);
    if (size === 0 || !Number.isFinite(size)) continue;
    const written = Math.max(1, size.toExponential().indexOf('e') - 1);
    sampled++;
    if (written >= USUAL_DIGITS) long++;
    digits = Math.max(digits, written);
    farthest = Math.max(farthest, size);
    areSingles &&= Math.abs(Math.fround(size) - size) <= 1e-9 * size;
  }
  if (digits >= DOUBLE_DIGITS && !areSingles) return undefined;
  const decimalStep = 10 ** (Math.ceil(Math.log10(farthest)) - digits);
  const singleStep = areSingles || digits <= SINGLE_DIGITS ? farthest * 2 ** -23 : 0;
  return { step: Math.max(decimalStep, singleStep), isCertain: 2 * long > sampled };
}
