import { expect, it } from 'vitest';
import { readMesh } from '../../src/formats/read-mesh.js';
import { TRIANGLE_FILES } from './small-files.js';
import { SQUARE_OUTLINES, groupOutlines, outlines, refusal, regionSizes } from './samples.js';

const { node, ele, edge, poly } = TRIANGLE_FILES;

it.each([
  [node, { ele }],
  [ele, { node }],
  [node, { node, ele }],
  [ele, { node, ele, face: undefined }],
])('takes either file as the data (%#)', (data, siblings) => {
  const mesh = readMesh(data, { siblings });
  expect(outlines(mesh)).toEqual(SQUARE_OUTLINES);
  expect(regionSizes(mesh)).toEqual({ 6: 1, 8: 1 });
  expect(groupOutlines(mesh)).toEqual({ 3: ['0,0'] });
  expect(mesh.warnings).toEqual([]);
});

it('takes marked edges from the .edge file, or else from the .poly file', () => {
  const groups = (more) => groupOutlines(readMesh(node, { siblings: { ele, ...more } }));
  expect(groups({ edge, poly })).toEqual({ 3: ['0,0'], 4: ['0,0 1,0'], '-1': ['0,1 1,1'] });
  expect(groups({ edge: '1 0\n1 1 2\n', poly })).toEqual({ 3: ['0,0'], 9: ['1,0 1,1'] });
});

it('passes over the .poly file of another mesh, with a warning', () => {
  const other = '2 2 0 0\n1 0 0\n2 5 0\n1 1\n1 1 2 9\n0\n';
  const mesh = readMesh(node, { siblings: { ele, poly: other } });
  expect(groupOutlines(mesh)).toEqual({ 3: ['0,0'] });
  expect(mesh.warnings).toEqual([expect.stringContaining('.poly file with other nodes')]);
});

it('makes no regions of a physical quantity', () => {
  expect(readMesh(node, { siblings: { ele: ele.replace('8.0', '8.5') } }).regions).toEqual([]);
});

it('reads six-node triangles numbered from 0, and drops the marks between corners', () => {
  const points = '6 2 0 1\n0 0 0 1\n1 2 0 1\n2 0 2 0\n3 1 1 1\n4 0 1 1\n5 1 0 1\n';
  const mesh = readMesh('1 6 0\n0 0 1 2 3 4 5\n', { siblings: { node: points } });
  expect(outlines(mesh)).toEqual(['0,0 0,2 2,0']);
  expect(groupOutlines(mesh)).toEqual({ 1: ['0,0', '2,0'] });
  expect(mesh.warnings).toEqual([expect.stringContaining('higher-order')]);
});

it.each([
  ['1 4 0\n1 1 2 3 4\n', '1 1 2 4 7'],
  ['1 4 0\n1 1 2 3 4\n', '1 1 2 4 7 1 -1'],
  ['1 10 0\n1 1 2 3 4 5 5 5 5 5 5\n', '1 1 2 4 7'],
  ['1 10 0\n1 1 2 3 4 5 5 5 5 5 5\n', '1 1 2 4 5 5 5 7'],
])('reads the tetrahedron %j with the face %j', (cells, face) => {
  const points = '5 3\n1 0 0 0\n2 1 0 0\n3 0 1 0\n4 0 0 1\n5 9 9 9\n';
  const mesh = readMesh(points, { siblings: { ele: cells, face: `1 1\n${face}\n` } });
  expect(outlines(mesh)).toEqual(['0,0,0 0,0,1 0,1,0 1,0,0']);
  expect(groupOutlines(mesh)).toEqual({ 7: ['0,0,0 0,0,1 1,0,0'] });
});

it.each([
  [node, {}, /needs its \.ele file.*siblings: \{ ele: content \}/],
  [ele, { ele }, /needs its \.node file/],
  [edge, { node, ele }, /give one of those two/],
  [poly, { node, ele }, /give one of those two/],
  [node, { ele: ele.replace('2 3 2', '1 3 2') }, /in the \.ele file, on line 3, expected the end/],
  [node, { ele: '1 3 0\n1 0 1 2\n' }, /triangle 1 uses node 0/],
  [node, { ele: '1 4 0\n1 1 2 3 4\n' }, /4 nodes are not supported in 2D/],
  [ele, { node: node.replace('\n3 1 1', '\n5 1 1') }, /\.node file, on line 6, expected node 3/],
])('refuses files %#', (data, siblings, cause) => {
  expect(refusal(data, 'a', siblings)).toMatch(cause);
});
