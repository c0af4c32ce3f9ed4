import { quote, type MwxError } from '../../errors.js';
import { invalidMesh } from '../../mesh/mesh.js';
import type { RawMesh } from '../raw/raw-mesh.js';
import type { Scanner } from '../bytes/scanner.js';
import { BinaryFields, TextFields, type Fields } from './fields.js';
import { PhysicalGroups } from './physical-groups.js';
import { Version2Sections } from './version-2.js';
import { Version4Sections } from './version-4.js';

/** Whether a line near the start opens a Gmsh file. Comments may come before it. */
export function isGmsh({ bytes }: Scanner): boolean {
  const opening = new TextDecoder().decode(bytes.subarray(0, 4096));
  return /^[ \t]*\$(MeshFormat|NOD|Comments)\b/m.test(opening);
}

/** Adds the nodes and elements of a Gmsh file to `raw`. */
export function readGmsh(scanner: Scanner, raw: RawMesh): void {
  const groups = new PhysicalGroups(raw);
  const seen = new Set<string>();
  let sections: Version2Sections | Version4Sections | undefined;
  for (let section = nextSection(scanner); section; section = nextSection(scanner)) {
    const end = `$End${section.slice(1)}`;
    if (section === '$MeshFormat') {
      const { version, fields } = readFormat(scanner);
      sections = new (version < 3 ? Version2Sections : Version4Sections)(fields, raw, groups);
    } else if (section === '$PhysicalNames') {
      groups.readNames(scanner);
    } else if (section === '$NOD') {
      throw unsupportedVersion(scanner, 1);
    } else if (section.startsWith('$End')) {
      throw scanner.error(`${quote(section)} ends a section that never began.`);
    } else if (!sections?.read(section)) {
      if (!scanner.skipPast(end)) throw scanner.truncated(`the ${quote(end)} of this section`);
      continue;
    }
    scanner.expectWord(end);
    seen.add(section.replace('Parametric', ''));
  }
  const missing = ['$MeshFormat', '$Nodes', '$Elements'].find((name): boolean => !seen.has(name));
  if (missing) {
    throw invalidMesh(
      raw,
      `it has no ${missing} section. It is truncated, or was saved without a mesh: in Gmsh, mesh with -2 or -3 first.`,
    );
  }
}

/** Like Gmsh, this passes over any text between sections. */
function nextSection(scanner: Scanner): string | undefined {
  for (let byte = scanner.peek(); byte !== undefined; byte = scanner.peek()) {
    if (byte === '$'.charCodeAt(0)) return scanner.word();
    scanner.nextLine();
  }
  return undefined;
}

function readFormat(scanner: Scanner): { version: number; fields: Fields } {
  const version = scanner.real('a format version');
  if (![2, 2.1, 2.2, 4.1].includes(version)) throw unsupportedVersion(scanner, version);
  const fileType = scanner.integer('0 for text or 1 for binary');
  const dataSize = scanner.integer('the data size');
  if (fileType === 0) return { version, fields: new TextFields(scanner) };
  if (fileType !== 1) {
    throw scanner.error(`expected 0 for text or 1 for binary, but found ${fileType}.`);
  }
  // The data size is that of a double in version 2, and that of a size_t in version 4.
  if (dataSize !== 8 && (version < 3 || dataSize !== 4)) {
    throw scanner.error(`the data size ${dataSize} is not supported. Save the mesh as text.`);
  }
  scanner.nextLine();
  scanner.beginBinary();
  return { version, fields: new BinaryFields(scanner, version < 3 ? 4 : dataSize) };
}

function unsupportedVersion(scanner: Scanner, version: number): MwxError {
  return scanner.error(
    `it has Gmsh format version ${Number.isInteger(version) ? version.toFixed(1) : version}, ` +
      'and only 2.0 to 2.2 and 4.1 are read. Convert it: gmsh old.msh -save -format msh41 -o new.msh',
  );
}
