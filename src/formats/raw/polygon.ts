import { LINE, POINT, QUADRILATERAL, TRIANGLE, type Shape } from './raw-mesh.js';

/** The shape of a face that is known only by its number of corners. */
export function polygonShape(corners: number): Shape | undefined {
  return corners === 3 ? TRIANGLE : [POINT, LINE, TRIANGLE, QUADRILATERAL][corners - 1];
}

export function whyNoPolygon(element: string, corners: number): string {
  return (
    `${element} has ${corners} corners, and only triangles and quadrilaterals are read. ` +
    'Triangulate the faces before saving.'
  );
}
