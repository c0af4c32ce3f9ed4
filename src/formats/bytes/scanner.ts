import { quote, type MwxError } from '../../errors.js';
import { parseDecimal } from './decimal.js';

const LINE_FEED = 0x0a;
const CARRIAGE_RETURN = 0x0d;
const SPACE = 0x20;
const HASH = 0x23;
const ZERO = 0x30;
const NINE = 0x39;

/** Longer than any keyword, name or number, and short enough to make a string of. */
const LONGEST_TEXT = 1024;

export function isLineEnd(byte: number): boolean {
  return byte === LINE_FEED || byte === CARRIAGE_RETURN;
}

/** UTF-8. A decoder is slow to make, and a short ASCII word needs none. */
export function decodeText(bytes: Uint8Array): string {
  let text = '';
  for (const byte of bytes) {
    if (byte > 0x7f) return new TextDecoder().decode(bytes);
    text += String.fromCharCode(byte);
  }
  return text;
}

/** Reads words and numbers from a file's bytes, and says where it was when something is wrong. */
export class Scanner {
  position = 0;
  /** Whether the file has binary parts, which make line numbers meaningless. */
  binary = false;
  private inRecord = false;
  /** The byte that begins a comment, if the format has one. */
  private commentMark = -1;

  constructor(
    readonly bytes: Uint8Array,
    /** Makes an error about the file as a whole. */
    readonly invalid: (cause: string) => MwxError,
    private readonly wasString = false,
  ) {}

  /** From here on, # and the rest of its line count as white space. */
  withComments(): this {
    this.commentMark = HASH;
    return this;
  }

  beginBinary(): void {
    if (this.wasString) {
      throw this.invalid(
        'it is binary, and a string cannot hold that. Pass its bytes: read it without an encoding.',
      );
    }
    this.binary = true;
  }

  dataView(): DataView {
    const { buffer, byteOffset, byteLength } = this.bytes;
    return new DataView(buffer, byteOffset, byteLength);
  }

  /** The next bytes of a binary array. */
  take(length: number): Uint8Array {
    if (length > this.bytesLeft) throw this.truncated(`the ${length} bytes of this array`);
    return this.bytes.subarray(this.position, (this.position += length));
  }

  get bytesLeft(): number {
    return this.bytes.length - this.position;
  }

  /** The next byte that is not white space, or undefined at the end of the file. */
  peek(): number | undefined {
    const { bytes, inRecord } = this;
    let at = this.position;
    for (; at < bytes.length; at++) {
      const byte = bytes[at];
      if (byte === this.commentMark) {
        while (at + 1 < bytes.length && !isLineEnd(bytes[at + 1])) at++;
      } else if (byte > SPACE || (inRecord && isLineEnd(byte))) {
        this.position = at;
        return byte;
      }
    }
    this.position = at;
    return undefined;
  }

  /** Within a record, whether it has no more values. */
  atLineEnd(): boolean {
    const next = this.peek();
    return next === undefined || isLineEnd(next);
  }

  atLetter(): boolean {
    const lower = (this.peek() ?? 0) | 0x20;
    return lower >= 0x61 && lower <= 0x7a;
  }

  /** `content` is what the file declared, as in "12 faces". */
  expectEnd(content: string): void {
    if (this.peek() !== undefined)
      throw this.unexpected(`the end of the file after its ${content}`);
  }

  /** Until `endRecord`, values must share a line. A short line is then blamed, not a later one. */
  beginRecord(): void {
    this.peek();
    this.inRecord = true;
  }

  endRecord(): void {
    if (!this.atLineEnd()) throw this.unexpected('the end of the line');
    this.inRecord = false;
  }

  word(): string {
    const end = this.findWord();
    const word = this.textUpTo(end);
    this.position = end;
    return word;
  }

  expectWord(word: string): void {
    const end = this.findWord();
    if (this.textUpTo(end) !== word) throw this.unexpected(word);
    this.position = end;
  }

  /** Moves past the next word if it is `keyword`, given in lower case, in any case. */
  accept(keyword: string): boolean {
    this.peek();
    const { bytes, position } = this;
    for (let i = 0; i < keyword.length; i++) {
      const byte = bytes[position + i];
      if ((byte >= 0x41 && byte <= 0x5a ? byte | 0x20 : byte) !== keyword.charCodeAt(i))
        return false;
    }
    const end = position + keyword.length;
    if (end < bytes.length && bytes[end] > SPACE && bytes[end] !== this.commentMark) return false;
    this.position = end;
    return true;
  }

  expect(keyword: string, what = keyword): void {
    if (!this.accept(keyword)) throw this.unexpected(what);
  }

  skipWord(what: string): void {
    const end = this.findWord();
    if (end === this.position) throw this.unexpected(what);
    this.position = end;
  }

  /** The next word, in which # is a letter like any other. */
  nameBytes(): Uint8Array {
    this.peek();
    const { bytes, position: start } = this;
    while (this.position < bytes.length && bytes[this.position] > SPACE) this.position++;
    return bytes.subarray(start, Math.min(this.position, start + LONGEST_TEXT));
  }

  /** An integer that is not negative. */
  size(what: string): number {
    const value = this.integer(what);
    if (value < 0) throw this.error(`expected ${what}, but found ${value}.`);
    return value;
  }

  /** The number of some `items`, each made of at least `values` values. */
  count(items: string, values: number): number {
    return this.checkRoom(this.size(`the number of ${items}`), items, values);
  }

