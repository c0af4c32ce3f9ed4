import { Op } from '../backend/constants.js';
import type { Workspace } from '../backend/workspace.js';
import { MwxError, blaming, formatPoint, quote } from '../errors.js';
import { Graph, type Term } from '../expression/graph.js';
import { parseExpression } from '../expression/parse.js';
import { compileProgram, programSampler, type Sampler } from '../expression/program.js';

/** A constant, an expression in x, y and z, or a function. In 2D, z is 0. */
export type Load = number | string | ((x: number, y: number, z: number) => number);

/** Something that a user gave, parsed and ready to be evaluated on any back end. */
export interface Formula<Evaluator> {
  readonly warnings: readonly string[];
  evaluator(workspace: Workspace): Evaluator;
}

export interface LoadFormula extends Formula<Sampler> {
  readonly mayJump: boolean;
}

export function samplerFormula(
  subject: string,
  f: Load,
  dimension: number,
  constants?: Constants,
): LoadFormula {
  if (typeof f === 'function')
    return { warnings: [], mayJump: true, evaluator: (): Sampler => functionSampler(subject, f) };
  return compiled(parseFormula(subject, String(f), dimension, constants));
}

export function compiled({ graph, term, warnings }: Parsed): LoadFormula {
  const program = compileProgram(graph, [term]);
  return {
    warnings,
    mayJump: isPiecewise(graph, term),
    evaluator: (workspace): Sampler => programSampler(workspace, program),
  };
}

export interface Parsed {
  readonly graph: Graph;
  readonly term: Term;
  readonly warnings: readonly string[];
}

type Constants = Readonly<Record<string, number>>;

export function parseFormula(
  subject: string,
  text: string,
  dimension: number,
  constants?: Constants,
): Parsed {
  const graph = new Graph();
  const term = blaming(subject, (): Term => parseExpression(graph, text, subject, constants));
  const usesMissingAxis = dimension === 2 && graph.reachableFrom([term]).includes(graph.input(2));
  return {
    graph,
    term,
    warnings: usesMissingAxis ? [`${subject} uses z, which is 0 on a 2D mesh.`] : [],
  };
}

const PIECEWISE: readonly Op[] = [
  Op.Abs,
  Op.Sign,
  Op.Floor,
  Op.Min,
  Op.Max,
  Op.Select,
  Op.Less,
  Op.LessOrEqual,
  Op.Equal,
];

export function isPiecewise(graph: Graph, term: Term): boolean {
  return graph
    .reachableFrom([term])
    .some((part): boolean => PIECEWISE.includes(graph.nodes[part].op));
}

function functionSampler(
  subject: string,
  f: (x: number, y: number, z: number) => unknown,
): Sampler {
  return (count, stride, points, values): void => {
    for (let i = 0; i < count; i++) {
      const value = f(points[i], points[stride + i], points[2 * stride + i]);
      if (typeof value !== 'number') {
        const point = formatPoint([0, 1, 2].map((axis): number => points[axis * stride + i]));
        throw new MwxError(
          'invalid-problem',
          `The function given as ${subject} returned ${quote(value)} at ${point}. It must return a number.`,
        );
      }
      values[i] = value;
    }
  };
}

export function checkLoad(f: unknown, name = 'The load f'): void {
  if (typeof f === 'number' && !Number.isFinite(f)) {
    throw new MwxError('not-finite', `${name} is ${f}. It must be finite.`);
  }
  if (!['number', 'string', 'function'].includes(typeof f)) {
    throw new MwxError(
      'invalid-problem',
      `${name} must be a number, an expression or a function, but is ${quote(f)}.`,
    );
  }
}
