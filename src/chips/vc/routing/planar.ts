import { refuse } from '../refusal.js';
import { ESCAPE } from './choice.js';
import type { Grid } from './grid.js';
import type { Algorithm } from './routing.js';
import { emptiest } from './selection.js';

/** A packet can wrap round twice within a plane, and rises a level each time. */
const levelsOf = ({ torus }: Grid): number => (torus ? 3 : 1);

/** A dimension serves the plane below it in roles 0 and 1, for A+ and A−, and then its own plane in this role. */
const ownRole = (dimension: number): number => (dimension === 0 ? 0 : 2);

/** Section 4.3.1. Plane i adapts between dimensions i and i + 1. A packet's VC tells its plane, network and level. */
export const planar: Algorithm = {
  adaptive: true,
  classes: (dimension, grid) =>
    levelsOf(grid) * (dimension > 0 && dimension === grid.dimensions - 1 ? 2 : ownRole(dimension) + 1),
  create(grid, classes) {
    if (grid.dimensions < 2) refuse('routing', 'planar routing needs at least 2 dimensions');
    const levels = levelsOf(grid);
    return {
      select: emptiest,
      route(place, head, port, vc, choices) {
        const plane = Math.min(grid.firstDimension(place, head), grid.dimensions - 2);
        const major = grid.port(place, head, plane);
        const minor = grid.port(place, head, plane + 1);
        let network = major < 0 ? 0 : major & 1;
        let level = 0;
        if (port !== grid.host) {
          const held = classes.of(port, vc);
          const role = Math.floor(held / levels);
          const own = role === ownRole(port >> 1);
          if ((port >> 1) - (own ? 0 : 1) === plane) {
            network = own ? ~port & 1 : role;
            level = Math.min(levels - 1, (held % levels) + grid.border(place, port));
          }
        }
        let count = 0;
        if (major >= 0) choices[count++] = classes.choice(major, ownRole(plane) * levels + level) | ESCAPE;
        if (minor >= 0) choices[count++] = classes.choice(minor, network * levels + level) | ESCAPE;
        return count;
      },
    };
  },
};
