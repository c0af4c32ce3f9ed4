import { BATCH_SIZE, INSTRUCTION_WIDTH, Op } from '../backend/constants.js';
import { independentWork } from '../backend/work.js';
import type { Workspace } from '../backend/workspace.js';
import type { Graph, Term } from './graph.js';

/** Expressions as instructions for the `evaluateProgram` kernel: data, never code. */
export interface Program {
  readonly code: readonly number[];
  readonly constants: readonly number[];
  readonly registerCount: number;
  readonly outputCount: number;
}

/**
 * Evaluates functions at the first `count` points. `points` holds all x, all y and all z, and
 * `values` one function after another, each `stride` from the last. Both are in back-end memory.
 */
export type Sampler = (
  count: number,
  stride: number,
  points: Float64Array,
  values: Float64Array,
) => void;

/** A register is reused once its value has been read for the last time, so that few stay in cache. */
export function compileProgram(graph: Graph, outputs: readonly Term[]): Program {
  const terms = graph.reachableFrom(outputs);
  const lastReader = new Map<Term, Term>();
  for (const term of terms)
    for (const operand of graph.nodes[term].operands) lastReader.set(operand, term);

  // The sine and the cosine of one angle are computed together, where the first of them is due.
  const trigonometry = new Map<Term, Partial<Record<Op, Term>>>();
  for (const term of terms) {
    const { op, operands } = graph.nodes[term];
    if (op === Op.Sin || op === Op.Cos)
      trigonometry.set(operands[0], { ...trigonometry.get(operands[0]), [op]: term });
  }

  const code: number[] = [];
  const constants: number[] = [];
  const registerOf: number[] = [];
  const vacant: number[] = [];
  let registerCount = 0;
  const emit = (...fields: number[]): void => {
    for (let i = 0; i < INSTRUCTION_WIDTH; i++) code.push(fields[i] ?? 0);
  };
  const claim = (): number => vacant.pop() ?? registerCount++;
  const finish = (term: Term | undefined, register: number): void => {
    outputs.forEach((output, index): void => {
      if (output === term) emit(Op.Output, index, register);
    });
    if (term !== undefined && lastReader.has(term)) registerOf[term] = register;
    else vacant.push(register);
  };
  for (const term of terms) {
    const { op, operands, value } = graph.nodes[term];
    for (const operand of new Set(operands))
      if (lastReader.get(operand) === term) vacant.push(registerOf[operand]);
    if (op === Op.Sin || op === Op.Cos) {
      const pair = trigonometry.get(operands[0]);
      if (!pair) continue;
      trigonometry.delete(operands[0]);
      const [sine, cosine] = [claim(), claim()];
      emit(Op.SinCos, sine, registerOf[operands[0]], cosine);
      finish(pair[Op.Sin], sine);
      finish(pair[Op.Cos], cosine);
      continue;
    }
    const register = claim();
    if (op === Op.Constant) emit(op, register, constants.push(value) - 1);
    else if (op === Op.Input) emit(op, register, value);
    else emit(op, register, ...operands.map((operand): number => registerOf[operand]));
    finish(term, register);
  }
  return { code, constants, registerCount, outputCount: outputs.length };
}

export function programSampler(workspace: Workspace, program: Program): Sampler {
  const { registerCount } = program;
  const instructionCount = program.code.length / INSTRUCTION_WIDTH;
  const code = workspace.int32From(program.code);
  const constants = workspace.float64From(program.constants);
  const registers = workspace.float64(workspace.threads * registerCount * BATCH_SIZE);
  return (count, stride, points, values): void => {
    // Blocks of several whole batches, however long the program.
    const work = independentWork(count, 16);
    workspace.kernels.evaluateProgram(
      work,
      instructionCount,
      code,
      constants,
      stride,
      points,
      values,
      registerCount,
      registers,
    );
  };
}
