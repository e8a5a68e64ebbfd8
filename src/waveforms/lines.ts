import { closeSync, openSync, readSync } from 'node:fs';
import { FileDecoder } from '../base/encodings.js';
import { InputError, withFile } from '../base/errors.js';

const BLOCK = 1 << 16;
const MAX_LINE = 1 << 20;

export interface Line {
  readonly text: string;
  readonly line: number;
}

/** The lines of a file with any line ends, streamed. */
export function* linesOf(file: string): Generator<Line, void> {
  const descriptor = withFile(file, () => openSync(file, 'r'));
  try {
    const block = Buffer.allocUnsafe(BLOCK);
    const decoder = new FileDecoder(file);
    let rest = '';
    let line = 1;
    for (let position = 0, count = -1; count !== 0; position += count) {
      count = withFile(file, () => readSync(descriptor, block, 0, BLOCK, position));
      const text = decoder.decode(block.subarray(0, count));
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
