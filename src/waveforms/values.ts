import { InputError } from '../base/errors.js';
import { quoted } from '../base/text.js';
import { LOW, UNKNOWN } from './recording.js';

const RADIXES = { bin: 2, oct: 8, dec: 10, hex: 16 } as const;
export type Radix = keyof typeof RADIXES;

const LETTERS: Readonly<Record<string, Radix>> = { b: 'bin', o: 'oct', d: 'dec', h: 'hex', x: 'hex' };
const DIGITS: Readonly<Record<Radix, RegExp>> = {
  bin: /^[01xzu?-]+$/,
  oct: /^[0-7xzu?]+$/,
  dec: /^\d+$/,
  hex: /^[\da-fxzu?]+$/,
};

/** A number as it was written. */
export interface Literal {
  readonly text: string;
  readonly radix: Radix;
  readonly digits: string;
}

/** A number with a radix prefix or suffix: `0x1f`, `0b101`, `8'h1f` or `1fh`. */
export function markedLiteral(text: string): Literal | undefined {
  const lower = text.toLowerCase().replaceAll('_', '');
  const prefixed = /^(?:0|\d*')([bodhx])(.+)$/.exec(lower);
  if (prefixed) return { text, radix: LETTERS[prefixed[1]], digits: prefixed[2] };
  return /^[\da-f]+h$/.test(lower) ? { text, radix: 'hex', digits: lower.slice(0, -1) } : undefined;
}

/** The levels of a value of `width` bits, lowest first. A lone X makes them all unknown. */
export function levelsOf({ text, radix, digits }: Literal, width: number): Uint8Array {
  const levels = new Uint8Array(width);
  if (/^[xzu?-]+$/.test(digits)) return levels.fill(UNKNOWN);
  if (!DIGITS[radix].test(digits)) throw new InputError(`${quoted(text)} is no ${radix} number`);
  const tooWide = (): InputError => new InputError(`${quoted(text)} does not fit a width of ${width}`);
  if (radix === 'dec' && digits.length > width + 20) throw tooWide();
  const [plain, step] =
    radix === 'dec' ? [BigInt(digits).toString(2), 1] : [digits, Math.log2(RADIXES[radix])];
  for (let at = plain.length - 1, bit = 0; at >= 0; at--) {
    const value = parseInt(plain[at], 16);
    for (let i = 0; i < step; i++, bit++) {
      const level = Number.isNaN(value) ? UNKNOWN : (value >> i) & 1;
      if (bit < width) levels[bit] = level;
      else if (level !== LOW && level !== UNKNOWN) throw tooWide();
    }
  }
  return levels;
}

/** Runs `read`, and adds the file and line to any `InputError` that has no place. */
export function atLine<T>(file: string, line: number, read: () => T): T {
  try {
    return read();
  } catch (error) {
    throw error instanceof InputError && !error.place ? new InputError(error.reason, { file, line }) : error;
  }
}
