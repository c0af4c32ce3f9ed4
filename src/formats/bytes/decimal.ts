const ZERO = 0x30;
const PLUS = 0x2b;
const MINUS = 0x2d;
const POINT = 0x2e;
const LOWER_E = 0x65;

/** Well above the 1077 characters of the longest double written in full. */
const LONGEST_NUMBER = 2 ** 12;

/** All that a double holds exactly. */
const POWERS_OF_TEN = [
  1, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9, 1e10, 1e11, 1e12, 1e13, 1e14, 1e15, 1e16, 1e17,
  1e18, 1e19, 1e20, 1e21, 1e22,
];

/**
 * The decimal number in `bytes[start .. end]`, rounded as `Number` rounds it, or NaN if it is not
 * one. Only extreme exponents, very long numbers and near ties go through a string.
 */
export function parseDecimal(bytes: Uint8Array, start: number, end: number): number {
  const sign = bytes[start] === MINUS ? -1 : 1;
  let at = sign < 0 || bytes[start] === PLUS ? start + 1 : start;
  // The digits are split in two exact integers: the first 15 that count, and the rest.
  let head = 0;
  let tail = 0;
  let tailDigits = 0;
  let digits = 0;
  let digitsBeforePoint = -1;
  for (; at < end; at++) {
    const digit = bytes[at] - ZERO;
    if (digit >= 0 && digit <= 9) {
      digits++;
      if (head < 1e14) {
        head = 10 * head + digit;
      } else {
        tail = 10 * tail + digit;
        tailDigits++;
      }
    } else if (bytes[at] === POINT && digitsBeforePoint < 0) digitsBeforePoint = digits;
    else break;
  }
  const written = at < end ? parseExponent(bytes, at, end) : 0;
  if (digits === 0 || Number.isNaN(written)) return NaN;
  if (head === 0) return sign * 0;

  const exponent = written + (digitsBeforePoint < 0 ? 0 : digitsBeforePoint - digits);
  if (Math.abs(exponent) < POWERS_OF_TEN.length && tailDigits <= 15) {
    const value = roundScaled(head, tail, tailDigits, exponent);
    if (!Number.isNaN(value)) return sign * value;
  }
  if (end - start > LONGEST_NUMBER) return NaN;
  let text = '';
  for (at = start; at < end; at++) text += String.fromCharCode(bytes[at]);
  return Number(text);
}

function parseExponent(bytes: Uint8Array, start: number, end: number): number {
  const sign = bytes[start + 1] === MINUS ? -1 : 1;
  let at = sign < 0 || bytes[start + 1] === PLUS ? start + 2 : start + 1;
  if ((bytes[start] | 0x20) !== LOWER_E || at >= end) return NaN;
  let exponent = 0;
  for (; at < end; at++) {
    const digit = bytes[at] - ZERO;
    if (digit < 0 || digit > 9) return NaN;
    exponent = 10 * exponent + digit;
  }
  return sign * exponent;
}

/**
 * (head · 10^tailDigits + tail) · 10^exponent, worked in twice a double's precision. NaN if that
 * lies too near the middle between two doubles to say which is nearer.
 */
function roundScaled(head: number, tail: number, tailDigits: number, exponent: number): number {
  const power = POWERS_OF_TEN[Math.abs(exponent)];
  if (tailDigits === 0) return exponent < 0 ? head / power : head * power;

  const shifted = head * POWERS_OF_TEN[tailDigits];
  const high = shifted + tail;
  const low = tail - (high - shifted) + productError(head, POWERS_OF_TEN[tailDigits]);
  const estimate = exponent < 0 ? high / power : high * power;
  const correction =
    exponent < 0
      ? (high - estimate * power - productError(estimate, power) + low) / power
      : productError(high, power) + low * power;
  const value = estimate + correction * (1 - 1e-9);
  return value === estimate + correction * (1 + 1e-9) ? value : NaN;
}

/** Exactly what rounding takes from a · b, by Dekker's product. */
function productError(a: number, b: number): number {
  const aHigh = upperHalf(a);
  const bHigh = upperHalf(b);
  const aLow = a - aHigh;
  const bLow = b - bHigh;
  return aHigh * bHigh - a * b + aHigh * bLow + aLow * bHigh + aLow * bLow;
}

function upperHalf(x: number): number {
  const scaled = (2 ** 27 + 1) * x;
  return scaled - (scaled - x);
}
