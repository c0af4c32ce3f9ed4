import { describe, expect, it } from 'vitest';
import { MwxError } from '../../src/errors.js';
import { readMesh } from '../../src/io/read-mesh.js';
import { refineMesh } from '../../src/mesh/refine.js';
import {
  SQUARE,
  fixtureBytes,
  gmshFixtures,
  groupShapes,
  readFixture,
  refusal,
  regionSizes,
  shapes,
} from './samples.js';

describe('sample files', () => {
  const disk = readFixture('disk.msh');

  it.each([
    ['disk.msh', 2, 376],
    ['ball.msh', 3, 1435],
    ['l-shape-graded.msh', 2, 3340],
    ['two-holes.msh', 2, 708],
    ['two-islands.msh', 2, 349],
  ])('reads %s without a warning', (path, dimension, cellCount) => {
    expect(readFixture(path)).toMatchObject({ dimension, cellCount, warnings: [] });
  });

  it.each(gmshFixtures('formats'))('finds the disk in %s', (path) => {
    const mesh = readFixture(path);
    expect(mesh.vertexCount).toBe(disk.vertexCount);
    expect(shapes(mesh)).toEqual(shapes(disk));
    expect(mesh.warnings).toEqual(
      path.includes('order2') ? [expect.stringContaining('higher-order')] : [],
    );
  });

  it.each(['v22', 'v41'])('keeps overlapping groups and regions in %s', (version) => {
    const mesh = readFixture(`formats/disk-${version}-two-groups.msh`);
    const halves = groupShapes(disk);
    const rim = [...halves['upper rim'], ...halves['lower rim']].sort();
    expect(rim).toHaveLength(44);
    expect(groupShapes(mesh)).toEqual({ ...halves, rim });
    expect(regionSizes(refineMesh(mesh))).toEqual({ plate: 4 * 376, all: 4 * 376 });
  });

  it.each([
    ['quads', 156, /quadrilaterals \(78\)/],
    ['unjoined-seam', 134, /unjoined seam/],
  ])('reads %s with a warning', (name, cellCount, warning) => {
    expect(readFixture(`awkward/${name}.msh`)).toMatchObject({
      cellCount,
      warnings: [expect.stringMatching(warning)],
    });
  });

  it.each([
    ['curved-surface', /curved/],
    ['folded', /folded: element 1 and element 2/],
    ['hanging-node', /node 5 .* hanging node/],
    ['huge-count', /line 5, it declares 4000000000 nodes/],
    ['missing-node', /element 4 uses node 9/],
    ['nan-coordinate', /node 5 has the coordinate NaN/],
    ['no-physical-surface', /add a Physical Surface/],
    ['three-on-an-edge', /more than two cells/],
    ['truncated', /truncated/],
    ['zero-area', /element 4 .* zero area/],
  ])('refuses %s', (name, cause) => {
    const message = refusal(fixtureBytes(`bad/${name}.msh`), 'part.msh');
    expect(message).toMatch(cause);
    expect(message).toContain('"part.msh"');
  });
});

describe('arguments', () => {
  it('takes an ArrayBuffer, or a view into the middle of one', () => {
    const bytes = fixtureBytes('formats/disk-v41-binary.msh');
    const padded = new Uint8Array(bytes.length + 6).fill(36);
    padded.set(bytes, 3);
    expect(readMesh(padded.subarray(3, -3))).toEqual(readMesh(bytes));
    expect(readMesh(padded.slice(3, -3).buffer)).toEqual(readMesh(bytes));
  });

  it.each([[undefined], [null], [3], [[36]], [new Float64Array(2)], [Promise.resolve('')]])(
    'refuses %o as content',
    (data) => expect(refusal(data as never)).toMatch(/Uint8Array, an ArrayBuffer or a string/),
  );

  it.each([[{ nmae: 'a' }], [{ name: 3 }], ['a.msh'], [null]])('refuses the options %o', (bad) => {
    expect(() => readMesh(SQUARE, bad as never)).toThrow(
      expect.objectContaining({ constructor: MwxError, code: 'invalid-option' }),
    );
  });

  it.each([
    ['', /empty/],
    [' \r\n', /empty/],
    ['Point(1) = {0, 0, 0};\n', /not recognized/],
    ['meshes/disk.msh', /looks like a path/],
    [Uint8Array.of(0x1f, 0x8b, 8), /gzip/],
  ])('says which formats are read when given %o', (data, cause) => {
    expect(refusal(data)).toMatch(cause);
    expect(refusal(data)).toMatch(/formats read are Gmsh/);
  });

  it('asks for bytes when a binary file comes as a string', () => {
    expect(refusal(fixtureBytes('formats/disk-v22-binary.msh').toString())).toMatch(/its bytes/);
  });
});
