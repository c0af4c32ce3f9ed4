import { MwxError, quote, suggest, type MwxErrorCode } from '../errors.js';

/** Reads optional fields of an object from a user, who may not have had a type checker. */
export class Fields<T extends object> {
  constructor(
    private readonly source: T,
    private readonly code: MwxErrorCode,
  ) {}

  accept<V>(
    name: keyof T & string,
    wanted: string,
    isValid: (value: unknown) => value is V,
  ): V | undefined {
    const value = this.source[name];
    if (value === undefined) return undefined;
    if (isValid(value)) return value;
    throw new MwxError(this.code, `${name} must be ${wanted}, but is ${quote(value)}.`, {
      field: name,
    });
  }

  number(
    name: keyof T & string,
    wanted: string,
    isInRange: (value: number) => boolean,
  ): number | undefined {
    return this.accept(
      name,
      wanted,
      (value): value is number => Number.isFinite(value) && isInRange(value as number),
    );
  }

  choice<V>(name: keyof T & string, choices: readonly V[]): V | undefined {
    const value = this.source[name];
    const isChoice = (candidate: unknown): candidate is V => choices.includes(candidate as V);
    if (typeof value === 'string' && typeof choices[0] === 'string' && !isChoice(value)) {
      throw new MwxError(
        this.code,
        `Unknown ${name} ${quote(value)}. ${suggest(value, choices.map(String))}`,
        { field: name },
      );
    }
    return this.accept(name, choices.join(' or '), isChoice);
  }
}

/** Unlike `typeof`, this rules out null, arrays, maps and the like. */
export function isPlainObject(value: unknown): boolean {
  return Object.prototype.toString.call(value) === '[object Object]';
}
