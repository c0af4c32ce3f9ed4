import { invalidMesh } from '../../mesh/mesh.js';
import { TupleTable } from '../../mesh/tuple-table.js';
import { forEachRun, type RawMesh } from './raw-mesh.js';

/** `cornerTags`, with each tag replaced by its node's position in the file. */
export function resolveCorners(raw: RawMesh): Int32Array {
  const nodeOf = indexNodes(raw);
  const tags = raw.cornerTags.view();
  const nodes = new Int32Array(tags.length);
  forEachRun(raw, 'all', ({ kind, firstElement, start, end }): void => {
    for (let i = start; i < end; i++) {
      nodes[i] = nodeOf(tags[i]);
      if (nodes[i] >= 0) continue;
      const element = firstElement + Math.floor((i - start) / kind.shape.corners);
      throw invalidMesh(
        raw,
        `${raw.describeElement(element)} uses ${raw.nameNode(tags[i])}, which is missing from the list of nodes.`,
      );
    }
  });
  return nodes;
}

/** A function from a tag to its node, or to −1. */
export function indexNodes(raw: RawMesh): (tag: number) => number {
  return indexTags(raw.nodeTags.view(), (node): Error =>
    invalidMesh(raw, `${raw.describeNode(node)} is defined twice. Give each node its own tag.`),
  );
}

/** A function from a tag to its position in `tags`, or to −1. */
export function indexTags(
  tags: Float64Array,
  repeatedAt: (position: number) => Error,
): (tag: number) => number {
  // Small tags, the usual case, index an array. The rest are hashed by their two halves.
  const small = new Int32Array(2 * tags.length + 1).fill(-1);
  const large = new TupleTable();
  const largePositions: number[] = [];
  const isSmall = (tag: number): boolean => tag >= 0 && tag < small.length;
  const positionOf = (tag: number): number => {
    if (isSmall(tag)) return small[tag];
    const index = large.find(tag | 0, Math.floor(tag / 2 ** 32), 0);
    return index < 0 ? -1 : largePositions[index];
  };
  for (let position = 0; position < tags.length; position++) {
    const tag = tags[position];
    if (positionOf(tag) >= 0) throw repeatedAt(position);
    if (isSmall(tag)) small[tag] = position;
    else largePositions[large.add(tag | 0, Math.floor(tag / 2 ** 32), 0)] = position;
  }
  return positionOf;
}
