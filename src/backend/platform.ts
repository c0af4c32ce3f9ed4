import type * as Os from 'node:os';
import type * as WorkerThreads from 'node:worker_threads';

interface NodeBuiltins {
  'node:os': typeof Os;
  'node:worker_threads': typeof WorkerThreads;
}

/** A module of Node's, or undefined elsewhere. Unlike an import, bundlers leave this alone. */
export function nodeBuiltin<Name extends keyof NodeBuiltins>(
  name: Name,
): NodeBuiltins[Name] | undefined {
  return globalThis.process?.getBuiltinModule?.(name) as NodeBuiltins[Name] | undefined;
}
