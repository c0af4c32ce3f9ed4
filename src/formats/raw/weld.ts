import { TupleTable } from '../../mesh/tuple-table.js';
import { forEachRun, type RawMesh } from './raw-mesh.js';

/** Rewrites `corners` so that nodes at one place become one, where the file's format calls for it. */
export function weldNodes(raw: RawMesh, corners: Int32Array, dimension: number): void {
  const { welding } = raw;
  if (welding === 'never') return;
  if (welding === 'if-unshared' && !hasOnlyLoneCells(raw, corners, dimension)) return;
  const merged = mergeIdenticalNodes(raw, corners);
  if (merged > 0 && welding !== 'always') {
    const cause = welding === 'pieces' ? 'has several pieces' : 'gives each cell its own nodes';
    raw.warnings.push(
      `${raw.source} ${cause}. Nodes at the same place were joined (${merged}), which closes any slit.`,
    );
  }
  if (hasOnlyLoneCells(raw, corners, dimension)) {
    raw.warnings.push(
      `${raw.source} has no two cells that share a node, so each is clamped all round. If they should be joined, merge their nodes.`,
    );
  }
}

/** Whether there are several cells and no node belongs to two of them. */
function hasOnlyLoneCells(raw: RawMesh, corners: Int32Array, dimension: number): boolean {
  const isUsed = new Uint8Array(raw.nodeTags.length);
  let cells = 0;
  let shared = 0;
  forEachRun(raw, dimension, ({ count, start, end }): void => {
    cells += count;
    for (let i = start; i < end && shared === 0; i++) shared += isUsed[corners[i]]++;
  });
  return cells > 1 && shared === 0;
}

/** Keeps the node that elements use first at each place, and returns how many others there were. */
function mergeIdenticalNodes(raw: RawMesh, corners: Int32Array): number {
  const coordinates = raw.coordinates.view();
  const point = new Float64Array(3);
  const words = new Int32Array(point.buffer);
  // A point has six words, and a table takes three at a time.
  const halves = new TupleTable();
  const places = new TupleTable();
  const nodeAtPlace = new Int32Array(raw.nodeTags.length);
  const keptFor = new Int32Array(raw.nodeTags.length).fill(-1);
  let merged = 0;
  for (let i = 0; i < corners.length; i++) {
    const node = corners[i];
    if (keptFor[node] < 0) {
      // Adding zero turns −0 into 0.
      for (let k = 0; k < 3; k++) point[k] = coordinates[3 * node + k] + 0;
      const known = places.count;
      const place = places.add(
        halves.add(words[0], scramble(words[1]), words[2]),
        halves.add(words[4], scramble(words[3]), scramble(words[5])),
        0,
      );
      if (place === known) nodeAtPlace[place] = node;
      else merged++;
      keptFor[node] = nodeAtPlace[place];
    }
    corners[i] = keptFor[node];
  }
  return merged;
}

/** One to one. Round numbers differ only in their high bits, which the table's hash mixes least. */
function scramble(word: number): number {
  return word ^ (word >>> 16);
}
