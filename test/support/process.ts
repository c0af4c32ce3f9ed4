import { spawnSync } from 'node:child_process';
import { mkdirSync, mkdtempSync, rmSync, symlinkSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { onTestFinished } from 'vitest';

export const ROOT = fileURLToPath(new URL('../..', import.meta.url));
export const CLI = join(ROOT, 'dist/cli/main.js');

/** A folder for one test, in which `mwx-fem` can be imported. */
export function scratchFolder() {
  const folder = mkdtempSync(join(tmpdir(), 'mwx-'));
  mkdirSync(join(folder, 'node_modules'));
  symlinkSync(ROOT, join(folder, 'node_modules/mwx-fem'), 'dir');
  onTestFinished(() => rmSync(folder, { recursive: true }));
  return folder;
}

export function run(command: string, args: string[], cwd = ROOT) {
  return spawnSync(command, args, { cwd, encoding: 'utf8', timeout: 50_000, maxBuffer: 2 ** 26 });
}

/** Runs the built command. No argument may hold a space. */
export const mwx = (line: string, cwd = ROOT) =>
  run(process.execPath, [CLI, ...line.split(' ').filter(Boolean)], cwd);

export const runScript = (source: string, cwd = ROOT, flags = []) =>
  run(process.execPath, [...flags, '--input-type=module', '-e', source], cwd);

/** Debian's Python, if it has that module. Under CI it must. */
export function pythonWith(module: string) {
  const python = ['/usr/bin/python3', 'python3'].find(
    (command) => run(command, ['-c', `import ${module}`]).status === 0,
  );
  if (!python && process.env.CI) throw new Error(`Python's ${module} is not installed.`);
  return python;
}
