import { blocksOf } from '../base/blocks.js';
import { FileDecoder } from '../base/encodings.js';
import { InputError } from '../base/errors.js';

const BLOCK = 1 << 16;
const MAX_LINE = 1 << 20;

export interface Line {
  readonly text: string;
  readonly line: number;
}

/** The lines of a file with any line ends, streamed. */
export function* linesOf(file: string): Generator<Line, void> {
  const decoder = new FileDecoder(file);
  let rest = '';
  let line = 1;
  for (const block of blocksOf(file, BLOCK, { seek: true })) {
    // A CR at the end of a block waits for the LF that may follow.
    const lines = (rest + decoder.decode(block) + (block.length > 0 ? '' : '\n')).split(/\r?\n|\r(?!$)/);
    rest = lines.pop() ?? '';
    for (const text of lines) yield { text, line: line++ };
    if (rest.length > MAX_LINE) throw new InputError('this line is too long', { file, line });
  }
}
