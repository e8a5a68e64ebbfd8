import { octalEscaped, printable } from '../base/text.js';

/** A path as one word of a command that the user may paste into a shell, where it is neither a flag nor code. */
export function shellPath(path: string): string {
  const word = path.startsWith('-') ? `./${path}` : path;
  if (/^[\w./,:+@][-\w./,:=+@]*$/.test(word)) return word;
  if (printable(word) === word) return `'${word.replaceAll("'", `'\\''`)}'`;
  // Between plain quotes, the escapes that printing adds would name another file.
  return `$'${octalEscaped(word, /[-\w./]/)}'`;
}
