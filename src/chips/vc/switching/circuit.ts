import type { SwitchingMode } from './switching.js';
import { wormhole } from './wormhole.js';

/** Pipelined circuit switching. A head takes only empty VCs, so the first credit that comes back is its own. */
export const circuit: SwitchingMode = (options) => ({
  ...wormhole(options),
  room: options.buffer,
  acknowledges: true,
});
