import { lowestBit } from '../../../core/node-set.js';
import { MAX_REVERSALS, REVERSALS_SHIFT } from '../flit.js';
import { choiceOf, EMPTY, portOf, RESORT, VCS } from './choice.js';
import { DimensionOrder } from './dimension-order.js';
import type { Algorithm, LocalTraffic } from './routing.js';
import { emptiest } from './selection.js';

const DEFAULT_LIMIT = 3;

const reversalsOf = (head: number): number => (head >> REVERSALS_SHIFT) & MAX_REVERSALS;

/** A packet may wait only for a VC whose label, the count of its holder, is above its own count. */
function mayWait(choices: Int32Array, count: number, traffic: LocalTraffic, head: number): boolean {
  for (let i = 0; i < count; i++) {
    for (let vcs = choices[i] & VCS; vcs !== 0; vcs &= vcs - 1)
      if (reversalsOf(traffic.holder(portOf(choices[i]), lowestBit(vcs))) > reversalsOf(head)) return true;
  }
  return false;
}

/** Section 4.2.2, on shortest ways. The last class adapts; a packet that leaves it keeps to dimension order. */
export const dimensionReversal: Algorithm = {
  adaptive: true,
  stateShift: REVERSALS_SHIFT,
  classes: (_, { torus }) => (torus ? 3 : 2),
  create(grid, classes, { reversals: limit = DEFAULT_LIMIT }) {
    const adaptive = grid.torus ? 2 : 1;
    const ordered = new DimensionOrder(grid, classes, grid.torus);
    return {
      route(place, head, port, vc, choices) {
        if (port !== grid.host && classes.of(port, vc) !== adaptive)
          return ordered.route(place, head, port, vc, choices);
        let count = 0;
        for (let dimension = 0; dimension < grid.dimensions && reversalsOf(head) < limit; dimension++) {
          const to = grid.port(place, head, dimension);
          // A label stands for one packet, so a VC must not queue a second behind it.
          if (to >= 0) choices[count++] = classes.choice(to, adaptive) | EMPTY;
        }
        choices[count] = ordered.next(place, head, grid.host, 0) | RESORT;
        return count + 1;
      },

      select(choices, count, traffic, head) {
        const best = emptiest(choices, count, traffic);
        if (best !== 0 || mayWait(choices, count - 1, traffic, head)) return best;
        const open = traffic.open(choices[count - 1]);
        return open && choiceOf(portOf(choices[count - 1]), open & -open);
      },

      rewrite: (head, from, to) =>
        from !== grid.host && to >> 1 < from >> 1 && reversalsOf(head) < limit
          ? head + (1 << REVERSALS_SHIFT)
          : head,
    };
  },
};
