/** Finds the register whose value at power-up decides an output. */
import { Rows } from '../core/rows.js';
import { stateBits, type StateBit } from './lanes.js';
import { LANES } from './routines.js';
import { randomPowerUp, Twin, type CompiledRouter, type PowerUp } from './twin.js';

/** So many words of inputs are kept. What shows only later in a run cannot be traced. */
const MAX_WORDS = 1 << 22;

const laneBit = (word: (index: number) => number, lane: number): number => (word(lane >> 5) >> lane) & 1;
const ALL_LANES = Array.from({ length: LANES }, (_, lane) => lane);

/** A router's inputs in every tick since power-up. */
export class InputHistory {
  private readonly rows = new Rows();
  private readonly words: number;

  constructor(private readonly router: CompiledRouter) {
    this.words = router.program.layout.inputs.words;
  }

  /** Forgets any later ticks, which a rollback has undone. */
  record(tick: number, pins: Int32Array): void {
    const { rows, words } = this;
    if (tick * words > Math.min(rows.length, MAX_WORDS)) return;
    rows.length = tick * words;
    const at = rows.reserve(words);
    for (let word = 0; word < words; word++) rows.values[at + word] = pins[word];
  }

  /**
   * If all of these output bits in a tick can be changed by the state that `isUnknown`, gives a bit of it that changes
   * the first. That is proved: two power-up states which differ in this bit alone give the two values.
   */
  culprit(
    tick: number,
    outputs: readonly number[],
    isUnknown: (bit: StateBit) => boolean,
  ): StateBit | undefined {
    if (tick * this.words >= this.rows.length || outputs.length === 0) return undefined;
    const powerUp = randomPowerUp(this.router.variant, isUnknown);
    const dissenter = (twin: Twin, output: number): number => {
      const value = (lane: number): number => laneBit((word) => twin.slotOf(output)[word], lane);
      return ALL_LANES.findIndex((lane) => value(lane) !== value(0));
    };
    const sampled = this.replay(tick, powerUp);
    if (outputs.some((output) => dissenter(sampled, output) < 0)) return undefined;
    const witness = dissenter(sampled, outputs[0]);
    const valueIn = (lane: number, bit: StateBit): number => laneBit((word) => powerUp(bit, word), lane);
    const suspects = [...stateBits(this.router.program)].filter(
      (bit) => valueIn(witness, bit) !== valueIn(0, bit),
    );
    const places = new Map(suspects.map(({ slot }, place) => [slot, place]));
    // Each lane flips a longer part of the suspects than the one before, so two neighbours enclose a culprit.
    let [low, high] = [0, suspects.length];
    while (high - low > 1) {
      const ends = ALL_LANES.map((lane) => low + Math.round(((high - low) * lane) / (LANES - 1)));
      const mixed: PowerUp = (bit, word) => {
        const place = places.get(bit.slot) ?? Infinity;
        const flips = ends
          .slice(32 * word, 32 * word + 32)
          .reduce((all, end, i) => all | (Number(place < end) << i), 0);
        return -valueIn(0, bit) ^ flips;
      };
      const lane = dissenter(this.replay(tick, mixed), outputs[0]);
      [low, high] = [ends[lane - 1], ends[lane]];
    }
    return suspects[low];
  }

  private replay(tick: number, powerUp: PowerUp): Twin {
    const twin = new Twin(this.router, undefined, powerUp);
    for (let each = 0; each <= tick; each++) {
      if (each > 0) twin.pulse();
      twin.apply(this.rows.values.subarray(each * this.words));
    }
    return twin;
  }
}
