/** The lists of MAPI properties within winmail.dat ([MS-OXTNEF], 2.1.3.4). */

const [OBJECT, STRING, UNICODE, BINARY] = [0x0d, 0x1e, 0x1f, 0x102];
const MULTIPLE = 0x1000;
/** From this id on, a property has a name as well. */
const FIRST_NAMED = 0x8000;
const GUID_SIZE = 16;
/** The types of a fixed size that take more than four bytes. */
const SIZES: Record<number, number | undefined> = { 5: 8, 6: 8, 7: 8, 0x14: 8, 0x40: 8, 0x48: 16 };

export interface Property {
  bytes: Buffer;
  isUnicode?: boolean;
  isObject?: boolean;
}

/** Throws a RangeError at any attempt to pass the end, so no stated length is ever trusted. */
export class ByteReader {
  private position = 0;

  constructor(private readonly bytes: Buffer) {}

  get left(): number {
    return this.bytes.length - this.position;
  }

  take(length: number): Buffer {
    if (length > this.left) throw new RangeError("the data is cut short");
    return this.bytes.subarray(this.position, (this.position += length));
  }

  number(): number {
    return this.take(4).readUInt32LE();
  }

  /** A length, that many bytes, and padding to a multiple of four. */
  counted(): Buffer {
    const value = this.take(this.number());
    this.take(Math.min(this.left, -value.length & 3));
    return value;
  }
}

/** Gives each property that has no name by its id, with its last value. */
export function* readProperties(bytes: Buffer): Generator<[id: number, property: Property]> {
  const reader = new ByteReader(bytes);
  for (let count = reader.number(); count > 0; count--) {
    const tag = reader.number();
    const [id, type] = [tag >>> 16, tag & 0xffff & ~MULTIPLE];
    if (id >= FIRST_NAMED) {
      reader.take(GUID_SIZE);
      if (reader.number() === 0) reader.number();
      else reader.counted();
    }
    const isCounted = [OBJECT, STRING, UNICODE, BINARY].includes(type);
    for (let values = isCounted || tag & MULTIPLE ? reader.number() : 1; values > 0; values--) {
      const bytes = isCounted ? reader.counted() : reader.take(SIZES[type] ?? 4);
      if (id >= FIRST_NAMED) continue;
      yield [id, { bytes, isUnicode: type === UNICODE, isObject: type === OBJECT }];
    }
  }
}
