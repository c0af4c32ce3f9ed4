import { BATCH_SIZE, INSTRUCTION_WIDTH, Op } from '../src/backend/constants';
import { F64s, I32s } from './arrays';
import { sinesAndCosines } from './trigonometry';

export function evaluateProgram(
  begin: i32,
  end: i32,
  instructionCount: i32,
  code: I32s,
  constants: F64s,
  stride: i32,
  inputs: F64s,
  outputs: F64s,
  registerCount: i32,
  registers: F64s,
  thread: i32,
): void {
  const own = registers.from(thread * registerCount * BATCH_SIZE);
  for (let first = begin; first < end; first += BATCH_SIZE) {
    const count = min(BATCH_SIZE, end - first);
    for (let i = 0; i < instructionCount; i++) {
      const instruction = code.from(i * INSTRUCTION_WIDTH);
      const op = instruction[0],
        target = instruction[1],
        source = instruction[2];
      const result = own.from(target * BATCH_SIZE);
      const a = own.from(source * BATCH_SIZE);
      if (op === Op.Constant) fill(count, constants[source], result);
      else if (op === Op.Input) copy(count, inputs.from(source * stride + first), result);
      else if (op === Op.Output) copy(count, a, outputs.from(target * stride + first));
      else
        apply(
          op,
          (count + 1) & ~1,
          a,
          own.from(instruction[3] * BATCH_SIZE),
          own.from(instruction[4] * BATCH_SIZE),
          result,
        );
    }
  }
}

function fill(count: i32, value: f64, result: F64s): void {
  const both = f64x2.splat(value);
  for (let i = 0; i < count; i += 2) result.setPair(i, both);
}

function copy(count: i32, source: F64s, result: F64s): void {
  let i = 0;
  for (; i + 1 < count; i += 2) result.setPair(i, source.pair(i));
  if (i < count) result[i] = source[i];
}

function onPair(op: i32, a: v128, b: v128): v128 {
  if (op === Op.Add) return f64x2.add(a, b);
  if (op === Op.Subtract) return f64x2.sub(a, b);
  return op === Op.Multiply ? f64x2.mul(a, b) : f64x2.div(a, b);
}

/** Eight values a turn, which a register has room for. Inlined for a constant `op`, it has no branch. */
function arithmetic(op: i32, count: i32, a: F64s, b: F64s, result: F64s): void {
  for (let i = 0; i < count; i += 8) {
    const x = a.address(i),
      y = b.address(i),
      z = result.address(i);
    v128.store(z, inline.always(onPair(op, v128.load(x), v128.load(y))));
    v128.store(z, inline.always(onPair(op, v128.load(x, 16), v128.load(y, 16))), 16);
    v128.store(z, inline.always(onPair(op, v128.load(x, 32), v128.load(y, 32))), 32);
    v128.store(z, inline.always(onPair(op, v128.load(x, 48), v128.load(y, 48))), 48);
  }
}

/** The operations that loads are mostly made of run two values at a time. */
function apply(op: i32, count: i32, a: F64s, b: F64s, c: F64s, result: F64s): void {
  switch (op) {
    case Op.Add:
      inline.always(arithmetic(Op.Add, count, a, b, result));
      break;
    case Op.Subtract:
      inline.always(arithmetic(Op.Subtract, count, a, b, result));
      break;
    case Op.Multiply:
      inline.always(arithmetic(Op.Multiply, count, a, b, result));
      break;
    case Op.Divide:
      inline.always(arithmetic(Op.Divide, count, a, b, result));
      break;
    case Op.Sqrt:
      for (let i = 0; i < count; i += 2) result.setPair(i, f64x2.sqrt(a.pair(i)));
      break;
    case Op.SinCos:
      sinesAndCosines(count, a, result, b);
      break;
    default:
      for (let i = 0; i < count; i++) result[i] = applyToOne(op, a[i], b[i], c[i]);
  }
}

/** A condition on NaN is NaN, so that an undefined load cannot hide behind a comparison. */
function truth(holds: bool, a: f64, b: f64): f64 {
  return isNaN(a) || isNaN(b) ? NaN : holds ? 1 : 0;
}

// prettier-ignore
function applyToOne(op: i32, a: f64, b: f64, c: f64): f64 {
  switch (op) {
    case Op.Less: return truth(a < b, a, b);
    case Op.LessOrEqual: return truth(a <= b, a, b);
    case Op.Equal: return truth(a === b, a, b);
    case Op.Select: return isNaN(a) ? NaN : a !== 0 ? b : c;
    case Op.Min: return min(a, b);
    case Op.Max: return max(a, b);
    case Op.Abs: return abs(a);
    case Op.Sign: return Math.sign(a);
    case Op.Floor: return floor(a);
    case Op.Power: return Math.pow(a, b);
    case Op.Cbrt: return Math.cbrt(a);
    case Op.Exp: return Math.exp(a);
    case Op.Log: return Math.log(a);
    case Op.Log2: return Math.log2(a);
    case Op.Log10: return Math.log10(a);
    case Op.Tan: return Math.tan(a);
    case Op.Asin: return Math.asin(a);
    case Op.Acos: return Math.acos(a);
    case Op.Atan2: return Math.atan2(a, b);
    case Op.Sinh: return Math.sinh(a);
    case Op.Cosh: return Math.cosh(a);
    case Op.Tanh: return Math.tanh(a);
    case Op.Asinh: return Math.asinh(a);
    case Op.Acosh: return Math.acosh(a);
    case Op.Atanh: return Math.atanh(a);
    default: return unreachable();
  }
}
