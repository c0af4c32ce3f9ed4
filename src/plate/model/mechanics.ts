// The deflection w is positive along a positive load, which acts on the top surface.

import { cellForm, type CellForm } from '../../fem/form.js';
import type { Material } from './problem.js';

export interface Tensor {
  readonly xx: number;
  readonly yy: number;
  readonly xy: number;
}

/** On the two surfaces, with the prestress. */
export interface Stresses {
  readonly top: Tensor;
  readonly bottom: Tensor;
  /** The larger of the two surfaces'. */
  readonly vonMises: number;
}

/** D [(1 − ν)(∇²u, ∇²v) + ν (Δu, Δv)] + T (∇Iu, ∇Iv), with Iu the linear interpolant of the vertex values. */
export function formOf({ rigidity, poissonRatio, tension }: Material): CellForm {
  return cellForm({
    C11: rigidity,
    C22: rigidity,
    C12: rigidity * poissonRatio,
    C33: (rigidity * (1 - poissonRatio)) / 2,
    Nxx: tension,
    Nyy: tension,
  });
}

/** ε = √(D / T), which is infinite without tension. */
export function layerWidth({ rigidity, tension }: Material): number {
  return Math.sqrt(rigidity / tension);
}

/** From the second derivatives. They are for each unit of length, and positive where the plate sags. */
export function momentsOf(
  { rigidity, poissonRatio }: Material,
  xx: number,
  yy: number,
  xy: number,
): Tensor {
  return {
    xx: -rigidity * (xx + poissonRatio * yy),
    yy: -rigidity * (yy + poissonRatio * xx),
    xy: -rigidity * (1 - poissonRatio) * xy,
  };
}

/** The bending form's integrand, for a function with these second derivatives and itself. */
export function bendingDensity(
  { rigidity, poissonRatio }: Material,
  xx: number,
  yy: number,
  xy: number,
): number {
  return (
    rigidity * (xx * xx + yy * yy + 2 * poissonRatio * xx * yy + 2 * (1 - poissonRatio) * xy * xy)
  );
}

/** prestress ∓ 6 M / t² */
export function stressesOf({ thickness, prestress }: Material, { xx, yy, xy }: Tensor): Stresses {
  const factor = 6 / thickness ** 2;
  const top = { xx: prestress - factor * xx, yy: prestress - factor * yy, xy: -factor * xy };
  const bottom = { xx: prestress + factor * xx, yy: prestress + factor * yy, xy: factor * xy };
  return { top, bottom, vonMises: Math.max(vonMises(top), vonMises(bottom)) };
}

function vonMises({ xx, yy, xy }: Tensor): number {
  const square = xx * xx - xx * yy + yy * yy + 3 * xy * xy;
  // hypot is safe from overflow and underflow, but slow.
  return square > 1e-280 && square < Infinity
    ? Math.sqrt(square)
    : Math.hypot((xx + yy) / 2, (Math.sqrt(3) / 2) * (xx - yy), Math.sqrt(3) * xy);
}
