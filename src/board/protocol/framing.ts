/** The frames of docs/board-protocol.md. Knows nothing of ports or messages. */
import { crc32 } from 'node:zlib';
import { defer, mergeMap, type OperatorFunction } from 'rxjs';

const FLAG = 0x7e;
const ESCAPE = 0x7d;
const FLIP = 0x20;
const CRC_BYTES = 4;

/** A longer frame is noise. */
export const MAX_FRAME = 1 << 16;

export function frame(message: Uint8Array): Buffer {
  const body = Buffer.allocUnsafe(message.length + CRC_BYTES);
  body.set(message);
  body.writeUInt32LE(crc32(message), message.length);
  const wire = Buffer.allocUnsafe(2 * body.length + 2);
  let length = 0;
  wire[length++] = FLAG;
  for (const byte of body) {
    const special = byte === FLAG || byte === ESCAPE;
    if (special) wire[length++] = ESCAPE;
    wire[length++] = special ? byte ^ FLIP : byte;
  }
  wire[length++] = FLAG;
  return wire.subarray(0, length);
}

/** Finds the messages in a stream of bytes, however it is cut up and whatever lies between them. */
export class Deframer {
  private readonly body = Buffer.allocUnsafe(MAX_FRAME);
  private length = 0;
  private wireBytes = 0;
  private escaped = false;

  /** `onDrop` is told the size of each stretch of bytes that was no good frame. */
  constructor(private readonly onDrop?: (bytes: number) => void) {}

  push(bytes: Uint8Array): Buffer[] {
    const messages: Buffer[] = [];
    for (const byte of bytes) {
      if (byte === FLAG) {
        if (this.isGood()) messages.push(Buffer.from(this.body.subarray(0, this.length - CRC_BYTES)));
        else if (this.wireBytes > 0) this.onDrop?.(this.wireBytes);
        this.length = this.wireBytes = 0;
        this.escaped = false;
        continue;
      }
      this.wireBytes++;
      if (this.escaped || byte !== ESCAPE) this.body[this.length++] = this.escaped ? byte ^ FLIP : byte;
      this.escaped = !this.escaped && byte === ESCAPE;
    }
    return messages;
  }

  private isGood(): boolean {
    const end = this.length - CRC_BYTES;
    if (end < 1 || this.length > MAX_FRAME || this.escaped) return false;
    return this.body.readUInt32LE(end) === crc32(this.body.subarray(0, end));
  }
}

export function deframe(onDrop?: (bytes: number) => void): OperatorFunction<Uint8Array, Buffer> {
  return (bytes) =>
    defer(() => {
      const deframer = new Deframer(onDrop);
      return bytes.pipe(mergeMap((chunk) => deframer.push(chunk)));
    });
}
