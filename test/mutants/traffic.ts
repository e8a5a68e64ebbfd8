/** Legal traffic for each chip's default router: what hosts can send and run, and stalls. No pin is driven. */
import type { NetworkConfig } from '../../src/core/chip.js';
import { starpSoak } from '../bench/soak.js';
import { PROGRAMS, REQUESTS } from '../hardware/t3e-traffic.js';
import type { Episode, SoakPlan, Traffic } from '../support/soak.js';

type Shape = Omit<NetworkConfig, 'chip'>;
type Place = [network: Shape, node: string, traffic: Traffic];

const mesh = (size: number[], options?: NetworkConfig['options']): Shape => ({
  topology: 'mesh',
  size,
  ...(options && { options }),
});
const torus = (...shape: Parameters<typeof mesh>): Shape => ({ ...mesh(...shape), topology: 'torus' });

/** An m-way router is named after a point and a dimension. */
const pointOf = (node: string) => node.split('/')[0].split(',').map(Number);

/** A point that shares some coordinates with the board's or lies next to it, so that much traffic crosses the board. */
function near({ network: { topology }, node, below, pick }: Episode) {
  const own = pointOf(node);
  return topology.size.map((size, d) => pick([own[d], (own[d] + size + pick([-1, 1])) % size, below(size)]));
}

/** The board's point, or one step from it. */
function beside({ network: { topology }, node, below, pick }: Episode) {
  const own = pointOf(node);
  const [along, step] = [below(own.length), pick([-1, -1, 0, 1, 1])];
  return topology.size.map((size, d) => (d === along ? (own[d] + size + step) % size : own[d]));
}

/** Adds `keys` to sends of which most pass the board, however large the network is. */
const local = (sends: number, keys?: Traffic['send']): Traffic => ({
  sends,
  send: (episode) => ({
    ...(episode.chance(0.7) && { from: near(episode), to: near(episode) }),
    ...keys?.(episode),
  }),
});

/** STARP's soak without its pulses on pins. */
const STARP: Traffic = {
  ...starpSoak('', 0).traffic,
  extras(episode) {
    const steps = starpSoak('', 0).traffic!.extras!(episode);
    return steps && (() => steps().filter((step) => !('drive' in step)));
  },
};
const TRC = local(4, ({ some, between }) => ({ data: some(0, 8, () => between(1, 255)) }));
const AUTOMATON = local(3);
const MWAY = local(8, ({ network, below }) => ({ buffer: below(network.channels(0, 'inject').length) }));
const VC = local(10, ({ some, pick, word, below, chance }) => ({
  data: some(0, pick([2, 8, 20]), word),
  mark: below(64),
  ...(chance(0.3) && { vc: below(2) }),
}));

const T3E_PORTS = ['x+', 'x-', 'y+', 'y-', 'z+', 'z-'];

/** Reads and writes of the board's registers from afar, barriers and eurekas in every unit, and flipped bits. */
const T3E_MAINTENANCE: Traffic = {
  ...REQUESTS,
  sends: 2,
  extras(episode) {
    const { node, some, pick, below, between, chance } = episode;
    const units = [0, below(32), below(32)];
    const deltas = () => some(6, 6, () => pick([0, 0, 1, -1, between(-7, 7)]));
    const route = () => pick(['0', '0', deltas().join(), `0,${between(-127, 127)}`]);
    const counter = () => pick([between(8, 14), between(16, 19)]);
    // Few children, and mostly the host among them, so that barriers complete.
    const tree = () => (below(8) << 8) | (below(128) & below(128) & below(128)) | (chance(0.8) ? 64 : 0);
    const instruction = () =>
      pick([
        `READ ${pick([below(4), counter(), 32 + pick(units), below(256)])} ${route()}`,
        `WRITE ${pick([1, 2, counter()])} ${below(2 ** 28) | (2 ** below(28) - 1)} ${route()}`,
        `WRITE ${32 + pick(units)} ${tree()} ${route()}`,
        `EUR ${pick(units)}`,
        `BAR ${pick(units)}`,
        `FLIP ${pick(T3E_PORTS)} ${below(64)}`,
      ]);
    return () =>
      some(0, 4, () => ({ program: { node: chance(0.5) ? node : near(episode), text: instruction() } }));
  },
};

/** Routes with the first and last hops that lead round a missing node. */
const T3E_DETOURS: Traffic = {
  ...REQUESTS,
  sends: 6,
  send: (episode) => ({
    ...REQUESTS.send!(episode),
    ...(episode.chance(0.3) && { final: true }),
    ...(episode.chance(0.2) && { initial: episode.pick(['x+', 'y+', 'z+']) }),
  }),
};

/** Reads of memory that holds random words. Responses would otherwise carry only zeros. */
const T3E_READS: Traffic = {
  sends: 10,
  send: (episode) => ({
    from: beside(episode),
    to: beside(episode),
    kind: episode.pick(['get', 'vector-get']),
    data: [],
    address: 8 * episode.below(8),
  }),
  extras({ network: { topology }, some, word }) {
    const writes = Array.from({ length: topology.nodes }, (_, node) => ({
      write: { node: topology.name(node), address: 0, words: some(16, 16, word) },
    }));
    return () => writes.splice(0);
  },
};

