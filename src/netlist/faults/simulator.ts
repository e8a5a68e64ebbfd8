/** Parallel fault simulation: each lane has another fault, and all get the same inputs. */
import { InputError } from '../../base/errors.js';
import { lowestBit } from '../../core/node-set.js';
import { mix } from '../../core/random.js';
import { Lanes, SLOT_WORDS } from '../lanes.js';
import { LANES } from '../routines.js';
import type { GateFault } from './fault.js';
import type { FaultyRouter } from './inject.js';
import { rowWidth, type Stimulus } from './stimulus.js';

/** So many faults are simulated at once, beside one sound lane. */
export const GROUP = LANES - 1;

export class FaultSimulator {
  readonly lanes: Lanes;
  /** Where the outputs begin among the slots' words. */
  readonly firstOutput: number;

  constructor(readonly router: FaultyRouter) {
    this.lanes = new Lanes(router.program);
    this.firstOutput = 32 * router.program.layout.inputs.words * SLOT_WORDS;
  }

  /** Powers up with a fault, or none, in each lane. `state` has the slots, with all inputs low. */
  start(faults: readonly (GateFault | undefined)[], state = this.router.atReset): void {
    const { slots, words } = this.lanes;
    slots.set(state);
    words.fill(0, 0, this.router.program.layout.words);
    faults.forEach((fault, lane) => {
      const slot = fault && this.router.slotOf(fault);
      if (slot !== undefined) slots[slot * SLOT_WORDS + (lane >> 5)] |= 1 << lane;
    });
    this.lanes.refresh();
  }

  /** Calls `look` before each clock edge, with the place of the row's output words, until it returns false. */
  play({ rows }: Stimulus, look: (outputs: number) => boolean): void {
    const { lanes } = this;
    const { layout } = this.router.program;
    for (let at = 0, width = rowWidth(layout); at < rows.length; at += width) {
      lanes.broadcast(rows, at + 1);
      for (let ticks = rows[at]; ticks > 0; ticks--) {
        if (!look(at + 1 + layout.inputs.words)) return;
        lanes.clock();
      }
    }
  }

  /** For each fault, a hash of its outputs under a stimulus. Faults with different hashes have different outputs. */
  signatures(faults: readonly GateFault[], stimulus: Stimulus): number[] {
    const { slots } = this.lanes;
    const { words, inputs } = this.router.program.layout;
    const [outputs, { rows }] = [words - inputs.words, stimulus];
    // Each bit of a hash is the parity of the wrong values at a random share of the ticks and outputs.
    const parities = new Int32Array(32 * SLOT_WORDS);
    let tick = 0;
    this.start(faults);
    this.play(stimulus, (first) => {
      const hash = mix(0, tick++);
      for (let bit = 0; bit < 32 * outputs; bit++) {
        if ((rows[first + outputs + (bit >> 5)] >> bit) & 1) continue;
        const [at, level] = [this.firstOutput + bit * SLOT_WORDS, -((rows[first + (bit >> 5)] >> bit) & 1)];
        for (let word = 0; word < SLOT_WORDS; word++)
          if (slots[at + word] !== level)
            parities[(mix(hash, bit) & 31) * SLOT_WORDS + word] ^= slots[at + word] ^ level;
      }
      return true;
    });
    const parity = (lane: number, bit: number): number =>
      (parities[bit * SLOT_WORDS + (lane >> 5)] >> lane) & 1;
    return faults.map((_, lane) =>
      Array.from({ length: 32 }, (_, bit) => parity(lane, bit) << bit).reduce((all, each) => all | each),
    );
  }

  /** Plays a stimulus until all of these faults have changed an output, and gives those that have. */
  differing(faults: readonly GateFault[], stimulus: Stimulus): GateFault[] {
    const { slots } = this.lanes;
    const { words, inputs } = this.router.program.layout;
    const [outputs, { rows }] = [words - inputs.words, stimulus];
    // The last lane stays sound. If that differed too, every fault would seem to be caught.
    const used = (word: number): number =>
      (-1 >>> (32 - Math.min(32, faults.length - 32 * word))) & -Number(faults.length > 32 * word);
    const [all0, all1, all2, all3] = [0, 1, 2, 3].map(used);
    let [a, b, c, d] = [0, 0, 0, 0];
    this.start(faults);
    this.play(stimulus, (first) => {
      for (let word = 0; word < outputs; word++) {
        const expected = rows[first + word];
        for (let bits = ~rows[first + outputs + word]; bits !== 0; bits &= bits - 1) {
          const bit = lowestBit(bits);
          const [at, level] = [this.firstOutput + (32 * word + bit) * SLOT_WORDS, -((expected >> bit) & 1)];
          a |= slots[at] ^ level;
          b |= slots[at + 1] ^ level;
          c |= slots[at + 2] ^ level;
          d |= slots[at + 3] ^ level;
        }
      }
      return d >= 0 && !(faults.length > 0 && a === all0 && b === all1 && c === all2 && d === all3);
    });
    if (d < 0) throw new InputError('the Verilog does not do what the model does', { file: stimulus.file });
    const lanes = [a, b, c, d];
    return faults.filter((_, lane) => (lanes[lane >> 5] >> lane) & 1);
  }
}
