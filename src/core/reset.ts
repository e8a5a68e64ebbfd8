import type { RouterDesign } from './chip.js';
import { writePin } from './pins.js';

/** A node's words with the router held in reset. */
export function resetPins(
  { layout, reset, wrapped }: RouterDesign,
  node = 0,
  coordinates: readonly number[] = [],
): Int32Array {
  const pins = wrapped?.restingPins(node, coordinates) ?? new Int32Array(layout.words);
  const pin = layout.named('in').get(reset.pin);
  if (pin) writePin(pin, BigInt(reset.level), pins);
  return pins;
}
