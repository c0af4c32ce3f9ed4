export interface NumberType {
  readonly bytes: number;
  read(view: DataView, at: number, littleEndian: boolean): number;
}

function readInt64(view: DataView, at: number, littleEndian: boolean): number {
  const high = view.getInt32(littleEndian ? at + 4 : at, littleEndian);
  return high * 2 ** 32 + view.getUint32(littleEndian ? at : at + 4, littleEndian);
}

function readUint64(view: DataView, at: number, littleEndian: boolean): number {
  const value = readInt64(view, at, littleEndian);
  return value < 0 ? value + 2 ** 64 : value;
}

/** By their names in XML files, in lower case. */
const NUMBER_TYPES: Readonly<Record<string, NumberType>> = {
  int8: { bytes: 1, read: (view, at): number => view.getInt8(at) },
  uint8: { bytes: 1, read: (view, at): number => view.getUint8(at) },
  int16: { bytes: 2, read: (view, at, little): number => view.getInt16(at, little) },
  uint16: { bytes: 2, read: (view, at, little): number => view.getUint16(at, little) },
  int32: { bytes: 4, read: (view, at, little): number => view.getInt32(at, little) },
  uint32: { bytes: 4, read: (view, at, little): number => view.getUint32(at, little) },
  int64: { bytes: 8, read: readInt64 },
  uint64: { bytes: 8, read: readUint64 },
  float32: { bytes: 4, read: (view, at, little): number => view.getFloat32(at, little) },
  float64: { bytes: 8, read: (view, at, little): number => view.getFloat64(at, little) },
};

export function numberType(name: string): NumberType | undefined {
  const key = name.toLowerCase();
  return Object.hasOwn(NUMBER_TYPES, key) ? NUMBER_TYPES[key] : undefined;
}

export function decodeNumbers(
  bytes: Uint8Array,
  type: NumberType,
  littleEndian: boolean,
): Float64Array {
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.byteLength);
  const values = new Float64Array(bytes.length / type.bytes);
  for (let i = 0; i < values.length; i++) values[i] = type.read(view, i * type.bytes, littleEndian);
  return values;
}
