// The deflection w is positive along a positive load, which acts on the top surface.

import type { Form } from '../../fem/assembly.js';
import { HESSIAN, type Jet } from '../../fem/cell-polynomial.js';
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

/** D [(1 − ν)(∇²u, ∇²v) + ν (Δu, Δv)] + T (∇u, ∇v) */
export function formOf({ rigidity, poissonRatio, tension }: Material): Form {
  return {
    bending: rigidity * (1 - poissonRatio),
    laplacian: rigidity * poissonRatio,
    membrane: tension,
  };
}

/** For each unit of length, and positive where the plate sags. */
export function momentsOf({ rigidity, poissonRatio }: Material, jet: Jet): Tensor {
  return {
    xx: -rigidity * (jet[HESSIAN] + poissonRatio * jet[HESSIAN + 1]),
    yy: -rigidity * (jet[HESSIAN + 1] + poissonRatio * jet[HESSIAN]),
    xy: -rigidity * (1 - poissonRatio) * jet[HESSIAN + 3],
  };
}

/** prestress ∓ 6 M / t² */
export function stressesOf({ thickness, prestress }: Material, { xx, yy, xy }: Tensor): Stresses {
  const factor = 6 / thickness ** 2;
  const top = { xx: prestress - factor * xx, yy: prestress - factor * yy, xy: -factor * xy };
  const bottom = { xx: prestress + factor * xx, yy: prestress + factor * yy, xy: factor * xy };
  return { top, bottom, vonMises: Math.max(vonMises(top), vonMises(bottom)) };
}

function vonMises({ xx, yy, xy }: Tensor): number {
  return Math.hypot((xx + yy) / 2, (Math.sqrt(3) / 2) * (xx - yy), Math.sqrt(3) * xy);
}
