import { lowestBit } from '../core/node-set.js';
import type { State } from '../core/state.js';
import type { Program } from './compile.js';
import type { Named } from './gates.js';
import { LANES, SLOT_BYTES, SPARE_ROWS } from './routines.js';

/** A slot is this many 32-bit words. */
export const SLOT_WORDS = SLOT_BYTES / 4;

/** One bit of a design's state. */
export interface StateBit {
  readonly slot: number;
  /** As a `Register`'s. */
  readonly initial: string;
  /** The design can change it. */
  readonly writable: boolean;
  /** Its name in the source, and whether that is a register's. */
  describe(): Named & { readonly isRegister: boolean };
}

interface Exports {
  readonly memory: WebAssembly.Memory;
  readonly present: () => void;
  readonly respond: () => void;
  readonly clock: () => void;
  readonly gather: () => void;
  readonly scatter: () => void;
}

export function* stateBits({ circuit: { netlist }, registers, memories }: Program): Generator<StateBit> {
  for (const [index, slot] of registers) {
    const { name, src, initial, kind } = netlist.registers[index];
    yield {
      slot,
      initial,
      writable: kind === 'register',
      describe: () => ({ name, src, isRegister: kind === 'register' }),
    };
  }
  for (const [index, first] of memories) {
    const { name, src, width, size, offset, initial, writes } = netlist.memories[index];
    for (let bit = 0; bit < width * (size + SPARE_ROWS); bit++) {
      const row = Math.floor(bit / width);
      const describe: StateBit['describe'] = () =>
        row < size
          ? { name: `${name}[${offset + row}][${bit % width}]`, src, isRegister: true }
          : { name: `a read past the end of ${name}`, src, isRegister: false };
      yield { slot: first + bit, initial: initial[bit] ?? 'x', writable: writes.length > 0, describe };
    }
  }
}

/** 128 independent copies of a circuit. */
export class Lanes {
  readonly slots: Int32Array;
  /** The pins of 128 nodes, one after another. */
  readonly words: Int32Array;
  /** Brings the outputs up to date with the inputs. */
  readonly respond: () => void;
  /** A pulse of the clock. `respond` must have seen the inputs. */
  readonly clock: () => void;
  /** Copies the inputs from `words` to the slots. */
  readonly gather: () => void;
  /** Copies the outputs from the slots to `words`. */
  readonly scatter: () => void;
  private readonly present: () => void;

  constructor(
    readonly program: Program,
    state?: State,
  ) {
    const exports = new WebAssembly.Instance(program.module).exports as unknown as Exports;
    const all = new Int32Array(exports.memory.buffer);
    this.slots = all.subarray(0, program.words * SLOT_WORDS);
    this.words = all.subarray(this.slots.length);
    ({
      present: this.present,
      respond: this.respond,
      clock: this.clock,
      gather: this.gather,
      scatter: this.scatter,
    } = exports);
    state?.include(this.slots, this.words.subarray(0, LANES * program.layout.words));
  }

  /**
   * Gives every lane the inputs of the node whose words start at `base`, in place of `gather`. Returns whether an output
   * may have followed them.
   */
  broadcast(words: Int32Array, base = 0): boolean {
    const { slots, words: applied } = this;
    const { layout, immediate } = this.program;
    let follows = 0;
    for (let word = 0; word < layout.inputs.words; word++) {
      const value = words[base + word];
      follows |= (value ^ applied[word]) & immediate[word];
      for (let changed = value ^ applied[word]; changed !== 0; changed &= changed - 1) {
        const bit = lowestBit(changed);
        const at = (32 * word + bit) * SLOT_WORDS;
        slots[at] = slots[at + 1] = slots[at + 2] = slots[at + 3] = -((value >> bit) & 1);
      }
      applied[word] = value;
    }
    if (follows !== 0) this.respond();
    return follows !== 0;
  }

  /** Call after the state has been changed from outside. */
  refresh(): void {
    this.present();
    this.respond();
  }

  /** Sets all the state. `value` gives 32 lanes of a bit at a time, by the word of its slot. */
  powerUp(value: (bit: StateBit, word: number) => number): void {
    for (const bit of stateBits(this.program))
      for (let word = 0; word < SLOT_WORDS; word++)
        this.slots[bit.slot * SLOT_WORDS + word] = value(bit, word);
    this.refresh();
  }
}
