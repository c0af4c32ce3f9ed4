import { describe, expect, it } from 'vitest';
import { createMesh, generateMesh, refineMesh, solvePlate, unitSquare } from '../../src/index.js';
import { comb, mapVertices, namedMesh, rowsOf } from '../support/meshes.js';
import { expectClose, range, sum } from '../support/numbers.js';
import { Q, errorOf, unitPlate } from '../support/plates.js';

const disk = (n: number) => generateMesh({ shape: 'disk', n });
const CENTRE = [0.5, 0.5];
const atCentre = { pointLoads: [{ at: CENTRE, force: Q }] };
const w = (point) => (plate) => plate.at(point).value;
const moment = (point) => (plate) => plate.at(point).moments.xx;

// Timoshenko and Woinowsky-Krieger's cases, for D = 1 and a side or radius of 1.
it.each([
  [
    'a clamped square',
    unitSquare,
    { pressure: Q },
    [
      [w(CENTRE), 1.265319e-3, 0.003],
      [moment(CENTRE), 0.0229051, 0.005],
      [moment([0, 0.5]), -0.0513338, 0.02],
    ],
  ],
  [
    'a simply supported square',
    unitSquare,
    { pressure: Q, supports: 'simply-supported' },
    [
      [w(CENTRE), 4.06235e-3, 0.003],
      [moment(CENTRE), 0.0478864, 0.005],
    ],
  ],
  ['a clamped square with a centre load', unitSquare, atCentre, [[w(CENTRE), 5.612e-3, 0.004]]],
  [
    'a simply supported square with a centre load',
    unitSquare,
    { ...atCentre, supports: 'simply-supported' },
    [[w(CENTRE), 1.160084e-2, 0.003]],
  ],
  [
    'a simply supported disk',
    disk,
    { pressure: Q, supports: 'simply-supported' },
    [[w([0, 0]), 5.3 / (64 * 1.3), 0.003]],
  ],
  [
    'a cantilever',
    unitSquare,
    { pressure: Q, poissonRatio: 0, supports: { left: 'clamped' } },
    [[w([1, 0.5]), 1 / 8, 0.003]],
  ],
  // T = 100 makes ε = 0.1.
  [
    'a clamped disk under tension',
    disk,
    { pressure: 100 * Q, tension: 100 },
    [[w([0, 0]), 0.197309454, 0.003]],
  ],
])(
  '%s meets its reference at n = 128, and better than at n = 64',
  async (_, mesh, fields, checks) => {
    const [coarse, fine] = [await unitPlate(mesh(64), fields), await unitPlate(mesh(128), fields)];
    for (const [measure, reference, tolerance] of checks) {
      const [before, after] = [coarse, fine].map((plate) => errorOf(measure(plate), Q * reference));
      expect(after).toBeLessThan(tolerance);
      expect(after).toBeLessThan(0.7 * before);
    }
    expect(fine.report.solver).toBe('spline');
    expect(fine.report.stages.find(({ name }) => name === 'mwx').iterations).toBeLessThanOrEqual(
      18,
    );
  },
);

// The errors of this form at n = 64, in percent, from a separate implementation.
it.each([
  ['a clamped square', { pressure: Q }, 1.265319e-3, 0.55, 0.005],
  ['a clamped square with a centre load', atCentre, 5.612e-3, 1.2, 0.05],
  [
    'a simply supported square',
    { pressure: Q, supports: 'simply-supported' },
    4.06235e-3,
    0.08,
    0.005,
  ],
])('%s deflects as the interpolated form does', async (_, fields, reference, percent, digit) => {
  const plate = await unitPlate(unitSquare(64), fields);
  expect(Math.abs(100 * (plate.at(CENTRE).value / (Q * reference) - 1) - percent)).toBeLessThan(
    digit,
  );
});

it.each([
  [32, 0.035],
  [64, 0.021],
])(
  'a square on four corner posts has its peak stress at n = %i within %d',
  async (n, tolerance) => {
    const posts = [
      [0, 0],
      [1, 0],
      [0, 1],
      [1, 1],
    ].map((at) => ({ type: 'simply-supported', at }));
    const plate = await unitPlate(unitSquare(n), {
      pressure: Q,
      supports: [{ type: 'free' }, ...posts],
    });
    // Each post carries a quarter of the load, by a twisting moment of half that force.
    expect(errorOf(plate.report.maxStress.value, (6e4 * Math.sqrt(3) * Q) / 8)).toBeLessThan(
      tolerance,
    );
  },
);

