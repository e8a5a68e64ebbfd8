import { InputError } from '../../base/errors.js';
import { unknown } from '../../base/text.js';
import type { WireBit } from '../../core/chip.js';
import type { Pin, PinLayout } from '../../core/pins.js';

/** Bits of a node's pins that mean one thing together, wherever they lie. */
export class Signal {
  /** Lowest first. */
  constructor(readonly bits: readonly WireBit[]) {}

  /** Reads `pin`, `pin[3]`, `pin[7:0]` or `!pin`, or a list of them with the highest first. */
  static parse(layout: PinLayout, direction: Pin['direction'], parts: string | readonly string[]): Signal {
    const pins = layout.named(direction);
    const bits = [parts]
      .flat()
      .reverse()
      .flatMap((text) => {
        const [, not, name = text, high, low = high] =
          /^(!?)(.+?)(?:\[(\d+)(?::(\d+))?\])?$/.exec(text.trim()) ?? [];
        const pin = pins.get(name);
        if (!pin) throw new InputError(unknown(`${direction}put pin`, name, [...pins.keys()]));
        const [from, to] = high === undefined ? [0, pin.width - 1] : [Number(low), Number(high)];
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
    let [value, part] = [0n, 0];
    for (let i = this.bits.length - 1; i >= 0; i--) {
      const { at, inverted } = this.bits[i];
      part = (part << 1) | (((pins[base + (at >> 5)] >> at) & 1) ^ Number(inverted));
      if (i % 16 === 0) [value, part] = [(value << 16n) | BigInt(part), 0];
    }
    return value;
  }

  write(pins: Int32Array, base: number, value: bigint): void {
    let part = 0;
    this.bits.forEach(({ at, inverted }, i) => {
      if (i % 16 === 0) part = Number((value >> BigInt(i)) & 0xffffn);
      if (((part >> (i % 16)) & 1) !== Number(inverted)) pins[base + (at >> 5)] |= 1 << at;
      else pins[base + (at >> 5)] &= ~(1 << at);
    });
  }

  /** For a signal of one bit. */
  isHigh(pins: Int32Array, base: number): boolean {
    const [{ at, inverted }] = this.bits;
    return ((pins[base + (at >> 5)] >> at) & 1) !== Number(inverted);
  }
}
