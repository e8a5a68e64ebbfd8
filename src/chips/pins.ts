/** What the pins of all bundled chips have in common. */
import type { RouterDesign } from '../core/chip.js';

export const RESET_PIN: RouterDesign['reset'] = { pin: 'reset', level: 1, ticks: 2 };

/** A port's name as it starts a pin's: x+ is xp, and x- is xm. */
export function pinPrefix(port: string): string {
  return port.replace('+', 'p').replace('-', 'm');
}
