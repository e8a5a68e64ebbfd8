import type { Fault } from '../../core/chip.js';
import { State } from '../../core/state.js';
import {
  flitFaults,
  injectFault,
  showWhenDue,
  type AdaptedRouter,
  type FaultHooks,
  type OutputAdapter,
} from '../faults.js';
import type { Design } from './design.js';
import { VALID } from './pins.js';
import { VcRouters } from './router/router.js';

/** A flit crosses in each cycle in which `valid` is high. `flitField` is its part of the word `at`. */
function adapter(pins: Int32Array, at: number, flitField: number): OutputAdapter<number> {
  return {
    offer: () => (pins[at] & VALID ? pins[at] & flitField : undefined),
    hide: () => (pins[at] &= ~VALID),
    ...showWhenDue((flit: number) => {
      if (pins[at] & VALID) return false;
      pins[at] = (pins[at] & ~flitField) | flit;
      return true;
    }),
  };
}

function extraRegister(outputs: Int32Array): FaultHooks {
  const stage = new Int32Array(outputs.length);
  return {
    afterEdge: () => outputs.forEach((word, port) => ([outputs[port], stage[port]] = [stage[port], word])),
  };
}

export function faultsOf(design: Design): Record<string, Fault> {
  const { layout, flitField, ports, out } = design.pinout;
  const chip: AdaptedRouter<number> = {
    layout,
    create: (pins) => new VcRouters(design, 1, pins, new State()),
    adapters: (pins) => Array.from({ length: ports }, (_, port) => adapter(pins, out + port, flitField)),
  };
  return {
    ...flitFaults(chip),
    delay: {
      help: 'has one more register on its outputs, and is otherwise sound',
      parameters: {},
      create: (pins) => injectFault(chip, pins, () => extraRegister(pins.subarray(out))),
    },
  };
}
