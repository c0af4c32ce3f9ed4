// A worker thread's script. The build bundles it into a string.

import { nodeBuiltin } from '../platform.js';
import { instantiate, type RawKernel } from './instance.js';
import { JobBoard } from './job-board.js';

export interface WorkerData {
  readonly module: WebAssembly.Module;
  readonly memory: WebAssembly.Memory;
  readonly board: SharedArrayBuffer;
  readonly thread: number;
}

const threads = nodeBuiltin('node:worker_threads');
if (threads?.parentPort) {
  const { module, memory, board, thread } = threads.workerData as WorkerData;
  const kernels = instantiate(module, memory).kernels.map(([, kernel]): RawKernel => kernel);
  threads.parentPort.postMessage('ready');
  new JobBoard(kernels, board).serve(thread);
}
