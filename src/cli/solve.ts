import { extname } from 'node:path';
import type { Command } from 'commander';
import { formatPoint, quote } from '../errors.js';
import {
  MwxError,
  writeVtu,
  type Errors,
  type Mesh,
  type Norms,
  type PointValue,
  type Report,
} from '../index.js';
import { CellLocator } from '../mesh/locate.js';
import { checkPoint, outsideMesh } from '../problem/solution.js';
import { checkWritable, replaceFile } from './files.js';
import {
  addSolverFlags,
  optionsFrom,
  parseNumber,
  problemFrom,
  type ProblemFlags,
} from './flags.js';
import { formatCount, formatTable, printJson, printLines, printWarnings } from './print.js';
import { solveWithProgress } from './progress.js';

interface SolveFlags extends ProblemFlags {
  readonly probe?: number[][];
  readonly out?: string[];
}

interface Probe extends PointValue {
  readonly at: number[];
}

interface Result extends Report {
  readonly norms: Norms;
  readonly errors: Errors | undefined;
  readonly probes: readonly Probe[];
}

export function addSolveCommand(program: Command): void {
  addSolverFlags(program.command('solve').description('solve one problem'))
    .option(
      '--probe <x,y[,z]>',
      'print the solution at a point (repeatable)',
      (text, earlier: number[][] = []): number[][] => [
        ...earlier,
        text.split(',').map(parseNumber),
      ],
    )
    .option(
      '--out <file.vtu>',
      'write u, its gradient and its Hessian (repeatable)',
      (path, earlier: string[] = []): string[] => [...earlier, path],
    )
    .action(runSolve);
}

async function runSolve(flags: SolveFlags): Promise<void> {
  const { probe: points = [], out: paths = [] } = flags;
  paths.forEach(checkOutput);
  const problem = problemFrom(flags);
  if (points.length > 0) checkProbes(problem.mesh, points);

  const solution = await solveWithProgress(problem, optionsFrom(flags));
  const { warnings, ...report } = solution.report;
  printWarnings(warnings);
  // Saved first: nothing that fails afterwards can then cost the solve.
  if (paths.length > 0) {
    const bytes = writeVtu(solution);
    for (const path of paths) replaceFile(path, bytes);
  }
  const result: Result = {
    ...report,
    norms: solution.norms(),
    errors: problem.exact === undefined ? undefined : solution.errors(),
    probes: points.map((at): Probe => ({ at, ...solution.at(at) })),
    warnings,
  };
  if (flags.json) printJson(result);
  else printLines(summarize(result, paths));
}

function checkOutput(path: string): void {
  if (extname(path).toLowerCase() !== '.vtu') {
    throw new MwxError(
      'invalid-option',
      `Cannot tell what to write to ${quote(path)}. The name must end in .vtu.`,
    );
  }
  checkWritable(path);
}

function checkProbes(mesh: Mesh, points: readonly number[][]): void {
  const locator = new CellLocator(mesh);
  for (const point of points) {
    checkPoint(point, mesh.dimension);
    if (locator.cellsAt(point).length === 0) throw outsideMesh(point);
  }
}

function summarize(
  { mesh, dofs, solver, backend, threads, seconds, stages, norms, errors, probes }: Result,
  paths: readonly string[],
): string[] {
  const listed = (values: Norms | Errors): string =>
    Object.entries(values)
      .map(([name, value]: [string, number]): string => `${name} ${value.toExponential(4)}`)
      .join(', ');
  const facts = [
    [
      'mesh',
      `${mesh.dimension}D, ${formatCount(mesh.vertices)} vertices, ${formatCount(mesh.cells, 'cell')}, ${formatCount(dofs, 'unknown')}`,
    ],
    ['solver', `${solver} on ${backend}, ${formatCount(threads, 'thread')}`],
    ['norms', listed(norms)],
    ...(errors ? [['errors', listed(errors)]] : []),
    ...probes.map(({ at, value }): string[] => [
      'probe',
      `u${formatPoint(at)} = ${value.toExponential(6)}`,
    ]),
    ...paths.map((path): string[] => ['wrote', path]),
  ];
  const times = [
    ['stage', 'iterations', 'seconds'],
    ...stages.map((stage): string[] => [
      stage.name,
      String(stage.iterations || ''),
      stage.seconds.toFixed(3),
    ]),
    ['total', '', seconds.toFixed(3)],
  ];
  return [...formatTable(facts, 2), '', ...formatTable(times, 1)];
}
