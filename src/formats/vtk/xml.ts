import { quote } from '../../errors.js';
import { MAX_GROUPS, tooLarge } from '../bytes/limits.js';
import type { Scanner } from '../bytes/scanner.js';

const OPEN = 0x3c;
const CLOSE = 0x3e;
const LONGEST_TAG = 2 ** 16;

/** An element whose text stays in the file's bytes. */
export interface XmlElement {
  readonly name: string;
  readonly position: number;
  readonly attributes: ReadonlyMap<string, string>;
  readonly children: XmlElement[];
  /** The start and end of each stretch of text that is not blank. */
  readonly text: [number, number][];
}

export function childrenNamed(parent: XmlElement, name: string): XmlElement[] {
  return parent.children.filter((child): boolean => child.name === name);
}

/**
 * The root element. Reading stops after the opening tag of `lastElement`, whose content need not be
 * XML, and leaves the scanner there.
 */
export function parseXml(scanner: Scanner, lastElement: string, source: string): XmlElement {
  const open: XmlElement[] = [];
  for (let count = 0; count < MAX_GROUPS; count++) {
    const parent = open.at(-1);
    skipToTag(scanner, parent);
    const { position } = scanner;
    const tag = readTag(scanner);
    const [opening, slash, name] = /^(\/?)([^\s/]*)/.exec(tag) ?? [''];
    if (slash) {
      if (name !== parent?.name) throw scanner.error(`the tag ${quote(opening)} is out of place.`);
      open.pop();
      if (open.length === 0) return parent;
      continue;
    }
    const attributes = parseAttributes(tag.slice(opening.length), scanner);
    const element: XmlElement = { name, position, attributes, children: [], text: [] };
    parent?.children.push(element);
    if (name === lastElement && open.length === 1) return open[0];
    if (!tag.endsWith('/')) open.push(element);
    else if (!parent) return element;
  }
  throw tooLarge(source, 'XML tags', MAX_GROUPS);
}

/** Passes over text, comments and declarations. */
function skipToTag(scanner: Scanner, parent?: XmlElement): void {
  const { bytes } = scanner;
  for (;;) {
    scanner.peek();
    const start = scanner.position;
    const end = bytes.indexOf(OPEN, start);
    scanner.position = end < 0 ? bytes.length : end;
    if (end > start) parent?.text.push([start, end]);
    const next = String.fromCharCode(...bytes.subarray(scanner.position, scanner.position + 4));
    if (end >= 0 && !/^<[!?]/.test(next)) return;
    if (next === '<![C') throw scanner.error('CDATA sections are not supported.');
    if (!scanner.skipPast(next === '<!--' ? '-->' : '>')) {
      throw scanner.truncated(parent ? `the end of ${quote(parent.name)}` : 'its first tag');
    }
  }
}

/** The text between the angle brackets. */
function readTag(scanner: Scanner): string {
  const { bytes, position: start } = scanner;
  const limit = Math.min(bytes.length, start + LONGEST_TAG);
  for (let at = start, mark = 0; at < limit; at++) {
    const byte = bytes[at];
    if (mark !== 0) mark = byte === mark ? 0 : mark;
    else if (byte === 0x22 || byte === 0x27) mark = byte;
    else if (byte === CLOSE) {
      scanner.position = at + 1;
      return new TextDecoder().decode(bytes.subarray(start + 1, at));
    }
  }
  if (limit === bytes.length) throw scanner.truncated('the end of this tag');
  throw scanner.error('a tag does not end.');
}

function parseAttributes(text: string, scanner: Scanner): Map<string, string> {
  const attributes = new Map<string, string>();
  let end = 0;
  for (const match of text.matchAll(/\s*([^\s=]+)\s*=\s*(?:"([^"]*)"|'([^']*)')/gy)) {
    attributes.set(match[1], (match[2] ?? match[3]).trim());
    end = match.index + match[0].length;
  }
  const rest = text.slice(end).trim();
  if (rest === '' || rest === '/') return attributes;
  throw scanner.error(`expected name="value", but found ${quote(rest.slice(0, 40))}.`);
}
