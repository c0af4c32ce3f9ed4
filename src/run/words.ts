import { MwxError, quote, suggest, type MwxErrorCode } from '../errors.js';
import { plainCharacters } from '../expression/parse.js';

/** Letter case, and what stands between the parts of a word, do not count. */
export function spelling(word: string): string {
  return plainCharacters(word)
    .toLowerCase()
    .replace(/[\s_'’-]/g, '');
}

export function oneOf<Word extends string>(
  words: readonly Word[],
  code: MwxErrorCode = 'invalid-problem',
): (value: unknown, name: string) => Word {
  return (value, name): Word => {
    const written = typeof value === 'string' ? value : '';
    const found = words.find((word): boolean => spelling(word) === spelling(written));
    if (found) return found;
    throw new MwxError(code, `Unknown ${name} ${quote(value)}. ${suggest(written, words)}`);
  };
}
