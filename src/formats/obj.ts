import { quote } from '../errors.js';
import { parseDecimal } from './bytes/decimal.js';
import { decodeName } from './raw/names.js';
import { NumberList } from './bytes/number-list.js';
import { polygonShape, whyNoPolygon } from './raw/polygon.js';
import { LINE, POINT, type RawGroup, type RawMesh, type Shape } from './raw/raw-mesh.js';
import type { Scanner } from './bytes/scanner.js';

const SLASH = 0x2f;
const BACKSLASH = 0x5c;

/** Statements about appearance, which leave the geometry alone. */
const APPEARANCE =
  /^(vt|vn|vp|s|mg|mtllib|usemtl|maplib|usemap|lod|bevel|[cd]_interp|(shadow|trace)_obj)$/;

export function isObj(scanner: Scanner): boolean {
  const statement = scanner.withComments().word().toLowerCase();
  return /^[vfgo]$/.test(statement) || APPEARANCE.test(statement);
}

export function readObj(scanner: Scanner, raw: RawMesh): void {
  raw.welding = 'if-unshared';
  raw.nameNode = (tag): string => `vertex ${tag}`;
  raw.nameElement = (tag, { dimension }): string =>
    dimension === 2 ? `face ${tag}` : `a line or point after face ${tag}`;
  const statements = new Statements(scanner.withComments(), raw);
  while (scanner.peek() !== undefined) {
    scanner.beginRecord();
    statements.read();
    scanner.endRecord();
  }
}

class Statements {
  private readonly indices = new NumberList();
  private faceCount = 0;
  private object: RawGroup[] = [];
  private groups: RawGroup[] = [];
  /** The kinds made since the groups last changed. */
  private readonly kinds = new Map<Shape, number>();

  constructor(
    private readonly scanner: Scanner,
    private readonly raw: RawMesh,
  ) {}

  read(): void {
    const { scanner } = this;
    if (scanner.accept('v')) this.readVertex();
    else if (scanner.accept('f')) this.readFace();
    else if (scanner.accept('l')) this.readChain(LINE);
    else if (scanner.accept('p')) this.readChain(POINT);
    else if (scanner.accept('g')) this.enterGroups(this.readGroups());
    else if (scanner.accept('o')) this.enterObject();
    else this.skipAppearance();
  }

  private readVertex(): void {
    const { scanner, raw } = this;
    raw.nodeTags.push(raw.nodeTags.length + 1);
    for (let k = 0; k < 3; k++) {
      this.hasMore();
      raw.coordinates.push(scanner.real('a coordinate'));
    }
    for (let i = 0; i < 4 && this.hasMore(); i++) scanner.real('a weight or colour');
  }

  private readFace(): void {
    const corners = this.readIndices();
    const tag = ++this.faceCount;
    const shape = polygonShape(corners.length);
    if (shape?.dimension !== 2) {
      throw this.scanner.error(whyNoPolygon(`face ${tag}`, corners.length));
    }
    this.raw.addElement(tag, this.kindOf(shape), corners);
  }

  private readChain(shape: Shape): void {
    const vertices = this.readIndices();
    for (let i = 0; i + shape.corners <= vertices.length; i++) {
      this.raw.addElement(this.faceCount, this.kindOf(shape), vertices, i);
    }
  }

  /** Each is v, v/vt, v//vn or v/vt/vn. A negative one counts back from the latest vertex. */
  private readIndices(): Float64Array {
    const { scanner, indices } = this;
    const { bytes } = scanner;
    const vertexCount = this.raw.nodeTags.length;
    indices.length = 0;
    while (this.hasMore()) {
      const end = scanner.findWord();
      let slash = scanner.position;
      while (slash < end && bytes[slash] !== SLASH) slash++;
      const index = parseDecimal(bytes, scanner.position, slash);
      if (!Number.isSafeInteger(index) || index === 0 || index < -vertexCount) {
        throw scanner.unexpected(`a vertex number from 1 up, or from -1 down to -${vertexCount}`);
      }
      indices.push(index < 0 ? vertexCount + 1 + index : index);
      scanner.position = end;
    }
    return indices.view();
  }

  /** Whether the statement goes on, which after a backslash it does on the next line. */
  private hasMore(): boolean {
    const { scanner } = this;
    while (scanner.peek() === BACKSLASH) {
      scanner.position++;
      if (!scanner.atLineEnd()) throw scanner.unexpected('the end of the line');
      scanner.nextLine();
    }
    return !scanner.atLineEnd();
  }

  private readGroups(): RawGroup[] {
    const { scanner, raw } = this;
    const groups: RawGroup[] = [];
    while (this.hasMore()) groups.push(raw.group(decodeName(scanner.nameBytes(), raw)));
    return groups;
  }

  private enterObject(): void {
    const name = decodeName(this.scanner.restOfLine(), this.raw).replace(/(^|\s)#.*/s, '');
    this.object = name === '' ? [] : [this.raw.group(name.trim())];
    this.enterGroups([]);
  }

  private enterGroups(groups: RawGroup[]): void {
    this.groups = [...groups, ...this.object];
    this.kinds.clear();
  }

  private kindOf(shape: Shape): number {
    const kind =
      this.kinds.get(shape) ??
      this.raw.addKind({ shape, nodeCount: shape.corners, groups: this.groups });
    this.kinds.set(shape, kind);
    return kind;
  }

  private skipAppearance(): void {
    const statement = this.scanner.word();
    if (!APPEARANCE.test(statement.toLowerCase())) {
      throw this.scanner.error(
        `the statement ${quote(statement.slice(0, 40))} is not supported. Save the mesh as plain faces.`,
      );
    }
    this.scanner.restOfLine();
  }
}
