import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { solve, writeCsv, writePng, writeSvg, writeVtu } from '../../src/index.js';
import { writeJson } from '../../src/output/json.js';
import { columnsOf, equationColumns, resultsOf } from '../../src/output/results.js';
import { unitPlate } from '../support/plates.js';
import { namedMesh, rowsOf } from '../support/meshes.js';
import { expectClose } from '../support/numbers.js';
import { pythonWith, run, scratchFolder } from '../support/process.js';

const python = pythonWith('meshio, vtkmodules.vtkIOXML');

/** Each sets `points`, `cells`, `cellType` and `data`. */
const READERS = {
  meshio: `
import meshio
m = meshio.read(path)
points, cells, cellType = m.points, m.cells[0].data, {'triangle': 5, 'tetra': 10}[m.cells[0].type]
data = {**m.point_data, **{name: blocks[0] for name, blocks in m.cell_data.items()}}`,
  VTK: `
from vtkmodules.vtkIOXML import vtkXMLUnstructuredGridReader
from vtkmodules.util.numpy_support import vtk_to_numpy
reader = vtkXMLUnstructuredGridReader()
reader.SetFileName(path)
reader.Update()
m = reader.GetOutput()
points, cellType = vtk_to_numpy(m.GetPoints().GetData()), m.GetCellType(0)
cells = vtk_to_numpy(m.GetCells().GetConnectivityArray()).reshape(m.GetNumberOfCells(), -1)
data = {d.GetArrayName(i): vtk_to_numpy(d.GetArray(i)) for d in (m.GetPointData(), m.GetCellData()) for i in range(d.GetNumberOfArrays())}`,
};

/** Runs a script that prints JSON, in a folder with these files. */
function runPython(script: string, files: Uint8Array[]) {
  const folder = scratchFolder();
  files.forEach((bytes, i) => writeFileSync(join(folder, `${i}.vtu`), bytes));
  const { stdout, stderr } = run(python, ['-c', script], folder);
  expect(stderr).toBe('');
  return JSON.parse(stdout);
}

function readVtus(reader: string, solutions) {
  const script = `
import json, numpy
def read(path):${reader.replaceAll('\n', '\n  ')}
  edges = (points[cells[:, 1:]] - points[cells[:, :1]])[:, :, :cells.shape[1] - 1]
  return {'cellType': cellType, 'cells': numpy.sort(cells).tolist(), 'points': points.tolist(),
    'leastVolume': numpy.linalg.det(edges).min(), **{name: array.tolist() for name, array in data.items()}}
print(json.dumps([read(f'{i}.vtu') for i in range(${solutions.length})]))`;
  return runPython(script, solutions.map(writeVtu));
}

const NAMES = ['=SUM(A1)', '<b>&amp; "é"\n</text>', '-2, ü'];
const disk = namedMesh('disk');
const awkwardlyNamed = {
  ...disk,
  groups: disk.groups.map((group, i) => ({ ...group, name: NAMES[i] })),
  regions: [{ name: NAMES[2], cells: Int32Array.of(1, 3) }],
};
const solveOn = (mesh, options = {}) => solve({ mesh, epsilon: 0.1, f: '1 + 3*x' }, options);
const text = (bytes: Uint8Array) => new TextDecoder().decode(bytes);