it('degree has no effect on a plate, whose report lists no work for the Poisson stage', async () => {
  const [first, second] = await Promise.all(
    [1, 2].map((degree) => unitPlate(unitSquare(24), { pressure: Q, tension: 30, degree })),
  );
  expect(second.vertexValues).toEqual(first.vertexValues);
  const { stages } = second.report;
  expect(stages.map(({ name }) => name).join(' ')).toBe(
    'mesh supports assembly load lagrange projection mwx stresses',
  );
  expect(stages.slice(4, 6)).toMatchObject([0, 1].map(() => ({ iterations: 0, seconds: 0 })));
});

// Tension acts on the linear interpolant, which is discretely harmonic only on the generated mesh.
describe.each([
  ['square:8', 0, 'auto', [0, 50, 1e6]],
  ['square:40', 0, 'spline', [0, 50, 1e6]],
  ['two-holes', 0, 'auto', [0]],
  ['two-holes', 2, 'spline', [0]],
])('the patch test on %s, refined %i times, by %s', (name, refinements, solver, tensions) => {
  it.each(tensions)('is exact at T = %d', async (tension) => {
    const mesh = namedMesh(name, refinements);
    const plate = await unitPlate(
      mesh,
      { tension, supports: [{ type: 'clamped', deflection: 'x*y' }] },
      { solver },
    );
    const points = rowsOf(mesh.vertices, 2);
    expectClose(
      plate.vertexValues,
      points.map(([x, y]) => x * y),
      1e-8,
    );
    expectClose(
      plate.vertexField('slope_y'),
      points.map(([x]) => x),
      1e-8,
    );
    expectClose(
      plate.vertexField('moment_xy'),
      points.map(() => -0.7),
      1e-6,
    );
  });
});

it('gives the same in metres as in micrometres', async () => {
  // In µm and MPa, a force is in µN.
  const inUnits = (length: number, stress: number) =>
    solvePlate({
      mesh: mapVertices(namedMesh('disk', 3), (p) => p.map((x) => (40 * x + 100) * length)),
      thickness: 0.8 * length,
      youngsModulus: 250e3 * stress,
      poissonRatio: 0.23,
      prestress: 200 * stress,
      pressure: `${1e-3 * stress} * x / ${100 * length}`,
      pointLoads: [{ at: [110 * length, 93 * length], force: 2 * stress * length ** 2 }],
      supports: [
        { type: 'simply-supported' },
        { type: 'clamped', where: `y > ${100 * length}`, slope: 1e-4 },
      ],
    });
  const [micro, metres] = [await inUnits(1, 1), await inUnits(1e-6, 1e6)];
  for (const [name, factor] of Object.entries({
    deflection: 1e-6,
    slope_x: 1,
    moment_yy: 1e-6,
    von_mises: 1e6,
  }))
    expectClose(
      metres.vertexField(name),
      micro.vertexField(name).map((value) => factor * value),
      1e-8,
    );
  const kinds = ({ report }) => report.warnings.map((warning) => warning.slice(0, 20));
  expect(kinds(metres)).toEqual(kinds(micro));
});

it("a point load between vertices gives Navier's series", async () => {
  const [[a, b], [x, y]] = [
    [0.31, 0.57],
    [0.75, 0.25],
  ];
  const waves = range(80).map((m) => (m + 1) * Math.PI);
  const series = sum(
    waves.flatMap((m) =>
      waves.map(
        (n) =>
          (4 * Math.sin(m * a) * Math.sin(n * b) * Math.sin(m * x) * Math.sin(n * y)) /
          ((m * m + n * n) ** 2 + 20 * (m * m + n * n)),
      ),
    ),
  );
  const plate = await unitPlate(unitSquare(48), {
    tension: 20,
    supports: 'simply-supported',
    pointLoads: [{ at: [a, b], force: Q }],
  });
  expect(errorOf(plate.at([x, y]).value, Q * series)).toBeLessThan(2e-3);
});

