import { refuse } from '../refusal.js';
import type { SwitchingMode } from './switching.js';

/** A head takes only a VC with room for the longest packet, so a blocked packet gathers in one node. */
export const cutThrough: SwitchingMode = ({ buffer, longest = buffer, switching }) => {
  if (longest > buffer) refuse('longest', `${switching} needs a whole packet to fit a buffer of ${buffer}`);
  return { room: longest, stores: false, acknowledges: false, longest };
};
