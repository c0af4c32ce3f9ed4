import { Inflate } from 'fflate';

/** Deflate expands at most about 1000 times, so a block that overruns is stopped within 8 MB. */
const SLICE_BYTES = 2 ** 13;
/** Twice the longest stored block, which is the most that a sound stream takes without output. */
const LONGEST_SILENCE = 2 ** 17;

/**
 * The content of a zlib block in parts, or undefined unless it is intact and has exactly `length`
 * bytes. Memory follows what the block really holds.
 */
export function inflateBlock(block: Uint8Array, length: number): Uint8Array[] | undefined {
  if (block.length < 6 || (block[0] & 0x0f) !== 8) return undefined;
  const stream = block.subarray(2, -4);
  const parts: Uint8Array[] = [];
  let [total, silence] = [0, 0];
  const inflater = new Inflate((part): void => {
    parts.push(part);
    total += part.length;
    silence = part.length > 0 ? 0 : silence + SLICE_BYTES;
  });
  try {
    for (let at = 0; at < stream.length; at += SLICE_BYTES) {
      inflater.push(stream.subarray(at, at + SLICE_BYTES), at + SLICE_BYTES >= stream.length);
      if (total > length || silence > LONGEST_SILENCE) return undefined;
    }
  } catch {
    return undefined;
  }
  const stated = block.subarray(-4).reduce((sum, byte): number => 256 * sum + byte, 0);
  return total === length && adler32(parts) === stated ? parts : undefined;
}

/** The library skips zlib's checksum, without which a damaged byte could move a point unseen. */
function adler32(parts: readonly Uint8Array[]): number {
  let [low, high] = [1, 0];
  for (const part of parts) {
    for (let at = 0; at < part.length;) {
      // Few enough bytes for the sums to stay within 31 bits.
      for (const end = Math.min(at + 2048, part.length); at < end; at++) high += low += part[at];
      low %= 65521;
      high %= 65521;
    }
  }
  return high * 65536 + low;
}
