import { MULTICAST } from './flit.js';
import type { Forking } from './multicast/multicast.js';
import type { Options } from './options.js';
import { LOOPBACK } from './pins.js';
import { choiceOf, ESCAPE, MAX_CHOICES } from './routing/choice.js';
import { Classes } from './routing/classes.js';
import { Grid } from './routing/grid.js';
import type { Algorithm, Routing } from './routing/routing.js';

/** A router's routing on a mesh, or on a torus: the algorithm, and what holds whichever it is. */
export class Routes {
  readonly grid: Grid;
  readonly routing: Routing;
  readonly classes: Classes;
  /** What `list` found. */
  readonly choices = new Int32Array(MAX_CHOICES);
  private readonly toHost: number;

  constructor(
    algorithm: Algorithm,
    options: Options,
    torus: boolean,
    private readonly forking?: Forking,
  ) {
    const grid = (this.grid = new Grid(options.dimensions, torus));
    const reserved = forking?.reservedVcs ?? 0;
    const classes = (this.classes = new Classes(
      Array.from({ length: grid.dimensions }, (_, dimension) => algorithm.classes(dimension, grid, options)),
      options.vcs - reserved,
      `${options.routing} routing on a ${grid.dimensions}-D ${torus ? 'torus' : 'mesh'}` +
        (reserved > 0 ? `, besides the VC of ${options.multicast} multicast,` : ''),
      options.classes,
    ));
    this.routing = algorithm.create(grid, classes, options);
    this.toHost = choiceOf(grid.host, (1 << options.vcs) - 1) | ESCAPE;
  }

  /** The choice of a head that has only one whatever the traffic, or else 0. */
  fixed(place: number, flit: number, port: number, vc: number): number {
    const { forking, routing, choices } = this;
    if (forking?.route && flit & MULTICAST) return forking.route(place, flit, port);
    const head = place & LOOPBACK ? this.loopedBack(place, flit, port) : flit;
    if (((place ^ head) & this.grid.address) === 0) return this.toHost;
    if (routing.select) return 0;
    routing.route(place, head, port, vc, choices);
    return choices[0];
  }

  /** Puts all of a head's choices in `choices`, and returns their number. */
  list(place: number, head: number, port: number, vc: number): number {
    const fixed = (this.choices[0] = this.fixed(place, head, port, vc));
    return fixed !== 0 ? 1 : this.routing.route(place, head, port, vc, this.choices);
  }

  /** The head as if it had arrived in every dimension up to that of the link that it came in by. */
  private loopedBack(place: number, head: number, port: number): number {
    const { host, bits } = this.grid;
    const done = port === host ? 0 : (1 << (((port >> 1) + 1) * bits)) - 1;
    return (head & ~done) | (place & done);
  }
}
