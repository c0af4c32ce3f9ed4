import fc from 'fast-check';
import { expect, it } from 'vitest';
import { parseDecimal } from '../../src/formats/bytes/decimal.js';

function parse(text: string): number {
  return parseDecimal(Buffer.from(`7${text}7`), 1, text.length + 1);
}

it.each([
  '-0',
  '+.5',
  '5.',
  '1E+3',
  '0.000',
  '9007199254740993',
  '9007199254740993.00000000000001',
  '4503599627370497.5',
  '1e23',
  '4.9e-324',
  '1e999',
  '0e999',
  `0.${'0'.repeat(400)}1e400`,
  '1'.repeat(400),
])('rounds %s as Number does', (text) => expect(parse(text)).toBe(Number(text)));

it.each(['', '-', '.', 'e5', '1e', '1e+', '1.2.3', '1e2.5', '1,5', '0x10', '--1', 'nan'])(
  'finds no number in %o',
  (text) => expect(parse(text)).toBeNaN(),
);

it('rounds any digits as Number does', () => {
  const digits = fc.bigInt(0n, 10n ** 32n).map(String);
  const spelling = fc
    .tuple(digits, fc.integer({ min: 1, max: 32 }), fc.nat(20), fc.integer({ min: -25, max: 25 }))
    .map(([all, length, point, exponent]) => {
      const kept = all.slice(0, length);
      return `${kept.slice(0, point)}.${kept.slice(point)}e${exponent}`;
    });
  const property = fc.property(spelling, (text) => Object.is(parse(text), Number(text)));
  expect(fc.check(property, { seed: 1, numRuns: 20_000 }).counterexample).toBeNull();
});

it('rounds at and beside the middle between two doubles as Number does', () => {
  const spelling = fc
    .tuple(fc.bigInt(2n ** 52n, 2n ** 53n), fc.nat(13), fc.bigInt(-1n, 1n))
    .map(([m, places, nudge]) => `${(2n * m + 1n) * 5n ** BigInt(places) + nudge}e-${places}`);
  const property = fc.property(spelling, (text) => Object.is(parse(text), Number(text)));
  expect(fc.check(property, { seed: 2, numRuns: 10_000 }).counterexample).toBeNull();
});
