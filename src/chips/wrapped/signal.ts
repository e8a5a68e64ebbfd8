import { InputError } from '../../base/errors.js';
import { unknown } from '../../base/text.js';
import type { WireBit } from '../../core/chip.js';
import type { Pin, PinLayout } from '../../core/pins.js';
import { joinWords, splitWords, wordsFor } from '../../core/words.js';

/** Neighbouring bits that lie within one word of the pins, and within one word of the value. */
interface Run {
  readonly pinWord: number;
  readonly pinShift: number;
  readonly word: number;
  readonly shift: number;
  /** Its bits, and those of them that are inverted, counted from bit 0. */
  mask: number;
  inverted: number;
}

const ONE_WORD = new Int32Array(1);

/** The parts of `pin`, `pin[3]`, `pin[7:0]` or `!pin`. */
export function splitSlice(text: string): {
  not: string;
  name: string;
  range?: readonly [high: number, low: number];
} {
  const [, not = '', name = text, high, low = high] =
    /^(!?)(.+?)(?:\[(\d+)(?::(\d+))?\])?$/.exec(text.trim()) ?? [];
  return { not, name, range: high === undefined ? undefined : [Number(high), Number(low)] };
}

/**
 * Bits of a node's pins that mean one thing together, wherever they lie. `read` and `write` allocate,
 * so a tick uses the other methods.
 */
export class Signal {
  private readonly runs: Run[] = [];
  /** Its lowest bit, kept at hand since every tick reads each control wire several times. */
  private readonly at: number;
  private readonly inverted: number;

  /** `bits` are lowest first. Its value has `size` words, of which those beyond its bits are 0. */
  constructor(
    readonly bits: readonly WireBit[],
    private readonly size = wordsFor(bits.length),
  ) {
    [this.at, this.inverted] = [bits.at(0)?.at ?? 0, bits.at(0)?.inverted ? 1 : 0];
    bits.forEach(({ at, inverted }, i) => {
      if (i % 32 === 0 || at % 32 === 0 || at !== bits[i - 1].at + 1)
        this.runs.push({
          pinWord: at >> 5,
          pinShift: at & 31,
          word: i >> 5,
          shift: i & 31,
          mask: 0,
          inverted: 0,
        });
      const run = this.runs[this.runs.length - 1];
      run.mask |= 1 << (i - run.shift);
      run.inverted |= Number(inverted) << (i - run.shift);
    });
  }

  /** Reads `pin`, `pin[3]`, `pin[7:0]` or `!pin`, or a list of them with the highest first. */
  static parse(layout: PinLayout, direction: Pin['direction'], parts: string | readonly string[]): Signal {
    const pins = layout.named(direction);
    const bits = [parts]
      .flat()
      .reverse()
      .flatMap((text) => {
        const { not, name, range } = splitSlice(text);
        const pin = pins.get(name);
        if (!pin) throw new InputError(unknown(`${direction}put pin`, name, [...pins.keys()]));
        const [to, from] = range ?? [pin.width - 1, 0];
        if (from > to || to >= pin.width)
          throw new InputError(`${text} is not within ${name}[${pin.width - 1}:0]`);
        return Array.from({ length: to - from + 1 }, (_, i) => ({
          at: 32 * pin.word + pin.shift + from + i,
          inverted: not === '!',
        }));
      });
    return new Signal(bits);
  }

  read(pins: Int32Array, base: number): bigint {
    const words = new Int32Array(this.size);
    this.readWords(pins, base, words, 0);
    return joinWords(words, 0, this.size);
  }

  write(pins: Int32Array, base: number, value: bigint): void {
    this.writeWords(pins, base, Int32Array.from(splitWords(value, this.size)), 0);
  }

  /** Copies its value to `words`, from index `at`. */
  readWords(pins: Int32Array, base: number, words: Int32Array, at: number): void {
    const { runs } = this;
    for (let i = 0; i < runs.length; i++) {
      const { pinWord, pinShift, word, shift, mask, inverted } = runs[i];
      const bits = ((pins[base + pinWord] >> pinShift) ^ inverted) & mask;
      words[at + word] = shift === 0 ? bits : words[at + word] | (bits << shift);
    }
    for (let word = (this.bits.length + 31) >> 5; word < this.size; word++) words[at + word] = 0;
  }

  /** Bits of the value beyond its width are dropped. */
  writeWords(pins: Int32Array, base: number, words: Int32Array, at: number): void {
    const { runs } = this;
    for (let i = 0; i < runs.length; i++) {
      const { pinWord, pinShift, word, shift, mask, inverted } = runs[i];
      const bits = ((words[at + word] >> shift) ^ inverted) & mask;
      pins[base + pinWord] = (pins[base + pinWord] & ~(mask << pinShift)) | (bits << pinShift);
    }
  }

  /** For a signal of up to 31 bits. */
  value(pins: Int32Array, base: number): number {
    if (this.bits.length === 1) return this.isHigh(pins, base) ? 1 : 0;
    this.readWords(pins, base, ONE_WORD, 0);
    return ONE_WORD[0];
  }

  /** For a signal of up to 31 bits. */
  setValue(pins: Int32Array, base: number, value: number): void {
    if (this.bits.length === 1) return this.setHigh(pins, base, (value & 1) !== 0);
    ONE_WORD[0] = value;
    this.writeWords(pins, base, ONE_WORD, 0);
  }

  /** For a signal of one bit. */
  isHigh(pins: Int32Array, base: number): boolean {
    return ((pins[base + (this.at >> 5)] >> this.at) & 1) !== this.inverted;
  }

  /** For a signal of one bit. */
  setHigh(pins: Int32Array, base: number, high: boolean): void {
    if (this.isHigh(pins, base) !== high) pins[base + (this.at >> 5)] ^= 1 << this.at;
  }
}
