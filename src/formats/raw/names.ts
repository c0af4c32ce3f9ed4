import { quote } from '../../errors.js';
import type { RawMesh } from './raw-mesh.js';
import { decodeText } from '../bytes/scanner.js';

/** Text that names groups. Older programs write it in a Windows code page, and do not say so. */
export function decodeName(bytes: Uint8Array, raw: RawMesh): string {
  const name = decodeText(bytes).trim();
  if (!name.includes('\ufffd')) return name;
  const guess = new TextDecoder('windows-1252').decode(bytes).trim();
  const shown = /^"(.*)"/s.exec(guess)?.[1] ?? guess;
  raw.warn(`has a group name that is not UTF-8. It was read as ${quote(shown)}.`);
  return guess;
}
