import type { Command } from 'commander';
import { MwxError, refineMesh, type Errors, type Mesh, type Report } from '../index.js';
import { checkCellCount } from '../mesh/mesh.js';
import { diameter } from '../mesh/simplex.js';
import {
  addSolverFlags,
  optionsFrom,
  parseNumber,
  problemFrom,
  type ProblemFlags,
} from './flags.js';
import { formatCount, formatTable, printJson, printLines, printWarnings } from './print.js';
import { solveWithProgress } from './progress.js';
import { convergenceRate } from './rate.js';

interface ConvergeFlags extends ProblemFlags {
  readonly levels: number;
}

type Rates = Record<keyof Errors, number | null>;

interface Level extends Report {
  /** The longest edge. */
  readonly h: number;
  readonly errors: Errors;
  /** log₂ of the last level's error over this one's; null where there is none. */
  readonly rates: Rates;
}

const NORMS = ['l2', 'h1', 'h2', 'boundary', 'energy'] as const;

export function addConvergeCommand(program: Command): void {
  addSolverFlags(
    program.command('converge').description('tabulate errors and rates under refinement'),
  )
    .option('--levels <n>', 'the number of meshes, the first included', parseNumber, 5)
    .action(runConverge);
}

async function runConverge(flags: ConvergeFlags): Promise<void> {
  const count = flags.levels;
  if (flags.exact === undefined)
    throw new MwxError(
      'invalid-problem',
      'There is nothing to measure errors against. Give --exact.',
    );
  if (!Number.isInteger(count) || count < 1)
    throw new MwxError(
      'invalid-option',
      `levels must be a whole number from 1 up, but is ${count}.`,
    );
  const problem = problemFrom(flags);
  let { mesh } = problem;
  checkCellCount(
    mesh.cellCount * 2 ** (mesh.dimension * (count - 1)),
    `The last of ${count} levels`,
  );

  const levels: Level[] = [];
  try {
    while (levels.length < count) {
      if (levels.length > 0) mesh = refineMesh(mesh);
      const solution = await solveWithProgress(
        { ...problem, mesh },
        optionsFrom(flags),
        `level ${levels.length + 1}/${count} `,
      );
      const errors = solution.errors();
      levels.push({
        ...solution.report,
        h: longestEdge(mesh),
        errors,
        rates: ratesBetween(levels.at(-1)?.errors, errors),
      });
    }
  } finally {
    // If a fine level fails, the coarser ones are still shown.
    const warnings = [...new Set(levels.flatMap((level): readonly string[] => level.warnings))];
    printWarnings(warnings);
    if (levels.length > 0 && flags.json) printJson({ levels, warnings });
    else if (levels.length > 0) printLines(tabulate(levels));
  }
}

function longestEdge(mesh: Mesh): number {
  let longest = 0;
  for (let cell = 0; cell < mesh.cellCount; cell++)
    longest = Math.max(longest, diameter(mesh, cell));
  return longest;
}

function ratesBetween(coarse: Errors | undefined, fine: Errors): Rates {
  const entries = NORMS.map((norm): [string, number | null] => [
    norm,
    convergenceRate(coarse?.[norm], fine[norm]),
  ]);
  return Object.fromEntries(entries) as Rates;
}

function tabulate(levels: readonly Level[]): string[] {
  const header = ['h', 'unknowns', ...NORMS.flatMap((norm): string[] => [norm, 'rate'])];
  const rows = levels.map(({ h, dofs, errors, rates }): string[] => [
    h.toExponential(2),
    formatCount(dofs),
    ...NORMS.flatMap((norm): string[] => [
      errors[norm].toExponential(3),
      rates[norm]?.toFixed(2) ?? '',
    ]),
  ]);
  return formatTable([header, ...rows], 0);
}
