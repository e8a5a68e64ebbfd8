import { FieldError, InputError } from '../base/errors.js';
import { mebibytes } from '../base/text.js';
import type { Network } from './network.js';
import { MAX_STATE_BYTES } from './run-limits.js';
import { State } from './state.js';

/** A word of pins is held as it stands and as last recorded. */
const BYTES_PER_WORD = 8;
/** What the packet account, the statistics and the chip's decoder keep for a channel. */
const BYTES_PER_CHANNEL = 16;
/** So few of the largest router fit, which spares the usual vector the building of one. */
const SURELY_FIT = 32;

/** The state of one router. A design that has no model has none. */
function routerBytes({ design, layout }: Network): number {
  const state = new State();
  try {
    design.router.model(1, new Int32Array(layout.words), state);
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
  }
  return state.bytes;
}

/** Refuses a network whose routers, pins and channels would not fit, before any is allocated. `State` bounds the rest. */
export function checkFootprint(network: Network): void {
  const { topology, layout, lanes } = network;
  if (topology.nodes <= SURELY_FIT) return;
  const bytes =
    (topology.nodes - topology.firstRouter) * routerBytes(network) +
    topology.nodes * (BYTES_PER_WORD * layout.words + BYTES_PER_CHANNEL * lanes.length);
  if (bytes <= MAX_STATE_BYTES) return;
  throw new FieldError(
    `this ${network.describe()} needs ${mebibytes(bytes)}, and the most is ${mebibytes(MAX_STATE_BYTES)}; use fewer nodes or smaller buffers`,
    ['size'],
  );
}
