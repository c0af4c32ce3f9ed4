import { readFileSync, readdirSync } from 'node:fs';
import { MwxError } from '../../src/errors.js';
import { readMesh } from '../../src/formats/read-mesh.js';
import type { Mesh } from '../../src/mesh/mesh.js';

const MESHES = new URL('../fixtures/meshes/', import.meta.url);

export function fixtureBytes(path: string): Buffer {
  return readFileSync(new URL(path, MESHES));
}

export function readFixture(path: string): Mesh {
  return readMesh(fixtureBytes(path), { name: path });
}

export function fixturesIn(folder: string): string[] {
  return readdirSync(new URL(folder, MESHES)).map((name) => `${folder}/${name}`);
}

/** A version 2.2 file. A node is "tag x y z", and an element "tag type physical node…". */
export function gmsh22(nodes: string[], elements: string[], names: string[] = []): string {
  const section = (name: string, lines: string[]): string =>
    [`$${name}`, lines.length, ...lines, `$End${name}\n`].join('\n');
  const tagged = elements.map((line) => line.replace(/^(\S+ \S+) (\S+)/, '$1 2 $2 1'));
  return (
    '$MeshFormat\n2.2 0 8\n$EndMeshFormat\n' +
    section('Nodes', nodes) +
    section('Elements', tagged) +
    section('PhysicalNames', names)
  );
}

export const SQUARE_NODES = ['1 0 0 0', '2 1 0 0', '3 1 1 0', '4 0 1 0'];
export const SQUARE_CELLS = ['1 2 1 1 2 3', '2 2 1 1 3 4'];
export const SQUARE = gmsh22(SQUARE_NODES, SQUARE_CELLS);

/** The message with which a file is refused as an invalid mesh. */
export function refusal(data: Uint8Array | string, name?: string, siblings?): string {
  try {
    readMesh(data, { name, siblings });
  } catch (error) {
    if (error instanceof MwxError && error.code === 'invalid-mesh') return error.message;
    throw error;
  }
  throw new Error('The file was read.');
}

/** Simplices by their coordinates, in a form that no renumbering changes. */
export function shapes(mesh: Mesh, indices = mesh.cells, corners = mesh.dimension + 1): string[] {
  const d = mesh.dimension;
  const point = (v: number): string =>
    Array.from(mesh.vertices.subarray(v * d, (v + 1) * d), (x) => Math.round(x * 1e9)).join();
  return Array.from({ length: indices.length / corners }, (_, i) =>
    Array.from(indices.subarray(i * corners, (i + 1) * corners), point)
      .sort()
      .join(' '),
  ).sort();
}

export function groupShapes(mesh: Mesh): Record<string, string[]> {
  return Object.fromEntries(
    mesh.groups.map((group) => [group.name, shapes(mesh, group.elements, group.dimension + 1)]),
  );
}

/** Like `shapes`, but legible: "0,0 1,0" is an edge. */
export function outlines(mesh: Mesh, indices = mesh.cells, corners = mesh.dimension + 1): string[] {
  return shapes(mesh, indices, corners).map((text) =>
    text.replace(/-?\d+/g, (x) => `${Number(x) / 1e9}`),
  );
}

export function groupOutlines(mesh: Mesh): Record<string, string[]> {
  return Object.fromEntries(
    mesh.groups.map((group) => [group.name, outlines(mesh, group.elements, group.dimension + 1)]),
  );
}

/** The unit square, cut from (0, 0) to (1, 1). */
export const SQUARE_OUTLINES = ['0,0 0,1 1,1', '0,0 1,0 1,1'];

export function regionSizes(mesh: Mesh): Record<string, number> {
  return Object.fromEntries(mesh.regions.map(({ name, cells }) => [name, cells.length]));
}
