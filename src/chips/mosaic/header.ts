/** The prefix encoding of section 1.2. Offsets are in sign and magnitude, as in the registers of 2.5. */
import { NONE } from '../automata/shape.js';
import type { Alphabet } from './alphabet.js';

export const MINUS = 0x8000;
export const MAGNITUDE = 0x7fff;

export function signAndMagnitude(offset: number): number {
  return offset < 0 ? MINUS | -offset : offset;
}

/** The symbols in the field of an offset: its sign, its digits, and a `.` if it has none or is the last. */
export function fieldLength({ digitBits }: Alphabet, offset: number, last: boolean): number {
  const digits = Math.ceil((32 - Math.clz32(offset & MAGNITUDE)) / digitBits);
  return 1 + digits + Number(last || digits === 0);
}

/** The `index`th symbol of a header, or NONE past its end. `lengths` pad the fields with leading zeros. */
export function headerSymbol(
  alphabet: Alphabet,
  offsets: Int32Array,
  index: number,
  lengths?: readonly number[],
): number {
  for (let d = 0; d < offsets.length; d++) {
    const length = lengths ? lengths[d] : fieldLength(alphabet, offsets[d], d === offsets.length - 1);
    if (index === 0) return offsets[d] & MINUS ? alphabet.minus : alphabet.plus;
    if (index < length) {
      const rest = (offsets[d] & MAGNITUDE) >> ((index - 1) * alphabet.digitBits);
      return rest === 0 ? alphabet.dot : rest & alphabet.maxDigit;
    }
    index -= length;
  }
  return NONE;
}
