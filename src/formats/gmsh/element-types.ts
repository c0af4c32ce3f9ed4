import {
  HEXAHEDRON,
  LINE,
  POINT,
  PRISM,
  PYRAMID,
  QUADRILATERAL,
  TETRAHEDRON,
  TRIANGLE,
  type ElementKind,
  type Shape,
} from '../raw/raw-mesh.js';
import type { Scanner } from '../bytes/scanner.js';

export type ElementType = Pick<ElementKind, 'shape' | 'nodeCount'>;

/** For each shape, the number of nodes in each of Gmsh's types. Corners always come first. */
// prettier-ignore
const NODE_COUNTS: readonly (readonly [Shape, Readonly<Record<number, number>>])[] = [
  [POINT, { 15: 1 }],
  [LINE, { 1: 2, 8: 3, 26: 4, 27: 5, 28: 6, 62: 7, 63: 8, 64: 9, 65: 10, 66: 11 }],
  [TRIANGLE, { 2: 3, 9: 6, 21: 10, 23: 15, 25: 21, 42: 28, 43: 36, 44: 45, 45: 55, 46: 66 }],
  [QUADRILATERAL, { 3: 4, 10: 9, 36: 16, 37: 25, 38: 36, 47: 49, 48: 64, 49: 81, 50: 100, 51: 121 }],
  [TETRAHEDRON, { 4: 4, 11: 10, 29: 20, 30: 35, 31: 56, 71: 84, 72: 120, 73: 165, 74: 220, 75: 286 }],
  // Incomplete elements, with nodes on their edges only.
  [TRIANGLE, { 20: 9, 22: 12, 24: 15, 52: 18, 53: 21, 54: 24, 55: 27, 56: 30 }],
  [QUADRILATERAL, { 16: 8, 39: 12, 40: 16, 41: 20, 57: 24, 58: 28, 59: 32, 60: 36, 61: 40 }],
  [TETRAHEDRON, { 137: 16, 32: 22, 33: 28, 79: 34, 80: 40, 81: 46, 82: 52, 83: 58 }],
  // Known only so that they can be refused by name.
  [HEXAHEDRON, { 5: 8, 17: 20, 12: 27, 92: 64, 93: 125 }],
  [PRISM, { 6: 6, 18: 15, 13: 18, 90: 40, 91: 75 }],
  [PYRAMID, { 7: 5, 19: 13, 14: 14, 118: 30, 119: 55 }],
];

export function elementType(type: number, scanner: Scanner): ElementType {
  for (const [shape, counts] of NODE_COUNTS) {
    if (type in counts) return { shape, nodeCount: counts[type] };
  }
  throw scanner.error(
    `the element type ${type} is not supported. Mesh with triangles or tetrahedra.`,
  );
}
