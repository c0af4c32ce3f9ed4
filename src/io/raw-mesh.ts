import { NumberList } from './number-list.js';

export interface Shape {
  readonly name: string;
  readonly dimension: number;
  readonly corners: number;
}

export const POINT: Shape = { name: 'point', dimension: 0, corners: 1 };
export const LINE: Shape = { name: 'line', dimension: 1, corners: 2 };
export const TRIANGLE: Shape = { name: 'triangle', dimension: 2, corners: 3 };
export const QUADRILATERAL: Shape = { name: 'quadrilateral', dimension: 2, corners: 4 };
export const TETRAHEDRON: Shape = { name: 'tetrahedron', dimension: 3, corners: 4 };
export const PYRAMID: Shape = { name: 'pyramid', dimension: 3, corners: 5 };
export const PRISM: Shape = { name: 'prism', dimension: 3, corners: 6 };
export const HEXAHEDRON: Shape = { name: 'hexahedron', dimension: 3, corners: 8 };

/** A file may name a group after it has listed the members, so the name can change. */
export interface RawGroup {
  name: string;
}

/** What many elements have in common. */
export interface ElementKind {
  readonly shape: Shape;
  /** More than the shape's corners in an element of higher order. */
  readonly nodeCount: number;
  readonly groups: readonly RawGroup[];
}

/** Nodes and elements as a file lists them, under the file's own tags. Every format fills one. */
export class RawMesh {
  readonly nodeTags = new NumberList();
  /** x, y and z for each node. */
  readonly coordinates = new NumberList();
  readonly kinds: ElementKind[] = [];
  readonly elementTags = new NumberList();
  /** An index into `kinds` for each element. */
  readonly elementKinds = new NumberList();
  /** The node tags of each element's corners, one element after another. */
  readonly cornerTags = new NumberList();
  readonly warnings: string[] = [];

  /** `source` is how messages speak of the file. */
  constructor(readonly source: string) {}

  addKind(kind: ElementKind): number {
    return this.kinds.push(kind) - 1;
  }
}

/** Calls `visit` in file order, with the position of each element's first corner in `cornerTags`. */
export function forEachElement(
  raw: RawMesh,
  visit: (kind: ElementKind, firstCorner: number, element: number) => void,
): void {
  const kinds = raw.elementKinds.view();
  for (let element = 0, firstCorner = 0; element < kinds.length; element++) {
    const kind = raw.kinds[kinds[element]];
    visit(kind, firstCorner, element);
    firstCorner += kind.shape.corners;
  }
}
