import { MwxError, formatPoint } from '../errors.js';
import type { Dimension } from '../mesh/mesh.js';

export function checkPoint(point: ArrayLike<number>, dimension: Dimension): void {
  if (point?.length !== dimension || !Array.from(point).every(Number.isFinite)) {
    throw new MwxError(
      'invalid-problem',
      `A point in a ${dimension}D mesh must have ${dimension} finite coordinates.`,
    );
  }
}

export function outsideMesh(point: ArrayLike<number>): MwxError {
  return new MwxError('outside-mesh', `The point ${formatPoint(point)} lies outside the mesh.`);
}
