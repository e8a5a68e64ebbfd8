import { PinLayout, type PinSpec } from '../../core/pins.js';
import { wordsFor } from '../../core/words.js';
import type { Hardware } from './options.js';

export const FLIT_BITS = 130;
export const FLIT_WORDS = 5;
export const DATA_WORDS = 4;

/** A side's words: the data, this control word, perhaps a word of Pri lines, then the Stat lines. */
export const CONTROL = 4;
export const TAIL = 1;
export const HEAD = 2;
export const TAG = HEAD | TAIL;
export const BUF_SHIFT = 2;
export const WAY_SHIFT = 5;
export const CLASS_SHIFT = 10;
/** `valid_in`, or `oe`. */
export const VALID = 1 << 13;
export const ACK = 1 << 14;
/** The control lines that `oe` drives. */
export const DRIVEN = ACK - 1;
const CONTROL_BITS = 15;

/** In the word of the register port. */
export const ADDRESS_SHIFT = 24;
export const WRITE = 1 << 30;
export const RESET = 1 << 31;

export const bufOf = (control: number): number => (control >> BUF_SHIFT) & 7;
export const wayOf = (control: number): number => (control >> WAY_SHIFT) & 31;
export const classesOf = (control: number): number => (control >> CLASS_SHIFT) & 7;

/** Where a router's pins stand among its words. A processor's interface stands in the place of a `lo` side. */
export class Pins {
  readonly layout: PinLayout;
  readonly words: number;
  readonly sideWords: number;
  /** Words of the node. */
  readonly registerPort: number;
  readonly outputs: number;
  /** Words of a side. */
  readonly pri: number;
  readonly free: number;
  readonly full: number;
  readonly priShift: number;
  /** A bit for each buffer of a set. */
  readonly allBuffers: number;
  private readonly buffers: number;
  private readonly ways: number;

  constructor({ ways, buffers }: Hardware) {
    // Most of a tick's cost is by the word, so the Pri lines share one if they fit.
    const apart = CONTROL_BITS + ways > 32;
    const groups = (suffix: 'in' | 'out'): PinSpec[][] =>
      ['lo', 'hi'].flatMap((port) => {
        const pin = (name: string, width: number): PinSpec => ({
          name: `${port}_${name}_${suffix}`,
          width,
          port,
        });
        const lines = [
          { ...pin('flit', FLIT_BITS), data: true },
          pin('buf', 3),
          pin('way', 5),
          pin('class', 3),
          suffix === 'in' ? pin('valid', 1) : { name: `${port}_oe`, width: 1, port },
          pin('ack', 1),
        ];
        const pri = pin('pri', ways);
        const stat = [[pin('free', ways * buffers)], [pin('full', ways * buffers)]];
        return apart ? [lines, [pri], ...stat] : [[...lines, pri], ...stat];
      });
    const registerPort = [
      { name: 'reg_data', width: ADDRESS_SHIFT },
      { name: 'reg_addr', width: 6 },
      { name: 'reg_write', width: 1 },
      { name: 'reset', width: 1 },
    ];
    this.layout = new PinLayout([...groups('in'), registerPort], groups('out'));
    this.words = this.layout.words;
    this.pri = CONTROL + Number(apart);
    this.priShift = apart ? 0 : CONTROL_BITS;
    this.free = this.pri + 1;
    this.full = this.free + wordsFor(ways * buffers);
    this.sideWords = this.full + wordsFor(ways * buffers);
    this.registerPort = 2 * this.sideWords;
    this.outputs = this.registerPort + 1;
    this.allBuffers = (1 << buffers) - 1;
    this.buffers = buffers;
    this.ways = ways;
  }

  /** The first input word of `2 * node + side`. Its outputs stand `outputs` further on. */
  inputsOf(side: number): number {
    return (side >> 1) * this.words + (side & 1) * this.sideWords;
  }

  /** The Pri lines of the side whose words start at `at`. */
  requests(pins: Int32Array, at: number): number {
    return (pins[at + this.pri] >>> this.priShift) | 0;
  }

  /** One way's lines, a bit a buffer, of the Stat lines that start at word `at`. */
  stat(pins: Int32Array, at: number, way: number): number {
    if (way >= this.ways) return 0;
    const bit = way * this.buffers;
    const shift = bit & 31;
    const low = pins[at + (bit >> 5)] >>> shift;
    const high = shift + this.buffers > 32 ? pins[at + (bit >> 5) + 1] << -shift : 0;
    return (low | high) & this.allBuffers;
  }

  /** Raises some of those lines. */
  raise(pins: Int32Array, at: number, way: number, lines: number): void {
    if (way >= this.ways) return;
    const bit = way * this.buffers;
    const shift = bit & 31;
    pins[at + (bit >> 5)] |= (lines & this.allBuffers) << shift;
    if (shift + this.buffers > 32) pins[at + (bit >> 5) + 1] |= (lines & this.allBuffers) >>> -shift;
  }

  /** Sets a side's control word and Pri lines, and lowers its Stat lines. */
  setControl(pins: Int32Array, at: number, control: number, requests: number): void {
    for (let word = this.pri; word < this.sideWords; word++) pins[at + word] = 0;
    pins[at + CONTROL] = control;
    pins[at + this.pri] |= requests << this.priShift;
  }
}
