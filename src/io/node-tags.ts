import { invalidMesh } from '../mesh/mesh.js';
import { TupleTable } from '../mesh/tuple-table.js';
import { forEachElement, type RawMesh } from './raw-mesh.js';

/** `cornerTags`, with each tag replaced by its node's position in the file. */
export function resolveCorners(raw: RawMesh): Int32Array {
  const nodeOf = indexNodes(raw);
  const tags = raw.cornerTags.view();
  const nodes = new Int32Array(tags.length);
  forEachElement(raw, ({ shape }, first, element): void => {
    for (let i = first; i < first + shape.corners; i++) {
      nodes[i] = nodeOf(tags[i]);
      if (nodes[i] >= 0) continue;
      throw invalidMesh(
        raw,
        `element ${raw.elementTags.view()[element]} uses node ${tags[i]}, which is missing from the list of nodes.`,
      );
    }
  });
  return nodes;
}

/** A function from a tag to its node, or to −1. */
function indexNodes(raw: RawMesh): (tag: number) => number {
  const tags = raw.nodeTags.view();
  // Small tags, the usual case, index an array. The rest are hashed by their two halves.
  const small = new Int32Array(2 * tags.length + 1).fill(-1);
  const large = new TupleTable();
  const largeNodes: number[] = [];
  const isSmall = (tag: number): boolean => tag >= 0 && tag < small.length;
  const nodeOf = (tag: number): number => {
    if (isSmall(tag)) return small[tag];
    const index = large.find(tag | 0, Math.floor(tag / 2 ** 32), 0);
    return index < 0 ? -1 : largeNodes[index];
  };
  tags.forEach((tag, node): void => {
    if (nodeOf(tag) >= 0) {
      throw invalidMesh(raw, `node ${tag} is defined twice. Give each node its own tag.`);
    }
    if (isSmall(tag)) small[tag] = node;
    else largeNodes[large.add(tag | 0, Math.floor(tag / 2 ** 32), 0)] = node;
  });
  return nodeOf;
}
