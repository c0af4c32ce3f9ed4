import type { BackendName } from '../backend/backend.js';
import { checkKeys } from '../errors.js';
import type { SolverName } from '../method/preconditioners.js';
import { Fields } from './fields.js';

export interface Progress {
  /** The name that the stage has in the report. */
  readonly stage: string;
  /** Present during a linear solve. */
  readonly iteration?: number;
  /** Present during a linear solve: it starts at 1, and the solve ends at `tolerance`. */
  readonly residual?: number;
}

export interface SolveOptions {
  /** Default `auto`, which takes the faster one for ε / h. */
  solver?: SolverName | 'auto';
  /** Each linear solve stops once its preconditioned residual has shrunk by this. Default 1e-8. */
  tolerance?: number;
  /** For each linear solve. Default 2000. */
  maxIterations?: number;
  backend?: BackendName | 'auto';
  /** By default the available cores, for problems large enough to gain. */
  threads?: number;
  signal?: AbortSignal;
  onProgress?: (progress: Progress) => void;
}

type Defaulted = 'solver' | 'tolerance' | 'maxIterations' | 'backend';
export type CheckedOptions = Readonly<SolveOptions & Required<Pick<SolveOptions, Defaulted>>>;

const OPTIONS = [
  'solver',
  'tolerance',
  'maxIterations',
  'backend',
  'threads',
  'signal',
  'onProgress',
];
const MAX_THREADS = 256;
export const SOLVERS: readonly CheckedOptions['solver'][] = ['auto', 'spline', 'amg'];
export const BACKENDS: readonly CheckedOptions['backend'][] = ['auto', 'wasm', 'native'];
export const DEFAULT_TOLERANCE = 1e-8;
export const DEFAULT_MAX_ITERATIONS = 2000;

export function checkOptions(options: SolveOptions): CheckedOptions {
  checkKeys(options, OPTIONS, 'option', 'invalid-option');
  const fields = new Fields(options, 'invalid-option');
  const isCount = (value: number): boolean => Number.isInteger(value) && value >= 1;
  return {
    solver: fields.choice('solver', SOLVERS) ?? 'auto',
    tolerance:
      fields.number(
        'tolerance',
        'a number between 0 and 1',
        (value): boolean => value > 0 && value < 1,
      ) ?? DEFAULT_TOLERANCE,
    maxIterations:
      fields.number('maxIterations', 'a whole number from 1 up', isCount) ?? DEFAULT_MAX_ITERATIONS,
    backend: fields.choice('backend', BACKENDS) ?? 'auto',
    threads: fields.number(
      'threads',
      `a whole number from 1 to ${MAX_THREADS}`,
      (value): boolean => isCount(value) && value <= MAX_THREADS,
    ),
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
