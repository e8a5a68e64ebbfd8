/** Neighbouring bits of a flit. Its methods take the flit as words, and allocate nothing. */
export class Field {
  readonly mask: bigint;

  constructor(
    readonly low: number,
    readonly width: number,
  ) {
    this.mask = ((1n << BigInt(width)) - 1n) << BigInt(low);
  }

  /** The `index`th word of its value in the flit that starts at `at`. */
  word(flits: ArrayLike<number>, at: number, index: number): number {
    const bits = Math.min(32, this.width - 32 * index);
    const shift = this.low & 31;
    const first = at + (this.low >> 5) + index;
    const rest = shift + bits > 32 ? flits[first + 1] << -shift : 0;
    return ((flits[first] >>> shift) | rest) & (-1 >>> -bits);
  }

  /** Its value as a number, which is 0 for a field that the design lacks. */
  value(flits: ArrayLike<number>, at: number): number {
    let value = 0;
    for (let index = (this.width - 1) >> 5; index >= 0; index--)
      value = value * 2 ** 32 + (this.word(flits, at, index) >>> 0);
    return value;
  }

  /** ORs the `index`th word of a value into a flit. Bits beyond the field's width are dropped. */
  add(flit: Int32Array, word: number, index = 0): void {
    const bits = Math.min(32, this.width - 32 * index);
    if (bits === 0) return;
    const shift = this.low & 31;
    const first = (this.low >> 5) + index;
    const value = word & (-1 >>> -bits);
    flit[first] |= value << shift;
    if (shift + bits > 32) flit[first + 1] |= value >>> -shift;
  }
}
