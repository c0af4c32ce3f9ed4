import { readFileSync } from 'node:fs';
import { createMesh, readMesh, refineMesh, unitCube, unitSquare } from '../../src/index.js';
import { seededRandom } from './numbers.js';

export const fixturePath = (name: string) => new URL(`../fixtures/${name}`, import.meta.url);

export const referenceRows = (name: string) =>
  JSON.parse(readFileSync(fixturePath(`reference/${name}.json`), 'utf8'));

/** `square:N`, `cube:N`, or a fixture such as `disk` or `meshes/disk.msh`. */
export function namedMesh(name: string, refinements = 0) {
  const [shape, n] = name.split(':');
  const path = name.endsWith('.msh') ? name : `meshes/${name}.msh`;
  const mesh = n
    ? (shape === 'square' ? unitSquare : unitCube)(Number(n))
    : readMesh(readFileSync(fixturePath(path)));
  return refineMesh(mesh, refinements);
}

export function rowsOf(flat: ArrayLike<number>, width: number): number[][] {
  return Array.from({ length: flat.length / width }, (_, i) =>
    Array.from({ length: width }, (_, k) => flat[i * width + k]),
  );
}

export function mapVertices(mesh, move: (point: number[]) => number[]) {
  const { dimension, vertices, cells } = mesh;
  return createMesh({ dimension, vertices: rowsOf(vertices, dimension).map(move), cells });
}

/** A generated mesh in which no two cells are alike. */
export function jittered(name: string) {
  const random = seededRandom(7);
  const n = Number(name.split(':')[1]);
  return mapVertices(namedMesh(name), (point) => point.map((x) => x + (0.15 * random()) / n));
}
