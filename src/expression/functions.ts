import { Op } from '../backend/constants.js';
import type { Graph, Term } from './graph.js';

export type Builder = (graph: Graph, ...args: Term[]) => Term;

export interface KnownFunction {
  readonly arity: number;
  /** Whether it takes further arguments, folding from the left. */
  readonly variadic?: boolean;
  readonly build: Builder;
}

export function operation(op: Op): Builder {
  return (graph, ...args): Term => graph.apply(op, ...args);
}

export function negate(graph: Graph, a: Term): Term {
  return graph.apply(Op.Multiply, graph.constant(-1), a);
}

function unary(op: Op): KnownFunction {
  return { arity: 1, build: operation(op) };
}

export const FUNCTIONS: ReadonlyMap<string, KnownFunction> = new Map<string, KnownFunction>([
  ['sin', unary(Op.Sin)],
  ['cos', unary(Op.Cos)],
  ['tan', unary(Op.Tan)],
  ['asin', unary(Op.Asin)],
  ['acos', unary(Op.Acos)],
  ['atan', { arity: 1, build: (g, a): Term => g.apply(Op.Atan2, a, g.constant(1)) }],
  ['atan2', { arity: 2, build: operation(Op.Atan2) }],
  ['sinh', unary(Op.Sinh)],
  ['cosh', unary(Op.Cosh)],
  ['tanh', unary(Op.Tanh)],
  ['asinh', unary(Op.Asinh)],
  ['acosh', unary(Op.Acosh)],
  ['atanh', unary(Op.Atanh)],
  ['exp', unary(Op.Exp)],
  ['log', unary(Op.Log)],
  ['ln', unary(Op.Log)],
  ['log2', unary(Op.Log2)],
  ['log10', unary(Op.Log10)],
  ['sqrt', unary(Op.Sqrt)],
  ['cbrt', unary(Op.Cbrt)],
  ['pow', { arity: 2, build: operation(Op.Power) }],
  [
    'hypot',
    {
      arity: 2,
      variadic: true,
      build: (g, a, b): Term =>
        g.apply(Op.Sqrt, g.apply(Op.Add, g.apply(Op.Multiply, a, a), g.apply(Op.Multiply, b, b))),
    },
  ],
  ['abs', unary(Op.Abs)],
  ['sign', unary(Op.Sign)],
  ['floor', unary(Op.Floor)],
  ['ceil', { arity: 1, build: (g, a): Term => negate(g, g.apply(Op.Floor, negate(g, a))) }],
  [
    'round',
    { arity: 1, build: (g, a): Term => g.apply(Op.Floor, g.apply(Op.Add, a, g.constant(0.5))) },
  ],
  ['min', { arity: 2, variadic: true, build: operation(Op.Min) }],
  ['max', { arity: 2, variadic: true, build: operation(Op.Max) }],
]);
