import { MwxError } from '../errors.js';
import type { BackendName, BackendProvider } from './backend.js';
import { nodeBuiltin } from './platform.js';
import { loadWasm, whyWasmIsMissing } from './wasm/backend.js';

/** Why a back end cannot be used here, or undefined if it can. */
export function whyUnavailable(name: BackendName): string | undefined {
  return name === 'wasm'
    ? whyWasmIsMissing()
    : 'this version has no native addon; use "wasm" or "auto"';
}

export async function selectBackend(choice: BackendName | 'auto'): Promise<BackendProvider> {
  const name = choice === 'auto' ? 'wasm' : choice;
  const reason = whyUnavailable(name);
  if (reason)
    throw new MwxError('backend-unavailable', `The ${name} back end is not available: ${reason}.`);
  return loadWasm();
}

export function availableCores(): number {
  return (
    nodeBuiltin('node:os')?.availableParallelism() ?? globalThis.navigator?.hardwareConcurrency ?? 1
  );
}
