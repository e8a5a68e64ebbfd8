import { ESCAPE } from './choice.js';
import type { Grid } from './grid.js';
import type { Algorithm } from './routing.js';
import { emptiest } from './selection.js';

const levelsOf = ({ torus, dimensions }: Grid): number => (torus ? dimensions + 1 : 1);

/** A network has a bit for each dimension but x, set for `-`. A port implies its own bit, so its classes omit it. */
function withoutOwnBit(network: number, port: number): number {
  if (port < 2) return network;
  const lower = (1 << ((port >> 1) - 1)) - 1;
  return (network & lower) | ((network >> 1) & ~lower);
}

function withOwnBit(index: number, port: number): number {
  if (port < 2) return index;
  const bit = (port >> 1) - 1;
  const lower = (1 << bit) - 1;
  return (index & lower) | ((port & 1) << bit) | ((index & ~lower) << 1);
}

function networkAtSource(grid: Grid, place: number, head: number): number {
  let network = 0;
  for (let dimension = 1; dimension < grid.dimensions; dimension++)
    if (grid.port(place, head, dimension) === 2 * dimension + 1) network |= 1 << (dimension - 1);
  return network;
}

/** Section 4.2.1. A packet keeps to one network, and rises a level after each wrap-around link. Its VC tells both. */
export const virtualNetwork: Algorithm = {
  adaptive: true,
  classes: (dimension, grid) => levelsOf(grid) << (grid.dimensions - (dimension === 0 ? 1 : 2)),
  create(grid, classes) {
    const levels = levelsOf(grid);
    return {
      select: emptiest,
      route(place, head, port, vc, choices) {
        const fresh = port === grid.host;
        const held = fresh ? 0 : classes.of(port, vc);
        const network = fresh
          ? networkAtSource(grid, place, head)
          : withOwnBit(Math.floor(held / levels), port ^ 1);
        const level = fresh ? 0 : Math.min(levels - 1, (held % levels) + grid.border(place, port));
        let count = 0;
        for (let dimension = 0; dimension < grid.dimensions; dimension++) {
          const to = grid.port(place, head, dimension);
          if (to >= 0)
            choices[count++] = classes.choice(to, withoutOwnBit(network, to) * levels + level) | ESCAPE;
        }
        return count;
      },
    };
  },
};
