import { lowestBit } from '../core/node-set.js';

/**
 * Round-robin: of the `requests`, a non-empty bit set, grants the first at or after `from`, wrapping round. A
 * caller that passes its last grant plus one serves every waiting input before any gets a second turn.
 */
export function roundRobin(requests: number, from: number): number {
  return lowestBit(requests & (-1 << from) || requests);
}
