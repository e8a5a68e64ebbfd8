import { distance } from 'fastest-levenshtein';

/** `value` in hex, with as many digits as `bits` needs. */
export function hex(value: number | bigint, bits = 4): string {
  return `0x${value.toString(16).padStart(Math.ceil(bits / 4), '0')}`;
}

export function plural(count: number, noun: string): string {
  return `${count} ${noun}${count === 1 ? '' : 's'}`;
}

/** The positions of the set bits, lowest first. */
export function bitsOf(value: bigint): number[] {
  const bits: number[] = [];
  for (let bit = 0; value >> BigInt(bit) !== 0n; bit++) if ((value >> BigInt(bit)) & 1n) bits.push(bit);
  return bits;
}

export function describeBits(bits: readonly number[]): string {
  return bits.length === 1 ? `bit ${bits[0]} differs` : `bits ${bits.join(', ')} differ`;
}

/** A whole number with commas between its thousands. */
export function thousands(count: number): string {
  return count.toLocaleString('en-US');
}

/** A user's word in a message. */
export function quoted(text: string): string {
  return `"${text.length > 80 ? `${text.slice(0, 80)}…` : text}"`;
}

/** Names in a message, of which there may be thousands. */
export function listed(names: readonly string[], most = 40): string {
  const rest = names.length > most ? `, and ${names.length - most} more` : '';
  return names.length === 0 ? 'none' : `${names.slice(0, most).join(', ')}${rest}`;
}

/** The choice that equals `name` when letter case is ignored. If there is none, or more than one, `name` itself. */
export function spelling(name: string, choices: readonly string[]): string {
  if (choices.includes(name)) return name;
  const lower = name.toLowerCase();
  const alike = new Set(choices.filter((choice) => choice.toLowerCase() === lower));
  return alike.size === 1 ? [...alike][0] : name;
}

const LOOKALIKES: readonly (readonly [RegExp, string])[] = [
  [/[\u2018-\u201e]/, `a curly quote; write " or '`],
  [/[\u2010-\u2015\u2212]/, 'a dash that is not -'],
  [/[\p{Cf}\u00a0\u2000-\u200a\u202f]/u, 'an invisible character'],
];

/** A remark in brackets on a character that a word processor may have put in `text`, or nothing. */
export function lookalikeIn(text: string): string {
  for (const [pattern, what] of LOOKALIKES) {
    const code = pattern.exec(text)?.[0].codePointAt(0);
    if (code) return ` (it holds U+${hex(code, 16).slice(2).toUpperCase()}, ${what})`;
  }
  return '';
}

/** The edit distance between two words, whatever their case. Two adjacent letters that are exchanged count as one. */
export function typingErrors(typed: string, meant: string): number {
  const [a, b] = [typed.slice(0, 200).toLowerCase(), meant.toLowerCase()];
  const at = [...a].findIndex((letter, i) => letter !== b[i]);
  const exchanged = at >= 0 && a.slice(0, at) + a.charAt(at + 1) + a[at] + a.slice(at + 2) === b;
  return exchanged ? 1 : distance(a, b);
}

/** The choice that `name` is likely a misspelling of. */
export function nearest(name: string, choices: readonly string[]): string | undefined {
  const best = choices.toSorted((a, b) => typingErrors(name, a) - typingErrors(name, b)).at(0);
  return best !== undefined && typingErrors(name, best) <= Math.min(2, name.length / 2 - 0.5)
    ? best
    : undefined;
}

/** Says that `name` is no known `what`, and offers the nearest choice, or all of them. */
export function unknown(what: string, name: string, choices: readonly string[]): string {
  const start = `unknown ${what} ${quoted(name)}${lookalikeIn(name)}`;
  if (choices.length === 0) return `${start}; there are none`;
  const meant = nearest(name, choices);
  return meant === undefined
    ? `${start}; the choices are ${choices.join(', ')}`
    : `${start}; did you mean "${meant}"?`;
}

/** Makes text from a file or a board safe to print: control characters become visible escapes. */
export function printable(text: string): string {
  return text.replace(
    /[\p{Cc}\p{Bidi_Control}\ufffe\uffff]/gu,
    (character) => `\\u${character.charCodeAt(0).toString(16).padStart(4, '0')}`,
  );
}

/**
 * `text` with an octal escape, as C, Verilog and shells read them, for each UTF-8 byte that `plain` does not match.
 * These escapes have a fixed length, so they cannot run on into the next character.
 */
export function octalEscaped(text: string, plain?: RegExp): string {
  return Array.from(Buffer.from(text), (byte) => {
    const character = String.fromCharCode(byte);
    return plain?.test(character) ? character : `\\${byte.toString(8).padStart(3, '0')}`;
  }).join('');
}

export const mebibytes = (bytes: number): string => `${Math.ceil(bytes / 2 ** 20)} MiB`;
