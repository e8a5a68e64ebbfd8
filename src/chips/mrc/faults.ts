import type { Fault } from '../../core/chip.js';
import { tapped, type Tap } from '../automata/saboteur.js';
import type { Shape } from '../automata/shape.js';
import { DROP_FLIT, REPEAT_FLIT } from '../faults.js';
import { isPending } from './channel-decoder.js';
import type { Timing } from './delays.js';
import { TAIL } from './packets.js';
import { MrcRouters } from './router.js';

/** Decides what becomes of a flit that the router has sent on a track: it calls `send` for each that is to go. */
type Meddler = (flit: number, track: number, send: (flit: number, wait?: number) => void) => void;

/** Takes an output's flits, and sends those that a meddler wants. Flits that it leaves alone lose no time. */
class Relay implements Tap {
  private queue: { flit: number; wait: number }[] = [];
  /** The router's request, and the data and request on the pins. */
  private request = 0;
  private line = 0;
  /** The acknowledge that the router is shown. */
  private acknowledge = 0;
  private free = true;

  constructor(
    private readonly shape: Shape,
    private readonly track: number,
    private readonly meddler: Meddler,
  ) {}

  toRouter(input: number): number {
    const { ack } = this.shape;
    this.free = !isPending(this.shape, this.line, input);
    for (const entry of this.queue) entry.wait--;
    if (this.free && this.queue.every(({ wait }) => wait > 0)) this.acknowledge = this.request ? ack : 0;
    return (input & ~ack) | this.acknowledge;
  }

  toPins(output: number): number {
    const { req, ack, dataMask } = this.shape;
    if ((output & req) !== this.request)
      this.meddler(output & dataMask, this.track, (flit, wait = 0) => this.queue.push({ flit, wait }));
    this.request = output & req;
    const next = this.free ? this.queue.findIndex(({ wait }) => wait <= 0) : -1;
    if (next >= 0) this.line = (~this.line & req) | this.queue.splice(next, 1)[0].flit;
    return this.line | (output & ack);
  }
}

function dropFlit(nth: number): Meddler {
  return (flit, _, send) => {
    if (--nth !== 0) send(flit);
  };
}

function repeatFlit(nth: number, after: number): Meddler {
  return (flit, _, send) => {
    send(flit);
    if (--nth === 0) send(flit, after);
  };
}

function reorder(nth: number, eject: number): Meddler {
  const held: number[] = [];
  return (flit, track, send) => {
    if (track === eject && nth === 1) held.push(flit);
    else send(flit);
    if (track === eject && flit & TAIL && --nth === -1) held.forEach((late) => send(late));
  };
}

export function faultsOf(shape: Shape, timing: Timing): Record<string, Fault> {
  const meddling =
    (createMeddler: (parameters: Readonly<Record<string, number>>) => Meddler): Fault['create'] =>
    (pins, state, parameters) => {
      const createRelays = (): Relay[] => {
        const meddler = createMeddler(parameters);
        return Array.from({ length: shape.tracks }, (_, track) => new Relay(shape, track, meddler));
      };
      return tapped(shape, pins, (inner) => new MrcRouters(shape, timing, 1, inner, state), createRelays);
    };
  return {
    'drop-flit': { ...DROP_FLIT, create: meddling(({ nth }) => dropFlit(nth)) },
    'repeat-flit': { ...REPEAT_FLIT, create: meddling(({ nth, after }) => repeatFlit(nth, after)) },
    reorder: {
      help: 'holds its nth packet on eject back until the one after it has gone',
      parameters: { nth: 1 },
      create: meddling(({ nth }) => reorder(nth, shape.host)),
    },
    delay: {
      help: 'drives every request and acknowledge `cycles` later, and is otherwise sound',
      parameters: { cycles: 1 },
      create: (pins, state, { cycles }) =>
        new MrcRouters(shape, { ...timing, padDelay: timing.padDelay + cycles }, 1, pins, state),
    },
  };
}
