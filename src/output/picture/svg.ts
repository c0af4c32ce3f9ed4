import { escapeXml } from '../escape.js';
import { Sink } from '../../formats/bytes/sink.js';
import { INK, type Polyline, type Scene, type Shape } from './scene.js';

export function encodeSvg({ width, height, title, shapes }: Scene): Uint8Array {
  const sink = new Sink().add(
    '<?xml version="1.0" encoding="UTF-8"?>\n',
    `<svg xmlns="http://www.w3.org/2000/svg" width="${width}" height="${height}" viewBox="0 0 ${width} ${height}" role="img" font-family="Helvetica, Arial, sans-serif" stroke-linejoin="round" stroke-linecap="round">\n`,
    `<title>${escapeXml(title)}</title>\n<rect width="${width}" height="${height}" fill="#ffffff"/>\n`,
  );
  for (const shape of shapes) sink.add(element(shape), '\n');
  return sink.add('</svg>\n').bytes();
}

function element(shape: Shape): string {
  if (shape.kind === 'area')
    return `<path fill="${shape.colour}" fill-rule="evenodd" d="${shape.loops.map(pathData).join('')}"/>`;
  if (shape.kind === 'lines') {
    const title = shape.title === undefined ? '' : `<title>${escapeXml(shape.title)}</title>`;
    return `<path fill="none" stroke="${shape.colour}" stroke-width="${shape.width}" d="${shape.lines.map(pathData).join('')}">${title}</path>`;
  }
  const { text, x, y, size, anchor } = shape;
  return `<text x="${rounded(x)}" y="${rounded(y + 0.36 * size)}" font-size="${size}" text-anchor="${anchor}" fill="${INK}">${escapeXml(text)}</text>`;
}

function pathData(line: Polyline): string {
  return `M${line.map(rounded).join(' ')}`;
}

function rounded(pixels: number): number {
  return Math.round(10 * pixels) / 10;
}
