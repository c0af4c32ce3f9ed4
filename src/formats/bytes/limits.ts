import { MwxError } from '../../errors.js';

/** Of nodes, and of elements of all dimensions together. */
export const MAX_ITEMS = 2 ** 27;

/** Of groups, and of the blocks and entities that tie elements to them. */
export const MAX_GROUPS = 2 ** 20;

/** Of the parts in an Abaqus file, and of their instances. */
export const MAX_PARTS = 2 ** 16;

export function tooLarge(source: string, items: string, limit: number): MwxError {
  return new MwxError('too-large', `${source} is too large: it has more than ${limit} ${items}.`);
}

/** Keeps what a few bytes can stand for, such as a range of labels, in proportion to the file. */
export class Allowance {
  private spent = 0;

  private constructor(
    private readonly source: string,
    private readonly items: string,
    private readonly limit: number,
  ) {}

  static ofCopies(source: string, fileBytes: number): Allowance {
    const limit = Math.min(2 ** 20 + 4 * fileBytes, MAX_ITEMS);
    return new Allowance(source, 'members of sets, groups and instances', limit);
  }

  static ofUnpackedBytes(source: string, fileBytes: number): Allowance {
    const limit = Math.min(2 ** 24 + 100 * fileBytes, 2 ** 32);
    return new Allowance(source, 'bytes of unpacked data', limit);
  }

  /** Call before making the items. */
  spend(count: number): void {
    this.spent += count;
    if (this.spent > this.limit) {
      throw tooLarge(this.source, `${this.items}, the limit for a file of its size`, this.limit);
    }
  }
}
