import { expect, it } from 'vitest';
import { MAX_FILE_BYTES } from '../../src/formats/bytes/content.js';
import { readMesh } from '../../src/formats/read-mesh.js';
import { ABAQUS_PLATE, LEGACY_GRID, MEDIT, OFF, TRIANGLE_FILES } from './small-files.js';
import { fixtureBytes, refusal } from './samples.js';

const lines = (count: number, line: (i: number) => string) =>
  Array.from({ length: count }, (_, i) => `${line(i + 1)}\n`).join('');

it.each([
  // The pages of this array are never touched, so it takes no memory.
  ['a long file', () => new Uint8Array(MAX_FILE_BYTES + 1)],
  ['a long range', () => `${ABAQUS_PLATE}*Nset, nset=a, generate\n1, 999999999`],
  ['a set that doubles', () => `${ABAQUS_PLATE}*Nset, nset=base\n${lines(60, () => 'base')}`],
  [
    'many instances',
    () =>
      `*Part, name=p\n*Node\n${lines(2000, (i) => `${i},0,0`)}*End Part\n` +
      lines(2000, (i) => `*Instance, name=${i}, part=p\n*End Instance`),
  ],
  [
    'many faces in many groups',
    () =>
      `v 0 0 0\ng ${lines(2000, String).replaceAll('\n', ' ')}\n${lines(2000, () => 'f 1 1 1')}`,
  ],
  [
    'much compressed data',
    () => `${fixtureBytes('formats/disk-zlib.vtu')}`.replace('Points="211"', 'Points="50000000"'),
  ],
])('refuses %s as too large', (_, make) => {
  expect(() => readMesh(make())).toThrow(expect.objectContaining({ code: 'too-large' }));
});

it.each([
  LEGACY_GRID.replace('POINTS 4', 'POINTS 4000000000'),
  LEGACY_GRID.replace('CELLS 4 14', 'CELLS 4 4000000000'),
  MEDIT.replace('Vertices 4', 'Vertices 4000000000'),
  OFF.replace('4 2 5', '4 4000000000 5'),
  TRIANGLE_FILES.node.replace('4 2', '4000000000 2'),
])('refuses a count that file %# cannot hold', (text) => {
  expect(refusal(text, 'a', { ele: TRIANGLE_FILES.ele })).toMatch(/declares 4000000000/);
});