describe.skipIf(!python).each(Object.entries(READERS))('%s', (_, reader) => {
  it('reads the VTU files with the right values and names', async () => {
    // The Hessians on square:128 fill more than one compressed block.
    const solutions = await Promise.all(
      ['two-holes', 'cube:3', 'square:128'].map((name) => solveOn(namedMesh(name))),
    );
    const decoupled = await solveOn(awkwardlyNamed, { solver: 'decoupled' });
    const plate = await unitPlate(disk, { pressure: 'x' });
    const [named, bent, ...reads] = readVtus(reader, [decoupled, plate, ...solutions]);
    expect(bent.moment.map((tensor) => tensor[3])).toEqual([...plate.vertexField('moment_xy')]);
    expect(bent.von_mises).toEqual([...plate.vertexField('von_mises')]);

    const padded = (row: number[] = []) => [0, 1, 2].map((k) => row[k] ?? 0);
    solutions.forEach((solution, i) => {
      const { dimension, cells, vertexCount } = solution.mesh;
      const vertices = rowsOf(solution.mesh.vertices, dimension);
      const isSampled = (_, v: number) => vertexCount < 1000 || v % 97 === 0;
      const expected = vertices.filter(isSampled).map((p) => solution.at(p));
      expect(reads[i].cellType).toBe(dimension === 2 ? 5 : 10);
      expect(reads[i].points.join()).toBe(vertices.map(padded).join());
      expect(reads[i].cells.join()).toBe(
        rowsOf(cells, dimension + 1)
          .map((cell) => cell.sort((a, b) => a - b))
          .join(),
      );
      expect(reads[i].leastVolume).toBeGreaterThan(0);
      expectClose(reads[i].u, solution.vertexValues);
      expectClose(
        reads[i].gradient.filter(isSampled).flat(),
        expected.flatMap(({ gradient }) => padded(gradient)),
      );
      expectClose(
        reads[i].hessian.filter(isSampled).flat(),
        expected.flatMap(({ hessian }) => [0, 1, 2].flatMap((k) => padded(hessian[k]))),
      );
    });

    const { w, z, phi, p } = decoupled.fields;
    expect([named.w, named.z, named.p]).toEqual([w, z, p].map((field) => [...field]));
    expectClose(
      named.phi.flat(),
      rowsOf(phi, 6).flatMap(([a, b, c, d, e, f]) => [(a + c + e) / 3, (b + d + f) / 3, 0]),
    );
    const members = (name: string) => named[name].flatMap((mark, i) => (mark ? [i] : []));
    for (const { name, elements } of awkwardlyNamed.groups)
      expect(new Set(members(`group: ${name}`))).toEqual(new Set(elements));
    expect(members(`region: ${NAMES[2]}`)).toEqual([1, 3]);
  });
});

it.skipIf(!python)('keeps names as text in CSV and SVG', async () => {
  const solution = await solveOn(awkwardlyNamed);
  const { rows, tags, texts } = runPython(
    `
import csv, json, xml.etree.ElementTree as tree
elements = list(tree.parse('1.vtu').iter())
print(json.dumps({'rows': list(csv.DictReader(open('0.vtu', newline='', encoding='utf8'))),
  'tags': sorted({e.tag.split('}')[1] for e in elements}), 'texts': [e.text for e in elements]}))`,
    [writeCsv(solution), writeSvg(solution, { title: '<script>&\0' })],
  );
  expect(new Set(rows.map((row) => row.groups))).toEqual(
    new Set(['', `'${NAMES[0]}`, NAMES[1], `'${NAMES[0]}|${NAMES[1]}`]),
  );
  expect(rows.map((row) => Number(row.u))).toEqual([...solution.vertexValues]);
  const { x, y, gradient_y, hessian_xy } = rows[100];
  const { gradient, hessian } = solution.at([Number(x), Number(y)]);
  expectClose([gradient_y, hessian_xy].map(Number), [gradient[1], hessian[0][1]]);
  expect(tags).toEqual(['path', 'rect', 'svg', 'text', 'title']);
  expect(texts).toEqual(expect.arrayContaining([NAMES[0], NAMES[1], '<script>&\ufffd']));
});

it('writes JSON with the summary, the mesh and each column', async () => {
  const solution = await solveOn(namedMesh('square:64'));
  const { dofs, vertices, cells, pointData, cellData } = JSON.parse(
    text(writeJson(solution, solution.report)),
  );
  expect([dofs, cellData]).toEqual([129 ** 2, {}]);
  expect([vertices, cells, pointData.u].join()).toBe(
    [solution.mesh.vertices, solution.mesh.cells, solution.vertexValues].join(),
  );
});

it.each([
  ['disk', 'decoupled'],
  ['cube:2', 'direct'],
])('knows the columns on %s by %s before the solve', async (name, solver) => {
  const solution = await solveOn(namedMesh(name), { solver });
  expect(columnsOf(resultsOf(solution).pointFields).map(({ name }) => name)).toEqual(
    equationColumns(solution.mesh, solver === 'decoupled'),
  );
});

it.each([writeVtu, writeCsv, writePng, writeSvg])('%o refuses what is not a solution', (write) => {
  expect(() => write(namedMesh('square:2'))).toThrow(/Expected the result of a solve/);
});
