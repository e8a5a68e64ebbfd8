import type { Options } from '../options.js';
import type { Grid } from '../routing/grid.js';

/** What routers do with a packet that has a head for each of its destinations. */
export interface Forking {
  /** Link VCs, from the highest down, that other packets may not use. */
  readonly reservedVcs: number;
  /** The packet is routed only once its tail is in the buffer. */
  readonly stores: boolean;
  /** Later heads take the link that the packet holds, wherever they are bound. */
  readonly oneLink: boolean;
  /** The choice for a head that came in by `port`. Without it, a head goes as any other. */
  route?(place: number, head: number, port: number): number;
}

/** A scheme of section 4.5. */
export interface Multicast {
  /** The packets that a source at `place` sends, each as the addresses of its heads in order. */
  split(place: number, addresses: readonly number[], grid: Grid): number[][];
  readonly forking?: Forking;
}

/** Refuses the options that it cannot work with. */
export type MulticastScheme = (options: Options) => Multicast;
