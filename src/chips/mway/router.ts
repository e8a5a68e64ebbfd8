import { lowestBit } from '../../core/node-set.js';
import type { State } from '../../core/state.js';
import { HI, LO } from './grid.js';
import type { Hardware } from './options.js';
import {
  bufOf,
  classesOf,
  CONTROL,
  DATA_WORDS,
  FLIT_WORDS,
  HEAD,
  RESET,
  TAG,
  TAIL,
  VALID,
  wayOf,
  WRITE,
  type Pins,
} from './pins.js';
import { CLASSES, ENABLED, MODE, registerCount, SIDES, store } from './registers.js';
import { buffersIn, ROUTE_WORDS, RoutingLogic, select } from './routing.js';
import { ALLOCATED, drivenBy, driverIn, OPEN, SHOWN, SIDE_STATE, Sides, SOURCES, TURN } from './side.js';
import type { BufferView } from './waits.js';

/** A buffer set's state follows that of the side from which it takes. First come sets of its buffers: */
const OCCUPIED = SIDE_STATE;
/** Those with two flits or more. */
const SEVERAL = SIDE_STATE + 1;
const FULL = SIDE_STATE + 2;
/** Those that still hold their header. */
const HEADED = SIDE_STATE + 3;
/** In a slow router, those that took their header in this cycle. */
const FRESH = SIDE_STATE + 4;
const BUFFERS = SIDE_STATE + 5;

/** A buffer's state. */
const FRONT = 0;
const COUNT = 1;
const ROUTE = 2;
const FLITS = ROUTE + ROUTE_WORDS;

/** The routers of nodes `first` to `first + count - 1` (section 3.2). They are told which edge is which. */
export class RouterArray {
  private readonly state: Int32Array;
  private readonly sides: Sides;
  private readonly logic: RoutingLogic;
  private readonly depth: number;
  /** A router's state is its registers, then each side with its set. */
  private readonly registers: number;
  private readonly bufferSize: number;
  private readonly setSize: number;
  private readonly size: number;

  /** A `slow` router holds each header for one more cycle. */
  constructor(
    private readonly hardware: Hardware,
    private readonly shape: Pins,
    private readonly pins: Int32Array,
    state: State,
    private readonly first: number,
    count: number,
    private readonly slow = false,
  ) {
    this.depth = hardware.depth;
    this.registers = registerCount(hardware.dimensions);
    this.bufferSize = FLITS + hardware.depth * FLIT_WORDS;
    this.setSize = BUFFERS + hardware.buffers * this.bufferSize;
    this.size = this.registers + 2 * this.setSize;
    this.state = state.int32(count * this.size);
    this.sides = new Sides(hardware, shape, pins, this.state);
    this.logic = new RoutingLogic(this.state, hardware.dimensions);
  }

  /** Returns false only if neither edge would change anything more. */
  clock(node: number, secondEdge: boolean): boolean {
    const { state, shape, sides } = this;
    const file = (node - this.first) * this.size;
    const lo = file + this.registers;
    const hi = lo + this.setSize;
    const loInputs = node * shape.words;
    const hiInputs = loInputs + shape.sideWords;
    const port = this.pins[loInputs + shape.registerPort];
    if (port & RESET) state.fill(0, file, file + this.size);
    else {
      if (secondEdge) {
        this.drive(file, LO, lo, hi, loInputs);
        this.drive(file, HI, hi, lo, hiInputs);
      } else {
        const byLo = this.take(file, LO, lo, loInputs);
        const byHi = this.take(file, HI, hi, hiInputs);
        this.answer(file, LO, lo, hi, loInputs, byLo);
        this.answer(file, HI, hi, lo, hiInputs, byHi);
      }
      if (port & WRITE) store(state, file, this.hardware.dimensions, port);
    }
    this.show(file, LO, lo, hi, loInputs + shape.outputs);
    this.show(file, HI, hi, lo, hiInputs + shape.outputs);
    return secondEdge || port !== 0 || sides.isBusy(lo, loInputs) || sides.isBusy(hi, hiInputs);
  }

  wayOf(node: number, side: number): number {
    return this.way((node - this.first) * this.size, side);
  }

  /** Who this side's arbitrator believes to be the driver. */
  driverOf(node: number, side: number): number {
    return driverIn(this.state[this.setOf(node, side) + TURN], this.hardware.ways);
  }

  /** A buffer of the set that takes from `side`, unless it is free. */
  view(node: number, side: number, buffer: number): BufferView | undefined {
    const { state } = this;
    const set = this.setOf(node, side);
    if (!((state[set + ALLOCATED] >> buffer) & 1)) return undefined;
    const at = this.bufferAt(set, buffer);
    const flits = Array.from({ length: state[at + COUNT] }, (_, i) => {
      const flit = at + FLITS + ((state[at + FRONT] + i) % this.depth) * FLIT_WORDS;
      return state.subarray(flit, flit + FLIT_WORDS);
    });
    return {
      flits,
      route: state.subarray(at + ROUTE, at + FLITS),
      classes: state[(node - this.first) * this.size + CLASSES],
      source: (state[set + OPEN] >> buffer) & 1 ? state[set + SOURCES + buffer] : -1,
    };
  }

  private setOf(node: number, side: number): number {
    return (node - this.first) * this.size + this.registers + side * this.setSize;
  }

  private bufferAt(set: number, buffer: number): number {
    return set + BUFFERS + buffer * this.bufferSize;
  }

