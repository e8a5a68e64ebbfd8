import { refuse } from '../refusal.js';
import { ESCAPE } from './choice.js';
import type { Algorithm } from './routing.js';
import { emptiest } from './selection.js';

/** Section 4.3.2, on shortest ways: any `-` hop while one is left, then any `+` hop. */
export const negativeFirst: Algorithm = {
  adaptive: true,
  classes: () => 1,
  create(grid, classes) {
    if (grid.torus)
      refuse('routing', 'negative-first routing needs a mesh: a ring is a cycle that has no turn to forbid');
    return {
      select: emptiest,
      route(place, head, _port, _vc, choices) {
        let count = 0;
        for (let negative = 1; negative >= 0 && count === 0; negative--) {
          for (let dimension = 0; dimension < grid.dimensions; dimension++) {
            const to = 2 * dimension + negative;
            if (grid.port(place, head, dimension) === to) choices[count++] = classes.choice(to, 0) | ESCAPE;
          }
        }
        return count;
      },
    };
  },
};
