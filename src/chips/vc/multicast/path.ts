import { ADDRESS, coordinateBits } from '../flit.js';
import { refuse } from '../refusal.js';
import { choiceOf } from '../routing/choice.js';
import type { MulticastScheme } from './multicast.js';

const ROW = 1 << coordinateBits(2);
const [EAST, WEST, NORTH, SOUTH, HOST] = [0, 1, 2, 3, 4];

/** Rises along the Hamiltonian path, which runs `x+` on even rows and `x-` on odd ones. */
function label(word: number): number {
  return (word & ADDRESS) ^ (word & ROW ? ROW - 1 : 0);
}

/** The port along the row that leads up or down the path. */
function along(place: number, up: boolean): number {
  return ((place & ROW) === 0) === up ? EAST : WEST;
}

/** The port that gets furthest along the path without passing the destination. */
function towards(place: number, head: number): number {
  const here = place & ADDRESS;
  if (label(head) > label(here))
    return here + ROW <= ADDRESS && label(here + ROW) <= label(head) ? NORTH : along(here, true);
  return here >= ROW && label(here - ROW) >= label(head) ? SOUTH : along(here, false);
}

/**
 * Section 4.5.3: one packet goes up the path and one down. They have a VC of their own on the links, and a VC each
 * at a host, which a packet holds while it waits for its next link.
 */
export const path: MulticastScheme = ({ dimensions, vcs, switching, links }) => {
  if (dimensions !== 2 || links) refuse('multicast', 'the Hamiltonian path runs through a 2-D mesh or torus');
  if (switching === 'circuit')
    refuse('multicast', 'a circuit is acknowledged by one destination, not several');
  return {
    forking: {
      reservedVcs: 1,
      stores: false,
      oneLink: true,
      route(place, head, port) {
        if ((place ^ head) & ADDRESS) return choiceOf(towards(place, head), 1 << (vcs - 1));
        return choiceOf(HOST, port === NORTH || port === along(place, true) ? 2 : 1);
      },
    },
    split(place, addresses) {
      const rising = [...addresses].sort((a, b) => label(a) - label(b));
      const up = rising.filter((address) => label(address) >= label(place));
      const down = rising.filter((address) => label(address) < label(place)).reverse();
      return [up, down].filter((heads) => heads.length > 0);
    },
  };
};
