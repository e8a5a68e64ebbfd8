import { ESCAPE } from './choice.js';
import type { Classes } from './classes.js';
import type { Grid } from './grid.js';
import type { Algorithm, Routing } from './routing.js';

/**
 * The next hop in dimension order. With `datelines`, a packet takes class 1 for the whole of a dimension in which
 * it wraps round and class 0 otherwise. No way is longer than half a ring, so neither class can close one.
 */
export class DimensionOrder implements Routing {
  constructor(
    private readonly grid: Grid,
    private readonly classes: Classes,
    private readonly datelines: boolean,
  ) {}

  route(place: number, head: number, port: number, vc: number, choices: Int32Array): number {
    choices[0] = this.next(place, head, port, vc);
    return 1;
  }

  next(place: number, head: number, port: number, vc: number): number {
    const { grid, classes } = this;
    const dimension = grid.firstDimension(place, head);
    const to = grid.port(place, head, dimension);
    if (!this.datelines) return classes.choice(to, 0) | ESCAPE;
    const index = port >> 1 === dimension ? classes.of(port, vc) : grid.wrapsAhead(place, head, to);
    return classes.choice(to, index) | ESCAPE;
  }
}

/** Section 4.1. */
export const dimensionOrder: Algorithm = {
  adaptive: false,
  classes: (_, { torus }, { datelines }) => (torus && datelines ? 2 : 1),
  create: (grid, classes, { datelines }) => new DimensionOrder(grid, classes, grid.torus && datelines),
};
