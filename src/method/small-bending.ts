import { Coefficient } from '../backend/constants.js';
import type { CellOperator } from '../fem/cell-operator.js';
import { strideOf } from '../fem/form.js';

/**
 * Whether the membrane term outweighs all else on every triangle, with ε below `ratio` times the cells'
 * heights. The matrix is then nearly a graph Laplacian on the vertices, beside a diagonal on the edges.
 */
export function isBendingBelow(
  ratio: number,
  { space, form, boundaryTerm }: CellOperator,
): boolean {
  const { dimension, vertices, cells } = space.mesh.topology;
  if (dimension === 3 || strideOf(form) > 0) return false;
  const membrane = form[Coefficient.Membrane];
  // Nitsche's default penalty gives entries of about 20 (ε / h)².
  const largest = 50 * ratio * ratio * membrane;
  if (boundaryTerm?.matrix.values.some((entry): boolean => Math.abs(entry) > largest)) return false;
  const leastSquare = form[Coefficient.C11] / (membrane * ratio * ratio);
  for (let at = 0; at < cells.length; at += 3) {
    const first = 2 * cells[at];
    const ax = vertices[2 * cells[at + 1]] - vertices[first];
    const ay = vertices[2 * cells[at + 1] + 1] - vertices[first + 1];
    const bx = vertices[2 * cells[at + 2]] - vertices[first];
    const by = vertices[2 * cells[at + 2] + 1] - vertices[first + 1];
    const determinant = ax * by - ay * bx;
    const longest = Math.max(ax * ax + ay * ay, bx * bx + by * by, (ax - bx) ** 2 + (ay - by) ** 2);
    if (!(determinant * determinant > leastSquare * longest)) return false;
  }
  return true;
}
