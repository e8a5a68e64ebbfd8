import { closeSync, openSync, readSync } from 'node:fs';
import { InputError, withFile } from '../../core/errors.js';

const BLOCK = 1 << 16;
const MAX_LINE = 1 << 20;

export interface Line {
  readonly text: string;
  readonly line: number;
}

/** By the byte-order mark, or else by where the zeros of the first ASCII character stand. */
export function encodingOf([first, second]: Uint8Array): string {
  if (first === 0xff ? second === 0xfe : first !== 0 && second === 0) return 'utf-16le';
  return (first === 0xfe ? second === 0xff : first === 0 && second !== 0) ? 'utf-16be' : 'utf-8';
}

/** The lines of a UTF-8 or UTF-16 file with any line ends, streamed. Bytes of another code page become U+FFFD. */
export function* linesOf(file: string): Generator<Line, void> {
  const descriptor = withFile(file, () => openSync(file, 'r'));
  try {
    const block = Buffer.allocUnsafe(BLOCK);
    let decoder: InstanceType<typeof TextDecoder> | undefined;
    let rest = '';
    let line = 1;
    for (let position = 0, count = -1; count !== 0; position += count) {
      count = withFile(file, () => readSync(descriptor, block, 0, BLOCK, position));
      const bytes = block.subarray(0, count);
      decoder ??= new TextDecoder(encodingOf(bytes));
      const text = decoder.decode(bytes, { stream: count > 0 });
      if (text.includes('\0')) throw new InputError('this is not a text file', { file });
      // A CR at the end of a block waits for the LF that may follow.
      const lines = (rest + text + (count > 0 ? '' : '\n')).split(/\r?\n|\r(?!$)/);
      rest = lines.pop() ?? '';
      for (const text of lines) yield { text, line: line++ };
      if (rest.length > MAX_LINE) throw new InputError('this line is too long', { file, line });
    }
  } finally {
    closeSync(descriptor);
  }
}
