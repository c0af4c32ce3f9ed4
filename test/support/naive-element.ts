// The elements from their definitions: each basis comes from inverting its unknowns on monomials.

import { dot, range, solveDense, sum } from './numbers.js';

const minus = (a: number[], b: number[]) => a.map((x, k) => x - b[k]);
const cross = (a: number[], b: number[]) =>
  [0, 1, 2].map((k) => a[(k + 1) % 3] * b[(k + 2) % 3] - a[(k + 2) % 3] * b[(k + 1) % 3]);
export const combination = (points: number[][], weights: readonly number[]) =>
  points[0].map((_, k) => sum(points.map((p, i) => weights[i] * p[k])));
export const centre = (points: number[][]) =>
  combination(
    points,
    points.map(() => 1 / points.length),
  );

export function simplexVolume([origin, ...others]: number[][]) {
  const [a, b, c] = others.map((p) => minus(p, origin));
  return c ? Math.abs(dot(cross(a, b), c)) / 6 : Math.abs(a[0] * b[1] - a[1] * b[0]) / 2;
}

/** The normal that a facet's ascending vertices fix, times the facet's size. */
function facetNormal([a, b, c]: number[][]) {
  return c ? cross(minus(b, a), minus(c, a)).map((x) => x / 2) : [b[1] - a[1], a[0] - b[0]];
}

export interface Smooth {
  value(p: number[]): number;
  gradient(p: number[]): number[];
}

/** The Morley-Wang-Xu unknown of a face, exact on cubics for a ridge and on quadratics for a facet. */
export function mwxUnknown(face: number[][], v: Smooth) {
  if (face.length === face[0].length) return dot(v.gradient(centre(face)), facetNormal(face));
  if (face.length === 1) return v.value(face[0]);
  const t = 0.5 - Math.sqrt(3) / 6;
  return (v.value(combination(face, [t, 1 - t])) + v.value(combination(face, [1 - t, t]))) / 2;
}

export const lagrangeUnknown = (face: number[][], v: Smooth) => v.value(centre(face));

/** c + g·(p − origin) + (p − origin)ᵀ H (p − origin) / 2, from its coefficients in that order. */
function polynomial(origin: number[], coefficients: number[]) {
  const axes = range(origin.length);
  const hessian = axes.map(() => axes.map(() => 0));
  let at = 1 + axes.length;
  for (const i of axes)
    for (const j of range(i + 1)) hessian[i][j] = hessian[j][i] = coefficients[at++] ?? 0;
  const slope = coefficients.slice(1, 1 + axes.length);
  const gradient = (p: number[]) => axes.map((i) => slope[i] + dot(hessian[i], minus(p, origin)));
  const value = (p: number[]) =>
    coefficients[0] + (dot(slope, minus(p, origin)) + dot(gradient(p), minus(p, origin))) / 2;
  return { value, gradient, hessian };
}

/** The polynomials dual to the unknowns on `faces`, each face a list of points. */
export function dualBasis(faces: number[][][], unknown: typeof mwxUnknown) {
  const unit = (k: number) => faces.map((_, i) => Number(i === k));
  const origin = faces[0][0];
  const matrix = faces.map((face) =>
    faces.map((_, k) => unknown(face, polynomial(origin, unit(k)))),
  );
  return faces.map((_, a) => polynomial(origin, solveDense(matrix, unit(a))));
}

export const pointsOf = ({ dimension: d, vertices }, indices): number[][] =>
  Array.from(indices, (v: number) => Array.from(vertices.subarray(v * d, (v + 1) * d)));

/** A cell's corners, and the points of its faces from each family in turn. */
export function cellFaces(topology, families, cell: number) {
  const corners = topology.dimension + 1;
  const faces = families.flatMap(({ ofCell, perCell, vertices, size }) =>
    Array.from(ofCell.subarray(cell * perCell, (cell + 1) * perCell), (face: number) =>
      pointsOf(topology, vertices.subarray(face * size, (face + 1) * size)),
    ),
  );
  return {
    corners: pointsOf(topology, topology.cells.subarray(cell * corners, (cell + 1) * corners)),
    faces,
  };
}
