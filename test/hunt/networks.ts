/** The networks and packets that the hunt draws for each chip. All are small, so that a run is short. */
import type { ChipOptions, NetworkConfig } from '../../src/core/chip.js';
import type { Dice } from './dice.js';

type Shape = Omit<NetworkConfig, 'chip'>;

export interface Family {
  /** What a network file calls the chip, if not by the family's name. */
  readonly files?: readonly string[];
  /** Networks of the router that is built from Verilog, and networks with other options. */
  readonly standard: readonly Shape[];
  readonly others: readonly Shape[];
  /** Lone routers of the standard kind. */
  readonly lone: readonly Shape[];
  /** Rings along x that deadlock when every host sends a long packet two hops on. */
  readonly rings: readonly Shape[];
  /** If a packet can have several destinations: networks for that, besides the standard ones. */
  readonly multicasts?: readonly Shape[];
  /** The values in a packet too long for any buffers that the hunt adds. */
  readonly long: number;
  /** The keys of a `send`, given a source of payloads. */
  packet?(dice: Dice, data: (values: number) => number[], network: Shape): object;
  /** Options of a board that leave its pins as they are. */
  buffers?(dice: Dice): ChipOptions;
}

const mesh = (size: number[], options?: ChipOptions): Shape => ({ topology: 'mesh', size, options });
const torus = (size: number[], options?: ChipOptions): Shape => ({ topology: 'torus', size, options });
const looped = (shape: Shape): Shape => ({ ...shape, loopback: true });

const MESHES = [mesh([2, 2]), mesh([3, 2]), mesh([2, 3]), mesh([3, 3]), mesh([4, 1])];
const TORI = [torus([2, 2]), torus([3, 2]), torus([3, 3]), torus([4, 2])];

const automata = (...others: Shape[]): Family => ({
  standard: MESHES,
  others: [...TORI, mesh([5]), mesh([2, 2, 2]), mesh([2, 2, 2], { automaton: 'hypercube' }), ...others],
  lone: [looped(mesh([1, 1]))],
  rings: [torus([3]), torus([4]), torus([4, 2])],
  long: 40,
  packet: (dice, data, { loopback }) => ({
    data: data(dice.between(1, 4)),
    ...(loopback && { offset: [dice.between(-1, 1), dice.between(-1, 1)] }),
  }),
});

export const FAMILIES: Record<string, Family> = {
  starp: {
    standard: [...MESHES, ...TORI],
    others: [],
    lone: [mesh([1, 1])],
    rings: [torus([4, 1]), torus([5, 2])],
    multicasts: [],
    long: 16,
  },
  trc: {
    standard: [...TORI, torus([4]), torus([3, 2], { virtualChannels: false })],
    others: [torus([2, 2, 2]), torus([3, 1, 2])],
    lone: [looped(torus([1, 1]))],
    rings: [torus([3], { virtualChannels: false }), torus([4, 2], { virtualChannels: false })],
    long: 24,
    packet: (dice, data, { loopback }) => ({
      data: data(dice.between(0, 5)),
      ...(loopback && { offset: [dice.between(0, 1), dice.between(0, 1)] }),
    }),
  },
  mosaic: {
    ...automata(mesh([3, 2], { flitBits: 5 }), mesh([6, 1]), torus([3, 2], { flitBits: 5 })),
    long: 6,
  },
  mrc: {
    ...automata(mesh([3, 2], { stages: 2 }), mesh([2, 2], { stages: 8 }), mesh([2, 2], { jitter: 2 })),
    buffers: (dice) => ({
      stages: dice.pick([2, 4, 6, 10]),
      padDelay: dice.between(0, 3),
      jitter: dice.between(0, 1),
      seed: dice.between(0, 999),
    }),
  },
  t3e: {
    standard: [
      torus([2, 2, 1]),
      torus([3, 2, 1]),
      torus([2, 2, 2]),
      torus([4, 1, 1], { vcTable: 'time-of-crossing' }),
      torus([3, 2, 1], { routing: 'deterministic' }),
      torus([2, 1, 3], { routing: 'ordered' }),
      torus([2, 2, 1], { kind: 'mixed' }),
      torus([4, 1, 1], { datelines: false, routing: 'deterministic' }),
    ],
    others: [],
    lone: [looped(torus([1, 1, 1]))],
    rings: [],
    long: 8,
    packet(dice, data, { loopback }) {
      const [kind, values] = dice.pick([
        ['put', 1],
        ['put', 1],
        ['vector-put', 8],
        ['get', 0],
        ['vector-get', 0],
      ] as const);
      // Reads stay clear of what is written, so that their answers do not depend on timing.
      const address = values > 0 ? 0x100 : 0x400;
      const hop = loopback && { initial: dice.pick(['x+', 'x-', 'y+', 'y-', 'z+']) };
      return { kind, address, data: data(values), ordered: dice.chance(0.4), ...hop };
    },
  },
  mway: {
    standard: [
      mesh([2]),
      mesh([3]),
      mesh([2, 2]),
      mesh([3, 2]),
      torus([3]),
      torus([4]),
      mesh([2, 2], { routing: 'adaptive' }),
    ],
    others: [
      mesh([3], { buffers: 1 }),
      mesh([2, 2], { buffers: 2, depth: 1 }),
      mesh([3], { depth: 4, processors: 2 }),
      torus([3, 2], { routing: 'adaptive-ring' }),
    ],
    lone: [looped(mesh([1]))],
    rings: [torus([5], { routing: 'dor', buffers: 1 })],
    long: 24,
    packet: (dice, data, { loopback }) => ({
      data: data(dice.between(1, 4)),
      ...(loopback && { way: dice.pick(['x+', 'x-']) }),
    }),
    buffers: (dice) => ({ depth: dice.pick([1, 2, 3, 6]) }),
  },
  vc: {
    standard: [...MESHES, ...TORI],
    others: [
      mesh([3, 2], { vcs: 1, buffer: 2 }),
      mesh([2, 2], { vcs: 1 }),
      mesh([3, 2], { vcs: 4, buffer: 3 }),
      mesh([2, 2, 2]),
      mesh([3, 2], { queues: 'damq' }),
      mesh([3, 2], { packets: 'together' }),
      mesh([3, 2], { delay: 3 }),
      mesh([3, 2], { channels: 'token-exchange' }),
      ...['cut-through', 'store-and-forward', 'circuit'].map((switching) => mesh([3, 2], { switching })),
      ...['virtual-network', 'dimension-reversal', 'star-channel', 'negative-first', 'up-down'].map(
        (routing) => mesh([3, 3], { routing }),
      ),
    ],
    lone: [looped(mesh([2, 2]))],
    rings: [torus([5], { vcs: 1, buffer: 2, datelines: false })],
    multicasts: [{ multicast: 'tree', switching: 'cut-through' }, { multicast: 'path' }].flatMap((options) =>
      MESHES.map(({ size }) => mesh([...size], options)),
    ),
    long: 30,
    packet: (dice, data) => ({ data: data(dice.between(0, 5)) }),
  },
  wrapped: {
    files: ['designs/valid-ready.yaml', 'designs/credit.yaml'],
    standard: MESHES,
    others: [],
    lone: [mesh([1, 1])],
    rings: [],
    long: 12,
  },
};

/** Whether sound routers can deadlock in this network under some traffic. */
export function mayDeadlock({ chip, topology, options = {} }: NetworkConfig): boolean {
  if (topology !== 'torus') return false;
  const unguarded =
    options.virtualChannels === false || options.datelines === false || options.routing === 'dor';
  return unguarded || ['starp', 'mosaic', 'mrc'].includes(chip);
}