  private frontOf(set: number, buffer: number): number {
    const at = this.bufferAt(set, buffer);
    return at + FLITS + this.state[at + FRONT] * FLIT_WORDS;
  }

  private way(file: number, side: number): number {
    return (this.state[file + SIDES] >> (side << 3)) & 31;
  }

  /** Returns the buffer that takes the flit on the side's channel, or −1. */
  private take(file: number, side: number, set: number, inputs: number): number {
    const { state, pins } = this;
    const control = pins[inputs + CONTROL];
    state[set + FRESH] = 0;
    if (!(control & VALID)) return -1;
    let buffer: number;
    if (control & HEAD) {
      if (wayOf(control) !== this.way(file, side) || !(state[file + MODE] & ENABLED)) return -1;
      buffer = this.sides.allocate(set, control, buffersIn(state[file + CLASSES], classesOf(control)));
      if (buffer < 0) return -1;
      this.logic.route(file, side ^ 1, pins, inputs, state, this.bufferAt(set, buffer) + ROUTE);
      state[set + HEADED] |= 1 << buffer;
      if (this.slow) state[set + FRESH] = 1 << buffer;
    } else {
      buffer = this.sides.map(set, control);
      if (buffer < 0 || (state[set + FULL] >> buffer) & 1) return -1;
    }
    const at = this.bufferAt(set, buffer);
    const rear = at + FLITS + ((state[at + FRONT] + state[at + COUNT]) % this.depth) * FLIT_WORDS;
    for (let word = 0; word < DATA_WORDS; word++) state[rear + word] = pins[inputs + word];
    state[rear + CONTROL] = control & TAG;
    this.count(set, buffer, 1);
    return buffer;
  }

  private count(set: number, buffer: number, change: number): void {
    const { state } = this;
    const count = (state[this.bufferAt(set, buffer) + COUNT] += change);
    const bit = 1 << buffer;
    state[set + OCCUPIED] = (state[set + OCCUPIED] & ~bit) | (count > 0 ? bit : 0);
    state[set + SEVERAL] = (state[set + SEVERAL] & ~bit) | (count > 1 ? bit : 0);
    state[set + FULL] = (state[set + FULL] & ~bit) | (count === this.depth ? bit : 0);
  }

  /** `other` is the set that drives this side. */
  private answer(
    file: number,
    side: number,
    set: number,
    other: number,
    inputs: number,
    taken: number,
  ): void {
    const way = this.way(file, side);
    const ready = this.ready(file, other, inputs, way, drivenBy(this.state[set + SHOWN]));
    this.sides.answer(set, this.pins[inputs + CONTROL], taken, way, ready !== 0);
  }

  /** The buffers whose next flit is ready. That of one in `driven` is its second. */
  private ready(file: number, set: number, inputs: number, way: number, driven: number): number {
    const { state, shape, pins } = this;
    const waiting = (state[set + OCCUPIED] & ~driven) | (state[set + SEVERAL] & driven);
    if (waiting === 0) return 0;
    const headers = state[set + HEADED] & ~driven;
    let ready = waiting & ~headers & ~shape.stat(pins, inputs + shape.full, way);
    for (let rest = headers & ~state[set + FRESH]; rest !== 0; rest &= rest - 1)
      if (this.select(file, set, lowestBit(rest), inputs) !== 0) ready |= rest & -rest;
    return ready;
  }

  private select(file: number, set: number, buffer: number, inputs: number): number {
    const { state } = this;
    const route = this.bufferAt(set, buffer) + ROUTE;
    return select(this.shape, this.pins, inputs, state[file + CLASSES], state, route);
  }

  private drive(file: number, side: number, set: number, other: number, inputs: number): void {
    const { sides } = this;
    const gone = sides.acknowledged(set, inputs);
    if (gone >= 0) this.pop(other, gone);
    const way = this.way(file, side);
    const ready = sides.arbitrate(set, inputs, way) ? this.ready(file, other, inputs, way, 0) : 0;
    if (ready === 0) return;
    const buffer = sides.pick(set, ready);
    const tag = this.state[this.frontOf(other, buffer) + CONTROL];
    sides.drive(set, buffer, tag & HEAD ? tag | this.select(file, other, buffer, inputs) : tag);
  }

  private pop(set: number, buffer: number): void {
    const { state } = this;
    if (state[this.frontOf(set, buffer) + CONTROL] & TAIL) state[set + ALLOCATED] &= ~(1 << buffer);
    const front = this.bufferAt(set, buffer) + FRONT;
    state[front] = state[front] + 1 === this.depth ? 0 : state[front] + 1;
    state[set + HEADED] &= ~(1 << buffer);
    this.count(set, buffer, -1);
  }

  private show(file: number, side: number, set: number, other: number, outputs: number): void {
    const { state, pins } = this;
    const shown = state[set + SHOWN];
    if (shown & VALID) {
      const front = this.frontOf(other, bufOf(shown));
      for (let word = 0; word < DATA_WORDS; word++) pins[outputs + word] = state[front + word];
    } else for (let word = 0; word < DATA_WORDS; word++) pins[outputs + word] = 0;
    const free = state[file + MODE] & ENABLED ? ~state[set + ALLOCATED] : 0;
    const full = state[set + FULL] & ~drivenBy(state[other + SHOWN]);
    this.sides.show(set, outputs, this.way(file, side), free, full);
  }
}
