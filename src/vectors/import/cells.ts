import type { Span } from '../../waveforms/pin-map.js';

const DIGITS = Buffer.from('0123456789abcdef');
const [SPACE, SLASH, COLON, X] = Buffer.from(' /:x');

export type KnownBits = 'all' | 'some' | 'none';

/** Formats a row of a table. It works on bytes, since a long VCD has hundreds of millions of cells. */
export class Cells {
  private readonly bytes: Buffer;
  private readonly masks: Uint8Array;
  private length = 0;

  constructor(spans: readonly Span[]) {
    const room = spans.reduce((sum, { pin }) => sum + 2 * Math.ceil(pin.width / 4) + 2, 2);
    this.bytes = Buffer.alloc(room);
    this.masks = new Uint8Array(room);
  }

  /** Adds a pin's value, and says how many of its bits are known. An unknown input bit is 0. */
  add(bits: Uint8Array, { pin: { width, direction }, offset }: Span): KnownBits {
    const { bytes, masks } = this;
    const start = this.length;
    let end = start;
    let any = 0;
    let unknown = 0;
    // A level's low bit is its value, and its high bit says that it is unknown. Digits gather both, four apart.
    for (let at = offset + width, count = width & 3 || 4; at > offset; count = 4) {
      let digit = 0;
      for (const stop = at - count; at > stop;) {
        const level = bits[--at];
        digit = (digit << 1) | (level & 1) | ((level & 2) << 3);
      }
      const mask = (digit >> 4) ^ ((1 << count) - 1);
      masks[end] = mask;
      bytes[end++] = DIGITS[digit & 15];
      any |= mask;
      unknown |= digit >> 4;
    }
    if (direction === 'out' && !any) {
      end = start;
      bytes[end++] = X;
    } else if (direction === 'out' && unknown) {
      const digits = end - start;
      bytes[end++] = SLASH;
      for (let i = 0; i < digits; i++) bytes[end++] = DIGITS[masks[start + i]];
    }
    bytes[end++] = SPACE;
    this.length = end;
    return !unknown ? 'all' : any ? 'some' : 'none';
  }

  addColon(): void {
    this.bytes[this.length++] = COLON;
    this.bytes[this.length++] = SPACE;
  }

  /** The cells since the last call. */
  take(): string {
    const text = this.bytes.toString('latin1', 0, this.length - 1);
    this.length = 0;
    return text;
  }
}
