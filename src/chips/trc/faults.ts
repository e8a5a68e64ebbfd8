import type { Fault } from '../../core/chip.js';
import { below, mix } from '../../core/random.js';
import { State } from '../../core/state.js';
import {
  adapterHooks,
  flitFaults,
  injectFault,
  withPolicy,
  type AdaptedRouter,
  type FaultHooks,
  type OutputAdapter,
  type Policy,
} from '../faults.js';
import { TAIL } from './packet.js';
import type { Pinout } from './pins.js';
import { relays } from './relay.js';
import { TrcRouters } from './router.js';

function randomLag({ cycles, seed }: Fault['parameters']): () => number {
  let draws = 0;
  return () => Math.min(cycles, 1 + below(mix(seed, draws++), cycles));
}

/** Gathers whole packets. One waits until the next on its channel has gone out, or none has begun for `within` ticks. */
function reorder(within: number, addressBytes: number): Policy<number> {
  const stores = new Map<OutputAdapter<number>, { open: number[]; kept: number[]; until: number }>();
  const release = (output: OutputAdapter<number>, flits: number[]): void => {
    for (const flit of flits.splice(0)) output.send(flit, 0);
  };
  let tick = 0;
  return (offers) => {
    tick++;
    for (const { flit, output, index: lane } of offers) {
      const store = stores.get(output) ?? { open: [], kept: [], until: 0 };
      stores.set(output, store);
      store.until = tick + within;
      output.hide();
      if (store.open.push(flit) <= addressBytes - (lane >> 1) || flit !== TAIL) continue;
      if (store.kept.length === 0) store.kept = store.open.splice(0);
      else for (const flits of [store.open, store.kept]) release(output, flits);
    }
    for (const [output, { kept, until }] of stores) if (tick >= until) release(output, kept);
  };
}

/** The router takes every incoming control line for low until it has been. */
function hastyBoot(pinout: Pinout, inner: Int32Array): FaultHooks {
  const stillHigh = Array.from({ length: pinout.out }, (_, port) => pinout.controls(port));
  return {
    beforeEdge() {
      for (let port = 0; port < pinout.out; port++) {
        stillHigh[port] &= inner[port];
        inner[port] &= ~stillHigh[port];
      }
    },
  };
}

export function faultsOf(pinout: Pinout): Record<string, Fault> {
  const chip: AdaptedRouter<number> = {
    layout: pinout.layout,
    create: (pins) => new TrcRouters(1, pins, new State(), pinout),
    adapters: (pins, inner) => relays(pinout, pins, inner),
  };
  return {
    ...flitFaults(chip),
    delay: {
      help: 'shows each change of a REQ or ACK late, by a random 1 to `cycles`, and is otherwise sound',
      parameters: { cycles: 4, seed: 1 },
      create: (pins, _, parameters) =>
        injectFault(chip, pins, (inner) => adapterHooks(relays(pinout, pins, inner, randomLag(parameters)))),
    },
    reorder: {
      help: 'keeps a packet back, and lets one that follows `within` so many cycles overtake it',
      parameters: { within: 32 },
      create: withPolicy(chip, ({ within }) => reorder(within, pinout.links)),
    },
    'hasty-boot': {
      help: 'does not wait for its neighbours to boot',
      parameters: {},
      create: (pins) => injectFault(chip, pins, (inner) => hastyBoot(pinout, inner)),
    },
  };
}
