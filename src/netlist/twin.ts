import type { Routers } from '../core/chip.js';
import { mix } from '../core/random.js';
import { State } from '../core/state.js';
import type { Program } from './compile.js';
import { Lanes, SLOT_WORDS, type StateBit } from './lanes.js';

/** One router's program. Where routers differ in parameters, `variant` is this one's place among them. */
export interface CompiledRouter {
  readonly program: Program;
  readonly variant: number;
}

/** Gives 32 lanes of a bit of the state, by the word of its slot. */
export type PowerUp = (bit: StateBit, word: number) => number;

/** The value of a bit on an FPGA that has just been configured, or in a two-state simulator. */
export const initialValue = ({ initial }: StateBit, variant: number): number =>
  Number((initial.length > 1 ? initial[variant] : initial) === '1');

/** Lane 0 has the initial values. Where a bit `isUnknown`, lane 1 has the opposite, and the others are random. */
export function randomPowerUp(variant: number, isUnknown: (bit: StateBit) => boolean, seed = 0): PowerUp {
  return (bit, word) => {
    const flipped = isUnknown(bit) ? mix(mix(seed, bit.slot), word) : 0;
    return -initialValue(bit, variant) ^ (word === 0 && flipped !== 0 ? (flipped & ~1) | 2 : flipped);
  };
}

export const hasNoInitialValue = ({ initial }: StateBit): boolean => initial === 'x';

/**
 * One router, with another power-up state in each lane. Its outputs are those of lane 0. An output on which the lanes
 * disagree is unknown: silicon may show either value.
 */
export class Twin {
  /** Each has a word for every 32 observed nets. */
  readonly outputs: Int32Array;
  readonly unknown: Int32Array;
  readonly lanes: Lanes;
  /** Where the observed nets begin among the slots' words. */
  private readonly first: number;

  constructor(
    { program, variant }: CompiledRouter,
    state = new State(),
    powerUp = randomPowerUp(variant, hasNoInitialValue),
  ) {
    const words = Math.ceil(program.circuit.observed.length / 32);
    [this.outputs, this.unknown] = [state.int32(words), state.int32(words)];
    this.first = 32 * program.layout.inputs.words * SLOT_WORDS;
    this.lanes = new Lanes(program, state);
    this.lanes.powerUp(powerUp);
    this.read();
  }

  /** Takes the inputs from a node's words, and brings the outputs up to date with them. */
  apply(words: Int32Array): void {
    if (this.lanes.broadcast(words)) this.read();
  }

  pulse(): void {
    this.lanes.clock();
    this.read();
  }

  /** An observed net in each lane. */
  slotOf(index: number): Int32Array {
    const at = this.first + index * SLOT_WORDS;
    return this.lanes.slots.subarray(at, at + SLOT_WORDS);
  }

  private read(): void {
    const { outputs, unknown } = this;
    const { slots } = this.lanes;
    for (let word = 0, at = this.first; word < outputs.length; word++) {
      let [value, differs] = [0, 0];
      for (let bit = 0; bit < 32; bit++, at += SLOT_WORDS) {
        const first = -(slots[at] & 1);
        const others =
          (slots[at] ^ first) | (slots[at + 1] ^ first) | (slots[at + 2] ^ first) | (slots[at + 3] ^ first);
        value |= first & (1 << bit);
        differs |= ((others | -others) >>> 31) << bit;
      }
      outputs[word] = value;
      unknown[word] = differs;
    }
  }
}

/** A netlist as the model of routers whose words stand in `pins`, such as that of a virtual board. */
export function twinModel(
  router: CompiledRouter,
  count: number,
  pins: Int32Array,
  state: State,
  powerUp = randomPowerUp(router.variant, () => false),
): Routers {
  const { words, inputs } = router.program.layout;
  const nodes = Array.from({ length: count }, (_, node) => ({
    twin: new Twin(router, state, powerUp),
    own: pins.subarray(node * words, (node + 1) * words),
  }));
  const step = (node: number, edge: boolean): boolean => {
    const { twin, own } = nodes[node];
    twin.apply(own);
    if (edge) twin.pulse();
    own.set(twin.outputs, inputs.words);
    return true;
  };
  return { clock: (node) => step(node, true), settle: (node) => step(node, false) };
}
