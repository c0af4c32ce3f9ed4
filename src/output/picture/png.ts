import { zlibSync } from 'fflate';
import { Sink } from '../../formats/bytes/sink.js';
import { Canvas } from './canvas.js';
import { letterStrokes } from './font.js';
import { INK, type Scene } from './scene.js';

const SIGNATURE = [0x89, 0x50, 0x4e, 0x47, 0x0d, 0x0a, 0x1a, 0x0a];
/** 8 bits each of red, green and blue; deflate; adaptive filtering; no interlacing. */
const PIXEL_FORMAT = [8, 2, 0, 0, 0];

export function encodePng({ width, height, shapes }: Scene): Uint8Array {
  const canvas = new Canvas(width, height);
  for (const shape of shapes) {
    if (shape.kind === 'area') canvas.fill(shape.loops, shape.colour);
    else if (shape.kind === 'lines') canvas.stroke(shape.lines, shape.colour, shape.width);
    else canvas.stroke(letterStrokes(shape), INK, shape.size / 11);
  }
  // Each row begins with its filter, which is none.
  const rows = new Uint8Array(height * (1 + 3 * width));
  for (let y = 0; y < height; y++)
    rows.set(canvas.pixels.subarray(3 * width * y, 3 * width * (y + 1)), y * (1 + 3 * width) + 1);
  return new Sink()
    .add(
      Uint8Array.from(SIGNATURE),
      ...chunk('IHDR', Uint8Array.of(...bigEndian(width), ...bigEndian(height), ...PIXEL_FORMAT)),
      ...chunk('IDAT', zlibSync(rows)),
      ...chunk('IEND', new Uint8Array()),
    )
    .bytes();
}

function chunk(type: string, data: Uint8Array): Uint8Array[] {
  const body = new Sink().add(type, data).bytes();
  return [bigEndian(data.length), body, bigEndian(crc32(body))];
}

function bigEndian(value: number): Uint8Array {
  return Uint8Array.of(value >>> 24, value >>> 16, value >>> 8, value);
}

function crc32(bytes: Uint8Array): number {
  let crc = -1;
  for (let i = 0; i < bytes.length; i++) {
    crc ^= bytes[i];
    for (let bit = 0; bit < 8; bit++) crc = (crc >>> 1) ^ (crc & 1 ? 0xedb88320 : 0);
  }
  return ~crc;
}
