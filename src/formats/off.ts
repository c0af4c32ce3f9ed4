import { NumberedKinds } from './raw/numbered-kinds.js';
import { polygonShape, whyNoPolygon } from './raw/polygon.js';
import type { RawMesh } from './raw/raw-mesh.js';
import type { Scanner } from './bytes/scanner.js';

/** The letters add texture coordinates, colours, normals or dimensions. A count may follow at once. */
const HEADER = /^((?:ST)?C?N?)(4?n?)OFF(\d*)$/i;

export function isOff(scanner: Scanner): boolean {
  return HEADER.test(scanner.withComments().word());
}

export function readOff(scanner: Scanner, raw: RawMesh): void {
  const [, extras, dimensions, joinedCount] = HEADER.exec(scanner.withComments().word()) ?? [];
  scanner.position -= joinedCount.length;
  if (dimensions || scanner.accept('binary')) {
    throw scanner.error('only text OFF with three coordinates is read. Save it as plain OFF.');
  }
  raw.welding = 'if-unshared';
  raw.nameNode = (tag): string => `vertex ${tag}`;
  raw.nameElement = (tag): string => `face ${tag}`;

  scanner.beginRecord();
  const vertexCount = scanner.count('vertices', 3);
  const faceCount = scanner.count('faces', 2);
  if (!scanner.atLineEnd()) scanner.integer('the number of edges');
  scanner.endRecord();
  for (let vertex = 0; vertex < vertexCount; vertex++) {
    scanner.beginRecord();
    raw.nodeTags.push(vertex);
    for (let k = 0; k < 3; k++) raw.coordinates.push(scanner.real('a coordinate'));
    if (extras) scanner.restOfLine();
    scanner.endRecord();
  }
  readFaces(scanner, raw, faceCount);
  scanner.expectEnd(`${faceCount} faces`);
}

function readFaces(scanner: Scanner, raw: RawMesh, count: number): void {
  const kinds = new NumberedKinds(raw);
  const corners = new Float64Array(4);
  for (let face = 0; face < count; face++) {
    scanner.beginRecord();
    const size = scanner.integer('the number of corners');
    const shape = polygonShape(size);
    if (!shape) throw scanner.error(whyNoPolygon(`face ${face}`, size));
    for (let i = 0; i < size; i++) corners[i] = scanner.integer('a vertex index');
    for (let i = 0; i < 4 && !scanner.atLineEnd(); i++) scanner.real('a colour');
    scanner.endRecord();
    raw.addElement(face, kinds.of(shape, size, undefined), corners);
  }
}
