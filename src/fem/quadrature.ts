/** Every rule has an even number of points, since the kernels take them in pairs. */
export interface QuadratureRule {
  /** Barycentric coordinates, all inside the simplex. */
  readonly points: readonly (readonly number[])[];
  /** Positive, and adding up to 1. */
  readonly weights: readonly number[];
}

/** A weight, and all but the last barycentric coordinate of a point that stands for its images. */
type Orbit = readonly [weight: number, ...coordinates: number[]];

const twice = (a: number): number[] => [a, a];
const thrice = (a: number): number[] => [a, a, a];

/** For each dimension, rules by the degree that they integrate exactly. */
const RULES: Readonly<Record<number, readonly { degree: number; orbits: readonly Orbit[] }[]>> = {
  1: [
    // Gauss and Legendre
    {
      degree: 7,
      orbits: [
        [0.17392742256872692, 0.06943184420297371],
        [0.32607257743127305, 0.33000947820757187],
      ],
    },
  ],
  2: [
    // Dunavant, 1985
    {
      degree: 4,
      orbits: [
        [0.22338158967801147, ...twice(0.4459484909159649)],
        [0.10995174365532187, ...twice(0.09157621350977074)],
      ],
    },
    {
      degree: 6,
      orbits: [
        [0.11678627572637937, ...twice(0.24928674517091043)],
        [0.05084490637020682, ...twice(0.06308901449150223)],
        [0.08285107561837357, 0.053145049844816945, 0.3103524510337844],
      ],
    },
  ],
  3: [
    // Walkington, 2000
    {
      degree: 5,
      orbits: [
        [0.11268792571801585, ...thrice(0.3108859192633006)],
        [0.07349304311636196, ...thrice(0.09273525031089122)],
        [0.042546020777081466, ...twice(0.04550370412564965), 0.5 - 0.04550370412564965],
      ],
    },
    // Keast, 1986
    {
      degree: 6,
      orbits: [
        [0.039922750258167494, ...thrice(0.21460287125915203)],
        [0.010077211055320643, ...thrice(0.04067395853461135)],
        [0.05535718154365472, ...thrice(0.3223378901422755)],
        [27 / 560, ...twice(0.06366100187501753), 0.2696723314583158],
      ],
    },
  ],
};

/** The cheapest rule on a simplex of that dimension that is exact to that degree. */
export function quadratureRule(dimension: number, degree: number): QuadratureRule {
  const rule = RULES[dimension].find((candidate): boolean => candidate.degree >= degree);
  if (!rule) throw new RangeError(`There is no quadrature rule of degree ${degree}.`);
  const points: number[][] = [];
  const weights: number[] = [];
  for (const [weight, ...leading] of rule.orbits) {
    const last = leading.reduce((rest, coordinate): number => rest - coordinate, 1);
    for (const point of distinctOrders([...leading, last])) {
      points.push(point);
      weights.push(weight);
    }
  }
  return { points, weights };
}

/** The rule of one dimension less, placed on the facet opposite a vertex of the cell. */
export function onFacet({ points, weights }: QuadratureRule, opposite: number): QuadratureRule {
  return { points: points.map((point): number[] => point.toSpliced(opposite, 0, 0)), weights };
}

/** The first value at every point, then the second, and so on. */
export function tabulate(
  { points, weights }: QuadratureRule,
  valuesAt: (lambda: readonly number[], weight: number) => readonly number[],
): number[] {
  const rows = points.map((lambda, q): readonly number[] => valuesAt(lambda, weights[q]));
  return rows[0].flatMap((_, a): number[] => rows.map((row): number => row[a]));
}

function distinctOrders(values: number[]): number[][] {
  if (values.length === 0) return [[]];
  return values.flatMap((value, i): number[][] => {
    const isRepeat = values
      .slice(0, i)
      .some((earlier): boolean => Math.abs(earlier - value) < 1e-12);
    return isRepeat
      ? []
      : distinctOrders(values.toSpliced(i, 1)).map((rest): number[] => [value, ...rest]);
  });
}
