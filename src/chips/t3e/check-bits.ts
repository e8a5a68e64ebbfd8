/** The code of section 9: parity shows a flipped bit at every router, and a syndrome locates it at the last. */
import { FLIT_BITS, TOP } from './flit.js';

const PARITY = 0x80;

/** The check bits of each value of each of a flit's nine bytes. The code is linear, so they add by xor. */
const BY_BYTE = new Uint8Array(9 * 256).map((_, i) => {
  let check = 0;
  for (let bit = 0; bit < 8; bit++) if ((i >> bit) & 1) check ^= PARITY | ((i >> 8) * 8 + bit + 1);
  return check;
});

function ofWord(word: number, table: number): number {
  return (
    BY_BYTE[table + (word & 0xff)] ^
    BY_BYTE[table + 0x100 + ((word >> 8) & 0xff)] ^
    BY_BYTE[table + 0x200 + ((word >> 16) & 0xff)] ^
    BY_BYTE[table + 0x300 + (word >>> 24)]
  );
}

export function checkBits(low: number, high: number, top: number): number {
  return ofWord(low, 0) ^ ofWord(high, 0x400) ^ BY_BYTE[0x800 + (top & TOP)];
}

export function isDamaged(low: number, high: number, top: number, check: number): boolean {
  let fold = low ^ high ^ (top & TOP) ^ (check & PARITY);
  fold ^= fold >>> 16;
  fold ^= fold >>> 8;
  return (BY_BYTE[fold & 0xff] & PARITY) !== 0;
}

/** Mends the damaged flit that stands in `words` from `at`, if its check bits locate the error. */
export function correct(words: Int32Array, at: number, check: number): void {
  const bit = ((check ^ checkBits(words[at], words[at + 1], words[at + 2])) & ~PARITY) - 1;
  if (bit >= 0 && bit < FLIT_BITS) words[at + (bit >> 5)] ^= 1 << bit;
}
