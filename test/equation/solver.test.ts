import { describe, expect, it } from 'vitest';
import { createMesh, createSolver, solve, unitCube, unitSquare } from '../../src/index.js';
import { BACKEND } from '../support/backend.js';
import { expectClose, sum } from '../support/numbers.js';

const base = { mesh: unitSquare(16), epsilon: 0.1 };

describe('solve', () => {
  it('takes the load as a number, an expression or a function', async () => {
    const values = async (f, mesh = base.mesh) => (await solve({ ...base, mesh, f })).vertexValues;
    expect(await values(-2.5e-7)).toEqual(await values('-2.5e-7'));
    expect(await values((x, y, z) => x * y + z + 0.1)).toEqual(await values('x*y + epsilon'));
    expect(await values((x, y, z) => x * y - z, unitCube(3))).toEqual(
      await values('x*y - z', unitCube(3)),
    );
  });

  it('reports its stages, and the same as progress', async () => {
    const events = [];
    const { report } = await solve(
      { ...base, f: 1 },
      { onProgress: (event) => events.push(event) },
    );
    expect(report).toMatchObject({
      mesh: { dimension: 2, vertices: 289, cells: 512 },
      dofs: 1089,
      backend: BACKEND,
      threads: 1,
      warnings: [],
    });
    expect(report.stages.map(({ name }) => name)).toEqual([
      'mesh',
      'assembly',
      'load',
      'lagrange',
      'projection',
      'mwx',
    ]);
    expect(report.seconds).toBe(sum(report.stages.map(({ seconds }) => seconds)));
    expect(new Set(events.map(({ stage }) => stage))).toEqual(
      new Set(report.stages.map(({ name }) => name)),
    );
    expect(events.at(-1)).toMatchObject({
      stage: 'mwx',
      iteration: report.stages.at(-1).iterations,
    });
    expect(events.at(-1).residual).toBeLessThanOrEqual(1e-8);
  });

  it.each([
    ['a vertex', (mesh) => (mesh.vertices[2 * 12] += 0.1)],
    ['a cell', (mesh) => mesh.cells.set([0, 1, 6, 0, 6, 5])],
  ])('sees %s that was changed after the mesh was checked', async (_, change) => {
    const { dimension, vertices, cells } = unitSquare(4);
    const mesh = createMesh({ dimension, vertices, cells });
    const normsOn = async (own) => (await solve({ ...base, mesh: own, f: 1 })).norms();
    const before = await normsOn(mesh);
    change(mesh);
    expect(await normsOn(mesh)).not.toEqual(before);
    expect(await normsOn(mesh)).toEqual(await normsOn(structuredClone(mesh)));
  });

  it('gives zero for no load', async () => {
    const solution = await solve({ ...base, f: 0 });
    expect(solution.norms()).toEqual({ l2: 0, h1: 0, h2: 0, integral: 0 });
    expect(solution.report.warnings).toEqual([]);
  });

  it('evaluates u_h with its derivatives', async () => {
    const solution = await solve({
      mesh: unitSquare(128),
      epsilon: 0.1,
      exact: '(x*(1-x))^2 * (y*(1-y))^2',
    });
    const p = (t) => [(t * (1 - t)) ** 2, 2 * t * (1 - t) * (1 - 2 * t), 2 - 12 * t + 12 * t * t];
    const [a, b] = [p(0.25), p(0.375)];
    const { value, gradient, hessian } = solution.at([0.25, 0.375]);
    expectClose([value], [a[0] * b[0]], 2e-3);
    expectClose(gradient, [a[1] * b[0], a[0] * b[1]], 2e-3);
    expectClose(hessian.flat(), [a[2] * b[0], a[1] * b[1], a[1] * b[1], a[0] * b[2]], 5e-3);
    expect(Math.abs(solution.at([1, 1]).value)).toBeLessThan(1e-15);
  });

  it('counts the boundary in the energy error under Nitsche clamping only', async () => {
    for (const [clamping, weight] of [
      ['strong', 0],
      ['nitsche', 1],
    ]) {
      const { h1, h2, boundary, energy } = (
        await solve({ ...base, exact: 'sin(pi*x)^2*sin(pi*y)^2', clamping })
      ).errors();
      expectClose([energy ** 2], [h1 ** 2 + 0.01 * (h2 ** 2 + weight * boundary ** 2)]);
    }
  });

  it('stops when a timer aborts it', async () => {
    const controller = new AbortController();
    const onProgress = ({ iteration }) =>
      iteration === 0 && setTimeout(() => controller.abort('enough'));
    const options = { signal: controller.signal, onProgress, solver: 'amg' };
    await expect(solve({ mesh: unitSquare(128), epsilon: 1, f: 1 }, options)).rejects.toMatchObject(
      { code: 'aborted', cause: 'enough' },
    );
  });
});

describe('createSolver', () => {
  it('sets up once, and gives what separate solves give, for overlapping calls too', async () => {
    const solver = await createSolver({ ...base, f: 'y' });
    const solutions = await Promise.all([solver.solve('x'), solver.solve(), solver.solve(3)]);
    solver.dispose();
    for (const [i, f] of ['x', 'y', 3].entries()) {
      const alone = await solve({ ...base, f });
      expect(solutions[i].vertexValues).toEqual(alone.vertexValues);
      expect(solutions[i].norms()).toEqual(alone.norms());
      expect(solutions[i].report.stages.some(({ name }) => name === 'assembly')).toBe(i === 0);
    }
  });

  it('stays usable after a bad load', async () => {
    const solver = await createSolver(base);
    await expect(solver.solve()).rejects.toThrow(/There is no load/);
    await expect(solver.solve('log(x - 0.5)')).rejects.toMatchObject({ code: 'not-finite' });
    await expect(
      solver.solve(() => {
        throw new RangeError('mine');
      }),
    ).rejects.toThrow(RangeError);
    expect((await solver.solve(1)).vertexValues).toEqual(
      (await solve({ ...base, f: 1 })).vertexValues,
    );
    solver.dispose();
  });

  it('rejects running and later calls once disposed', async () => {
    const solver = await createSolver(base, {
      solver: 'spline',
      threads: 2,
      onProgress: ({ iteration }) => iteration === 2 && solver.dispose(),
    });
    await expect(solver.solve(1)).rejects.toMatchObject({ code: 'disposed' });
    await expect(solver.solve(1)).rejects.toMatchObject({ code: 'disposed' });
    solver.dispose();
  });
});
