export const WORD_BITS = 16;

/** The symbols of section 1.2 at one flit width. */
export class Alphabet {
  readonly digitBits: number;
  readonly digitsPerWord: number;
  readonly maxDigit: number;
  readonly dot: number;
  readonly plus: number;
  readonly minus: number;
  readonly tail: number;

  constructor(readonly flitBits: number) {
    this.digitBits = flitBits - 1;
    this.digitsPerWord = WORD_BITS / this.digitBits;
    this.dot = 1 << this.digitBits;
    this.maxDigit = this.dot - 1;
    this.plus = this.dot + 1;
    this.minus = this.dot + 2;
    this.tail = this.dot + 3;
  }

  /** The symbol as a router reads it, which is by the two low bits if the control bit is set. */
  read(code: number): number {
    return code < this.dot ? code : code & this.tail;
  }

  /** The `index`th digit of a number, from the least significant. */
  digit(value: number, index: number): number {
    return (value >>> (index * this.digitBits)) & this.maxDigit;
  }

  /** As the thesis writes it. */
  spell(code: number): string {
    return code < this.dot ? code.toString(16).toUpperCase() : '.+-T'[code & 3];
  }
}
