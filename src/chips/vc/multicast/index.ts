import type { Options } from '../options.js';
import type { MulticastScheme } from './multicast.js';
import { path } from './path.js';
import { tree } from './tree.js';
import { unicast } from './unicast.js';

export const MULTICAST_SCHEMES: Readonly<Record<Options['multicast'], MulticastScheme>> = {
  unicast,
  tree,
  path,
};
