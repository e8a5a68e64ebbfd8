import type { Fault } from '../../core/chip.js';
import { State } from '../../core/state.js';
import { flitFaults, showWhenDue, SLOW_HOP, type OutputAdapter } from '../faults.js';
import { FLIT } from './flit.js';
import {
  DATA_OE,
  EJECT_ACK,
  IN_HOST,
  LAYOUT,
  OUT,
  OUTPUTS,
  PORTS,
  RA_IN,
  RA_OUT,
  REQ,
  SENDING,
  SR_IN,
  TE_OE,
} from './pins.js';
import { StarpRouters } from './router.js';

/** A flit stays on offer for as long as the receiver refuses it, which it does by raising its line. */
function adapter(pins: Int32Array, inner: Int32Array, output: number): OutputAdapter<number> {
  const at = OUT + output;
  const isPort = output < PORTS;
  const [request, sending] = isPort ? [RA_OUT, SENDING] : [REQ, REQ];
  const offer = (): number | undefined => ((inner[at] & sending) === sending ? inner[at] & FLIT : undefined);
  const taken = (): boolean =>
    (isPort ? pins[output] & RA_IN : pins[IN_HOST] & (EJECT_ACK << (output - SR_IN))) === 0;
  let showing = false;
  return {
    offer,
    taken,
    hide: () => (pins[at] &= ~(FLIT | request)),
    ...showWhenDue((flit: number) => {
      const gone = showing && taken();
      // On a port, an added flit waits for a moment when the router could send.
      const couldSend = !isPort || (inner[at] & (DATA_OE | TE_OE)) === DATA_OE;
      showing = !gone && couldSend && offer() === undefined;
      if (showing) pins[at] |= request | flit;
      return gone;
    }),
  };
}

export const FAULTS: Readonly<Record<string, Fault>> = {
  ...flitFaults({
    layout: LAYOUT,
    create: (pins) => new StarpRouters(1, pins, new State()),
    adapters: (pins, inner) => Array.from({ length: OUTPUTS }, (_, output) => adapter(pins, inner, output)),
  }),
  delay: { ...SLOW_HOP, create: (pins, state) => new StarpRouters(1, pins, state, true) },
};
