import { checkKeys, quote } from '../errors.js';
import { INDEX_LABELS, invalidMesh, type Dimension, type Mesh } from './mesh.js';
import { validateMesh } from './validate.js';

/** Rows of numbers, one after another or each in its own array. */
export type NumberRows = ArrayLike<number> | ArrayLike<ArrayLike<number>>;

export interface MeshInput {
  readonly dimension: Dimension;
  /** `dimension` coordinates for each vertex. */
  readonly vertices: NumberRows;
  /** `dimension + 1` vertex indices for each cell, from 0, in either winding. */
  readonly cells: NumberRows;
}

/** Copies and checks a mesh. Its vertices keep their order, unused ones too. */
export function createMesh(input: MeshInput): Mesh {
  checkKeys(input, ['dimension', 'vertices', 'cells'], 'mesh field', 'invalid-mesh');
  const { dimension } = input;
  if (dimension !== 2 && dimension !== 3) {
    throw invalidMesh(INDEX_LABELS, `dimension must be 2 or 3, but is ${quote(dimension)}.`);
  }
  const vertices = flatten(input.vertices, dimension, 'vertices');
  const indices = flatten(input.cells, dimension + 1, 'cells');
  const cells = new Int32Array(indices);
  const wrong = indices.findIndex((index, i): boolean => index !== cells[i]);
  if (wrong >= 0) {
    const cell = Math.floor(wrong / (dimension + 1));
    throw invalidMesh(
      INDEX_LABELS,
      `cell ${cell} holds ${indices[wrong]}, which is not a vertex index.`,
    );
  }
  return validateMesh({ dimension, vertices, cells }, INDEX_LABELS);
}

function isList(value: unknown): value is ArrayLike<unknown> {
  return Array.isArray(value) || (ArrayBuffer.isView(value) && 'length' in value);
}

function flatten(rows: unknown, width: number, name: string): Float64Array {
  if (!isList(rows))
    throw invalidMesh(INDEX_LABELS, `${name} must be an array, but is ${quote(rows)}.`);
  const nested = isList(rows[0]);
  if (!nested && rows.length % width !== 0) {
    throw invalidMesh(
      INDEX_LABELS,
      `${name} holds ${rows.length} numbers, which is not a multiple of ${width}.`,
    );
  }
  const flat = new Float64Array(nested ? rows.length * width : rows.length);
  for (let i = 0; i < flat.length; i++) {
    const row = nested ? rows[Math.floor(i / width)] : rows;
    if (!isList(row) || (nested && row.length !== width)) {
      throw invalidMesh(
        INDEX_LABELS,
        `${name}[${Math.floor(i / width)}] must be an array of ${width} numbers.`,
      );
    }
    const value = row[nested ? i % width : i];
    if (typeof value !== 'number') {
      throw invalidMesh(INDEX_LABELS, `${name} holds ${quote(value)}, which is not a number.`);
    }
    flat[i] = value;
  }
  return flat;
}
