import type { Fault, Routers } from '../../core/chip.js';
import { State } from '../../core/state.js';
import { DROP_FLIT, REPEAT_FLIT, SLOW_HOP } from '../faults.js';
import { FLIT } from './flit.js';
import {
  DATA_OE,
  EJECT_ACK,
  IN_CONTROL,
  IN_HOST,
  OUT,
  OUTPUTS,
  PORTS,
  RA_IN,
  RA_OUT,
  REQ,
  RESET,
  SENDING,
  SR_IN,
  TE_OE,
} from './pins.js';
import { StarpRouters } from './router.js';

const requestBit = (output: number): number => (output < PORTS ? RA_OUT : REQ);

function offers(pins: Int32Array, output: number): boolean {
  return output < PORTS ? (pins[OUT + output] & SENDING) === SENDING : (pins[OUT + output] & REQ) !== 0;
}

function refused(pins: Int32Array, output: number): boolean {
  return (output < PORTS ? pins[output] & RA_IN : pins[IN_HOST] & (EJECT_ACK << (output - SR_IN))) !== 0;
}

/** A sound router whose `nth` flit out, counted from reset over all outputs, is tampered with on its pins. */
abstract class Saboteur implements Routers {
  /** The pins of the router within. */
  protected readonly inner: Int32Array;
  private readonly router: Routers;
  private sent = 0;
  /** The output on which the chosen flit is on offer, or −1. */
  protected target = -1;
  protected done = false;

  constructor(
    protected readonly pins: Int32Array,
    private readonly nth: number,
  ) {
    this.inner = new Int32Array(pins.length);
    this.router = new StarpRouters(1, this.inner, new State());
    pins.set(this.inner.subarray(OUT), OUT);
  }

  clock(): boolean {
    const { pins, inner } = this;
    inner.set(pins.subarray(0, OUT));
    this.beforeEdge();
    for (let output = 0; output < OUTPUTS; output++) {
      if (!offers(inner, output) || refused(inner, output)) continue;
      this.sent++;
      if (output === this.target) this.done = true;
    }
    if (pins[IN_CONTROL] & RESET) this.reset();
    this.router.clock(0);
    pins.set(inner.subarray(OUT), OUT);
    this.target = -1;
    for (let output = 0, number = this.sent; output < OUTPUTS && !this.done && this.target < 0; output++) {
      if (offers(inner, output) && ++number >= this.nth) this.target = output;
    }
    this.afterEdge();
    return true;
  }

  protected reset(): void {
    this.sent = 0;
    this.done = false;
  }

  protected beforeEdge(): void {}

  protected abstract afterEdge(): void;
}

class DropFlit extends Saboteur {
  protected afterEdge(): void {
    if (this.target >= 0) this.pins[OUT + this.target] &= ~(FLIT | requestBit(this.target));
  }
}

class RepeatFlit extends Saboteur {
  private copy: { output: number; flit: number; wait: number } | undefined;
  private offering = false;

  constructor(
    pins: Int32Array,
    nth: number,
    private readonly after: number,
  ) {
    super(pins, nth);
  }

  protected override reset(): void {
    super.reset();
    this.copy = undefined;
  }

  protected override beforeEdge(): void {
    if (this.offering && this.copy && !refused(this.pins, this.copy.output)) this.copy = undefined;
  }

  protected afterEdge(): void {
    const { pins, target, copy } = this;
    this.offering = false;
    if (target >= 0) this.copy = { output: target, flit: pins[OUT + target] & FLIT, wait: this.after };
    if (!this.done || !copy || copy.wait-- > 0 || offers(pins, copy.output)) return;
    // On a port, the copy waits for a moment when the router could send.
    if (copy.output < PORTS && (pins[OUT + copy.output] & (DATA_OE | TE_OE)) !== DATA_OE) return;
    pins[OUT + copy.output] |= requestBit(copy.output) | copy.flit;
    this.offering = true;
  }
}

export const FAULTS: Readonly<Record<string, Fault>> = {
  'drop-flit': { ...DROP_FLIT, create: (pins, _, { nth }) => new DropFlit(pins, nth) },
  'repeat-flit': { ...REPEAT_FLIT, create: (pins, _, { nth, after }) => new RepeatFlit(pins, nth, after) },
  delay: { ...SLOW_HOP, create: (pins, state) => new StarpRouters(1, pins, state, true) },
};
