import { expect, it } from 'vitest';
import { Calculus } from '../../src/expression/calculus.js';
import { FUNCTIONS } from '../../src/expression/functions.js';
import { useWorkspace } from '../support/backend.js';
import { evaluate } from '../support/expressions.js';
import { expectClose } from '../support/numbers.js';

const workspace = useWorkspace();
const point = [0.3, 0.7, 0.45];

const calls = [...FUNCTIONS].map(([name, { arity }]) => {
  const first = name === 'acosh' ? '2 + x*y - z^2' : 'x*y + z^2';
  return `y * ${name}(${arity === 1 ? first : `${first}, x + y*z`})`;
});

it.each([
  ...calls,
  'x / (y + x*z)',
  'x^2.5 * y^-3',
  '2^(x*y)',
  '(x - y)^(z > 0 ? 2 : 3)',
  'x < y ? x^2*z : y',
  'x/3 - x*x*2',
])('differentiates %s as central differences do', (text) => {
  const step = 1e-5;
  const slopes = [0, 1, 2].map(
    (axis) =>
      evaluate(workspace(), text, [point], (graph, term) =>
        new Calculus(graph).derivative(term, axis),
      )[0],
  );
  const differences = [0, 1, 2].map((axis) => {
    const [ahead, behind] = evaluate(
      workspace(),
      text,
      [step, -step].map((h) => point.with(axis, point[axis] + h)),
    );
    return (ahead - behind) / (2 * step);
  });
  expectClose(slopes, differences, 1e-7);
});

it.each([
  [
    'sin(2*x) * sin(3*y) * sin(z)',
    3,
    ([x, y, z]) => 14 ** 2 * Math.sin(2 * x) * Math.sin(3 * y) * Math.sin(z),
  ],
  ['(x^2 + y^2)^2', 2, () => 64],
  ['sqrt(x^2 + y^2)^5', 2, ([x, y]) => 225 * Math.hypot(x, y)],
  ['1 + x^2 * y^2', 2, () => 8],
])('finds the bilaplacian of %s', (text, dimension, expected) => {
  const actual = evaluate(workspace(), text, [point], (graph, term) => {
    const calculus = new Calculus(graph);
    return calculus.laplacian(calculus.laplacian(term, dimension), dimension);
  });
  expectClose(actual, [expected(point)]);
});

it('differentiates a whole power at zero', () => {
  expect(
    evaluate(workspace(), 'x^2 + x^1 + x^0', [[0]], (graph, term) =>
      new Calculus(graph).derivative(term, 0),
    ),
  ).toEqual([1]);
});
