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

/** Says that `name` is no known `what`, and offers the nearest choice, or all of them. */
export function unknown(what: string, name: string, choices: readonly string[]): string {
  const away = (choice: string): number => distance(name.toLowerCase(), choice.toLowerCase());
  const [nearest] = [...choices].sort((a, b) => away(a) - away(b));
  const start = `unknown ${what} "${name}"`;
  if (nearest === undefined) return `${start}; there are none`;
  if (away(nearest) <= Math.min(2, name.length / 2 - 0.5)) return `${start}; did you mean "${nearest}"?`;
  return `${start}; the choices are ${choices.join(', ')}`;
}

/** Makes text from a file or a board safe to print: control characters become visible escapes. */
export function printable(text: string): string {
  return text.replace(
    /[\p{Cc}\p{Bidi_Control}\ufffe\uffff]/gu,
    (character) => `\\u${character.charCodeAt(0).toString(16).padStart(4, '0')}`,
  );
}
