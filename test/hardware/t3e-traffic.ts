/** Random traffic for soaking a T3E router. The bit fields are those of docs/t3e.md. */
import type { Episode, Traffic } from '../support/soak.js';

const PORTS = ['x+', 'x-', 'y+', 'y-', 'z+', 'z-'];
const PINS = ['xp', 'xm', 'yp', 'ym', 'zp', 'zm'];
const DATA_WORDS = { get: 0, 'vector-get': 0, put: 1, 'vector-put': 8, message: 8, atomic: 1 };
const REGISTERS = [0, 1, 2, 3, 4, 8, 9, 10, 11, 12, 13, 14, 15, 16, 17, 18, 19, 32, 33, 34, 63, 96];

const hex = (value: bigint) => `0x${value.toString(16)}`;
const at = (bit: number, value: number | boolean) => BigInt(value) << BigInt(bit);

/** A node that shares most coordinates with the board's, so that much of the traffic crosses the board. */
function near({ network: { topology }, node, chance, below }: Episode) {
  const anywhere = topology.coordinates(below(topology.nodes));
  return topology.coordinates(topology.locate(node)).map((own, d) => (chance(0.45) ? anywhere[d] : own));
}

/** A burst of long packets for a neighbour that takes none, so that the board's output runs out of credits. */
function jam({ network: { topology }, node, below, between, some, word }: Episode) {
  const direction = below(PORTS.length);
  const to = topology.name(topology.neighbour(topology.locate(node), direction));
  return [
    { stall: { node: to, port: 'eject', cycles: between(80, 200) } },
    // While both request VCs are held, the packets must take the adaptive one.
    ...[0, 1].map((vc) => ({ stall: { node, port: PORTS[direction], vc, cycles: between(40, 150) } })),
    ...some(3, 6, () => ({ send: { from: node, to, kind: 'vector-put', data: some(8, 8, word) } })),
  ];
}

/** Requests of every kind, all of which must be answered. */
export const REQUESTS: Traffic = {
  sends: 12,
  extras(episode) {
    // Later jams may sit in the host's queue until their stalls are over, so each episode starts with two.
    let rounds = 0;
    return () => (rounds++ < 2 || episode.chance(0.1) ? jam(episode) : []);
  },
  send(episode) {
    const { pick, some, word, chance, below } = episode;
    const [kind, words] = pick(Object.entries(DATA_WORDS));
    const [from, to] = [near(episode), near(episode)];
    return { from, to, kind, data: some(words, words, word), address: 8 * below(200), ordered: chance(0.2) };
  },
};

/** A head with any routing fields, for an address close to 0. */
function head({ below, chance, word }: Episode) {
  const address = [0, 4, 12].reduce((sum, bit) => sum | at(bit, chance(0.3) ? below(16) : 0), 0n);
  const hops = at(20, below(8)) | at(23, chance(0.15));
  const route = address | at(16, below(16)) | hops | at(24, below(16));
  return at(69, 1) | at(68, chance(0.4)) | at(64, below(16)) | ((BigInt(word()) >> 28n) << 28n) | route;
}

/** A read, write or reply, mostly for this router. Few writes leave it discarding, or move it far away. */
function maintenance({ below, chance, pick }: Episode) {
  const route = () =>
    [0, 4, 8, 12, 16, 20, 24].reduce((sum, bit) => sum | (chance(0.08) ? below(16) << bit : 0), 0);
  const [kind, register] = [chance(0.05) ? below(64) : pick([0x30, 0x31, 0x31, 0x32]), pick(REGISTERS)];
  const mask = { 0: 0xff71011, 3: chance(0.8) ? 0xffffffe : 1 }[register] ?? 0xfffffff;
  const value = kind & 1 ? route() : below(2 ** 28) & mask;
  return at(64, kind) | at(56, register) | at(28, route()) | at(0, value);
}

function anyFlit(episode: Episode, vc: number) {
  const { chance, word, below } = episode;
  if (vc === 6) return maintenance(episode);
  if (vc === 5) return at(64, below(64)) | (BigInt(word()) & BigInt(word()));
  return chance(0.6) ? head(episode) : at(68, chance(0.6)) | at(64, below(16)) | BigInt(word());
}

/** Values for all the inputs of one port, with no regard for credits or framing. */
function portNoise(episode: Episode, port: string, load: number) {
  const { below, chance, pick } = episode;
  const vc = pick([0, 0, 1, 2, 3, 4, 4, 5, 6, 6, 7]);
  const [flit, valid] = [hex(anyFlit(episode, vc)), Number(chance(load))];
  const hold = below(32) & below(32);
  if (port === 'inject')
    return {
      inject_flit: flit,
      inject_valid: valid,
      inject_vc: vc,
      eject_credit: below(4),
      eject_hold: hold & 3,
    };
  const pins = { flit_in: flit, valid_in: valid, vc_in: vc, check_in: below(256), hold };
  return Object.fromEntries(
    Object.entries({ ...pins, credit_in: below(32) & below(32) }).map(([pin, value]) => [
      `${port}_${pin}`,
      value,
    ]),
  );
}

/** Anything at all on the inputs, in bursts: full buffers, damaged flits, register writes in mid-packet, resets. */
export const NOISE: Traffic = {
  sends: 0,
  extras(episode) {
    const { node, pick, chance, some, between } = episode;
    const load = pick([0.15, 0.5, 0.9]);
    const drive = (pins: object) => ({ drive: { node, pins } });
    const noise = () =>
      Object.assign({}, ...[...PINS, 'inject'].map((port) => portNoise(episode, port, load)));
    return () => [
      ...some(2, 8, () => [drive(noise()), { run: chance(0.1) ? between(2, 25) : 1 }]).flat(),
      ...(chance(0.03) ? [drive({ reset: 1 }), { run: 1 }, drive({ reset: 'release' })] : []),
      drive(Object.fromEntries(Object.keys(noise()).map((pin) => [pin, 'release']))),
    ];
  },
};

/** Requests among barriers, eurekas, flipped bits, and reads of the board's counters from its neighbours. */
export const PROGRAMS: Traffic = {
  ...REQUESTS,
  sends: 8,
  extras(episode) {
    const { node, network, pick, below, chance, some } = episode;
    const { topology } = network;
    const everywhere = (text: string) =>
      Array.from({ length: topology.nodes }, (_, n) => ({ program: { node: topology.name(n), text } }));
    const instruction = () =>
      pick([
        `READ ${pick(REGISTERS)} ${some(3, 3, () => pick([0, 0, 1, -1]))}`,
        `FLIP ${pick(PORTS)} ${below(64)}`,
        'EUR 0',
      ]);
    return () => [
      ...(chance(0.2) ? everywhere('BAR 0') : []),
      ...some(0, 4, () => ({ program: { node: chance(0.3) ? node : near(episode), text: instruction() } })),
    ];
  },
};
