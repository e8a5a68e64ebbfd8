import type { Options } from '../options.js';
import { circuit } from './circuit.js';
import { cutThrough } from './cut-through.js';
import { storeAndForward } from './store-and-forward.js';
import type { SwitchingMode } from './switching.js';
import { wormhole } from './wormhole.js';

export const SWITCHING_MODES: Readonly<Record<Options['switching'], SwitchingMode>> = {
  wormhole,
  'cut-through': cutThrough,
  'store-and-forward': storeAndForward,
  circuit,
};
