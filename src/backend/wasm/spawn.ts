import { nodeBuiltin } from '../platform.js';
import { WORKER_SCRIPT } from './embedded.js';
import type { WorkerData } from './worker.js';

export function canSpawnWorkers(): boolean {
  return (
    typeof SharedArrayBuffer === 'function' && nodeBuiltin('node:worker_threads') !== undefined
  );
}

/** Resolves once the worker is serving. From then on it does not keep the process alive. */
export function spawnWorker(workerData: WorkerData): Promise<void> {
  return new Promise((resolve, reject): void => {
    const threads = nodeBuiltin('node:worker_threads');
    if (!threads) throw new Error('This platform has no worker threads.');
    // The host's flags and preloaded scripts have no business in a worker that only runs kernels.
    const worker = new threads.Worker(WORKER_SCRIPT, {
      eval: true,
      workerData,
      execArgv: [],
      env: {},
    });
    worker.on('error', reject);
    worker.once('exit', reject);
    worker.once('message', (): void => {
      worker.unref();
      resolve();
    });
  });
}
