import { readFileSync } from 'node:fs';
import { InputError, withFile } from '../core/errors.js';
import { encodingOf } from '../trace/waveforms/lines.js';

/** The texts of files, by the paths under which they were asked for. */
export type FileTexts = Readonly<Record<string, string>>;

let collected: { texts: Map<string, string>; loadedCode: boolean }[] = [];
let served: FileTexts | undefined;

/** Runs the synchronous `read`, and gives what `fromFiles` needs to repeat it. That cannot be done if `loadedCode`. */
export function collectingFiles<T>(read: () => T): { result: T; texts: FileTexts; loadedCode: boolean } {
  const [outer, found] = [collected, { texts: new Map<string, string>(), loadedCode: false }];
  collected = [...outer, found];
  try {
    const result = read();
    return { result, texts: Object.fromEntries(found.texts), loadedCode: found.loadedCode };
  } finally {
    collected = outer;
  }
}

/** Runs the synchronous `read` with these as the only files: it reads nothing from the disk, and loads no code. */
export function fromFiles<T>(texts: FileTexts, read: () => T): T {
  const outer = served;
  served = texts;
  try {
    return read();
  } finally {
    served = outer;
  }
}

/** To be called before a user's module is run. Throws an `InputError` where that is not allowed. */
export function admitCode(file: string): void {
  if (served) throw new InputError("a chip's code is not loaded for files that were sent as data", { file });
  for (const found of collected) found.loadedCode = true;
}

/** The text of a file that a person wrote. Lines end in LF. */
export function readText(file: string): string {
  if (served && !Object.hasOwn(served, file))
    throw new InputError('this is not among the files that were sent', { file });
  const text = served ? served[file] : readFromDisk(file);
  for (const { texts } of collected) texts.set(file, text);
  return text;
}

/**
 * Reads UTF-8 or UTF-16, with any line ends. Anything else is read as Windows-1252, with a
 * process warning. That guess can only affect names and comments, since every keyword and number is ASCII.
 */
function readFromDisk(file: string): string {
  const bytes = withFile(file, () => readFileSync(file));
  let text: string;
  try {
    text = new TextDecoder(encodingOf(bytes), { fatal: true }).decode(bytes);
  } catch {
    text = new TextDecoder('windows-1252').decode(bytes);
    const line = text.slice(0, text.search(/[^\0-\x7f]/)).split('\n').length;
    process.emitWarning(
      `${file}:${line}: not UTF-8, so read as Windows-1252; if a name looks wrong, save the file as UTF-8`,
    );
  }
  if (text.includes('\0')) throw new InputError('this is not a text file', { file });
  return text.replace(/\r\n?/g, '\n');
}
