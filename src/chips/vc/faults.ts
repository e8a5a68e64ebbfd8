import type { Fault, Routers } from '../../core/chip.js';
import { State } from '../../core/state.js';
import { DROP_FLIT, REPEAT_FLIT } from '../faults.js';
import type { Design } from './design.js';
import { RESET, VALID } from './pins.js';
import { VcRouters } from './router/router.js';

/** Alters a sound router's output words after each edge. It is made anew at each reset. */
type Tamperer = (outputs: Int32Array) => void;

function tampered(design: Design, pins: Int32Array, create: () => Tamperer): Routers {
  const router = new VcRouters(design, 1, pins, new State());
  const outputs = pins.subarray(design.pinout.out);
  let tamper = create();
  return {
    clock() {
      router.clock(0);
      if (pins[design.pinout.ports] & RESET) tamper = create();
      else tamper(outputs);
      return true;
    },
  };
}

/** Counts flits over all outputs, and gives the port of the `nth` in its cycle, else −1. */
function watchFor(nth: number): (outputs: Int32Array) => number {
  let sent = 0;
  return (outputs) => outputs.findIndex((word) => (word & VALID) !== 0 && ++sent === nth);
}

function dropping(nth: number): Tamperer {
  const watch = watchFor(nth);
  return (outputs) => {
    const port = watch(outputs);
    if (port >= 0) outputs[port] &= ~VALID;
  };
}

function repeating(nth: number, after: number, flitField: number): Tamperer {
  const watch = watchFor(nth);
  let copy: { port: number; flit: number; wait: number } | undefined;
  return (outputs) => {
    const port = watch(outputs);
    if (port >= 0) copy = { port, flit: outputs[port] & flitField, wait: after };
    if (!copy || copy.wait-- > 0 || outputs[copy.port] & VALID) return;
    outputs[copy.port] = (outputs[copy.port] & ~flitField) | copy.flit;
    copy = undefined;
  };
}

function delaying(ports: number): Tamperer {
  const stage = new Int32Array(ports);
  return (outputs) => {
    for (let port = 0; port < ports; port++) [outputs[port], stage[port]] = [stage[port], outputs[port]];
  };
}

export function faultsOf(design: Design): Record<string, Fault> {
  const { flitField, ports } = design.pinout;
  return {
    'drop-flit': { ...DROP_FLIT, create: (pins, _, { nth }) => tampered(design, pins, () => dropping(nth)) },
    'repeat-flit': {
      ...REPEAT_FLIT,
      create: (pins, _, { nth, after }) => tampered(design, pins, () => repeating(nth, after, flitField)),
    },
    delay: {
      help: 'has one more register on its outputs, and is otherwise sound',
      parameters: {},
      create: (pins) => tampered(design, pins, () => delaying(ports)),
    },
  };
}
