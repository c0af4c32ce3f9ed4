import { MwxError, blaming, checkKeys, quote } from '../../errors.js';
import { checkIsMesh, type Mesh } from '../../mesh/mesh.js';
import { Fields } from '../../run/fields.js';
import type { Load } from '../../run/formulas.js';
import { checkPoint } from '../../run/points.js';
import { checkSupports, type CheckedSupports, type Supports } from './supports.js';

export interface PointLoad {
  at: ArrayLike<number>;
  force: number;
}

/** D Δ²w − T Δw = q, with D = E t³ / (12 (1 − ν²)) and T = prestress × t, in any consistent units. */
export interface PlateProblem {
  /** Triangles. */
  mesh: Mesh;
  thickness: number;
  youngsModulus: number;
  /** Above −1, and at most 0.5. */
  poissonRatio: number;
  /** A tension in the plate's plane, the same in all directions. Default 0. */
  prestress?: number;
  /** On the whole plate, or by the names of the mesh's regions. Default 0. */
  pressure?: Load | Readonly<Record<string, Load>>;
  pointLoads?: readonly PointLoad[];
  /** Default `clamped`. */
  supports?: Supports;
  /** Accepted as for `solve`, but it has no effect on a plate. */
  degree?: 1 | 2;
}

export interface Material {
  readonly thickness: number;
  readonly youngsModulus: number;
  readonly poissonRatio: number;
  readonly prestress: number;
  /** D */
  readonly rigidity: number;
  /** T */
  readonly tension: number;
}

export interface CheckedPlate {
  readonly mesh: Mesh;
  readonly material: Material;
  readonly pressure: NonNullable<PlateProblem['pressure']>;
  readonly pointLoads: readonly PointLoad[];
  readonly supports: CheckedSupports;
}

// prettier-ignore
const FIELDS = ['mesh', 'thickness', 'youngsModulus', 'poissonRatio', 'prestress', 'pressure', 'pointLoads', 'supports', 'degree'];
/** Keeps products of D and T with powers of lengths within a double's range. */
const STIFFNESS_RANGE = 1e100;

export function invalidPlate(message: string, field?: string): MwxError {
  return new MwxError('invalid-problem', message, { field });
}

export function checkPlate(problem: PlateProblem): CheckedPlate {
  checkKeys(problem, FIELDS, 'plate field', 'invalid-problem');
  const fields = new Fields(problem, 'invalid-problem');
  const { mesh, pressure = 0, supports = 'clamped' } = problem;
  checkIsMesh(mesh);
  if (mesh.dimension !== 2)
    throw invalidPlate(
      'A plate needs a mesh of triangles, but this one has tetrahedra. Mesh its middle surface.',
      'mesh',
    );
  const pointLoads = fields.accept('pointLoads', 'an array', (value): value is PointLoad[] =>
    Array.isArray(value),
  );
  fields.choice('degree', [1, 2]);
  return {
    mesh,
    material: checkMaterial(fields),
    pressure,
    pointLoads: blaming('pointLoads', (): PointLoad[] =>
      Array.from(pointLoads ?? [], checkPointLoad),
    ),
    supports: blaming('supports', (): CheckedSupports => checkSupports(supports, mesh)),
  };
}

function checkMaterial(fields: Fields<PlateProblem>): Material {
  const required = (
    name: keyof PlateProblem,
    wanted: string,
    isInRange: (value: number) => boolean,
  ): number => {
    const value = fields.number(name, wanted, isInRange);
    if (value === undefined) throw invalidPlate(`${name} is missing. Give ${wanted}.`, name);
    return value;
  };
  const isPositive = (value: number): boolean => value > 0;
  const thickness = required('thickness', 'a number above 0', isPositive);
  const youngsModulus = required('youngsModulus', 'a number above 0', isPositive);
  const poissonRatio = required(
    'poissonRatio',
    "Poisson's ratio ν, which lies above −1 and at most at 0.5",
    (value): boolean => value > -1 && value <= 0.5,
  );
  const prestress = fields.number('prestress', 'a finite number', Number.isFinite) ?? 0;
  if (prestress < 0) {
    throw invalidPlate(
      `prestress is negative (${prestress}). A plate in compression may buckle, which this solver does not cover. Give a tension, or 0.`,
      'prestress',
    );
  }
  const rigidity = (youngsModulus * thickness ** 3) / (12 * (1 - poissonRatio ** 2));
  const tension = prestress * thickness;
  if (!(rigidity > 1 / STIFFNESS_RANGE && Math.max(rigidity, tension) < STIFFNESS_RANGE))
    throw invalidPlate(
      `The rigidity D is ${rigidity} and the tension T is ${tension}. Use units in which they are nearer to 1.`,
    );
  return { thickness, youngsModulus, poissonRatio, prestress, rigidity, tension };
}

function checkPointLoad(load: PointLoad): PointLoad {
  checkKeys(load, ['at', 'force'], 'point load field', 'invalid-problem');
  checkPoint(load.at, 2);
  if (!Number.isFinite(load.force))
    throw invalidPlate(
      `A point load's force must be a finite number, but is ${quote(load.force)}.`,
    );
  return { at: Array.from(load.at), force: load.force };
}
