import type { Port } from '../workers.js';
import { instantiate, type RawKernel } from './instance.js';
import { JobBoard } from './job-board.js';

/** The one message that a thread gets. */
export interface ThreadData {
  readonly module: WebAssembly.Module;
  readonly memory: WebAssembly.Memory;
  readonly board: SharedArrayBuffer;
  readonly thread: number;
  readonly expectedBytes: number;
}

/** Says `ready`, runs kernels until the board closes, and says `done`. */
export function serveKernels(
  { module, memory, board, thread, expectedBytes }: ThreadData,
  parent: Port,
): void {
  const kernels = instantiate(module, memory).kernels.map(([, kernel]): RawKernel => kernel);
  parent.post('ready');
  new JobBoard(kernels, board).serve(
    thread,
    new Int32Array(memory.buffer, 0, Math.floor(expectedBytes / 4)),
  );
  parent.post('done');
}
