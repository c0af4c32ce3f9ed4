// Quadratic B-splines on a Cartesian grid. Along an axis, patch c carries the splines c, c + 1 and c + 2.

import { cubeOffsets } from './lattice.js';

/** A part of a form: weight (∂^left u, ∂^right v), with the order of the derivative along each axis. */
export interface FormTerm {
  readonly weight: number;
  readonly left: readonly number[];
  readonly right: readonly number[];
}

/** The three splines at the place t in a patch of size 1, then their first and second derivatives. */
export function splinesAt(t: number): number[][] {
  const [first, last] = [(1 - t) * (0.5 * (1 - t)), t * (0.5 * t)];
  return [
    [first, 1 - (first + last), last],
    [t - 1, 1 - 2 * t, t],
    [1, -2, 1],
  ];
}

const GAUSS_RULE = [
  [0.5 - Math.sqrt(0.15), 5 / 18],
  [0.5, 8 / 18],
  [0.5 + Math.sqrt(0.15), 5 / 18],
];

/** The exact form on one patch, for its 3ᵈ splines. */
export function patchMatrix(
  dimension: number,
  terms: readonly FormTerm[],
  scale: number,
): Float64Array {
  const splines = cubeOffsets(dimension, 3);
  const samples = GAUSS_RULE.map(([t]): number[][] => splinesAt(t));
  const matrix = new Float64Array(splines.length ** 2);
  for (const { weight, left, right } of terms) {
    const integrals = left.map((m, axis): number[] =>
      cubeOffsets(2, 3).map(
        ([i, j]): number =>
          samples.reduce(
            (sum, at, q): number => sum + GAUSS_RULE[q][1] * (at[m][i] * at[right[axis]][j]),
            0,
          ) *
          scale ** (m + right[axis] - 1),
      ),
    );
    for (let i = 0, at = 0; i < splines.length; i++) {
      for (let j = 0; j < splines.length; j++, at++) {
        let product = weight;
        for (let axis = 0; axis < dimension; axis++)
          product *= integrals[axis][splines[i][axis] + 3 * splines[j][axis]];
        matrix[at] += product;
      }
    }
  }
  return matrix;
}

/** The row of a spline whose patches all have this matrix, for its 5ᵈ neighbours. */
export function stencilOf(dimension: number, matrix: Float64Array): Float64Array {
  const places = cubeOffsets(dimension, 3).map(([x, y, z]): number => x + 5 * y + 25 * z);
  const stencil = new Float64Array(5 ** dimension);
  places.forEach((own, i): void =>
    places.forEach((other, j): void => {
      stencil[(stencil.length >> 1) + other - own] += matrix[places.length * i + j];
    }),
  );
  return stencil;
}
