import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { exportSystem, solve, unitSquare } from '../../src/index.js';
import { readMatrixMarket, solveSparse } from '../../src/index.sparse.js';
import { namedMesh } from '../support/meshes.js';
import { expectClose } from '../support/numbers.js';
import { ROOT, mwx, run, scratchFolder } from '../support/process.js';

it.each([
  ['two-holes', { epsilon: 0.1, degree: 2, clamping: 'nitsche' }],
  ['cube:4', { epsilon: 50 }],
])('the system on %s has the solution u_h', async (name, fields) => {
  const problem = { mesh: namedMesh(name), f: '1 + x', ...fields };
  const system = await exportSystem(problem, { tolerance: 1e-12 });
  const { x } = await solveSparse(system.matrix, system.rhs, { method: 'cholesky' });
  expectClose(
    system.vertexValues(x),
    (await solve(problem, { solver: 'direct' })).vertexValues,
    1e-10,
  );
});

it('keeps neighbours in nearby rows, so that runs of rows are parts of the mesh', async () => {
  const { rowCount, rowStart, columns } = (
    await exportSystem({ mesh: unitSquare(32), epsilon: 1, f: 1 })
  ).matrix;
  for (let i = 0; i < rowCount; i++) expect(i - columns[rowStart[i]]).toBeLessThan(rowCount / 10);
});

it('is not exported with an unsafe penalty', async () => {
  await expect(
    exportSystem({ mesh: unitSquare(8), epsilon: 1, f: 1, clamping: 'nitsche', penalty: 1 }),
  ).rejects.toMatchObject({ code: 'unsafe-penalty' });
});

it('mwx export writes Matrix Market files', async () => {
  const folder = scratchFolder();
  expect(mwx('export --mesh square:4 --epsilon 1 --f x --out a.mtx', folder).stdout).toMatch(
    /^wrote a.mtx and a_b.mtx: 49 rows/,
  );
  const [matrix, rhs] = ['a.mtx', 'a_b.mtx'].map((name) =>
    readMatrixMarket(readFileSync(join(folder, name))),
  );
  const expected = await exportSystem({ mesh: unitSquare(4), epsilon: 1, f: 'x' });
  expect(matrix).toEqual(expected.matrix);
  expect(rhs.values).toEqual(expected.rhs.filter(Boolean));
});

const hasPetsc = run('dpkg', ['-s', 'python3-petsc4py', 'openmpi-bin']).status === 0;
it.runIf(hasPetsc || process.env.CI)('the example solves it with PETSc under mpirun', async () => {
  const { stdout, stderr } = run(
    process.execPath,
    [join(ROOT, 'examples/mpi/run.js')],
    scratchFolder(),
  );
  const { vertexValues } = await solve({ mesh: unitSquare(64), epsilon: 1e-5, f: 1 });
  expect(stdout, stderr).toMatch(/^largest value/);
  expectClose([parseFloat(stdout.split(' ')[2])], [Math.max(...vertexValues)], 1e-6);
});
