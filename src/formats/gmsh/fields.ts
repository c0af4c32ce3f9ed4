import type { Scanner } from '../bytes/scanner.js';

/**
 * The three types of value in a section, so that one reader serves both text and binary files.
 * `what` names the value for a message.
 */
export abstract class Fields {
  constructor(readonly scanner: Scanner) {}

  abstract int(what: string): number;
  /** A count or a tag: `size_t` in version 4, `int` in version 2. */
  abstract size(what: string): number;
  abstract double(what: string): number;
  /** Called at the end of the last line of text before a section's values. */
  abstract beginValues(): void;
  abstract beginRecord(): void;
  abstract endRecord(): void;

  /** Fills `values` with a record of sizes, of which the first is `first` and the rest `others`. */
  sizes(values: Float64Array, first: string, others: string): void {
    this.beginRecord();
    for (let i = 0; i < values.length; i++) values[i] = this.size(i === 0 ? first : others);
    this.endRecord();
  }

  /** The number of some `items`, each made of at least `values` values. */
  count(items: string, values: number): number {
    return this.scanner.checkRoom(this.size(`the number of ${items}`), items, values);
  }

  dimension(): number {
    const dimension = this.int('a dimension');
    if (dimension >= 0 && dimension <= 3) return dimension;
    throw this.scanner.error(`expected a dimension from 0 to 3, but found ${dimension}.`);
  }
}

export class TextFields extends Fields {
  int(what: string): number {
    return this.scanner.integer(what);
  }

  size(what: string): number {
    return this.scanner.size(what);
  }

  override sizes(values: Float64Array, first: string, others: string): void {
    const { scanner } = this;
    const { position } = scanner;
    if (scanner.plainLine(values) === values.length) return;
    scanner.position = position;
    super.sizes(values, first, others);
  }

  double(what: string): number {
    return this.scanner.real(what);
  }

  beginValues(): void {}

  beginRecord(): void {
    this.scanner.beginRecord();
  }

  endRecord(): void {
    this.scanner.endRecord();
  }
}

export class BinaryFields extends Fields {
  private readonly view: DataView;
  private readonly littleEndian: boolean;

  /** Reads the integer 1 with which a file shows its byte order. */
  constructor(
    scanner: Scanner,
    private readonly sizeBytes: number,
  ) {
    super(scanner);
    this.view = scanner.dataView();
    const at = this.advance(4, 'the mark of its byte order');
    this.littleEndian = this.view.getInt32(at, true) === 1;
    if (this.view.getInt32(at, this.littleEndian) !== 1) {
      throw scanner.error('the header says binary, but the mark of the byte order is missing.');
    }
  }

  int(what: string): number {
    return this.view.getInt32(this.advance(4, what), this.littleEndian);
  }

  size(what: string): number {
    const { view, littleEndian } = this;
    const at = this.advance(this.sizeBytes, what);
    if (this.sizeBytes === 4) return view.getUint32(at, littleEndian);
    const low = view.getUint32(littleEndian ? at : at + 4, littleEndian);
    const high = view.getUint32(littleEndian ? at + 4 : at, littleEndian);
    if (high < 2 ** 21) return high * 2 ** 32 + low;
    this.scanner.position = at;
    throw this.scanner.error(`expected ${what}, but found a number above 2^53.`);
  }

  double(what: string): number {
    return this.view.getFloat64(this.advance(8, what), this.littleEndian);
  }

  beginValues(): void {
    this.scanner.nextLine();
  }

  beginRecord(): void {}

  endRecord(): void {}

  private advance(length: number, what: string): number {
    const { scanner } = this;
    if (scanner.bytesLeft < length) throw scanner.truncated(what);
    scanner.position += length;
    return scanner.position - length;
  }
}
