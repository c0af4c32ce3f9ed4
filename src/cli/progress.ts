import type { Progress, RunOptions } from '../index.js';
import { DEFAULT_TOLERANCE } from '../run/options.js';

const BAR_WIDTH = 20;
const CLEAR_LINE = '\r\x1b[K';

export function describeProgress(
  { stage, iteration, residual }: Progress,
  tolerance: number,
): string {
  if (residual === undefined) return `${stage}…`;
  // The residual falls by about the same factor in each iteration.
  const filled = Math.round(
    BAR_WIDTH * Math.min(1, Math.max(0, Math.log(residual) / Math.log(tolerance))),
  );
  const bar = '█'.repeat(filled).padEnd(BAR_WIDTH, '░');
  return `${stage.padEnd(8)} ${bar} iteration ${iteration}, residual ${residual.toExponential(1)}`;
}

/** Runs a solve with one line of progress on stderr, if that is a terminal. */
export async function withProgress<Options extends RunOptions, Result>(
  options: Options,
  run: (options: Options) => Promise<Result>,
  prefix = '',
): Promise<Result> {
  const { stderr } = process;
  if (!stderr.isTTY || process.env.TERM === 'dumb') return run(options);
  const start = performance.now();
  const onProgress = (progress: Progress): void => {
    const seconds = ((performance.now() - start) / 1000).toFixed(1).padStart(5);
    const line = `${prefix}${seconds} s  ${describeProgress(progress, options.tolerance ?? DEFAULT_TOLERANCE)}`;
    // A line that wrapped could not be cleared.
    stderr.write(CLEAR_LINE + line.slice(0, (stderr.columns || 80) - 1));
  };
  try {
    return await run({ ...options, onProgress });
  } finally {
    stderr.write(CLEAR_LINE);
  }
}
