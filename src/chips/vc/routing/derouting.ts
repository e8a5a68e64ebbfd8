import { below } from '../../../core/random.js';
import { refuse } from '../refusal.js';
import { choiceOf, EMPTY, portOf, RESORT, VCS } from './choice.js';
import type { Algorithm, LocalTraffic } from './routing.js';

const DEFAULT_PATIENCE = 16;

/** The tiers of choices: shortest ways, the detours of Figure 4.13, and the way back along the only dimension left. */
const BACK = RESORT << 1;
const TIER = RESORT | BACK;

function bitCount(mask: number): number {
  let count = 0;
  for (let bits = mask; bits !== 0; bits &= bits - 1) count++;
  return count;
}

/** An open VC at a random port of one tier, or 0. */
function anyOpen(choices: Int32Array, count: number, traffic: LocalTraffic, tier: number): number {
  let picked = 0;
  for (let i = 0, seen = 0; i < count; i++) {
    const open = (choices[i] & TIER) === tier ? traffic.open(choices[i]) : 0;
    if (open !== 0 && (++seen === 1 || below(traffic.random(), seen) === 0))
      picked = choiceOf(portOf(choices[i]), open & -open);
  }
  return picked;
}

/** A new packet enters only where half the VCs, and at least two, are open. So some buffer is always empty. */
function admits(choices: Int32Array, count: number, traffic: LocalTraffic): boolean {
  let open = 0;
  let all = 0;
  for (let i = 0; i < count; i++) {
    open += bitCount(traffic.open(choices[i]));
    all += bitCount(choices[i] & VCS);
  }
  return open >= 2 && 2 * open >= all;
}

/** Section 4.4. A buffer takes one packet, and a head that has waited long enough leaves by any port. */
export const derouting: Algorithm = {
  adaptive: true,
  injectionVcs: 1,
  caveat: 'a blocked packet may leave by any port, and hosts never fill the last empty buffer',
  classes: () => 1,
  create(grid, classes, { switching, vcs, patience = DEFAULT_PATIENCE }) {
    if (switching !== 'cut-through' && switching !== 'store-and-forward')
      refuse('switching', 'derouting needs cut-through or store-and-forward: a worm could block itself');
    if (vcs < 2) refuse('vcs', 'derouting needs 2 VCs, so that a new packet can leave one empty');
    return {
      patience,
      route(place, head, _port, _vc, choices) {
        let left = 0;
        for (let dimension = 0; dimension < grid.dimensions; dimension++)
          if (grid.port(place, head, dimension) >= 0) left++;
        let count = 0;
        for (let to = 0; to < grid.host; to++) {
          const shortest = grid.port(place, head, to >> 1);
          if (to !== shortest && !grid.linked(place, to)) continue;
          const tier = to === shortest ? 0 : shortest >= 0 && left === 1 ? TIER : RESORT;
          choices[count++] = classes.choice(to, 0) | EMPTY | tier;
        }
        return count;
      },

      select(choices, count, traffic, _head, port) {
        if (port === grid.host)
          return admits(choices, count, traffic) ? anyOpen(choices, count, traffic, 0) : 0;
        const shortest = anyOpen(choices, count, traffic, 0);
        if (shortest !== 0 || traffic.waited() < patience) return shortest;
        return anyOpen(choices, count, traffic, RESORT) || anyOpen(choices, count, traffic, TIER);
      },
    };
  },
};
