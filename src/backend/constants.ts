// Shared with the kernels: this file is both TypeScript and AssemblyScript.

/** Doubles of scratch space that the mesh kernels need for each thread. */
export const SCRATCH_PER_THREAD = 512;

export enum Element {
  /** Lagrange P1: a value at each vertex. */
  Linear,
  /** Lagrange P2: values at the vertices, then at the edges' midpoints. */
  Quadratic,
  /** Means on the ridges, then means of the normal derivative on the facets. */
  MorleyWangXu,
}

/** The points that an expression's register holds. */
export const BATCH_SIZE = 128;

/** An instruction is an operation, a target register and three source registers. */
export const INSTRUCTION_WIDTH = 5;

export enum Op {
  /** Its first source is an index into the constants. */
  Constant,
  /** Its first source is an axis. */
  Input,
  /** Its target is the number of an output. */
  Output,
  Add,
  Subtract,
  Multiply,
  Divide,
  Sqrt,
  Sin,
  Cos,
  Less,
  LessOrEqual,
  Equal,
  Select,
  Min,
  Max,
  Abs,
  Sign,
  Floor,
  Power,
  Cbrt,
  Exp,
  Log,
  Log2,
  Log10,
  Tan,
  Asin,
  Acos,
  Atan2,
  Sinh,
  Cosh,
  Tanh,
  Asinh,
  Acosh,
  Atanh,
}
