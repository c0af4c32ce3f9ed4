import { parseTree, printParseErrorCode, type Node, type ParseError } from 'jsonc-parser';
import { MwxError, quote } from '../errors.js';
import { plainCharacters } from '../expression/parse.js';

const MAX_DEPTH = 32;
/** What each of the parser's error codes means. */
const EXPECTED: Readonly<Record<string, string>> = {
  PropertyNameExpected: 'expected a key in double quotes',
  ValueExpected: 'expected a value',
  ColonExpected: 'expected ":"',
  CommaExpected: 'expected ","',
  CloseBraceExpected: 'expected "}"',
  CloseBracketExpected: 'expected "]"',
  EndOfFileExpected: 'expected the end',
  UnexpectedEndOfComment: 'a comment is not closed',
  UnexpectedEndOfString: 'a quote is not closed on its line',
  InvalidEscapeCharacter: 'a backslash stands alone in quotes. Write / in paths',
  InvalidUnicode: 'a backslash stands alone in quotes. Write / in paths',
  InvalidCharacter: 'a tab or control character stands in quotes',
};

/** JSON as people write it: with comments, trailing commas, and typographic minus signs and spaces. */
export class JsonText {
  readonly root: Node;

  /** `source` is how messages speak of the text. */
  constructor(
    private readonly text: string,
    private readonly source: string,
  ) {
    const errors: ParseError[] = [];
    const root = parseTree(this.withPlainSyntax(), errors, { allowTrailingComma: true });
    if (!root || errors.length > 0) throw this.syntaxError(errors[0]);
    this.root = root;
  }

  /** A key that occurs twice in one object is an error, where JSON.parse would drop one. */
  valueOf(node: Node): unknown {
    const children = node.children ?? [];
    if (node.type === 'array') return children.map((child): unknown => this.valueOf(child));
    if (node.type === 'object')
      return Object.fromEntries(
        this.entriesOf(node).map(([key, value]): [string, unknown] => [key, this.valueOf(value)]),
      );
    if (node.type === 'string' && node.value.includes('\ufffd'))
      throw this.error(node.offset, 'a character is not in UTF-8. Save the file as UTF-8.');
    return node.value;
  }

  entriesOf(object: Node): [key: string, value: Node][] {
    const entries = new Map<string, Node>();
    for (const { children: [key, value] = [] } of object.children ?? []) {
      if (entries.has(key.value))
        throw this.error(key.offset, `${quote(key.value)} is given twice. Keep one.`);
      entries.set(this.valueOf(key) as string, value);
    }
    return [...entries];
  }

  error(offset: number, cause: string, code: MwxError['code'] = 'invalid-problem'): MwxError {
    const line = this.text.slice(0, offset).split(/\r\n?|\n/).length;
    return new MwxError(code, `${this.source}, line ${line}: ${cause}`);
  }

  /** The same length, and the same within quotes and comments. The parser recurses, so depth is limited. */
  private withPlainSyntax(): string {
    let depth = 0;
    const characters = this.text.split('');
    const marks = /["[\]{}]|\/[/*]|[^\t\n\r -~]/g;
    for (let found; (found = marks.exec(this.text));) {
      const { 0: mark, index } = found;
      if (mark === '"' || mark[0] === '/') marks.lastIndex = this.endOf(mark, index);
      else if (']}'.includes(mark)) depth = Math.max(0, depth - 1);
      else if (!'[{'.includes(mark))
        characters[index] = /\s/.test(mark) ? ' ' : plainCharacters(mark).replace(/[^-\s]/, mark);
      else if (++depth > MAX_DEPTH)
        throw this.error(index, `it is nested more than ${MAX_DEPTH} deep.`, 'too-large');
    }
    return characters.join('');
  }

  /** The end of the string or comment that `opening` begins. */
  private endOf(opening: string, start: number): number {
    const { text } = this;
    if (opening === '/*') {
      const closing = text.indexOf('*/', start + 2);
      return closing < 0 ? text.length : closing + 2;
    }
    let at = start + 1;
    const isEnd = (character: string): boolean =>
      character === '\n' || character === '\r' || (character === '"' && opening === '"');
    while (at < text.length && !isEnd(text[at])) at += opening === '"' && text[at] === '\\' ? 2 : 1;
    return at + 1;
  }

  private syntaxError({ error, offset, length }: ParseError): MwxError {
    const { text } = this;
    if (text.trim() === '') return new MwxError('invalid-problem', `${this.source} is empty.`);
    const found = text.slice(offset, offset + Math.min(length, 40));
    const before = text.slice(Math.max(0, offset - 40), offset);
    const known = EXPECTED[printParseErrorCode(error)];
    const cause = !known
      ? `cannot read ${quote(found)}`
      : known.startsWith('expected')
        ? `${known}, but found ${found ? quote(found) : 'the end'}`
        : known;
    return this.error(offset, `${cause}. ${adviceOn(before, found)}`.trim());
  }
}

function adviceOn(before: string, found: string): string {
  if (/\d,$/.test(before) && /^\d/.test(found))
    return 'Write decimals with a point, as in 0.01, and no separator between thousands.';
  if (/^['‘’“”„]/.test(found)) return 'Use straight double quotes: "like this".';
  if (found.startsWith('#')) return 'Begin a comment with //.';
  if (/^[+-]?\.\d|^\+\d|^-?\d+\.$|^-$/.test(found)) return 'Write numbers as in 0.5, -2 or 1e-5.';
  if (/^[^\s\d"[\]{}:,]/.test(found))
    return 'Put keys, words and expressions in double quotes, and leave units out.';
  return '';
}
