import type { Fault } from '../../core/chip.js';
import { State } from '../../core/state.js';
import { flitFaults, showWhenDue, SLOW_HOP, type OutputAdapter } from '../faults.js';
import { FLIT_WORDS } from './flit.js';
import { CONTROL, CREDITS, LAYOUT, OUT, PORTS, VALID } from './pins.js';
import { T3eRouters } from './router/router.js';

/** A flit crosses in each cycle in which `valid` is high. The credit pins share its words, and are left alone. */
function adapter(pins: Int32Array, port: number): OutputAdapter<Int32Array> {
  const at = OUT + port * FLIT_WORDS;
  const isValid = (): boolean => (pins[at + CONTROL] & VALID) !== 0;
  const replace = (words: Int32Array): void => {
    const credits = pins[at + CONTROL] & CREDITS;
    pins.set(words, at);
    pins[at + CONTROL] = (words[CONTROL] & ~CREDITS) | credits;
  };
  return {
    offer: () => (isValid() ? pins.slice(at, at + FLIT_WORDS) : undefined),
    hide: () => replace(new Int32Array(FLIT_WORDS)),
    ...showWhenDue((words: Int32Array) => {
      if (isValid()) return false;
      replace(words);
      return true;
    }),
  };
}

export const FAULTS: Readonly<Record<string, Fault>> = {
  ...flitFaults({
    layout: LAYOUT,
    create: (pins) => new T3eRouters(1, pins, new State()),
    adapters: (pins) => Array.from({ length: PORTS }, (_, port) => adapter(pins, port)),
  }),
  delay: { ...SLOW_HOP, create: (pins, state) => new T3eRouters(1, pins, state, 1) },
};
