import fc from 'fast-check';
import { expect, it } from 'vitest';
import { Lattice, cubeOffsets } from '../../src/spline/lattice.js';
import { range } from '../support/numbers.js';

const small = fc.integer({ min: -3, max: 4 });
const intervals = fc.array(
  fc.record({ x: small, length: fc.integer({ min: 1, max: 3 }), y: small, z: small }),
  { maxLength: 40, size: 'max' },
);

function made(d: number, given) {
  const list = given.map(({ x, length, y, z }) => ({ x, end: x + length, y, z: d === 2 ? 0 : z }));
  const points = list.flatMap(({ x, end, y, z }) => range(end - x).map((i) => [x + i, y, z]));
  return { lattice: new Lattice(d, list), points: inOrder(points) };
}

const inOrder = (points: number[][]) =>
  [...new Map(points.map((p) => [p.join(), p])).values()].sort(
    (a, b) => a[2] - b[2] || a[1] - b[1] || a[0] - b[0],
  );

function expectPoints(lattice, points: number[][]) {
  expect(lattice.count).toBe(points.length);
  expect(points.map((p) => lattice.find(...p))).toEqual(range(points.length));
}

it.each([2, 3])('a lattice in %iD numbers, grows and fills as a plain list of points does', (d) => {
  const property = fc.property(
    intervals,
    fc.array(small, { minLength: 6, maxLength: 6 }),
    (given, corners) => {
      const { lattice, points } = made(d, given);
      expectPoints(lattice, points);
      expect(lattice.find(...corners.slice(3))).toBe(
        points.findIndex((p) => p.join() === corners.slice(3).join()),
      );

      const grown = points.flatMap((p) =>
        cubeOffsets(d, 3).map((step) => p.map((x, k) => (k < d ? 2 * x - 1 + step[k] : 0))),
      );
      expectPoints(lattice.expanded(2, 1, 0), inOrder(grown));

      const box = [Math.min, Math.max].flatMap((pick) =>
        range(3).map((k) => pick(corners[k], corners[k + 3])),
      );
      const marks = new Uint8Array(lattice.count);
      lattice.fillBox(marks, 1, box);
      expect([...marks]).toEqual(
        points.map((p) => Number(p.every((x, k) => x >= box[k] && x <= box[k + 3]))),
      );
    },
  );
  fc.assert(property, { seed: 1, numRuns: 60 });
});
