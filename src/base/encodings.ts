/** How the bytes of a file that a person saved become text. */
import { InputError } from './errors.js';

const SIGNATURES: readonly (readonly [hex: string, reason: string])[] = [
  ['504b0304', 'this is a zip archive, such as an .xlsx or .docx file; save it as CSV or plain text'],
  ['d0cf11e0', 'this is an Office document; save it as CSV or plain text'],
  ['7b5c7274', 'this is rich text (RTF); save it as plain text'],
  ['1f8b08', 'this is compressed with gzip; unpack it'],
  ['fffe0000', 'this is UTF-32; save it as UTF-8'],
  ['0000feff', 'this is UTF-32; save it as UTF-8'],
];

/** By the byte-order mark, or else by where the zeros of the first ASCII character stand. */
function encodingOf([first, second]: Uint8Array): string {
  if (first === 0xff ? second === 0xfe : first !== 0 && second === 0) return 'utf-16le';
  return (first === 0xfe ? second === 0xff : first === 0 && second !== 0) ? 'utf-16be' : 'utf-8';
}

/** The length of `bytes` without a last UTF-8 character, which the next block may complete. */
function wholeLength(bytes: Uint8Array): number {
  for (let at = bytes.length - 1; at >= Math.max(0, bytes.length - 3) && bytes[at] >= 0x80; at--)
    if (bytes[at] >= 0xc0) return at;
  return bytes.length;
}

/** Decodes UTF-8 or UTF-16 a block at a time. From the first block that is neither, it reads Windows-1252. */
export class FileDecoder {
  /** Whether it has fallen back on Windows-1252. */
  guessed = false;
  private decoder: InstanceType<typeof TextDecoder> | undefined;
  private held: Buffer = Buffer.alloc(0);
  private started = false;

  constructor(private readonly file: string) {}

  /** An empty block ends the file. Throws an `InputError` for what is no text. */
  decode(block: Uint8Array): string {
    const stream = block.length > 0;
    const bytes = Buffer.concat([this.held, block]);
    const decoder = (this.decoder ??= this.choose(bytes));
    const length = stream && decoder.encoding === 'utf-8' ? wholeLength(bytes) : bytes.length;
    this.held = bytes.subarray(length);
    let text: string;
    try {
      text = decoder.decode(bytes.subarray(0, length), { stream: stream && decoder.encoding !== 'utf-8' });
    } catch {
      [this.decoder, this.guessed] = [new TextDecoder('windows-1252'), true];
      // Without `stream`, some versions of Node decode Latin-1, which has no curly quotes, dashes or euro sign.
      text = this.decoder.decode(bytes.subarray(0, length), { stream: true });
    }
    if (text.includes('\0')) throw new InputError('this is not a text file', { file: this.file });
    if (!this.started) text = text.replace(/^(\ufeff|ï»¿)+/, '');
    this.started ||= length > 0;
    return text;
  }

  private choose(start: Buffer): InstanceType<typeof TextDecoder> {
    const signature = SIGNATURES.find(([hex]) => start.toString('hex', 0, 4).startsWith(hex));
    if (signature) throw new InputError(signature[1], { file: this.file });
    const encoding = encodingOf(start);
    return new TextDecoder(encoding, { fatal: encoding === 'utf-8', ignoreBOM: true });
  }
}
