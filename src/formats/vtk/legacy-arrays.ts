import { quote } from '../../errors.js';
import type { Scanner } from '../bytes/scanner.js';
import { decodeNumbers, numberType, type NumberType } from './number-types.js';

/** A `long` has the width of the machine that wrote it, and an id is always saved in 32 bits. */
// prettier-ignore
const C_TYPES: Readonly<Record<string, string>> = {
  char: 'int8', signed_char: 'int8', unsigned_char: 'uint8', short: 'int16',
  unsigned_short: 'uint16', int: 'int32', unsigned_int: 'uint32', long: 'int64',
  unsigned_long: 'uint64', vtkidtype: 'int32', float: 'float32', double: 'float64',
};

/** The values that follow a line of keywords in a legacy file, as text or big-endian binary. */
export class LegacyArrays {
  constructor(private readonly scanner: Scanner) {}

  holdsNumbers(type: string): boolean {
    return !/^(bit|(utf8_)?string)$/i.test(type);
  }

  read(type: string, tuples: number, components = 1): Float64Array {
    const { scanner } = this;
    const count = tuples * components;
    const binaryType = this.typeNamed(type);
    let values: Float64Array;
    if (scanner.binary) {
      scanner.nextLine();
      values = decodeNumbers(scanner.take(count * binaryType.bytes), binaryType, false);
    } else {
      scanner.checkRoom(count, 'values', 1);
      values = new Float64Array(count);
      for (let i = 0; i < count; i++) values[i] = scanner.real('a number');
    }
    this.skipMetadata(components);
    return values;
  }

  skip(type: string, tuples: number, components: number): void {
    const { scanner } = this;
    const count = tuples * components;
    if (/string$/i.test(type)) {
      scanner.nextLine();
      for (let i = 0; i < count; i++) this.skipString();
    } else {
      const bytesEach = /^bit$/i.test(type) ? 1 / 8 : this.typeNamed(type).bytes;
      if (scanner.binary) {
        scanner.nextLine();
        scanner.take(Math.ceil(count * bytesEach));
      } else {
        for (let i = 0; i < count; i++) scanner.real('a number');
      }
    }
    this.skipMetadata(components);
  }

  private typeNamed(name: string): NumberType {
    const key = name.toLowerCase();
    const type = numberType(
      Object.hasOwn(C_TYPES, key) ? C_TYPES[key] : key.replace('vtktype', ''),
    );
    if (type) return type;
    if (this.scanner.bytesLeft === 0) throw this.scanner.truncated('the values of an array');
    throw this.scanner.error(`the data type ${quote(name.slice(0, 40))} is not supported.`);
  }

  private skipString(): void {
    const { scanner } = this;
    if (scanner.bytesLeft === 0) throw scanner.truncated('a string');
    if (!scanner.binary) return scanner.nextLine();
    // The top two bits say whether the length takes 8, 4, 2 or 1 bytes.
    const prefix = scanner.take(8 >> (scanner.bytes[scanner.position] >> 6));
    scanner.take(prefix.reduce((sum, byte, i): number => 256 * sum + (i ? byte : byte & 0x3f), 0));
  }

  /** The block ends at an empty line, but a component without a name has an empty line too. */
  private skipMetadata(components: number): void {
    const { scanner } = this;
    if (!scanner.accept('metadata')) return;
    scanner.nextLine();
    while (scanner.bytesLeft > 0) {
      const line = new TextDecoder().decode(scanner.restOfLine()).trim();
      scanner.nextLine();
      if (line === '') return;
      if (line.toUpperCase() !== 'COMPONENT_NAMES') continue;
      for (let i = 0; i < components && scanner.bytesLeft > 0; i++) scanner.nextLine();
    }
  }
}
