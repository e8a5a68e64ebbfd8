/** Values of any width are kept as 32-bit words, lowest first, and become bigints only where people see them. */

export function wordsFor(bits: number): number {
  return Math.ceil(bits / 32);
}

export function joinWords(words: ArrayLike<number>, at: number, count: number): bigint {
  let value = 0n;
  for (let i = count - 1; i >= 0; i--) value = (value << 32n) | BigInt(words[at + i] >>> 0);
  return value;
}

/** Reads `words` as a list of values of `bits` bits each. */
export function valuesOf(words: ArrayLike<number>, bits: number): bigint[] {
  const count = wordsFor(bits);
  return Array.from({ length: words.length / count }, (_, i) => joinWords(words, i * count, count));
}

export function sameWords(a: ArrayLike<number>, b: ArrayLike<number>): boolean {
  if (a.length !== b.length) return false;
  for (let i = 0; i < a.length; i++) if (a[i] !== b[i]) return false;
  return true;
}

export function splitWords(value: bigint, count: number): number[] {
  return Array.from({ length: count }, (_, i) => Number(BigInt.asIntN(32, value >> BigInt(32 * i))));
}

/** A bit for each of up to 32 words from `first` in which two lists differ. No branch on them could be predicted. */
export function differingWords(a: Int32Array, b: Int32Array, first: number, count: number): number {
  let bits = 0;
  for (let at = first + count - 1; at >= first; at--) bits = (bits << 1) | +(a[at] !== b[at]);
  return bits;
}
