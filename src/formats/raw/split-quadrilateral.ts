import { squaredDistance } from '../../mesh/simplex.js';

/**
 * The six corners of the two best-shaped triangles that tile a quadrilateral, convex or not.
 * Undefined if it is twisted or has no area.
 */
export function splitQuadrilateral(
  vertices: Float64Array,
  corners: readonly number[],
): number[] | undefined {
  // Starting from the lowest vertex splits two copies of one quadrilateral alike.
  const start = corners.indexOf(Math.min(...corners));
  const [a, b, c, d] = corners.map((_, i): number => corners[(start + i) % 4]);
  const alongAC = worseOf(signedQuality(vertices, a, b, c), signedQuality(vertices, a, c, d));
  const alongBD = worseOf(signedQuality(vertices, a, b, d), signedQuality(vertices, b, c, d));
  if (alongBD > alongAC * (1 + 1e-6)) return [a, b, d, b, c, d];
  return alongAC > 0 ? [a, b, c, a, c, d] : undefined;
}

/** Zero if the triangles wind opposite ways, as they do when the diagonal runs outside. */
function worseOf(first: number, second: number): number {
  return first * second > 0 ? Math.min(Math.abs(first), Math.abs(second)) : 0;
}

/** Signed area over the sum of the squared sides, up to a factor. */
function signedQuality(p: Float64Array, a: number, b: number, c: number): number {
  const area =
    (p[2 * b] - p[2 * a]) * (p[2 * c + 1] - p[2 * a + 1]) -
    (p[2 * b + 1] - p[2 * a + 1]) * (p[2 * c] - p[2 * a]);
  return (
    area / (squaredDistance(p, 2, a, b) + squaredDistance(p, 2, b, c) + squaredDistance(p, 2, c, a))
  );
}
