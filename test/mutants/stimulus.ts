/** Inputs for a router, tick by tick, that owe nothing to the suites. They are recorded once, for all its mutants. */
import { modelBoard, serveOnPseudoTerminal } from '../../src/board/virtual/virtual-board.js';
import type { RouterDesign } from '../../src/core/chip.js';
import { createNetwork } from '../../src/index.js';
import type { Dice } from '../hunt/dice.js';
import { soakBoard, type SoakPlan } from '../support/soak.js';
import type { LoadedRouter } from './loaded-router.js';
import { SOUND } from './schema.js';
import { burstOf, effortFor, placesOf } from './traffic.js';

/** The input images of an episode or of its beginning, from the reset on. */
export interface Stretch {
  readonly name: string;
  readonly ticksPerCycle: number;
  readonly inputs: readonly Uint8Array[];
}

/** Each episode is also cut short this often, so that a reset meets a busy router. */
const CUTS = 6;
/** The flits of an episode are mostly sent within this many cycles. */
const BUSY_CYCLES = 500;
const BURSTS = 120;
const BURST_CYCLES = 100;

/** One episode on the sound router. The soak also holds each of its pins to the model. */
async function record(router: LoadedRouter, place: Omit<SoakPlan, 'cycles'>, dice: Dice): Promise<Stretch> {
  const { network, node } = place;
  const seed = dice.between(1, 999_999);
  const inputs: Uint8Array[] = [];
  const design = router.asModel(SOUND, () => inputs.push(Uint8Array.from(router.inputs)));
  const board = serveOnPseudoTerminal(modelBoard(design));
  try {
    await soakBoard({ ...place, seed, cycles: 1 }, board.path, { timeoutSeconds: 60 });
  } finally {
    await board.close();
  }
  const options = network.options ? ` ${JSON.stringify(network.options)}` : '';
  const name = `${network.size.join('×')} ${network.topology}${options}, node ${node}, seed ${seed}`;
  return { name, ticksPerCycle: createNetwork(network).design.ticksPerCycle, inputs };
}

/** Whole episodes of at least `cycles` in all, at each place in turn, with copies that are cut short, and bursts. */
export async function legalStimulus(router: LoadedRouter, dice: Dice, cycles: number): Promise<Stretch[]> {
  const { chip, reset } = router.design;
  const places = placesOf(chip);
  const cutsOf = (whole: Stretch, longest: number): Stretch[] =>
    Array.from({ length: CUTS }, () => {
      const most = Math.round((longest * whole.ticksPerCycle) / dice.pick([1, 2, 8]));
      return { ...whole, inputs: whole.inputs.slice(0, reset.ticks + dice.between(1, most)) };
    });

  const stretches: Stretch[] = [];
  for (let recorded = 0; recorded < effortFor(chip) * cycles;) {
    for (const place of places) {
      const whole = await record(router, place, dice);
      stretches.push(whole, ...cutsOf(whole, BUSY_CYCLES));
      recorded += whole.inputs.length / whole.ticksPerCycle;
    }
  }
  for (let index = 0; index < effortFor(chip) * BURSTS; index++) {
    const place = places[index % places.length];
    const burst = await record(router, { ...place, traffic: burstOf(place.traffic) }, dice);
    stretches.push(...cutsOf({ ...burst, name: `a burst in ${burst.name}` }, BURST_CYCLES));
  }
  // Neighbours in the list then differ in their addresses and modes, which shows a register that a reset misses.
  return stretches
    .map((stretch) => ({ stretch, key: dice.word() }))
    .sort((a, b) => a.key - b.key)
    .map(({ stretch }) => stretch);
}

/** The beginnings of legal stretches, with anything from a rare flipped input bit to inputs that are all random. */
export function noisyStimulus(
  { layout, reset }: RouterDesign,
  legal: readonly Stretch[],
  dice: Dice,
): Stretch[] {
  const pins = [...layout.named('in').values()].filter(({ name }) => name !== reset.pin);
  const bits = pins.flatMap((pin) =>
    Array.from({ length: pin.width }, (_, bit) => layout.imageBit(pin) + bit),
  );
  return legal.map(({ name, ticksPerCycle, inputs }) => {
    const rate = dice.pick([0.001, 0.01, 0.1, 1]);
    const flips = rate * bits.length;
    const noisy = inputs.slice(0, BUSY_CYCLES * ticksPerCycle).map((legalImage, tick) => {
      if (tick < reset.ticks) return legalImage;
      const image = legalImage.slice();
      for (let left = Math.floor(flips) + Number(dice.chance(flips % 1)); left > 0; left--) {
        const bit = dice.pick(bits);
        image[bit >> 3] ^= 1 << (bit & 7);
      }
      return image;
    });
    return { name: `${name}, ${rate} flips a bit and tick`, ticksPerCycle, inputs: noisy };
  });
}
