import { expect, it } from 'vitest';
import { FUNCTIONS } from '../../src/expression/functions.js';
import { describeOnEachBackend } from '../support/backend.js';
import { evaluate } from '../support/expressions.js';
import { expectClose, range, seededRandom } from '../support/numbers.js';

const random = seededRandom(5);
// An odd number of points, in several blocks.
const points = range(2501).map(() => [3 * random(), 3 * random(), random()]);

describeOnEachBackend('evaluateProgram', (workspace) => {
  it.each([...FUNCTIONS])('agrees with Math on %s', (name, { arity }) => {
    const actual = evaluate(workspace(), `${name}(${['x', 'y'].slice(0, arity).join()})`, points);
    const expected = points.map((p) => Math[name === 'ln' ? 'log' : name](...p.slice(0, arity)));
    expect(actual.map(Number.isNaN)).toEqual(expected.map(Number.isNaN));
    expect(
      actual.filter((value, i) => Math.abs(value - expected[i]) > 1e-15 * Math.abs(expected[i])),
    ).toEqual([]);
  });

  it('keeps sin and cos accurate near their zeros and for large angles', () => {
    const angles = [
      0,
      1e-300,
      ...range(40).map((k) => (k * Math.PI) / 2),
      ...range(60).map((k) => (-1.7) ** k),
      1e300,
    ];
    for (const name of ['sin', 'cos']) {
      const actual = evaluate(
        workspace(),
        `${name}(x)`,
        angles.map((x) => [x]),
      );
      angles.forEach((x, i) => expectClose([actual[i]], [Math[name](x)], 1e-15));
      expect(evaluate(workspace(), `${name}(x)`, [[Infinity], [NaN]])).toEqual([NaN, NaN]);
    }
  });

  it('evaluates arithmetic and conditions with shared parts', () => {
    const text =
      '(x*y + 1)^3 / (2 + z) - (x < y ? x*y + 1 : (x >= 1 && y != 0 || z <= -0.5)) + (x == x)';
    const expected = points.map(
      ([x, y, z]) =>
        (x * y + 1) ** 3 / (2 + z) -
        (x < y ? x * y + 1 : Number((x >= 1 && y !== 0) || z <= -0.5)) +
        1,
    );
    expectClose(evaluate(workspace(), text, points), expected, 1e-15);
  });

  it.each([
    'sqrt(x) > 0',
    'sqrt(x) > 0 ? 1 : 2',
    'max(sqrt(x), 1)',
    '0 * sqrt(x)',
    'sign(sqrt(x))',
  ])('does not let %s hide a NaN', (text) => {
    expect(evaluate(workspace(), text, [[-1]])).toEqual([NaN]);
  });

  it('ignores a NaN in the branch not taken', () => {
    expect(evaluate(workspace(), 'x > 0 ? sqrt(x) : 7', [[-1], [4]])).toEqual([7, 2]);
  });
});
