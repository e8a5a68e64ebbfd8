import { readFileSync } from 'node:fs';
import { InputError, withFile } from '../core/errors.js';
import { encodingOf } from '../trace/waveforms/lines.js';

/**
 * Reads a file that a person wrote: UTF-8 or UTF-16, with any line ends. Anything else is read as Windows-1252, with a
 * process warning. That guess can only affect names and comments, since every keyword and number is ASCII.
 */
export function readText(file: string): string {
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
