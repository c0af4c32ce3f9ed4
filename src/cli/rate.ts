/** The order at which an error fell when h was halved, or null if that is undefined. */
export function convergenceRate(
  coarse: number | null | undefined,
  fine: number | null,
): number | null {
  const rate = Math.log2((coarse ?? NaN) / (fine ?? NaN));
  return Number.isFinite(rate) ? rate : null;
}
