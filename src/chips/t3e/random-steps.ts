/** The T3E's part of a `traffic` step: every kind of request, and random values on the router's own pins. */
import type { RandomStep, Send } from '../../core/chip.js';
import type { Dice } from '../../core/random.js';
import type { Topology } from '../../core/topology.js';
import { pinPrefix } from '../pins.js';
import { ATOMIC, DATA_WORDS, KIND_NAMES, MESSAGE } from './kinds.js';
import { LINK_NAMES } from './pins.js';
import { randomTable } from './random/episodes.js';

/** The last address at which eight words still fit in a host's memory, in words. */
const LAST_WORD = 248;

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

/**
 * Through the network, rare counts of credits and rare sets of rivals would take millions of cycles to come by. So the
 * router's inputs are played from tables, and its neighbours hear nothing of it.
 */
export function* randomSteps(topology: Topology, node: number, dice: Dice): Generator<RandomStep[], never> {
  const deafened = LINK_NAMES.slice(0, 2 * topology.size.length).flatMap((_, port): RandomStep[] => {
    const [other, back] = [topology.neighbour(node, port), pinPrefix(LINK_NAMES[port ^ 1])];
    const pins = { [`${back}_valid_in`]: 0, [`${back}_credit_in`]: 0 };
    return other < 0 || other === node ? [] : [{ node: other, pins }];
  });
  yield [...deafened, { node, table: randomTable(dice) }];
  for (;;) yield [{ node, table: randomTable(dice) }];
}
