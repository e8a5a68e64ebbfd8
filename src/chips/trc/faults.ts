import type { Fault, Routers } from '../../core/chip.js';
import { below, mix } from '../../core/random.js';
import type { State } from '../../core/state.js';
import { DROP_FLIT, REPEAT_FLIT } from '../faults.js';
import { TAIL } from './packet.js';
import { RESET, type Pinout } from './pins.js';
import { Relay, type Meddler, type Outlet } from './relay.js';
import { TrcRouters } from './router.js';

function delay(cycles: number, seed: number): Meddler {
  let draws = 0;
  const lag = (): number => Math.min(cycles, 1 + below(mix(seed, draws++), cycles));
  return { lag, take: (outlet, flit, tick) => outlet.queue.push({ flit, due: tick + lag() }) };
}

function dropFlit(nth: number): Meddler {
  let count = 0;
  return {
    take(outlet, flit, due) {
      if (++count !== nth) outlet.queue.push({ flit, due });
    },
  };
}

function repeatFlit(nth: number, after: number): Meddler {
  let count = 0;
  let copy: { outlet: Outlet; flit: number; due: number } | undefined;
  return {
    take(outlet, flit, due) {
      outlet.queue.push({ flit, due });
      if (++count === nth) copy = { outlet, flit, due: due + after };
    },
    tick(tick) {
      if (copy?.due === tick) copy.outlet.queue.push(copy);
    },
  };
}

/** Gathers whole packets. One waits until the next on its channel has gone out, or none has begun for `within` ticks. */
function reorder(within: number, addressBytes: number): Meddler {
  const stores = new Map<Outlet, { open: number[]; kept: number[]; until: number }>();
  const release = (outlet: Outlet, flits: number[]): void => {
    for (const flit of flits.splice(0)) outlet.queue.push({ flit, due: 0 });
  };
  return {
    take(outlet, flit, tick) {
      const store = stores.get(outlet) ?? { open: [], kept: [], until: 0 };
      stores.set(outlet, store);
      store.until = tick + within;
      if (store.open.push(flit) <= addressBytes - outlet.port || flit !== TAIL) return;
      if (store.kept.length === 0) store.kept = store.open.splice(0);
      else for (const flits of [store.open, store.kept]) release(outlet, flits);
    },
    tick(tick) {
      for (const [outlet, { kept, until }] of stores) if (tick >= until) release(outlet, kept);
    },
  };
}

/** A router that takes every incoming control line for low until it has been. */
function hastyBoot(pins: Int32Array, state: State, pinout: Pinout): Routers {
  const { out, links } = pinout;
  const inner = pins.slice();
  const router = new TrcRouters(1, inner, state, pinout);
  const stillHigh = new Int32Array(out).fill(-1);
  pins.set(inner);
  return {
    clock() {
      for (let port = 0; port < out; port++) {
        stillHigh[port] = pins[links] & RESET ? -1 : stillHigh[port] & pins[port];
        inner[port] = pins[port] & ~(stillHigh[port] & pinout.controls(port));
      }
      router.clock(0);
      pins.set(inner.subarray(out), out);
      return true;
    },
  };
}

export function faultsOf(pinout: Pinout): Record<string, Fault> {
  return {
    'drop-flit': { ...DROP_FLIT, create: (pins, _, { nth }) => new Relay(pins, pinout, () => dropFlit(nth)) },
    'repeat-flit': {
      ...REPEAT_FLIT,
      create: (pins, _, { nth, after }) => new Relay(pins, pinout, () => repeatFlit(nth, after)),
    },
    delay: {
      help: 'shows each change of a REQ or ACK late, by a random 1 to `cycles`, and is otherwise sound',
      parameters: { cycles: 4, seed: 1 },
      create: (pins, _, { cycles, seed }) => new Relay(pins, pinout, () => delay(cycles, seed)),
    },
    reorder: {
      help: 'keeps a packet back, and lets one that follows `within` so many cycles overtake it',
      parameters: { within: 32 },
      create: (pins, _, { within }) => new Relay(pins, pinout, () => reorder(within, pinout.links)),
    },
    'hasty-boot': {
      help: 'does not wait for its neighbours to boot',
      parameters: {},
      create: (pins, state) => hastyBoot(pins, state, pinout),
    },
  };
}
