import { closeSync, openSync, readSync } from 'node:fs';
import { InputError, withFile } from '../base/errors.js';
import { quoted } from '../base/text.js';

const BLOCK = 1 << 18;
/** Room for two words of the widest signal. It keeps a file without white space from filling memory. */
const MAX_BUFFER = 1 << 23;
const SPACE = 32;
const NEWLINE = 10;

/** The words of a file, read a block at a time and never copied. Call `close` when done. */
export class Tokens {
  bytes = Buffer.allocUnsafe(BLOCK);
  /** The current word in `bytes`. */
  start = 0;
  end = 0;
  /** The word before it, which stays in `bytes` too. */
  earlierStart = 0;
  earlierEnd = 0;
  line = 1;
  /** Whether the file ends with the current word, or has no more. */
  exhausted = false;
  private filled = 0;
  private position = 0;
  private readonly descriptor: number;

  constructor(readonly file: string) {
    this.descriptor = withFile(file, () => openSync(file, 'r'));
  }

  /** Moves to the next word, if there is one. */
  next(): boolean {
    this.earlierStart = this.start;
    this.earlierEnd = this.end;
    for (let at = this.end; ; at = this.refill()) {
      const { bytes, filled } = this;
      for (; at < filled && bytes[at] <= SPACE; at++) if (bytes[at] === NEWLINE) this.line++;
      this.start = at;
      while (at < filled && bytes[at] > SPACE) at++;
      this.end = at;
      if (at < filled || this.exhausted) return at > this.start;
    }
  }

  get text(): string {
    return this.bytes.toString('utf8', this.start, this.end);
  }

  /** The words up to the next `$end`, of which at most `limit` are kept. */
  untilEnd(limit: number): string[] {
    const [keyword, line] = [this.text, this.line];
    const words: string[] = [];
    while (this.next()) {
      const { text } = this;
      if (text === '$end') return words;
      if (words.length < limit) words.push(text);
    }
    throw new InputError(`${quoted(keyword)} has no $end`, { file: this.file, line });
  }

  refuse(reason: string): InputError {
    return new InputError(reason, { file: this.file, line: this.line });
  }

  close(): void {
    closeSync(this.descriptor);
  }

  /** Keeps the earlier word and the start of the current one, reads on, and returns where the current one starts. */
  private refill(): number {
    const old = this.bytes;
    const earlier = this.earlierEnd - this.earlierStart;
    const kept = earlier + this.filled - this.start;
    if (kept >= MAX_BUFFER) throw this.refuse('a word is too long; this is not a VCD');
    if (kept === old.length) this.bytes = Buffer.allocUnsafe(2 * kept);
    const { bytes } = this;
    old.copy(bytes, 0, this.earlierStart, this.earlierEnd);
    old.copy(bytes, earlier, this.start, this.filled);
    const count = withFile(this.file, () =>
      readSync(this.descriptor, bytes, kept, bytes.length - kept, this.position),
    );
    this.position += count;
    this.filled = kept + count;
    this.exhausted = count === 0;
    this.earlierStart = 0;
    return (this.earlierEnd = earlier);
  }
}
