/** The most bytes that a 32-bit number takes. */
export const MAX_VARINT = 5;

/**
 * One of a chunk's lists, as the bytes of a packed field, with its ticks as differences. protobufjs would hold an
 * array of numbers and pass over it twice, which costs more than the emulation.
 */
export class PackedRows {
  private bytes = new Uint8Array(1 << 12);
  private length = 0;

  constructor(
    private readonly width: number,
    private lastTick: number,
  ) {}

  /** Adds the rows of a batch that starts in tick `start`. */
  append(rows: Int32Array, start: number): void {
    const room = this.length + MAX_VARINT * rows.length;
    if (room > this.bytes.length) {
      const grown = new Uint8Array(2 * room);
      grown.set(this.bytes);
      this.bytes = grown;
    }
    if (rows.length === 0) return;
    this.length = pack(rows, this.width, this.lastTick - start, this.bytes, this.length);
    this.lastTick = start + rows[rows.length - this.width];
  }

  /** The bytes so far, valid until the next `append`. The next row's tick counts from `start`. */
  take(start: number): Uint8Array {
    const bytes = this.bytes.subarray(0, this.length);
    this.length = 0;
    this.lastTick = start;
    return bytes;
  }
}

/** Any numbers as the bytes of a packed field. */
export function packAll(values: Int32Array): Uint8Array {
  const bytes = new Uint8Array(MAX_VARINT * values.length);
  const view = new DataView(bytes.buffer);
  let end = 0;
  for (let at = 0; at < values.length; at++) end = varint(values[at], view, end);
  return bytes.subarray(0, end);
}

/** Returns where the bytes end. */
function pack(rows: Int32Array, width: number, lastTick: number, bytes: Uint8Array, from: number): number {
  const view = new DataView(bytes.buffer);
  let end = from | 0;
  let before = lastTick | 0;
  for (let row = 0; row < rows.length; row += width) {
    // Every list has three columns or more. Reading them first keeps the loads from waiting on the stores.
    const tick = rows[row];
    const place = rows[row + 1];
    const value = rows[row + 2];
    if (tick === before) view.setUint8(end++, 0);
    else end = varint((tick - before) | 0, view, end);
    before = tick;
    end = varint(value, view, varint(place, view, end));
    for (let at = row + 3; at < row + width; at++) end = varint(rows[at], view, end);
  }
  return end;
}

/** Writes all five bytes and keeps those that it needs, since a branch on the size could not be predicted. */
function varint(value: number, view: DataView, at: number): number {
  const more = Math.imul(31 - Math.clz32(value | 1), 37) >> 8;
  const spread =
    (value & 0x7f) | ((value & 0x3f80) << 1) | ((value & 0x1fc000) << 2) | ((value & 0xfe00000) << 3);
  const continues = 0x80808080 & ~((-1 << (more << 2)) << (more << 2));
  view.setInt32(at, spread | continues, true);
  view.setUint8(at + 4, value >>> 28);
  return (at + more + 1) | 0;
}
