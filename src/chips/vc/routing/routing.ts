/** What every routing algorithm is. Ports are numbered as directions, so `port >> 1` is a link's dimension. */
import type { Options } from '../options.js';
import type { Classes } from './classes.js';
import type { Grid } from './grid.js';

/** The local traffic F of Definition 2, as one waiting head finds it. */
export interface LocalTraffic {
  /** The VCs of a choice that could be granted now. */
  open(choice: number): number;
  credits(port: number, vc: number): number;
  /** The head that was last granted an output VC. */
  holder(port: number, vc: number): number;
  /** The cycles that the head has waited, up to the algorithm's `patience`. */
  waited(): number;
  random(): number;
}

export interface Routing {
  /**
   * The routing function R, for a head that has not arrived, and came in by `port` on `vc`. Fills `choices` and
   * returns their number.
   */
  route(place: number, head: number, port: number, vc: number, choices: Int32Array): number;
  /** The selection function S: a choice of one open VC, or 0. Without it, `route` gives just one choice. */
  select?(choices: Int32Array, count: number, traffic: LocalTraffic, head: number, port: number): number;
  /** The head as it leaves by `to`. */
  rewrite?(head: number, from: number, to: number): number;
  readonly patience?: number;
}

export interface Algorithm {
  /** How many classes of VC a dimension needs. */
  classes(dimension: number, grid: Grid, options: Options): number;
  /** Refuses the networks and options that it cannot work with. */
  create(grid: Grid, classes: Classes, options: Options): Routing;
  readonly adaptive: boolean;
  /** The lowest bit of the head that it keeps state in. */
  readonly stateShift?: number;
  /** The mask of VCs that hosts may send on. Default: all. */
  readonly injectionVcs?: number;
  /** As a `RoutingFunction`'s. */
  readonly caveat?: string;
}
