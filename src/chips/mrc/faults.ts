import type { Fault } from '../../core/chip.js';
import { State } from '../../core/state.js';
import type { Shape } from '../automata/shape.js';
import { flitFaults, withPolicy, type AdaptedRouter, type OutputAdapter, type Policy } from '../faults.js';
import { isPending } from './channel-decoder.js';
import type { Timing } from './delays.js';
import { TAIL } from './packets.js';
import { MrcRouters } from './router.js';

/** Takes a track's flits into a queue, and repeats the handshake on the pins. Flits left alone lose no time. */
function adapter(shape: Shape, pins: Int32Array, inner: Int32Array, track: number): OutputAdapter<number> {
  const { req, ack, dataMask } = shape;
  const at = shape.out + track;
  const queue: { flit: number; wait: number }[] = [];
  /** The router's request and the acknowledge that it is shown, then the data and request on the pins. */
  let request = 0;
  let acknowledge = 0;
  let line = 0;
  const isFree = (): boolean => !isPending(shape, line, pins[track]);
  return {
    beforeEdge() {
      for (const entry of queue) entry.wait--;
      if (isFree() && queue.every(({ wait }) => wait > 0)) acknowledge = request ? ack : 0;
      inner[track] = (inner[track] & ~ack) | acknowledge;
    },
    offer() {
      if ((inner[at] & req) === request) return undefined;
      request ^= req;
      queue.push({ flit: inner[at] & dataMask, wait: 0 });
      return inner[at] & dataMask;
    },
    hide: () => queue.pop(),
    send: (flit, wait) => queue.push({ flit, wait }),
    drive() {
      const next = isFree() ? queue.findIndex(({ wait }) => wait <= 0) : -1;
      if (next >= 0) line = (~line & req) | queue.splice(next, 1)[0].flit;
      pins[at] = line | (inner[at] & ack);
    },
  };
}

function reorder(nth: number, eject: number): Policy<number> {
  const held: number[] = [];
  let packet = 1;
  return (offers) => {
    const offer = offers.find(({ index }) => index === eject);
    if (!offer) return;
    const { flit, output } = offer;
    if (packet === nth) {
      output.hide();
      held.push(flit);
    }
    if (flit & TAIL && packet++ === nth + 1) for (const late of held) output.send(late, 0);
  };
}

export function faultsOf(shape: Shape, timing: Timing): Record<string, Fault> {
  const chip: AdaptedRouter<number> = {
    layout: shape.layout,
    create: (pins) => new MrcRouters(shape, timing, 1, pins, new State()),
    adapters: (pins, inner) => Array.from({ length: shape.tracks }, (_, i) => adapter(shape, pins, inner, i)),
  };
  return {
    ...flitFaults(chip),
    reorder: {
      help: 'holds its nth packet on eject back until the one after it has gone',
      parameters: { nth: 1 },
      create: withPolicy(chip, ({ nth }) => reorder(nth, shape.host)),
    },
    delay: {
      help: 'drives every request and acknowledge `cycles` later, and is otherwise sound',
      parameters: { cycles: 1 },
      create: (pins, state, { cycles }) =>
        new MrcRouters(shape, { ...timing, padDelay: timing.padDelay + cycles }, 1, pins, state),
    },
  };
}
