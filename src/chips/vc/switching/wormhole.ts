import { refuse } from '../refusal.js';
import type { SwitchingMode } from './switching.js';

/** A head takes any free VC, and a blocked packet stays spread along its way. */
export const wormhole: SwitchingMode = ({ longest }) => {
  if (longest !== undefined) refuse('longest', 'only cut-through and store-and-forward limit a packet');
  return { room: 0, stores: false, acknowledges: false, longest: Infinity };
};
