import { cutThrough } from './cut-through.js';
import type { SwitchingMode } from './switching.js';

/** A packet gathers in every node, blocked or not. */
export const storeAndForward: SwitchingMode = (options) => ({ ...cutThrough(options), stores: true });
