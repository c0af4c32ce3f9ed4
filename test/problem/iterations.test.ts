import { expect, it } from 'vitest';
import { solve } from '../../src/index.js';
import { mapVertices, namedMesh } from '../support/meshes.js';

async function iterations(problem, options) {
  const { stages } = (await solve({ f: '1 + 2*x - x*y', ...problem }, options)).report;
  return Object.fromEntries(stages.map((stage) => [stage.name, stage.iterations]));
}

it.each([
  ['square:64', 0, [1, 0.1, 0.01, 1e-3, 1e-5], 16],
  ['square:181', 0, [1, 1e-5], 16],
  ['disk', 3, [1, 1e-5], 20],
  ['two-holes', 2, [1, 0.01], 20],
  ['l-shape-graded', 2, [1], 30],
  ['l-shape-graded', 0, [0.01, 1e-5], 20],
  ['cube:12', 0, [1], 45],
  ['ball', 0, [1], 45],
])(
  'spline on %s, refined %i times, at ε = %j needs at most %i',
  async (name, refinements, epsilons, most) => {
    const mesh = namedMesh(name, refinements);
    for (const epsilon of epsilons) {
      const counts = await iterations({ mesh, epsilon }, { solver: 'spline' });
      expect(counts.mwx).toBeLessThanOrEqual(most);
      expect(counts.lagrange).toBeLessThanOrEqual(10);
    }
  },
);

it('spline copes with a grading of 10⁶ to 1', async () => {
  const mesh = mapVertices(namedMesh('disk', 2), (p) => p.map((x) => x * Math.hypot(...p) ** 3));
  expect((await iterations({ mesh, epsilon: 1e-3 }, { solver: 'spline' })).mwx).toBeLessThanOrEqual(
    30,
  );
});

it.each(['square:128', 'two-holes', 'cube:10', 'ball'])(
  'amg on %s needs at most 12 at ε = 1e-5, for w_h in P2 too',
  async (name) => {
    const counts = await iterations(
      { mesh: namedMesh(name), epsilon: 1e-5, degree: 2 },
      { solver: 'amg' },
    );
    expect(counts.mwx).toBeLessThanOrEqual(12);
    expect(counts.lagrange).toBeLessThanOrEqual(14);
  },
);

it.each([
  ['square:32', 1e-3, 'amg'],
  ['square:32', 0.1, 'spline'],
  ['l-shape-graded', 1e-3, 'spline'],
])('auto on %s at ε = %d takes %s', async (name, epsilon, solver) => {
  expect((await solve({ mesh: namedMesh(name), epsilon, f: 1 })).report.solver).toBe(solver);
});
