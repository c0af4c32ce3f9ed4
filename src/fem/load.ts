import { Element } from '../backend/constants.js';
import type { MeshArrays } from '../backend/kernels.js';
import { independentWork } from '../backend/work.js';
import type { Workspace } from '../backend/workspace.js';
import { MwxError, formatPoint } from '../errors.js';
import type { Sampler } from '../expression/program.js';
import { localFaces } from '../mesh/faces.js';
import { quadratureRule, type QuadratureRule } from './quadrature.js';
import { CELL_COST } from './resident-mesh.js';
import type { Space } from './space.js';

/** Enough to share among threads, and few enough for their points to stay in cache. */
const CELLS_PER_BATCH = 8192;

/** (f, v) for each basis function v of a Lagrange space of degree ℓ, by a rule of degree 2ℓ + 2. */
export async function assembleLoad(
  workspace: Workspace,
  space: Space,
  f: Sampler,
  afterBatch: () => Promise<void>,
): Promise<Float64Array> {
  const { kernels } = workspace;
  const { mesh, element, perCell } = space;
  const [dimension, vertices, cells] = mesh.arrays;
  const { cellCount } = mesh.topology;
  const rule = quadratureRule(dimension, element === Element.Linear ? 4 : 6);
  const pointCount = rule.weights.length;
  const stride = Math.min(cellCount, CELLS_PER_BATCH) * pointCount;
  const load = workspace.float64(space.count);

  await workspace.temporaryAsync(async (temporary): Promise<void> => {
    const barycentric = temporary.float64From(
      tabulate(rule, (lambda): readonly number[] => lambda),
    );
    const weights = temporary.float64From(
      tabulate(rule, (lambda, weight): number[] =>
        lagrangeBasis(element, lambda).map((value): number => weight * value),
      ),
    );
    const points = temporary.float64(3 * stride);
    const samples = temporary.float64(stride);
    const moments = temporary.float64(cellCount * perCell);
    const scratch = temporary.threadScratch();
    for (let first = 0; first < cellCount; first += CELLS_PER_BATCH) {
      const work = independentWork(Math.min(CELLS_PER_BATCH, cellCount - first), CELL_COST / 4);
      const batch: MeshArrays = [dimension, vertices, cells.subarray(first * (dimension + 1))];
      kernels.quadraturePoints(work, ...batch, pointCount, barycentric, stride, points);
      f(work.count * pointCount, stride, points, samples);
      const magnitude = kernels.cellMoments(
        work,
        ...batch,
        pointCount,
        perCell,
        weights,
        samples,
        moments.subarray(first * perCell),
        scratch,
      );
      if (!Number.isFinite(magnitude))
        checkFinite('The load f', dimension, work.count * pointCount, stride, points, samples);
      await afterBatch();
    }
    kernels.scatterCellValues(mesh.scatter, perCell, space.cellDofs, moments, load);
  });
  return load;
}

/** Throws if a `Sampler`'s output holds NaN or an infinity, and says where. */
export function checkFinite(
  subject: string,
  dimension: number,
  ...[count, stride, points, values]: Parameters<Sampler>
): void {
  for (let first = 0; first < values.length; first += stride) {
    for (let i = 0; i < count; i++) {
      if (Number.isFinite(values[first + i])) continue;
      const point = Array.from(
        { length: dimension },
        (_, axis): number => points[axis * stride + i],
      );
      throw new MwxError(
        'not-finite',
        `${subject} is ${values[first + i]} at ${formatPoint(point)}. It must be finite everywhere in the mesh.`,
      );
    }
  }
}

/** The first value at every point, then the second, and so on. */
function tabulate(
  { points, weights }: QuadratureRule,
  valuesAt: (lambda: readonly number[], weight: number) => readonly number[],
): number[] {
  const rows = points.map((lambda, q): readonly number[] => valuesAt(lambda, weights[q]));
  return rows[0].flatMap((_, a): number[] => rows.map((row): number => row[a]));
}

function lagrangeBasis(element: Element, lambda: readonly number[]): readonly number[] {
  if (element === Element.Linear) return lambda;
  const atEdges = localFaces(lambda.length, 2).map(([i, j]): number => 4 * lambda[i] * lambda[j]);
  return [...lambda.map((l): number => l * (2 * l - 1)), ...atEdges];
}
