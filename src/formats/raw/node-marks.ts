import { NumberedKinds } from './numbered-kinds.js';
import { POINT, type RawMesh } from './raw-mesh.js';

/** Makes a group of points of each number but 0 in `marks`, which holds one for each node. */
export function addNodeMarks(raw: RawMesh, marks: Float64Array): void {
  const kinds = new NumberedKinds(raw, true);
  const tags = raw.nodeTags.view();
  marks.forEach((mark, node): void => {
    if (mark !== 0) raw.addElement(tags[node], kinds.of(POINT, 1, mark), tags, node);
  });
}
