import type { Scanner } from '../bytes/scanner.js';

const PADDING = 0x3d;

/** Hands out the next bytes of an array, and throws before it allocates more than the file holds. */
export type ByteSource = (length: number) => Uint8Array;

/** Padding may come in the middle, since some writers encode an array's header on its own. */
export function base64Source(scanner: Scanner, end: number): ByteSource {
  const { bytes } = scanner;
  const values = new Int8Array(256).fill(-1);
  const digits = 'ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/';
  for (let i = 0; i < digits.length; i++) values[digits.charCodeAt(i)] = i;
  const pending = { bits: 0, count: 0 };
  return (length): Uint8Array => {
    const tooShort = `the base64 text is too short for ${length} more bytes. The count is wrong or the file is truncated.`;
    if (length > end - scanner.position) throw scanner.error(tooShort);
    const decoded = new Uint8Array(length);
    let { bits, count } = pending;
    let at = scanner.position;
    let filled = 0;
    for (; filled < length && at < end; at++) {
      const value = values[bytes[at]];
      if (value >= 0) {
        bits = (bits << 6) | value;
        count += 6;
        if (count >= 8) decoded[filled++] = bits >> (count -= 8);
      } else if (bytes[at] === PADDING) count = 0;
      else if (bytes[at] > 0x20) break;
    }
    scanner.position = at;
    if (filled < length) throw at < end ? scanner.unexpected('base64') : scanner.error(tooShort);
    Object.assign(pending, { bits, count });
    return decoded;
  };
}
