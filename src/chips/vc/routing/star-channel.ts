import { EMPTY, ESCAPE } from './choice.js';
import type { Algorithm } from './routing.js';
import { emptiest } from './selection.js';

/**
 * Section 4.2.3. Star channels follow dimension order, in class 1 while a wrap-around link lies ahead. Every
 * dimension but x, which is never out of order, has non-star channels too.
 */
export const starChannel: Algorithm = {
  adaptive: true,
  classes: (dimension, { torus }) => (torus ? 2 : 1) + (dimension > 0 ? 1 : 0),
  create(grid, classes) {
    const nonStar = grid.torus ? 2 : 1;
    return {
      select: emptiest,
      route(place, head, _port, _vc, choices) {
        const first = grid.firstDimension(place, head);
        const ordered = grid.port(place, head, first);
        choices[0] = classes.choice(ordered, grid.wrapsAhead(place, head, ordered)) | ESCAPE;
        let count = 1;
        for (let dimension = Math.max(1, first); dimension < grid.dimensions; dimension++) {
          const to = grid.port(place, head, dimension);
          if (to >= 0) choices[count++] = classes.choice(to, nonStar) | EMPTY;
        }
        return count;
      },
    };
  },
};
