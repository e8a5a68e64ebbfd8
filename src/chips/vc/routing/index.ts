import type { GRID_ROUTINGS } from '../options.js';
import { derouting } from './derouting.js';
import { dimensionOrder } from './dimension-order.js';
import { dimensionReversal } from './dimension-reversal.js';
import { negativeFirst } from './negative-first.js';
import { planar } from './planar.js';
import type { Algorithm } from './routing.js';
import { starChannel } from './star-channel.js';
import { virtualNetwork } from './virtual-network.js';

export const ALGORITHMS: Readonly<Record<(typeof GRID_ROUTINGS)[number], Algorithm>> = {
  'dimension-order': dimensionOrder,
  'virtual-network': virtualNetwork,
  'dimension-reversal': dimensionReversal,
  'star-channel': starChannel,
  planar,
  'negative-first': negativeFirst,
  derouting,
};
