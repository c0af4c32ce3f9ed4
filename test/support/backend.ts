import { afterAll, afterEach, beforeAll, describe } from 'vitest';
import { loadAddon } from '../../src/backend/native/addon.js';
import { nativeProvider } from '../../src/backend/native/backend.js';
import { selectBackend } from '../../src/backend/select.js';
import { Workspace } from '../../src/backend/workspace.js';

/** The whole suite runs on this back end. If it is native and the addon is absent, the suite fails. */
export const BACKEND = process.env.MWX_BACKEND || 'wasm';

/** Gives the enclosing suite a workspace that is emptied after each test. */
export function useWorkspace(threads = 1, instructionSet?: number) {
  let backend, workspace;
  beforeAll(async () => {
    const provider = await selectBackend('auto');
    backend = await (
      instructionSet === undefined ? provider : nativeProvider(loadAddon(), instructionSet)
    ).open(threads);
    if (backend.threads !== threads) throw new Error('The worker threads did not start.');
    workspace = new Workspace(backend);
  });
  afterEach(() => workspace.release());
  afterAll(() => backend.dispose());
  return (): Workspace => workspace;
}

/** On one thread and on two, and natively also with each narrower instruction set. */
export function describeOnEachBackend(name: string, suite: (workspace: () => Workspace) => void) {
  describe.each([1, 2])(`${name} on %i thread(s)`, (threads) => suite(useWorkspace(threads)));
  const narrower = BACKEND === 'native' ? loadAddon().instructionSets.slice(0, -1) : [];
  narrower.forEach((set, index) =>
    describe(`${name} with ${set} instructions`, () => suite(useWorkspace(1, index))),
  );
}
