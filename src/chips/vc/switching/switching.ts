import type { Options } from '../options.js';

/** A flow control scheme of section 3.2, as the rules that routers and hosts follow. */
export interface Switching {
  /** The credits that a VC must have before a head may take it. */
  readonly room: number;
  /** A head is routed only once its tail is in the buffer. */
  readonly stores: boolean;
  /** A head goes alone, and its credit is withheld until it has arrived. That credit is the acknowledgement. */
  readonly acknowledges: boolean;
  /** The most flits in a packet. */
  readonly longest: number;
}

export type SwitchingMode = (options: Options) => Switching;
