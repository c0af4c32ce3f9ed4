import { BACKEND_CHOICES, type BackendChoice } from '../backend/select.js';
import { checkKeys } from '../errors.js';
import type { BrinkmanPreconditioner } from '../method/brinkman/problem.js';
import type { SolverName } from '../method/route.js';
import { Fields } from './fields.js';

export interface Progress {
  /** The name that the stage has in the report. */
  readonly stage: string;
  /** Present during a linear solve. */
  readonly iteration?: number;
  /** Present during a linear solve: it starts at 1, and the solve ends at `tolerance`. */
  readonly residual?: number;
}

/** Options that every solver takes. */
export interface RunOptions {
  /** Each linear solve stops once its residual has shrunk by this. Default 1e-8. */
  tolerance?: number;
  /** For each linear solve. Default 2000. */
  maxIterations?: number;
  /** Default `auto`: WebAssembly, unless that is missing or the problem would pass its 4 GiB. */
  backend?: BackendChoice;
  /** By default the available cores, for problems large enough to gain. */
  threads?: number;
  /** The address of a copy of `mwx-fem/worker.js`, for a page that may not start threads from blob: URLs. */
  workerUrl?: string | URL;
  signal?: AbortSignal;
  onProgress?: (progress: Progress) => void;
}

export interface SolveOptions extends RunOptions {
  /** Default `auto`, which takes the fastest for the size and ε / h, and `direct` if that stalls. */
  solver?: SolverName | 'auto';
  /** The preconditioner of the `decoupled` solver's Brinkman stage. Default `cahouet-chabard`. */
  brinkman?: BrinkmanPreconditioner;
}

export type CheckedRunOptions = Readonly<
  RunOptions &
    Required<Pick<RunOptions, 'tolerance' | 'maxIterations' | 'backend'>> & { workerUrl?: string }
>;
export type CheckedOptions = CheckedRunOptions &
  Readonly<Required<Pick<SolveOptions, 'solver' | 'brinkman'>>>;

const RUN_OPTIONS = [
  'tolerance',
  'maxIterations',
  'backend',
  'threads',
  'workerUrl',
  'signal',
  'onProgress',
];
const MAX_THREADS = 256;
export const SOLVERS: readonly CheckedOptions['solver'][] = [
  'auto',
  'spline',
  'amg',
  'auxiliary',
  'decoupled',
  'direct',
];
export const BRINKMAN_PRECONDITIONERS: readonly BrinkmanPreconditioner[] = [
  'cahouet-chabard',
  'block-factorization',
];
export const DEFAULT_TOLERANCE = 1e-8;
export const DEFAULT_MAX_ITERATIONS = 2000;

export function checkOptions(options: SolveOptions): CheckedOptions {
  const common = checkRunOptions(options, ['solver', 'brinkman']);
  const fields = new Fields(options, 'invalid-option');
  return {
    ...common,
    solver: fields.choice('solver', SOLVERS) ?? 'auto',
    brinkman: fields.choice('brinkman', BRINKMAN_PRECONDITIONERS) ?? 'cahouet-chabard',
  };
}

export function isCount(value: number): boolean {
  return Number.isInteger(value) && value >= 1;
}

export function checkThreads(fields: Fields<Pick<RunOptions, 'threads'>>): number | undefined {
  return fields.number(
    'threads',
    `a whole number from 1 to ${MAX_THREADS}`,
    (value): boolean => isCount(value) && value <= MAX_THREADS,
  );
}

/** A relative address is resolved here, since a worker would resolve it against its own. */
export function checkWorkerUrl(fields: Fields<Pick<RunOptions, 'workerUrl'>>): string | undefined {
  const base = globalThis.document?.baseURI ?? globalThis.location?.href;
  const url = fields.accept(
    'workerUrl',
    'a URL',
    (value): value is string | URL =>
      value instanceof URL ||
      (typeof value === 'string' && (base === undefined || URL.canParse(value, base))),
  );
  return url === undefined || base === undefined ? url?.toString() : new URL(url, base).href;
}

/** `others` are the further keys that the caller checks itself. */
export function checkRunOptions(options: RunOptions, others: readonly string[]): CheckedRunOptions {
  checkKeys(options, [...others, ...RUN_OPTIONS], 'option', 'invalid-option');
  const fields = new Fields(options, 'invalid-option');
  return {
    tolerance:
      fields.number(
        'tolerance',
        'a number between 0 and 1',
        (value): boolean => value > 0 && value < 1,
      ) ?? DEFAULT_TOLERANCE,
    maxIterations:
      fields.number('maxIterations', 'a whole number from 1 up', isCount) ?? DEFAULT_MAX_ITERATIONS,
    backend: fields.choice('backend', BACKEND_CHOICES) ?? 'auto',
    threads: checkThreads(fields),
    workerUrl: checkWorkerUrl(fields),
    signal: fields.accept(
      'signal',
      'an AbortSignal',
      (value): value is AbortSignal => typeof (value as AbortSignal | null)?.aborted === 'boolean',
    ),
    onProgress: fields.accept(
      'onProgress',
      'a function',
      (value): value is (progress: Progress) => void => typeof value === 'function',
    ),
  };
}
