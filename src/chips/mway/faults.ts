import type { Fault } from '../../core/chip.js';
import { State } from '../../core/state.js';
import { flitFaults, showWhenDue, SLOW_HOP, type OutputAdapter } from '../faults.js';
import { HI, LO } from './grid.js';
import { LoneRouters } from './lone-routers.js';
import type { Hardware } from './options.js';
import { ACK, CONTROL, DATA_WORDS, DRIVEN, FLIT_WORDS, VALID, type Pins } from './pins.js';

/** A cycle has two edges. A flit that a side drives is taken at the second, if Ack is high. */
function adapter(
  shape: Pins,
  pins: Int32Array,
  inner: Int32Array,
  router: LoneRouters,
  side: number,
): OutputAdapter<Int32Array> {
  const inputs = shape.inputsOf(side);
  const outputs = inputs + shape.outputs;
  const routerDrives = (): boolean => (inner[outputs + CONTROL] & VALID) !== 0;
  const wasSecondEdge = (): boolean => !router.atSecondEdge(0);
  const taken = (): boolean => wasSecondEdge() && (inner[inputs + CONTROL] & ACK) !== 0;
  let hidden = false;
  let driving = false;
  // An added flit asks for the channel like any other, and is driven in each turn that the router leaves.
  const added = showWhenDue((words: Int32Array) => {
    if (driving && taken()) {
      driving = false;
      return true;
    }
    const way = router.array.wayOf(0, side);
    if (wasSecondEdge())
      driving =
        shape.requests(pins, inputs) !== 0 && router.array.driverOf(0, side) === way && !routerDrives();
    pins[outputs + shape.pri] |= (1 << way) << shape.priShift;
    if (driving) words.forEach((word, i) => (pins[outputs + i] |= word));
    return false;
  });
  return {
    beforeEdge() {
      // No receiver sees a hidden flit, so the Ack has to come from here.
      if (hidden && router.atSecondEdge(0)) inner[inputs + CONTROL] |= ACK;
      hidden = false;
    },
    offer() {
      if (!routerDrives()) return undefined;
      const words = inner.slice(outputs, outputs + FLIT_WORDS);
      words[CONTROL] &= DRIVEN;
      return words;
    },
    taken,
    hide() {
      hidden = true;
      pins.fill(0, outputs, outputs + DATA_WORDS);
      pins[outputs + CONTROL] &= ~DRIVEN;
    },
    // The request goes up one edge before the cycles have passed, in time for the arbitration at the second.
    send: (words, cycles) => added.send(words, 2 * cycles - 1),
    drive: added.drive,
  };
}

export function faultsOf(hardware: Hardware, shape: Pins): Record<string, Fault> {
  return {
    ...flitFaults({
      layout: shape.layout,
      create: (pins) => new LoneRouters(hardware, shape, pins, new State()),
      adapters: (pins, inner, router) => [LO, HI].map((side) => adapter(shape, pins, inner, router, side)),
    }),
    delay: { ...SLOW_HOP, create: (pins, state) => new LoneRouters(hardware, shape, pins, state, 1, true) },
  };
}
