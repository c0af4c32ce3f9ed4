import { magnitudeOf } from './magnitude.js';

/** A result that rounding may have changed by more than this share is not to be trusted unwarned. */
export const NOTABLE_ROUNDING = 1e-3;

/**
 * How much rounding the matrix may have changed the solution x of A x = b, as a share of it. A change
 * in each entry's last digit can move the energy xᵀAx = xᵀb by about ε_machine Σ aᵢᵢ xᵢ², and no
 * residual shows that.
 */
export function roundingSensitivity(
  inverseDiagonal: Float64Array,
  b: Float64Array,
  x: Float64Array,
): number {
  const magnitude = magnitudeOf(x);
  if (magnitude === 0) return 0;
  let unsigned = 0;
  let energy = 0;
  for (let i = 0; i < inverseDiagonal.length; i++) {
    const value = x[i] / magnitude;
    unsigned += (value * value) / inverseDiagonal[i];
    energy += value * (b[i] / magnitude);
  }
  return (Number.EPSILON / 2) * Math.abs(unsigned / energy);
}
