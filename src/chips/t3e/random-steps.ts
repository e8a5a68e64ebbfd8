/** The T3E's part of a `traffic` step: every kind of request, the registers, barriers and damaged flits. */
import { hex } from '../../base/text.js';
import type { RandomStep, Send } from '../../core/chip.js';
import type { Dice } from '../../core/random.js';
import type { Topology } from '../../core/topology.js';
import { ATOMIC, DATA_WORDS, KIND_NAMES, MESSAGE } from './kinds.js';
import { DELTA_WIDTHS, UNITS } from './maintenance-flit.js';
import { LINK_NAMES } from './pins.js';

const COUNTERS = [0, 1, 2, 3, 4, 5, 6]
  .map((port) => `FLITS${port}`)
  .concat('ADAPTED', 'SHORTED', 'DAMAGED', 'DISCARDED');
const VALUE_BITS = 28;
/** The last address at which eight words still fit in a host's memory, in words. */
const LAST_WORD = 248;
const HOST_IS_CHILD = 0x40;

export function randomRequest(send: Send, dice: Dice, mayJam: boolean): Send {
  // A message goes where a count in memory says, and other packets would overwrite that count.
  const kind = dice.pick(KIND_NAMES.flatMap((_, each) => (each === MESSAGE ? [] : each)));
  const data = Array.from({ length: kind === ATOMIC ? 1 : DATA_WORDS[kind] }, () => dice.bits(64));
  const hops =
    mayJam && dice.chance(0.15) ? dice.pick([{ initial: dice.pick(LINK_NAMES) }, { final: true }]) : {};
  return {
    ...send,
    data,
    extras: {
      kind: KIND_NAMES[kind],
      address: 8 * dice.below(LAST_WORD),
      ordered: dice.chance(0.3),
      ...hops,
    },
  };
}

/** Six deltas. With a `direction`, the first hop goes that way. */
function route(dice: Dice, direction?: number): string {
  const first =
    direction === undefined ? dice.below(DELTA_WIDTHS.length) : (direction >> 1) + 3 * dice.below(2);
  const deltas = DELTA_WIDTHS.map((width, i) => {
    const most = 2 ** (width - 1) - 1;
    const size = dice.pick([1, 1, dice.between(1, most), 2 ** dice.below(width - 1)]);
    if (i === first && direction !== undefined) return direction & 1 ? -size : size;
    return i === first || (i > first && dice.chance(0.4)) ? dice.pick([-size, size]) : 0;
  });
  return deltas.join();
}

/** The route of the one hop in a direction. */
const hop = (direction: number): string =>
  [0, 1, 2].map((d) => (d === direction >> 1 ? 1 - 2 * (direction & 1) : 0)).join();

const unitSetting = (dice: Dice): string =>
  hex((dice.bits(7) & dice.bits(7)) | (dice.bits(7) & dice.bits(7)) | (dice.bits(3) << 8n));

/** A count that soon carries into a random bit. */
function nearCarry(dice: Dice): string {
  const ones = (1n << BigInt(dice.between(1, VALUE_BITS))) - 1n;
  return hex((dice.bits(VALUE_BITS) | ones) - BigInt(dice.below(2)));
}

/** What any host near the router may do. `direction` leads from it to the router, unless it is the router's own. */
function anyInstruction(dice: Dice, direction?: number): string {
  const toRouter = direction === undefined ? '0' : hop(direction);
  const register = dice.pick([
    String(dice.below(256)),
    String(dice.below(64)),
    `BSU${dice.below(UNITS)}`,
    `BSU${dice.below(UNITS)}`,
    String(dice.below(4)),
  ]);
  return dice.pick([
    `RAW 5 ${hex(dice.bits(32) | ((dice.bits(32) & dice.bits(32) & dice.bits(32)) << 32n))}`,
    `RAW 5 ${hex(dice.bits(64) & dice.bits(64))}`,
    `RAW 5 ${hex(1n << BigInt(dice.below(64)))}`,
    `READ ${register} ${toRouter} ${route(dice)}`,
    `READ ${dice.below(256)} ${route(dice, direction)} ${route(dice)}`,
    `WRITE BSU${dice.below(UNITS)} ${unitSetting(dice)} ${toRouter}`,
    // No register has this number, wherever the flit ends.
    `WRITE ${dice.between(64, 255)} ${hex(dice.bits(VALUE_BITS))} ${dice.chance(0.5) ? toRouter : route(dice, direction)}`,
    `FLIP ${LINK_NAMES[direction ?? dice.below(LINK_NAMES.length)]} ${dice.below(64)}`,
  ]);
}

/** The lowest bit and the width of each coordinate of an address. */
const FIELDS = [
  [0, 4],
  [4, 8],
  [12, 4],
];
/** The order in which a head takes its directions (2.1). */
const ORDER = [0, 2, 4, 1, 3, 5];

function differingIn(dice: Dice, address: number, dimension: number): number {
  const [low, width] = FIELDS[dimension];
  return address ^ (dice.pick([1 << dice.below(width), dice.between(1, 2 ** width - 1)]) << low);
}

/** The directions in which a head has yet to go from a router with this address, in their order. */
function waysOf(head: number, address: number): number[] {
  return ORDER.filter((direction) => {
    const [low, width] = FIELDS[direction >> 1];
    return (
      ((head ^ address) >> low) & (2 ** width - 1) &&
      ((head >> (16 + (direction >> 1))) & 1) === (direction & 1)
    );
  });
}

