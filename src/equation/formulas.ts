import { Op } from '../backend/constants.js';
import { MwxError } from '../errors.js';
import { Calculus } from '../expression/calculus.js';
import { JetSampler } from '../fem/jet-sampler.js';
import type { Loads } from '../fem/load.js';
import {
  compiled,
  isPiecewise,
  parseFormula,
  samplerFormula,
  type Formula,
  type Load,
  type Parsed,
} from '../run/formulas.js';
import type { CheckedProblem } from './problem.js';

/** Without `f`, the load is ε²Δ²u − Δu for u = `exact`. */
export function loadFormula(problem: CheckedProblem, f: Load | undefined): Formula<Loads> {
  const { mesh, epsilon } = problem;
  const { warnings, evaluator, mayJump } =
    f === undefined
      ? compiled(derivedLoad(problem))
      : samplerFormula('f', f, mesh.dimension, { epsilon });
  return {
    warnings,
    evaluator: (workspace): Loads => ({
      spread: [
        {
          name: 'The load f',
          field: f === undefined ? 'exact' : 'f',
          f: evaluator(workspace),
          mayJump,
        },
      ],
      points: [],
    }),
  };
}

export function exactFormula(problem: CheckedProblem): Formula<JetSampler> | undefined {
  if (problem.exact === undefined) return undefined;
  const { graph, term, warnings } = parseExact(problem, problem.exact);
  return {
    warnings,
    evaluator: (workspace): JetSampler =>
      new JetSampler(workspace, graph, term, problem.mesh.dimension),
  };
}

function parseExact({ epsilon, mesh }: CheckedProblem, text: string): Parsed {
  return parseFormula('exact', text, mesh.dimension, { epsilon });
}

function derivedLoad(problem: CheckedProblem): Parsed {
  const { exact, epsilon, mesh } = problem;
  if (exact === undefined)
    throw new MwxError(
      'invalid-problem',
      'There is no load. Give f, or give exact to derive f from it.',
    );
  const { graph, term: u } = parseExact(problem, exact);
  const calculus = new Calculus(graph);
  const laplacian = calculus.laplacian(u, mesh.dimension);
  const bending = calculus.scaled(epsilon * epsilon, calculus.laplacian(laplacian, mesh.dimension));
  // A derivative can be finite where u is not, as with log(x) for x < 0. Adding 0 · u exposes that.
  const definedness = graph.apply(Op.Multiply, graph.constant(0), u);
  const term = graph.apply(Op.Add, graph.apply(Op.Subtract, bending, laplacian), definedness);
  const warning =
    'exact is defined piece by piece. The load derived from it is right only if the pieces join with three continuous derivatives. If they do not, give f too.';
  return { graph, term, warnings: isPiecewise(graph, u) ? [warning] : [] };
}
