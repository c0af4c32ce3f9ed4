import { InvalidArgumentError, type Command } from 'commander';
import { BACKEND_CHOICES } from '../backend/select.js';
import { refineMesh, type Problem, type RunOptions, type SolveOptions } from '../index.js';
import {
  BRINKMAN_PRECONDITIONERS,
  DEFAULT_MAX_ITERATIONS,
  DEFAULT_TOLERANCE,
  SOLVERS,
} from '../problem/options.js';
import { CLAMPINGS } from '../problem/problem.js';
import { loadMesh } from './files.js';

/** The library checks the values; here they only become numbers. */
export interface ProblemFlags
  extends Omit<Problem, 'mesh'>, Omit<SolveOptions, 'signal' | 'onProgress'> {
  readonly mesh: string;
  readonly refine?: number;
  readonly json?: boolean;
}

export function parseNumber(text: string): number {
  if (/^\s*[+-]?(\d+\.?\d*|\.\d+)(e[+-]?\d+)?\s*$/i.test(text)) return Number(text);
  const hint = text.includes(',') ? 'Write decimals with a point' : 'Write a number';
  throw new InvalidArgumentError(`${hint}, such as 0.01 or 1e-5.`);
}

export function addProblemFlags(command: Command): Command {
  return command
    .requiredOption('--mesh <source>', 'a Gmsh file, square:N or cube:N')
    .option('--refine <k>', 'halve every edge k times', parseNumber)
    .option('--epsilon <e>', 'ε, 0 or more (required)', parseNumber)
    .option('--f <expression>', 'the load (default: derived from --exact)')
    .option('--exact <expression>', 'a solution to measure errors against')
    .option(
      '--degree <l>',
      '1 or 2: the degree that the load is projected on (default: 1)',
      parseNumber,
    )
    .option('--clamping <kind>', `${CLAMPINGS.join(' or ')} (default: strong)`)
    .option(
      '--penalty <sigma>',
      "Nitsche's penalty (default: a safe one for each facet)",
      parseNumber,
    )
    .option('--tolerance <t>', `of each linear solve (default: ${DEFAULT_TOLERANCE})`, parseNumber)
    .option(
      '--max-iterations <n>',
      `of each linear solve (default: ${DEFAULT_MAX_ITERATIONS})`,
      parseNumber,
    )
    .option('--backend <name>', `${BACKEND_CHOICES.join(', ')} (default: auto)`)
    .option('--threads <n>', '(default: the available cores, for large problems)', parseNumber)
    .option('--json', 'print the result as JSON');
}

export function addSolverFlags(command: Command): Command {
  return addProblemFlags(command)
    .option('--solver <name>', `${SOLVERS.join(', ')} (default: auto)`)
    .option(
      '--brinkman <name>',
      `for the decoupled solver: ${BRINKMAN_PRECONDITIONERS.join(' (default) or ')}`,
    );
}

export function problemFrom({
  mesh,
  refine,
  epsilon,
  f,
  exact,
  degree,
  clamping,
  penalty,
}: ProblemFlags): Problem {
  return {
    mesh: refineMesh(loadMesh(mesh), refine ?? 0),
    epsilon,
    f,
    exact,
    degree,
    clamping,
    penalty,
  };
}

export function runOptionsFrom({
  tolerance,
  maxIterations,
  backend,
  threads,
}: ProblemFlags): RunOptions {
  return { tolerance, maxIterations, backend, threads };
}

export function optionsFrom(flags: ProblemFlags): SolveOptions {
  return { ...runOptionsFrom(flags), solver: flags.solver, brinkman: flags.brinkman };
}