/** Long rows reach the high bits of coordinates and offsets. */
const automatonPlaces = (row: number): Place[] => [
  [mesh([3, 3]), '1,1', AUTOMATON],
  [mesh([3, 3]), '0,2', AUTOMATON],
  [mesh([5, 5]), '2,2', AUTOMATON],
  [mesh([row, 2]), '2,0', AUTOMATON],
  [mesh([2, row]), `1,${row - 3}`, AUTOMATON],
];

const PLACES: Record<string, Place[]> = {
  starp: [
    [mesh([3, 3]), '1,1', STARP],
    [mesh([3, 3]), '0,0', STARP],
    [mesh([3, 3]), '2,1', STARP],
    [mesh([1, 1]), '0,0', STARP],
    [mesh([100, 2]), '85,1', local(4)],
    [mesh([2, 100]), '0,42', local(4)],
  ],
  trc: [
    [torus([4, 4]), '0,1', TRC],
    [torus([4, 4]), '1,0', TRC],
    [torus([4, 4]), '1,1', TRC],
    [torus([3, 3]), '0,0', TRC],
    [torus([140, 2]), '1,1', { ...TRC, sends: 1 }],
    [torus([2, 140]), '0,1', { ...TRC, sends: 1 }],
  ],
  mosaic: automatonPlaces(40),
  mrc: automatonPlaces(64),
  t3e: [
    [torus([4, 4, 4], { routing: 'adaptive' }), '0,1,2', REQUESTS],
    [torus([4, 4, 4], { routing: 'ordered' }), '1,2,0', REQUESTS],
    [torus([4, 4, 4], { routing: 'deterministic' }), '2,0,1', REQUESTS],
    [torus([4, 4, 4], { deadLinks: [{ node: [1, 1, 1], port: 'y+' }] }), '1,1,1', REQUESTS],
    [torus([4, 4, 4]), '1,1,2', T3E_DETOURS],
    [torus([8, 3, 8]), '5,1,6', REQUESTS],
    [torus([2, 32, 2]), '1,21,0', REQUESTS],
    [torus([4, 4, 4]), '1,0,0', PROGRAMS],
    [torus([3, 3, 3]), '1,1,1', T3E_MAINTENANCE],
    [torus([2, 2, 2]), '0,0,0', T3E_MAINTENANCE],
    [torus([3, 3, 3], { routing: 'deterministic' }), '0,0,0', T3E_READS],
    [torus([3, 3, 3], { routing: 'deterministic' }), '1,1,1', T3E_READS],
  ],
  mway: [
    [mesh([4, 3], { processors: 2 }), '1,1/x', MWAY],
    [mesh([3, 3, 2], { routing: 'adaptive' }), '0,1,0/x', MWAY],
    [mesh([2, 2, 2, 3], { routing: 'adaptive' }), '1,0,1,0/y', MWAY],
    [torus([5, 4]), '4,1/x', MWAY],
    [torus([4, 4], { routing: 'adaptive-ring' }), '1,3/x', MWAY],
    [torus([3, 7], { routing: 'adaptive-ring' }), '1,2/y', MWAY],
    [torus([200]), '170/x', { ...MWAY, sends: 3 }],
  ],
  vc: [
    [mesh([3, 3]), '1,1', VC],
    [mesh([5, 5], { delay: 3 }), '2,2', VC],
    [torus([5, 5]), '0,0', VC],
    [torus([4, 4]), '3,1', VC],
    [torus([100, 3]), '85,2', VC],
    [torus([3, 100]), '1,42', VC],
  ],
};

/** How many times as long as others a chip's soak is. The T3E has far more state than any of them. */
export const effortFor = (chip: string) => (chip === 't3e' ? 3 : 1);

export const placesOf = (chip: string): Omit<SoakPlan, 'cycles'>[] =>
  PLACES[chip].map(([shape, node, traffic]) => ({ network: { chip, ...shape }, node, traffic }));

/**
 * A crowd of short packets straight after the reset, and then none. What an arbiter starts with shows only if its very
 * first requests come together, which is rare in steady traffic.
 */
export const burstOf = (traffic: Traffic = {}): Traffic => ({
  sends: 0,
  extras(episode) {
    const { node, some, word, between, chance } = episode;
    const own = String(pointOf(node));
    // The board's own host would always be first, so it often sends nothing.
    const isQuiet = chance(0.6);
    // The addresses of a STARP multicast would not fit the one new destination.
    const ends = chance(0.7)
      ? () => ({ from: beside(episode), to: beside(episode), address: undefined })
      : () => ({});
    const sends = some(4, 40, () => ({
      from: near(episode),
      to: near(episode),
      data: some(1, 2, word),
      ...traffic.send?.(episode),
      ...ends(),
    }));
    const steps = sends
      .filter(({ from }) => !isQuiet || String(from) !== own)
      .flatMap((send) => [{ send }, ...(chance(0.05) ? [{ run: between(1, 3) }] : [])]);
    return () => steps.splice(0);
  },
});