it('a square on three corners, pressed at the fourth, is in pure twist', async () => {
  const plate = await unitPlate(unitSquare(32), {
    pointLoads: [{ at: [1, 1], force: Q }],
    supports: [
      { type: 'free' },
      ...[
        [0, 0],
        [1, 0],
        [0, 1],
      ].map((at) => ({ type: 'simply-supported', at })),
    ],
  });
  expect(plate.report.maxDeflection.at).toEqual([1, 1]);
  expect(errorOf(plate.report.maxDeflection.value, Q / (2 * 0.7))).toBeLessThan(1e-8);
  const twists = plate.vertexField('moment_xy');
  expectClose(
    twists,
    twists.map(() => -Q / 2),
    1e-7,
  );
});

describe('a strip with ν = 0 is a beam', () => {
  const strip = generateMesh({ shape: 'rectangle', n: 96, width: 2, height: 0.25 });
  const points = rowsOf(strip.vertices, 2);
  const middle = range(points.length).filter((v) => points[v][0] === 1);
  const leftCells = rowsOf(strip.cells, 3).flatMap((cell, c) =>
    cell.every((v) => points[v][0] <= 1) ? [c] : [],
  );
  const mesh = {
    ...strip,
    groups: [
      ...strip.groups,
      {
        name: 'middle',
        dimension: 1,
        elements: Int32Array.from(middle.slice(1).flatMap((v, i) => [v, middle[i]])),
      },
    ],
    regions: [
      { name: 'left span', cells: Int32Array.from(leftCells) },
      { name: 'all', cells: Int32Array.from(range(strip.cellCount)) },
    ],
  };
  const beam = (supports, pressure?) =>
    unitPlate(mesh, {
      poissonRatio: 0,
      pressure,
      supports: { top: 'free', bottom: 'free', ...supports },
    });

  it('over two spans', async () => {
    const type = 'simply-supported';
    const plate = await beam({ left: type, middle: type, right: type }, Q);
    expect(errorOf(plate.at([1, 0.125]).moments.xx, -Q / 8)).toBeLessThan(0.022);
    expect(errorOf(plate.at([0.5, 0.125]).value, Q / 192)).toBeLessThan(0.01);
    expect(plate.report.warnings).toEqual([]);
  });

  it('clamped in its middle, with pressures by region that add up', async () => {
    const plate = await beam(
      { left: 'free', middle: 'clamped', right: 'free' },
      { 'left span': () => 2 * Q, ALL: `${Q}` },
    );
    const at = (x: number) => plate.at([x, 0.125]);
    expectClose([at(0).value, at(2).value], [(3 * Q) / 8, Q / 8], 2e-3);
    expectClose(
      [0.999, 1, 1.001].map((x) => at(x).moments.xx),
      [-1.5 * Q, -1.5 * Q, -0.5 * Q],
      0.01,
    );
    expect(errorOf(plate.vertexField('moment_xx')[middle[6]], -1.5 * Q)).toBeLessThan(0.01);
  });

  it('with given deflections and outward slopes', async () => {
    // w = Q x²
    const plate = await beam({
      left: 'clamped',
      right: { type: 'clamped', deflection: 4 * Q, slope: 4 * Q },
    });
    expectClose(
      plate.vertexValues,
      points.map(([x]) => Q * x * x),
      1e-8,
    );
    const mirrored = await beam({ right: 'free', left: { type: 'clamped', slope: -Q } });
    expectClose(
      mirrored.vertexValues,
      points.map(([x]) => Q * x),
      1e-7,
    );
    expect(mirrored.report.warnings).toEqual([]);
  });
});

it('a clamped disk has the classical slopes and stresses, and stays round when refined', async () => {
  const plate = await unitPlate(refineMesh(disk(20), 3), { pressure: Q });
  const { slope, moments, stresses } = plate.at([0.5, 0]);
  const [radial, hoop] = [(Q * (1.3 - 3.3 / 4)) / 16, (Q * (1.3 - 1.9 / 4)) / 16];
  expectClose(slope, [(-Q * 0.5 * 0.75) / 16, 0], 3e-3);
  expectClose([moments.xx, moments.yy, moments.xy], [radial, hoop, 0], 4e-3);
  expectClose([stresses.bottom.xx, stresses.top.yy], [6e4 * radial, -6e4 * hoop], 4e-3);
  const { maxStress, maxDeflection } = plate.report;
  expect(errorOf(maxDeflection.value, Q / 64)).toBeLessThan(3e-3);
  expect(errorOf(maxStress.value, (6e4 * Q * Math.sqrt(1 - 0.3 + 0.09)) / 8)).toBeLessThan(0.03);
  expect([maxDeflection.at, maxStress.at].map((at) => Math.hypot(...at).toFixed(9))).toEqual([
    '0.000000000',
    '1.000000000',
  ]);
  expect(Math.max(...plate.vertexField('von_mises'))).toBe(maxStress.value);
});

