import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { solve, writeVtu } from '../../src/index.js';
import { namedMesh, rowsOf } from '../support/meshes.js';
import { expectClose } from '../support/numbers.js';
import { pythonWith, run, scratchFolder } from '../support/process.js';

const python = pythonWith('meshio');
const READ = `
import json, meshio, numpy
m = meshio.read('u.vtu')
cells = m.cells[0].data
edges = (m.points[cells[:, 1:]] - m.points[cells[:, :1]])[:, :, :cells.shape[1] - 1]
print(json.dumps({'type': m.cells[0].type, 'cells': numpy.sort(cells).tolist(), 'points': m.points.tolist(),
  'leastVolume': numpy.linalg.det(edges).min(), **{name: data.tolist() for name, data in m.point_data.items()}}))`;

it.skipIf(!python).each([
  ['two-holes', 'triangle'],
  ['cube:3', 'tetra'],
])('meshio reads the solution on %s', async (name, type) => {
  const mesh = namedMesh(name);
  const solution = await solve({ mesh, epsilon: 0.1, f: '1 + 3*x' });
  const folder = scratchFolder();
  writeFileSync(join(folder, 'u.vtu'), writeVtu(solution));
  const read = JSON.parse(run(python, ['-c', READ], folder).stdout);

  const padded = (row: number[] = []) => [0, 1, 2].map((k) => row[k] ?? 0);
  const vertices = rowsOf(mesh.vertices, mesh.dimension);
  const expected = vertices.map((p) => solution.at(p));
  expect(read).toMatchObject({
    type,
    points: vertices.map(padded),
    cells: rowsOf(mesh.cells, mesh.dimension + 1).map((cell) => cell.sort((a, b) => a - b)),
  });
  expect(read.leastVolume).toBeGreaterThan(0);
  expectClose(read.u, solution.vertexValues);
  expectClose(
    read.gradient.flat(),
    expected.flatMap(({ gradient }) => padded(gradient)),
  );
  expectClose(
    read.hessian.flat(),
    expected.flatMap(({ hessian }) => [0, 1, 2].flatMap((k) => padded(hessian[k]))),
  );
});

it('refuses what is not a solution', () => {
  expect(() => writeVtu(namedMesh('square:2'))).toThrow(/Expected the result of a solve/);
});
