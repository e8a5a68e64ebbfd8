import { lowestBit } from '../../core/node-set.js';
import { roundRobin } from '../arbiter.js';
import type { Hardware } from './options.js';
import { ACK, BUF_SHIFT, bufOf, CONTROL, TAIL, VALID, type Pins } from './pins.js';
import { allocate } from './routing.js';

/** A side's state. The two turns are the way and the buffer after the last chosen, so all is 0 after reset. */
export const TURN = 0;
const BUFFER_TURN = 1;
/** The control word that it shows, with Ack, and its Pri lines. */
export const SHOWN = 2;
const REQUEST = 3;
/** Sets of the buffers that take from this side. */
export const ALLOCATED = 4;
export const OPEN = 5;
/** For each of those buffers, its `drv` and `buf`, as `8 * drv + buf`. */
export const SOURCES = 6;
export const SIDE_STATE = SOURCES + 8;

/** The channel arbitrator (section 3.4): the turn after a cycle with these Pri lines. */
export function nextTurn(requests: number, turn: number, ways: number): number {
  const next = requests === 0 ? 0 : roundRobin(requests, turn) + 1;
  return next === ways ? 0 : next;
}

export const driverIn = (turn: number, ways: number): number => (turn === 0 ? ways : turn) - 1;

/** The buffer that a side drives while it shows this control word, as a set. */
export const drivenBy = (control: number): number => (control & VALID ? 1 << bufOf(control) : 0);

/**
 * What routers and processors have alike on a channel: the arbitrator, the buffer arbitrator, and the allocation
 * and mapping unit. A side's state starts at `state[at]`, and its inputs at `pins[inputs]`.
 */
export class Sides {
  private readonly ways: number;
  private readonly buffers: number;

  constructor(
    { ways, buffers }: Hardware,
    private readonly shape: Pins,
    private readonly pins: Int32Array,
    private readonly state: Int32Array,
  ) {
    this.ways = ways;
    this.buffers = buffers;
  }

  /** Allocates one of the `permitted` buffers to the header on the channel. Returns it, or −1. */
  allocate(at: number, control: number, permitted: number): number {
    const { state } = this;
    const free = permitted & this.shape.allBuffers & ~state[at + ALLOCATED];
    if (free === 0) return -1;
    const buffer = allocate(free);
    state[at + ALLOCATED] |= 1 << buffer;
    state[at + OPEN] |= 1 << buffer;
    state[at + SOURCES + buffer] = this.source(at, control);
    return buffer;
  }

  /** The open buffer that the flit on the channel belongs to, or −1. */
  map(at: number, control: number): number {
    const { state } = this;
    const source = this.source(at, control);
    for (let open = state[at + OPEN]; open !== 0; open &= open - 1)
      if (state[at + SOURCES + lowestBit(open)] === source) return lowestBit(open);
    return -1;
  }

  /** Ends a first edge. `taken` is the buffer that took the flit, or −1. */
  answer(at: number, control: number, taken: number, way: number, ready: boolean): void {
    const { state } = this;
    if (taken >= 0 && control & TAIL) state[at + OPEN] &= ~(1 << taken);
    state[at + SHOWN] = taken >= 0 ? state[at + SHOWN] | ACK : state[at + SHOWN] & ~ACK;
    state[at + REQUEST] = ready && way < this.ways ? 1 << way : 0;
  }

  /** The buffer whose flit has been acknowledged at this second edge, or −1. */
  acknowledged(at: number, inputs: number): number {
    const shown = this.state[at + SHOWN];
    return shown & VALID && this.pins[inputs + CONTROL] & ACK ? bufOf(shown) : -1;
  }

  /** Stops driving, and says whether `way` has won the next cycle. */
  arbitrate(at: number, inputs: number, way: number): boolean {
    const { state, ways } = this;
    const requests = this.shape.requests(this.pins, inputs);
    const turn = (state[at + TURN] = nextTurn(requests, state[at + TURN], ways));
    state[at + SHOWN] &= ACK;
    return requests !== 0 && driverIn(turn, ways) === way;
  }

  /** Picks from a non-empty set of ready buffers. */
  pick(at: number, ready: number): number {
    const buffer = roundRobin(ready, this.state[at + BUFFER_TURN]);
    this.state[at + BUFFER_TURN] = (buffer + 1) % this.buffers;
    return buffer;
  }

  /** `lines` holds the tag and, for a header, the way and classes. */
  drive(at: number, buffer: number, lines: number): void {
    this.state[at + SHOWN] |= VALID | (buffer << BUF_SHIFT) | lines;
  }

  /** Writes all but the data to a side's outputs. `free` and `full` are sets of the buffers that take from it. */
  show(at: number, outputs: number, way: number, free: number, full: number): void {
    const { state, shape, pins } = this;
    shape.setControl(pins, outputs, state[at + SHOWN], state[at + REQUEST]);
    shape.raise(pins, outputs + shape.free, way, free);
    for (let buffers = full & state[at + OPEN]; buffers !== 0; buffers &= buffers - 1) {
      const source = state[at + SOURCES + lowestBit(buffers)];
      shape.raise(pins, outputs + shape.full, source >> 3, 1 << (source & 7));
    }
  }

  /** After a first edge: whether either edge could still change this side while its inputs stay as they are. */
  isBusy(at: number, inputs: number): boolean {
    const { state, pins } = this;
    const own = state[at + TURN] | state[at + SHOWN] | state[at + REQUEST];
    return (own | (pins[inputs + CONTROL] & VALID) | this.shape.requests(pins, inputs)) !== 0;
  }

  private source(at: number, control: number): number {
    return 8 * driverIn(this.state[at + TURN], this.ways) + bufOf(control);
  }
}
