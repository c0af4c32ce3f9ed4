import { Op } from '../backend/constants.js';
import type { Graph, Term } from './graph.js';

/**
 * Symbolic derivatives. They hold piece by piece: a kink or a jump adds no delta.
 *
 * The arithmetic here drops zeros and gathers constant factors, which keeps fourth derivatives
 * about as small as one would write them.
 */
export class Calculus {
  private readonly zero: Term;
  private readonly one: Term;
  private readonly derivatives = [0, 1, 2].map((): Map<Term, Term> => new Map());

  constructor(private readonly graph: Graph) {
    this.zero = graph.constant(0);
    this.one = graph.constant(1);
  }

  derivative(term: Term, axis: number): Term {
    const known = this.derivatives[axis];
    const of = (operand: Term): Term => known.get(operand) ?? this.zero;
    for (const part of this.graph.reachableFrom([term])) {
      if (!known.has(part))
        known.set(part, this.chainRule(part, axis, this.graph.nodes[part].operands.map(of)));
    }
    return of(term);
  }

  laplacian(term: Term, dimension: number): Term {
    let sum = this.zero;
    for (let axis = 0; axis < dimension; axis++)
      sum = this.plus(sum, this.derivative(this.derivative(term, axis), axis));
    return sum;
  }

  plus(a: Term, b: Term): Term {
    if (a === this.zero) return b;
    if (b === this.zero) return a;
    const [s, x] = this.factored(a);
    const [t, y] = this.factored(b);
    return x === y ? this.scaled(s + t, x) : this.graph.apply(Op.Add, a, b);
  }

  scaled(factor: number, term: Term): Term {
    const [own, rest] = this.factored(term);
    if (factor === 0 || own === 0) return this.zero;
    return factor * own === 1
      ? rest
      : this.graph.apply(Op.Multiply, this.graph.constant(factor * own), rest);
  }

  private times(a: Term, b: Term): Term {
    if (a === this.zero || b === this.zero) return this.zero;
    const [s, x] = this.factored(a);
    const [t, y] = this.factored(b);
    return this.scaled(
      s * t,
      x === this.one ? y : y === this.one ? x : this.graph.apply(Op.Multiply, x, y),
    );
  }

  private minus(a: Term, b: Term): Term {
    return this.plus(a, this.scaled(-1, b));
  }

  private over(a: Term, b: Term): Term {
    const divisor = this.graph.constantValue(b);
    return divisor === undefined
      ? this.times(a, this.graph.apply(Op.Divide, this.one, b))
      : this.scaled(1 / divisor, a);
  }

  /** Splits a term into a number and the rest. */
  private factored(term: Term): [number, Term] {
    const { op, operands, value } = this.graph.nodes[term];
    if (op === Op.Constant) return [value, this.one];
    const factor = op === Op.Multiply ? this.graph.constantValue(operands[0]) : undefined;
    return factor === undefined ? [1, term] : [factor, operands[1]];
  }

  private chainRule(term: Term, axis: number, slopes: Term[]): Term {
    const { graph, one } = this;
    const {
      op,
      operands: [a, b],
      value,
    } = graph.nodes[term];
    if (op === Op.Input) return value === axis ? one : this.zero;
    if (slopes.every((slope): boolean => slope === this.zero)) return this.zero;
    const [da, db, dc] = slopes;
    switch (op) {
      case Op.Add:
        return this.plus(da, db);
      case Op.Subtract:
        return this.minus(da, db);
      case Op.Multiply:
        return this.plus(this.times(da, b), this.times(a, db));
      case Op.Divide:
        return this.over(this.minus(da, this.times(term, db)), b);
      case Op.Power: {
        const lowered = graph.apply(Op.Power, a, graph.apply(Op.Subtract, b, one));
        return this.plus(
          this.times(this.times(b, lowered), da),
          this.times(this.times(term, graph.apply(Op.Log, a)), db),
        );
      }
      case Op.Atan2:
        return this.over(
          this.minus(this.times(b, da), this.times(a, db)),
          this.plus(this.times(a, a), this.times(b, b)),
        );
      case Op.Select:
        return db === dc ? db : graph.apply(Op.Select, a, db, dc);
      case Op.Min:
        return graph.apply(Op.Select, graph.apply(Op.Less, a, b), da, db);
      case Op.Max:
        return graph.apply(Op.Select, graph.apply(Op.Less, a, b), db, da);
      default:
        return this.times(this.outerSlope(op, a, term), da);
    }
  }

  /** f′(a), where y = f(a). */
  // prettier-ignore
  private outerSlope(op: Op, a: Term, y: Term): Term {
    const { graph, one } = this;
    const square = (x: Term): Term => this.times(x, x);
    const inverseRoot = (x: Term): Term => this.over(one, graph.apply(Op.Sqrt, x));
    switch (op) {
      case Op.Sin: return graph.apply(Op.Cos, a);
      case Op.Cos: return this.scaled(-1, graph.apply(Op.Sin, a));
      case Op.Tan: return this.plus(one, square(y));
      case Op.Asin: return inverseRoot(this.minus(one, square(a)));
      case Op.Acos: return this.scaled(-1, inverseRoot(this.minus(one, square(a))));
      case Op.Sinh: return graph.apply(Op.Cosh, a);
      case Op.Cosh: return graph.apply(Op.Sinh, a);
      case Op.Tanh: return this.minus(one, square(y));
      case Op.Asinh: return inverseRoot(this.plus(square(a), one));
      case Op.Acosh: return inverseRoot(this.minus(square(a), one));
      case Op.Atanh: return this.over(one, this.minus(one, square(a)));
      case Op.Exp: return y;
      case Op.Log: return this.over(one, a);
      case Op.Log2: return this.over(graph.constant(Math.LOG2E), a);
      case Op.Log10: return this.over(graph.constant(Math.LOG10E), a);
      case Op.Sqrt: return this.over(graph.constant(1 / 2), y);
      case Op.Cbrt: return this.over(graph.constant(1 / 3), square(y));
      case Op.Abs: return graph.apply(Op.Sign, a);
      case Op.Sign: case Op.Floor: case Op.Less: case Op.LessOrEqual: case Op.Equal: return this.zero;
      default: throw new TypeError(`${Op[op]} has no rule for its derivative.`);
    }
  }
}
