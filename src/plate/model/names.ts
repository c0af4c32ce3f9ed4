import { MwxError, quote } from '../../errors.js';

const MOST_LISTED = 50;

/** The mesh's groups or regions of that name. Letter case counts only where it tells two apart. */
export function findNamed<T extends { readonly name: string }>(
  all: readonly T[],
  name: string,
  noun: 'group' | 'region',
  remedy: string,
): T[] {
  const names = [...new Set(all.map((item): string => item.name))];
  const alike = names.filter((own): boolean => own.toLowerCase() === name.toLowerCase());
  const found = all.filter((item): boolean => item.name === (alike.length === 1 ? alike[0] : name));
  if (found.length > 0) return found;
  const more = names.length > MOST_LISTED ? ` and ${names.length - MOST_LISTED} more` : '';
  const known =
    names.length > 0
      ? `Its ${noun}s are ${names.slice(0, MOST_LISTED).map(quote).join(', ')}${more}.`
      : `It has no ${noun}s. ${remedy}`;
  throw new MwxError('invalid-problem', `The mesh has no ${noun} ${quote(name)}. ${known}`);
}
