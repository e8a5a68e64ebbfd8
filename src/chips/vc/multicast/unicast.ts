import type { MulticastScheme } from './multicast.js';

/** Section 4.5.1: the host sends a copy to each destination. */
export const unicast: MulticastScheme = () => ({
  split: (_, addresses) => addresses.map((address) => [address]),
});
