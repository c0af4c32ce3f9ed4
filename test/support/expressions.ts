import { Graph } from '../../src/expression/graph.js';
import { parseExpression } from '../../src/expression/parse.js';
import { compileProgram, programSampler } from '../../src/expression/program.js';

/** The values of an expression, or of a term made from it, at points given as [x, y, z]. */
export function evaluate(
  workspace,
  text: string,
  points: number[][],
  transform = (_: Graph, term: number) => term,
) {
  const graph = new Graph();
  const term = transform(graph, parseExpression(graph, text, 'f', { epsilon: 0.25 }));
  const coordinates = workspace.float64From(
    [0, 1, 2].flatMap((axis) => points.map((p) => p[axis] ?? 0)),
  );
  const values = workspace.float64(points.length);
  programSampler(workspace, compileProgram(graph, [term]))(
    points.length,
    points.length,
    coordinates,
    values,
  );
  return Array.from(values) as number[];
}
