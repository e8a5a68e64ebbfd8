import { printable } from './text.js';

/** Text as a quoted CSV field of one line, which a spreadsheet does not take for a formula. */
export function csvText(text: string): string {
  return `"${printable(text)
    .replace(/^\s*[=+\-@]/, "'$&")
    .replaceAll('"', '""')}"`;
}

/** As `csvText`, but a name such as `x+` needs no quotes. */
export function csvName(name: string): string {
  return /^\w[\w+-]*$/.test(name) ? name : csvText(name);
}