/** A neighbour, whose packets reach the router by going in `direction`. */
interface Sender {
  readonly address: number;
  readonly direction: number;
}

const MOST_DRAWS = 100;

/** The address and directions of a head that reaches the router, and if it can then leaves by `output`. */
function routeTo(dice: Dice, address: number, output: number, adapts: boolean, from?: Sender): number {
  let route = address;
  for (let draw = 0; draw < MOST_DRAWS; draw++) {
    const places = FIELDS.map(
      ([low, width], d) =>
        dice.pick([address, from?.address ?? address, differingIn(dice, address, d)]) &
        ((2 ** width - 1) << low),
    );
    const candidate = places.reduce((all, place) => all | place, dice.below(8) << 16);
    if (from && waysOf(candidate, from.address).at(adapts ? -1 : 0) !== from.direction) continue;
    route = candidate;
    if ((waysOf(route, address).at(0) ?? ORDER.length) === output) break;
  }
  return route;
}

/** A packet with random words, which often wants the `busy` output. */
function rawPacket(dice: Dice, address: number, busy: number, from?: Sender): string {
  const adapts = dice.chance(0.3);
  const route = routeTo(dice, address, dice.chance(0.5) ? busy : dice.between(0, ORDER.length), adapts, from);
  const length = dice.pick([1, 1, 1, 1, 2, 2, 3, dice.between(1, 10)]);
  // An initial hop takes a packet to the router whatever its address.
  const initial = dice.chance(0.08) ? (from ? from.direction + 1 : dice.below(8)) : 0;
  const fields =
    route |
    (Number(adapts) << 19) |
    (initial << 20) |
    (Number(dice.chance(0.05)) << 23) |
    ((dice.chance(0.5) ? length : dice.below(16)) << 24);
  const flits = Array.from({ length }, (_, i) =>
    i === 0 ? (1n << 69n) | (dice.bits(40) << 28n) | BigInt(fields) : dice.bits(68),
  );
  return `RAW ${dice.below(4)} ${flits.map((flit, i) => hex(flit | (BigInt(i === length - 1) << 68n))).join(' ')}`;
}

/**
 * The router and its neighbours get random addresses and VC tables, and their hosts send raw packets. Those cannot
 * arrive, so the routers beyond the neighbours discard them.
 */
export function* randomSteps(topology: Topology, node: number, dice: Dice): Generator<RandomStep[], never> {
  const address = dice.below(2 ** 16);
  const around = (centre: number): number[] =>
    LINK_NAMES.map((_, direction) => topology.neighbour(centre, direction ^ 1));
  const neighbours = around(node).flatMap((other, direction) =>
    other < 0 || other === node ? [] : { node: other, direction },
  );
  const beyond = new Set(
    neighbours
      .flatMap((each) => around(each.node))
      .filter((other) => other >= 0 && other !== node && !around(node).includes(other)),
  );
  const tables = (): string[] =>
    ['VC_PLUS', 'VC_MINUS'].map((name) => `WRITE ${name} ${hex(dice.bits(VALUE_BITS))}`);
  const whoami = (own: number): string => `WRITE WHOAMI ${hex(own | (dice.below(8) << 16))}`;
  const everyUnit = (setting: () => string): string[] =>
    Array.from({ length: UNITS }, (_, unit) => `WRITE BSU${unit} ${setting()}`);
  const program = (at: number, lines: readonly string[]): RandomStep => ({
    node: at,
    text: lines.join('\n'),
  });
  const mixed = (packet: () => string, other: () => string): string[] =>
    dice.some(12, 32, () => (dice.chance(0.75) ? packet() : other()));
  yield [
    program(node, [whoami(address), ...tables(), ...everyUnit(() => unitSetting(dice))]),
    // A neighbour passes all its host's barrier signals on to the router.
    ...neighbours.map((each) =>
      program(each.node, [...everyUnit(() => hex(HOST_IS_CHILD | ((each.direction + 1) << 8)))]),
    ),
    ...[...beyond].map((other) => program(other, ['WRITE CONTROL 1'])),
  ];
  for (;;) {
    const busy = dice.between(0, ORDER.length);
    const own = [
      ...COUNTERS.flatMap((name) =>
        dice.chance(0.5) ? [`READ ${name}`, `WRITE ${name} ${nearCarry(dice)}`] : [],
      ),
      whoami(address),
      ...tables(),
      ...(dice.chance(0.1)
        ? ['WRITE CONTROL 1', `WAIT ${dice.between(1, 10)}`, 'READ CONTROL', 'WRITE CONTROL 0']
        : []),
      ...mixed(
        () => rawPacket(dice, address, busy),
        () => anyInstruction(dice),
      ),
    ];
    const others = neighbours.map(({ node: other, direction }) => {
      const sender = {
        direction,
        address: FIELDS.reduce((own, _, d) => (dice.chance(0.8) ? differingIn(dice, own, d) : own), address),
      };
      const lines = mixed(
        () => rawPacket(dice, address, busy, sender),
        () => anyInstruction(dice, direction),
      );
      return program(other, [whoami(sender.address), ...tables(), ...lines]);
    });
    yield [program(node, own), ...others];
  }
}
