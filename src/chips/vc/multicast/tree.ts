import { refuse } from '../refusal.js';
import type { Grid } from '../routing/grid.js';
import type { MulticastScheme } from './multicast.js';

/** Sorts `+` before `-` before no way at all, and the far before the near. */
function rank(grid: Grid, place: number, address: number, dimension: number): number {
  const port = grid.port(place, address, dimension);
  const span = 1 << grid.bits;
  if (port < 0) return 2 * span;
  const offset = grid.coordinate(address, dimension) - grid.coordinate(place, dimension);
  const distance = (port & 1 ? -offset : offset) & (span - 1);
  return (port & 1) * span - distance;
}

/**
 * Section 4.5.2: the packet branches where its destinations' routes part. It avoids the deadlock of Figure 4.16 by
 * gathering in each node, and by an order of heads that makes every router claim its outputs in port order.
 */
export const tree: MulticastScheme = ({ routing, switching }) => {
  if (routing !== 'dimension-order') refuse('multicast', 'a multicast tree needs dimension-order routing');
  if (switching !== 'cut-through' && switching !== 'store-and-forward')
    refuse('multicast', 'a multicast tree needs cut-through or store-and-forward: branching worms deadlock');
  return {
    forking: { reservedVcs: 0, stores: true, oneLink: false },
    split: (place, addresses, grid) => [
      [...addresses].sort((a, b) => {
        const dimension = grid.firstDimension(a, b);
        return rank(grid, place, a, dimension) - rank(grid, place, b, dimension);
      }),
    ],
  };
};
