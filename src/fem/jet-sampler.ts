import type { Workspace } from '../backend/workspace.js';
import { Calculus } from '../expression/calculus.js';
import type { Graph, Term } from '../expression/graph.js';
import { compileProgram, programSampler, type Sampler } from '../expression/program.js';
import { HESSIAN_AXES, JET_LENGTH } from './cell-polynomial.js';
import { checkFinite } from './cell-moments.js';

/** Evaluates an expression with its first and second derivatives, a batch of points at a time. */
export class JetSampler {
  /** Points in a batch, and the distance between the rows of `points` and of `jets`. */
  readonly stride = 12_000;
  /** A row for each axis. */
  readonly points: Float64Array;
  /** A row for each entry of a jet. */
  readonly jets: Float64Array;
  private readonly sampler: Sampler;

  constructor(
    workspace: Workspace,
    graph: Graph,
    term: Term,
    private readonly dimension: number,
  ) {
    const calculus = new Calculus(graph);
    const derivative = (of: Term, axis: number): Term =>
      axis < dimension ? calculus.derivative(of, axis) : graph.constant(0);
    const gradient = [0, 1, 2].map((axis): Term => derivative(term, axis));
    const hessian = HESSIAN_AXES.map(([m, k]): Term => derivative(gradient[m], k));
    this.sampler = programSampler(
      workspace,
      compileProgram(graph, [term, ...gradient, ...hessian]),
    );
    this.points = workspace.float64(3 * this.stride);
    this.jets = workspace.float64(JET_LENGTH * this.stride);
  }

  sample(count: number): void {
    this.sampler(count, this.stride, this.points, this.jets);
  }

  checkFinite(count: number): void {
    checkFinite(
      'The exact solution or one of its derivatives',
      this.dimension,
      count,
      this.stride,
      this.points,
      this.jets,
    );
  }
}
