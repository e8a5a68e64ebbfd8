import type { Routers } from '../../core/chip.js';
import { State } from '../../core/state.js';
import { ACK, DATA, READY, REQ, RESET, type Pinout } from './pins.js';
import { TrcRouters } from './router.js';

/** One of the router's outgoing channels, on its way to the pins. */
export class Outlet {
  /** The flits to show, each from a tick on. `undefined` is the REQ line's first fall. */
  readonly queue: { flit: number | undefined; due: number }[] = [];
  /** Whether the router within has lowered its REQ, has ever sent, and awaits an ACK from the relay. */
  lowered = false;
  used = false;
  owed = false;
  /** When the ACK of the same port and VC is to follow the router's, if it differs. */
  ackDue: number | undefined;
  readonly req: number;
  readonly ack: number;

  constructor(
    readonly lane: number,
    readonly port = lane >> 1,
  ) {
    this.req = REQ << (lane & 1);
    this.ack = ACK << (lane & 1);
  }
}

/** What a fault does to the flits that leave a sound router. It is made afresh at each reset. */
export interface Meddler {
  /** The router has sent a flit, which goes nowhere unless it is put in the outlet's queue. */
  take(outlet: Outlet, flit: number, tick: number): void;
  /** Ticks by which the next change of a control line is late. */
  lag?(): number;
  /** Runs in every tick. */
  tick?(tick: number): void;
}

/**
 * A sound router behind a stage that repeats its handshakes on the pins, and keeps their rules whatever the meddler
 * does to the flits. While that passes each flit straight on, the pins are the router's to the cycle.
 */
export class Relay implements Routers {
  /** The pins of the router within. */
  private readonly inner: Int32Array;
  private readonly router: Routers;
  private outlets: Outlet[] = [];
  private meddler: Meddler;
  private tick = 0;

  constructor(
    private readonly pins: Int32Array,
    private readonly pinout: Pinout,
    private readonly createMeddler: () => Meddler,
  ) {
    this.inner = new Int32Array(pins.length);
    this.router = new TrcRouters(1, this.inner, new State(), pinout);
    this.meddler = this.start();
  }

  clock(): boolean {
    const { pins, inner, outlets } = this;
    const { out, links } = this.pinout;
    inner.set(pins.subarray(0, out));
    for (const outlet of outlets) this.acknowledge(outlet);
    const before = inner.slice(out);
    this.router.clock(0);
    if (pins[links] & RESET) {
      this.meddler = this.start();
      return true;
    }
    this.tick++;
    for (const outlet of outlets) {
      if ((before[outlet.port] ^ inner[out + outlet.port]) & outlet.req) this.receive(outlet);
    }
    this.meddler.tick?.(this.tick);
    let busyPort = -1;
    for (const outlet of outlets) {
      if (this.show(outlet, outlet.port !== busyPort)) busyPort = outlet.port;
      this.followAck(outlet);
    }
    pins[out + links] = (pins[out + links] & ~READY) | (inner[out + links] & READY);
    return true;
  }

  private start(): Meddler {
    const { out, ejectLane } = this.pinout;
    this.pins.set(this.inner.subarray(out), out);
    this.outlets = Array.from({ length: ejectLane + 1 }, (_, lane) => new Outlet(lane));
    this.tick = 0;
    return this.createMeddler();
  }

  private isFree({ port, req, ack }: Outlet): boolean {
    return !(this.pins[this.pinout.out + port] & req) === !(this.pins[port] & ack);
  }

  /** Until its first flit, the router sees the real ACK line, as it must to boot. */
  private acknowledge(outlet: Outlet): void {
    const { inner } = this;
    const { port, req, ack } = outlet;
    if (outlet.queue.length === 0 && this.isFree(outlet)) outlet.owed = false;
    if (!outlet.used) return;
    const high = ((inner[this.pinout.out + port] & req) !== 0) !== outlet.owed;
    inner[port] = (inner[port] & ~ack) | (high ? ack : 0);
  }

  private receive(outlet: Outlet): void {
    if (outlet.lowered) {
      outlet.used = outlet.owed = true;
      this.meddler.take(outlet, this.inner[this.pinout.out + outlet.port] & DATA, this.tick);
    } else outlet.queue.push({ flit: undefined, due: this.tick + (this.meddler.lag?.() ?? 0) });
    outlet.lowered = true;
  }

  /** Returns whether it used the port's data lines. */
  private show(outlet: Outlet, linesFree: boolean): boolean {
    const front = outlet.queue.at(0);
    if (!front || front.due > this.tick) return false;
    const { flit } = front;
    if (flit !== undefined && !(linesFree && this.isFree(outlet))) return false;
    const word = this.pinout.out + outlet.port;
    outlet.queue.shift();
    this.pins[word] ^= outlet.req;
    if (flit !== undefined) this.pins[word] = (this.pins[word] & ~DATA) | flit;
    return flit !== undefined;
  }

  private followAck(outlet: Outlet): void {
    const word = this.pinout.out + outlet.port;
    if (!((this.pins[word] ^ this.inner[word]) & outlet.ack)) return;
    outlet.ackDue ??= this.tick + (this.meddler.lag?.() ?? 0);
    if (outlet.ackDue > this.tick) return;
    this.pins[word] ^= outlet.ack;
    outlet.ackDue = undefined;
  }
}
