// Where the equation itself stops describing the plate.

import { CENTROID_RECORD, Centroid } from '../../backend/constants.js';
import { marked } from '../../mesh/marked.js';
import type { Topology } from '../../mesh/topology.js';
import { distanceBetween } from '../model/geometry.js';
import type { Held } from '../model/holding.js';
import { bendingDensity } from '../model/mechanics.js';
import type { Material } from '../model/problem.js';

/** A clamped disk without prestress reaches this at a deflection of a third of its thickness. */
const NOTABLE_STIFFENING = 0.05;
/** At this slope, w″ overstates the curvature by 6%. */
const STEEP = 0.2;
/** At this thickness over its span, shear adds about a fifth to a clamped plate's deflection. */
const THICK = 0.1;

export interface Strain {
  /** The form of the deflection with itself. */
  readonly energy: number;
  /** ∫|∇w|⁴ */
  readonly quartic: number;
  readonly steepest: number;
}

/**
 * A plate that cannot slide is stretched by its slope. To the linear energy, that adds about
 * E t / (4 (1 − ν)) ∫|∇w|⁴. For a round membrane this is the classical cubic term, and for a clamped
 * disk it gives 0.45 (w / t)², against the classical 0.49 to 0.55.
 */
export function nonlinearityWarnings(
  { energy, quartic, steepest }: Strain,
  { youngsModulus, thickness, poissonRatio }: Material,
  sag: number,
): string[] {
  const stiffening = (youngsModulus * thickness * quartic) / (4 * (1 - poissonRatio) * energy);
  const opening = `The deflection is too large for linear theory: it is ${rounded(Math.abs(sag) / thickness)} times the thickness`;
  if (stiffening > NOTABLE_STIFFENING) {
    const amount = stiffening < 1 ? `by about ${rounded(100 * stiffening)}%` : 'more than twofold';
    return [
      `${opening}. If the plate cannot slide or roll up without stretching, that stiffens it ${amount}, and it deflects less.`,
    ];
  }
  return steepest > STEEP ? [`${opening}, and the slope reaches ${rounded(steepest)}.`] : [];
}

/** The span is twice the way from the vertex that deflects most to the nearest support. */
export function thicknessWarnings(
  topology: Topology,
  held: Held,
  { thickness }: Material,
  deepest: number,
): string[] {
  const nearest = marked(held.points).reduce(
    (least, v): number => Math.min(least, distanceBetween(topology, v, deepest)),
    Infinity,
  );
  const span = Math.min(topology.box.size, 2 * nearest || Infinity);
  if (thickness <= THICK * span) return [];
  return [
    `The thickness ${thickness} is not small beside the plate's span ${rounded(span)}. Thin-plate theory leaves out shear, and understates the deflection. Check the units too.`,
  ];
}

export function measureStrain(centroids: Float64Array, material: Material): Strain {
  let energy = 0;
  let quartic = 0;
  let steepest = 0;
  for (let at = 0; at < centroids.length; at += CENTROID_RECORD) {
    const area = centroids[at + Centroid.Area];
    const square = centroids[at + Centroid.SlopeSquared];
    const bending = bendingDensity(
      material,
      centroids[at + Centroid.Xx],
      centroids[at + Centroid.Yy],
      centroids[at + Centroid.Xy],
    );
    energy += area * (bending + material.tension * square);
    quartic += area * square * square;
    steepest = Math.max(steepest, square);
  }
  // A rigid tilt has no energy, but only rounding. It is weighed as a gentle bend would be.
  return {
    energy: Math.max(energy, material.rigidity * steepest),
    quartic,
    steepest: Math.sqrt(steepest),
  };
}

export function rounded(value: number): number {
  return Number(value.toPrecision(2));
}
