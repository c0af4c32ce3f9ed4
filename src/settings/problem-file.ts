import { MwxError, quote } from '../errors.js';
import { contentBytes, type FileContent } from '../formats/bytes/content.js';
import { JsonText } from './json-text.js';
import type { Table } from './settings.js';
import { findKey, givenTwice, readNumber } from './values.js';

/** The format that this release writes about. A file without `version` is of version 1. */
const VERSION = 1;
/** Room for a mesh of some hundred thousand cells in the file itself. */
export const MAX_PROBLEM_BYTES = 2 ** 24;

const OTHER_KIND = new Map([
  ...['thickness', 'youngsModulus', 'poissonRatio'].map((key): [string, string] => [
    key,
    'a plate: use "mwx plate"',
  ]),
  ...['epsilon', 'f'].map((key): [string, string] => [key, 'the equation: use "mwx solve"']),
]);

/** The settings in a problem file. `null` stands for a key that is left out. */
export function readProblemFile<T>(
  table: Table<T>,
  content: FileContent,
  source: string,
): Partial<T> {
  const bytes = contentBytes(content, 'Reading a problem', 'invalid-problem');
  if (bytes.length > MAX_PROBLEM_BYTES) {
    throw new MwxError(
      'too-large',
      `${source} has over ${MAX_PROBLEM_BYTES} bytes. Put a large mesh in a file of its own.`,
    );
  }
  const json = new JsonText(new TextDecoder().decode(bytes), source);
  if (json.root.type !== 'object')
    throw json.error(json.root.offset, 'expected an object, as in { "mesh": "square:32" }.');

  const known = ['version', '$schema', ...Object.keys(table)];
  const settings: Partial<T> = {};
  const seen = new Set<string>();
  // The version comes first, since a later one explains keys that are unknown here.
  const isVersion = ([written]: [string, unknown]): number =>
    Number(written.toLowerCase() === 'version');
  for (const [written, node] of json
    .entriesOf(json.root)
    .sort((a, b): number => isVersion(b) - isVersion(a))) {
    const value = json.valueOf(node);
    try {
      if (!known.includes(written) && OTHER_KIND.has(written))
        throw new MwxError(
          'invalid-problem',
          `The key ${quote(written)} belongs to ${OTHER_KIND.get(written)}.`,
        );
      const key = findKey(written, known, '') as keyof T & string;
      if (seen.has(key)) throw givenTwice(key);
      seen.add(key);
      if (value === null || key === '$schema') continue;
      if (key === 'version') checkVersion(value);
      else settings[key] = table[key].read(value, key);
    } catch (error) {
      if (!(error instanceof MwxError)) throw error;
      const { message } = json.error(node.offset, error.message);
      throw new MwxError(error.code, message, { field: written });
    }
  }
  return settings;
}

function checkVersion(value: unknown): void {
  if (readNumber(value, 'version') === VERSION) return;
  throw new MwxError(
    'invalid-problem',
    `The format's version is ${quote(value)}, and this release reads version ${VERSION}. Upgrade mwx-fem.`,
  );
}