  /** Returns `count`, if the rest of the file can hold that many. */
  checkRoom(count: number, items: string, values: number): number {
    // No value takes less than a digit and a space.
    if (2 * count * values <= this.bytesLeft) return count;
    throw this.error(
      `it declares ${count} ${items}, but only ${this.bytesLeft} bytes are left. The count is wrong or the file is truncated.`,
    );
  }

  /** `what` names the value for a message, as in "a node tag". */
  integer(what: string): number {
    this.peek();
    // Most of a mesh file is plain digits, which one pass reads.
    const { bytes, position: start } = this;
    let value = 0;
    let at = start;
    for (; at < bytes.length; at++) {
      const digit = bytes[at] - ZERO;
      if (digit < 0 || digit > 9) break;
      value = 10 * value + digit;
    }
    const isPlain = at > start && at - start <= 15 && bytes[at] <= SPACE;
    if (!isPlain) return this.integerInAnySpelling(what);
    this.position = at;
    return value;
  }

  /**
   * Reads a line of nothing but plain digits and spaces, as most of a mesh file is, and returns how
   * many numbers it held. For any other line, or one too long for `values`, returns 0 and stays.
   */
  plainLine(values: Float64Array): number {
    this.peek();
    const { bytes } = this;
    let count = 0;
    for (let at = this.position; count < values.length;) {
      const start = at;
      let value = 0;
      let byte = bytes[at];
      for (; byte >= ZERO && byte <= NINE; byte = bytes[++at]) value = 10 * value + (byte - ZERO);
      if (at === start || at - start > 15) break;
      values[count++] = value;
      while (byte === SPACE) byte = bytes[++at];
      if (!isLineEnd(byte)) continue;
      this.position = at;
      return count;
    }
    return 0;
  }

  private integerInAnySpelling(what: string): number {
    const end = this.findWord();
    const value = parseDecimal(this.bytes, this.position, end);
    if (!Number.isSafeInteger(value)) throw this.unexpected(what);
    this.position = end;
    return value;
  }

  /** Takes C's words for numbers that are not finite too, since they may sit where none is used. */
  real(what: string): number {
    const end = this.findWord();
    let value = parseDecimal(this.bytes, this.position, end);
    if (Number.isNaN(value)) {
      const word = this.textUpTo(end);
      if (/^[+-]?inf(inity)?$/i.test(word)) value = word[0] === '-' ? -Infinity : Infinity;
      else if (!/^[+-]?nan(\(\w*\))?$/i.test(word)) throw this.unexpected(what);
    }
    this.position = end;
    return value;
  }

  /** The bytes up to the end of the line, which stays unread. */
  restOfLine(): Uint8Array {
    const { bytes, position: start } = this;
    while (this.position < bytes.length && !isLineEnd(bytes[this.position])) this.position++;
    return bytes.subarray(start, Math.min(this.position, start + LONGEST_TEXT));
  }

  /** Moves past one line end and no further: binary data may begin with what looks like space. */
  nextLine(): void {
    this.restOfLine();
    if (this.bytes[this.position] === CARRIAGE_RETURN) this.position++;
    if (this.bytes[this.position] === LINE_FEED) this.position++;
  }

  /** Moves past the next occurrence of an ASCII text, if there is one. */
  skipPast(text: string): boolean {
    const { bytes } = this;
    const first = text.charCodeAt(0);
    for (let at = bytes.indexOf(first, this.position); at >= 0; at = bytes.indexOf(first, at + 1)) {
      let matched = 1;
      while (matched < text.length && bytes[at + matched] === text.charCodeAt(matched)) matched++;
      if (matched < text.length) continue;
      this.position = at + matched;
      return true;
    }
    return false;
  }

  error(cause: string): MwxError {
    const place = this.binary ? `at byte ${this.position}` : `on line ${this.lineNumber()}`;
    return this.invalid(`${place}, ${cause}`);
  }

  truncated(expected: string): MwxError {
    return this.error(`the file ends before ${expected}. It is truncated: save or copy it again.`);
  }

  unexpected(expected: string): MwxError {
    const end = this.findWord();
    if (this.bytesLeft === 0) return this.truncated(expected);
    const word = this.textUpTo(end).slice(0, 40);
    const found = word === '' ? 'the end of the line' : quote(word);
    const hint =
      end === this.bytes.length
        ? ' The file ends there, so it may be truncated.'
        : /^[+-]?\d+,\d+(e[+-]?\d+)?$/i.test(word)
          ? ' Write numbers with a decimal point, and put spaces between them.'
          : '';
    return this.error(`expected ${expected}, but found ${found}.${hint}`);
  }

  /** Moves to the start of the next word, and returns its end. */
  findWord(): number {
    this.peek();
    const { bytes, commentMark } = this;
    let end = this.position;
    while (end < bytes.length && bytes[end] > SPACE && bytes[end] !== commentMark) end++;
    return end;
  }

  private textUpTo(end: number): string {
    const { bytes, position } = this;
    return decodeText(bytes.subarray(position, Math.min(end, position + LONGEST_TEXT)));
  }

  private lineNumber(): number {
    const { bytes } = this;
    let line = 1;
    for (let at = 0; at < this.position; at++) {
      if (bytes[at] === LINE_FEED || (isLineEnd(bytes[at]) && bytes[at + 1] !== LINE_FEED)) line++;
    }
    return line;
  }
}
