import {
  accessSync,
  constants,
  readFileSync,
  realpathSync,
  renameSync,
  rmSync,
  statSync,
  writeFileSync,
} from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { quote } from '../errors.js';
import { MwxError, readMesh, unitCube, unitSquare, type Mesh } from '../index.js';

const REASONS: Readonly<Record<string, string>> = {
  ENOENT: 'no such file or folder',
  ENOTDIR: 'a part of the path is not a folder',
  EISDIR: 'it is a folder',
  EACCES: 'permission denied',
  EROFS: 'the file system is read-only',
  ENOSPC: 'the disk is full',
};

function withFile<T>(verb: 'read' | 'write', path: string, action: () => T): T {
  try {
    return action();
  } catch (cause) {
    const { code = '', message } = cause as NodeJS.ErrnoException;
    throw new MwxError(
      'file-access',
      `Cannot ${verb} ${quote(path)}: ${REASONS[code] ?? message}.`,
      { cause },
    );
  }
}

export function readBytes(path: string): Uint8Array {
  return withFile('read', path, (): Uint8Array => readFileSync(path));
}

/** `source` is `square:N`, `cube:N` or a path. */
export function loadMesh(source: string): Mesh {
  const [, shape, size] = /^(square|cube):(.*)$/i.exec(source) ?? [];
  if (shape === undefined) return readMesh(readBytes(source), { name: source });
  if (!/^\d+$/.test(size))
    throw new MwxError(
      'invalid-mesh',
      `${quote(source)} needs a whole number of cells along a side, as in ${shape}:32.`,
    );
  return (shape.toLowerCase() === 'square' ? unitSquare : unitCube)(Number(size));
}

/** Finds before a long solve what would stop its result from being saved. */
export function checkWritable(path: string): void {
  withFile('write', path, (): void => {
    const existing = statSync(path, { throwIfNoEntry: false });
    if (existing && !existing.isFile())
      throw new Error(existing.isDirectory() ? REASONS.EISDIR : 'it is not a regular file');
    if (existing) accessSync(path, constants.W_OK);
    accessSync(dirname(path), constants.W_OK);
  });
}

/** Writes beside the target and then renames, so that a failure never damages an earlier result. */
export function replaceFile(path: string, bytes: Uint8Array): void {
  withFile('write', path, (): void => {
    const existing = statSync(path, { throwIfNoEntry: false });
    const target = existing ? realpathSync(path) : path;
    const temporary = join(dirname(target), `.${basename(target).slice(0, 50)}.${process.pid}.tmp`);
    try {
      writeFileSync(temporary, bytes, { mode: existing?.mode });
      renameSync(temporary, target);
    } finally {
      rmSync(temporary, { force: true });
    }
  });
}