it.each(['auto', 'auxiliary', 'direct'])(
  'a nearly pure membrane follows its own formula, by %s',
  async (solver) => {
    const mesh = generateMesh({ shape: 'annulus', n: 64, innerRadius: 0.2 });
    const plate = await unitPlate(
      mesh,
      {
        tension: 1e10,
        pressure: -1e10 * Q,
        supports: { outer: 'simply-supported', inner: 'free' },
      },
      { solver },
    );
    expect(
      errorOf(plate.report.maxDeflection.value, -Q * (0.96 / 4 + 0.02 * Math.log(0.2))),
    ).toBeLessThan(3e-3);
    // The prestress is nearly all of the stress.
    expect(errorOf(plate.at([0.5, 0]).stresses.vonMises, 1e12)).toBeLessThan(1e-6);
  },
);

it('a comb with gaps narrower than a cell gives under auto what direct gives', async () => {
  const mesh = comb(72);
  const fields = {
    pressure: `${Q} * (1 + sin(40*x))`,
    supports: [{ type: 'free' }, { type: 'clamped', where: 'y == 0' }],
  };
  const plate = await unitPlate(mesh, fields);
  expect(plate.report.solver).toBe('spline');
  expectClose(
    plate.vertexValues,
    (await unitPlate(mesh, fields, { solver: 'direct' })).vertexValues,
    1e-7,
  );
});

it.each([
  [40, 'direct'],
  [48, 'spline'],
  [72, 'auto'],
])('a cantilever on square:%i graded into slivers of 1:10⁵ is a beam, by %s', async (n, solver) => {
  const mesh = mapVertices(unitSquare(n), (p) => p.map((x) => x ** 4));
  const supports = [{ type: 'free' }, { type: 'clamped', where: 'x <= 0' }];
  const plate = await unitPlate(mesh, { poissonRatio: 0, pressure: Q, supports }, { solver });
  expect(errorOf(plate.report.maxDeflection.value, Q / 8)).toBeLessThan(0.01);
});

it('many plates that lie far apart each deflect as one alone does', async () => {
  const one = unitSquare(6);
  const islands = range(49);
  const mesh = createMesh({
    dimension: 2,
    vertices: islands.flatMap((i) =>
      rowsOf(one.vertices, 2).map(([x, y]) => [x + 1e4 * (i % 7), y + 1e4 * Math.floor(i / 7)]),
    ),
    cells: islands.flatMap((i) => [...one.cells].map((v) => v + i * one.vertexCount)),
  });
  const fields = { pressure: Q, supports: 'simply-supported' };
  const { vertexValues } = await unitPlate(one, fields);
  expectClose(
    (await unitPlate(mesh, fields, { solver: 'spline' })).vertexValues,
    islands.flatMap(() => [...vertexValues]),
    1e-6,
  );
});

it('a patch about a cell wide has its whole force', async () => {
  const plate = await unitPlate(unitSquare(64), {
    supports: 'simply-supported',
    pressure: `abs(x - 0.5) < 0.01 && abs(y - 0.5) < 0.01 ? ${2500 * Q} : 0`,
  });
  expect(errorOf(plate.at(CENTRE).value, Q * 1.160084e-2)).toBeLessThan(0.03);
});

it('a large shift of the supports changes no stress', async () => {
  const [level, raised] = await Promise.all(
    [0, 1000].map((deflection) =>
      unitPlate(unitSquare(32), { pressure: Q, supports: [{ type: 'clamped', deflection }] }),
    ),
  );
  expect(raised.report.maxStress).toEqual(level.report.maxStress);
  expect(raised.report.maxDeflection.value).toBe(1000 + level.report.maxDeflection.value);
  expect(raised.at([0, 0]).value).toBe(1000);
});

it('a small hole doubles the moment at the centre of a disk', async () => {
  const mesh = generateMesh({ shape: 'annulus', n: 96, innerRadius: 0.01 });
  const plate = await unitPlate(mesh, {
    pressure: Q,
    supports: { inner: 'free', outer: 'simply-supported' },
  });
  expect(errorOf(plate.report.maxStress.value, (2 * 6e4 * Q * 3.3) / 16)).toBeLessThan(0.03);
});
