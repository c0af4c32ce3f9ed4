import { afterAll, afterEach, beforeAll, describe } from 'vitest';
import { selectBackend } from '../../src/backend/select.js';
import { Workspace } from '../../src/backend/workspace.js';

export async function openBackend(threads = 1) {
  return (await selectBackend('wasm')).open(threads);
}

/** Gives the enclosing suite a workspace that is emptied after each test. */
export function useWorkspace(threads = 1) {
  let backend, workspace;
  beforeAll(async () => {
    backend = await openBackend(threads);
    if (backend.threads !== threads) throw new Error('The worker threads did not start.');
    workspace = new Workspace(backend);
  });
  afterEach(() => workspace.release());
  afterAll(() => backend.dispose());
  return (): Workspace => workspace;
}

export function describeOnEachBackend(name: string, suite: (workspace: () => Workspace) => void) {
  describe.each([1, 2])(`${name} on %i thread(s)`, (threads) => suite(useWorkspace(threads)));
}
