import { crc32 } from 'node:zlib';
import { FieldError } from '../base/errors.js';
import { MAX_PIN_BITS, MAX_PINS } from './run-limits.js';
import { joinWords, wordsFor } from './words.js';

/** A pin or bus, as a chip declares it. */
export interface PinSpec {
  readonly name: string;
  readonly width: number;
  /** The port that the pin serves, for reports. */
  readonly port?: string;
  /** The pin carries that port's flits. */
  readonly data?: boolean;
}

/** A pin with its place in a `PinLayout`. */
export interface Pin extends PinSpec {
  readonly direction: 'in' | 'out';
  /** Its first word among the node's words, inputs first. */
  readonly word: number;
  readonly shift: number;
}

/** The pins of one direction, as the model's words and as the board protocol's bytes. */
export class PinImage {
  /** For each byte of the image, its byte position among the words. */
  private readonly positions: number[] = [];
  private readonly masks: number[] = [];
  readonly words: number;
  readonly bytes: number;

  constructor(wordWidths: readonly number[]) {
    wordWidths.forEach((width, word) => {
      for (let bit = 0; bit < width; bit += 8) {
        this.positions.push(word * 4 + bit / 8);
        this.masks.push(0xff >> Math.max(0, bit + 8 - width));
      }
    });
    this.words = wordWidths.length;
    this.bytes = this.positions.length;
  }

  pack(words: Int32Array, image: Uint8Array, at = 0): void {
    const { positions } = this;
    for (let i = 0; i < positions.length; i++)
      image[at + i] = words[positions[i] >> 2] >> ((positions[i] & 3) * 8);
  }

  /** Padding bits are dropped: they belong to no pin. */
  unpack(image: Uint8Array, words: Int32Array): void {
    const { positions, masks } = this;
    words.fill(0);
    for (let i = 0; i < positions.length; i++) {
      words[positions[i] >> 2] |= (image[i] & masks[i]) << ((positions[i] & 3) * 8);
    }
  }

  /** Whether two images agree on every pin. */
  same(a: Uint8Array, b: Uint8Array, bAt = 0): boolean {
    const { masks } = this;
    for (let i = 0; i < masks.length; i++) if ((a[i] ^ b[bAt + i]) & masks[i]) return false;
    return true;
  }

  /** The image's bit that holds bit `shift` of its word `word`. */
  bitOf(word: number, shift: number): number {
    return this.positions.indexOf(word * 4) * 8 + shift;
  }
}

function checkSize(pins: readonly PinSpec[]): void {
  const bits = pins.reduce((sum, { width }) => sum + width, 0);
  if (pins.length > MAX_PINS)
    throw new FieldError(`a router has at most ${MAX_PINS} pins, not ${pins.length}`, ['pins']);
  if (bits > MAX_PIN_BITS)
    throw new FieldError(`a router's pins have at most ${MAX_PIN_BITS} bits in all, not ${bits}`, ['pins']);
}

/**
 * A router's pins. They come in groups: a group is packed from bit 0 up, and starts on a new word in the model
 * and on a new byte on the wire. Pins that change together belong in one group.
 */
export class PinLayout {
  readonly pins: readonly Pin[];
  readonly inputs: PinImage;
  readonly outputs: PinImage;
  /** Words per node: the inputs, then the outputs. */
  readonly words: number;
  /** Identifies the layout in a board's greeting; docs/board-protocol.md gives the formula. */
  readonly hash: number;

  constructor(inputs: readonly (readonly PinSpec[])[], outputs: readonly (readonly PinSpec[])[]) {
    checkSize([...inputs, ...outputs].flat());
    const pins: Pin[] = [];
    const place = (groups: typeof inputs, direction: Pin['direction'], firstWord: number): PinImage => {
      const widths: number[] = [];
      for (const group of groups) {
        let bit = 0;
        for (const spec of group) {
          pins.push({ ...spec, direction, word: firstWord + widths.length + (bit >> 5), shift: bit & 31 });
          bit += spec.width;
        }
        for (; bit > 0; bit -= 32) widths.push(Math.min(32, bit));
      }
      return new PinImage(widths);
    };
    this.inputs = place(inputs, 'in', 0);
    this.outputs = place(outputs, 'out', this.inputs.words);
    this.pins = pins;
    this.words = this.inputs.words + this.outputs.words;
    this.hash = crc32(
      pins.map((pin) => `${pin.direction} ${pin.name} ${pin.width} ${this.imageBit(pin)}\n`).join(''),
    );
  }

  /** The position of the pin's lowest bit in the board protocol's image of its direction. */
  imageBit(pin: Pin): number {
    return pin.direction === 'in'
      ? this.inputs.bitOf(pin.word, pin.shift)
      : this.outputs.bitOf(pin.word - this.inputs.words, pin.shift);
  }

  named(direction: Pin['direction']): Map<string, Pin> {
    return new Map(this.pins.filter((pin) => pin.direction === direction).map((pin) => [pin.name, pin]));
  }
}

/** Reads a pin from the node whose words start at `base`. */
export function readPin(pin: Pin, words: Int32Array, base = 0): bigint {
  const span = joinWords(words, base + pin.word, wordsFor(pin.shift + pin.width));
  return BigInt.asUintN(pin.width, span >> BigInt(pin.shift));
}

/** Writes a pin of the node whose words start at `base`. Bits beyond the pin's width are dropped. */
export function writePin(pin: Pin, value: bigint, words: Int32Array, base = 0): void {
  let mask = ((1n << BigInt(pin.width)) - 1n) << BigInt(pin.shift);
  let bits = (value << BigInt(pin.shift)) & mask;
  for (let at = base + pin.word; mask !== 0n; at++, mask >>= 32n, bits >>= 32n) {
    words[at] = (words[at] & ~Number(BigInt.asIntN(32, mask))) | Number(BigInt.asIntN(32, bits));
  }
}

/** The positions of the bits that are 1 among some words. */
export function setBits(words: ArrayLike<number>): number[] {
  const bits: number[] = [];
  for (let at = 0; at < 32 * words.length; at++) if ((words[at >> 5] >> at) & 1) bits.push(at);
  return bits;
}

/** The pins of these bits of a node's words, and each bit's name, such as `valid[2]`. */
export function namesOfBits({ pins }: PinLayout, bits: readonly number[]): { pin: Pin; name: string }[] {
  return bits.flatMap((at) =>
    pins.flatMap((pin) => {
      const bit = at - 32 * pin.word - pin.shift;
      return bit >= 0 && bit < pin.width
        ? { pin, name: pin.width > 1 ? `${pin.name}[${bit}]` : pin.name }
        : [];
    }),
  );
}
