import { isAbsolute, join } from 'node:path';
import { blocksOf } from './blocks.js';
import { FileDecoder } from './encodings.js';
import { InputError } from './errors.js';
import { MAX_FILE_BYTES, MAX_FILE_LINES, MAX_LINE_LENGTH } from './file-limits.js';
import { thousands } from './text.js';

const BLOCK = 1 << 20;

/** The path that a file in `folder` gives as `name`, where `\` separates folders as `/` does. */
export function pathFrom(folder: string, name: string): string {
  if (/\p{Cc}/u.test(name)) {
    const reason = 'within double quotes a backslash starts an escape; write the path with /';
    throw new InputError(`${JSON.stringify(name)} holds a control character: ${reason}`);
  }
  const path = name.replaceAll('\\', '/');
  return isAbsolute(path) ? path : join(folder, path);
}

/** The line of `text` that holds an offset, from 1. */
export function lineAt(text: string, offset: number): number {
  let line = 1;
  for (let at = text.indexOf('\n'); at >= 0 && at < offset; at = text.indexOf('\n', at + 1)) line++;
  return line;
}

/** Checks the number and the length of lines in a text that arrives in pieces. */
export class LineLimits {
  private line = 1;
  private length = 0;

  constructor(
    private readonly file: string,
    private readonly longest = MAX_LINE_LENGTH,
  ) {}

  add(piece: string): void {
    const { file } = this;
    for (let start = 0; start < piece.length;) {
      if (this.line > MAX_FILE_LINES)
        throw new InputError(`it has more than ${thousands(MAX_FILE_LINES)} lines; split it`, { file });
      const end = piece.indexOf('\n', start);
      this.length += (end < 0 ? piece.length : end) - start;
      if (this.length > this.longest) {
        const reason = `this line has more than ${thousands(this.longest)} characters`;
        throw new InputError(reason, { file, line: this.line });
      }
      if (end < 0) return;
      [start, this.line, this.length] = [end + 1, this.line + 1, 0];
    }
  }
}

export function checkSize(bytes: number, file: string): void {
  if (bytes > MAX_FILE_BYTES)
    throw new InputError(`it is larger than ${MAX_FILE_BYTES / 2 ** 20} MiB; split it`, { file });
}

/**
 * Reads UTF-8 or UTF-16, with any line ends. Anything else is read as Windows-1252, with a process warning. That guess
 * can only affect names and comments, since every keyword and number is ASCII.
 */
export function readText(file: string): string {
  const [decoder, limits] = [new FileDecoder(file), new LineLimits(file)];
  // Outside the heap, which an endless pipe would fill before it reached a limit.
  const pieces: Buffer[] = [];
  let afterReturn = false;
  for (const block of blocksOf(file, BLOCK, { checkSize: (bytes) => checkSize(bytes, file) })) {
    const decoded = decoder.decode(block);
    const piece = decoded.slice(afterReturn && decoded.startsWith('\n') ? 1 : 0).replace(/\r\n?/g, '\n');
    if (decoded) afterReturn = decoded.endsWith('\r');
    limits.add(piece);
    pieces.push(Buffer.from(piece));
  }
  const text = Buffer.concat(pieces).toString();
  if (decoder.guessed) {
    process.emitWarning(
      `${file}:${lineAt(text, text.search(/[^\0-\x7f]/))}: not UTF-8, so read as Windows-1252; if a name looks wrong, save the file as UTF-8`,
    );
  }
  // DOS ends a file with this character.
  return text.endsWith('\x1a') ? text.slice(0, -1) : text;
}
