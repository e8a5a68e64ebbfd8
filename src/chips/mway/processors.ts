import type { Fabric } from '../../core/network.js';
import { lowestBit } from '../../core/node-set.js';
import type { Design } from './design.js';
import { InjectionBuffers, ROUTE } from './injection.js';
import { bufOf, CONTROL, DATA_WORDS, FLIT_WORDS, HEAD, TAIL, VALID, wayOf, type Pins } from './pins.js';
import { ROUTE_WORDS, select } from './routing.js';
import { ALLOCATED, drivenBy, OPEN, SHOWN, SIDE_STATE, Sides, SOURCES } from './side.js';
import type { BufferView } from './waits.js';

/** The ejection buffer that took this cycle's flit. */
const TAKEN = SIDE_STATE;
const HOST_STATE = TAKEN + 1;

/** The processors' interfaces: each is a side, with injection buffers to drive from and ejection buffers to take. */
export class Processors {
  readonly injection: InjectionBuffers;
  private readonly state: Int32Array;
  private readonly sides: Sides;
  private readonly shape: Pins;
  private readonly ways: Uint8Array;

  constructor(
    private readonly design: Design,
    private readonly fabric: Fabric,
  ) {
    const { grid, hardware, shape } = design;
    this.injection = new InjectionBuffers(design, fabric);
    this.state = fabric.state.int32(grid.hosts * HOST_STATE);
    this.sides = new Sides(hardware, shape, fabric.pins, this.state);
    this.shape = shape;
    this.ways = Uint8Array.from({ length: grid.hosts }, (_, host) => grid.wayAt(2 * host));
  }

  clock(host: number, secondEdge: boolean): boolean {
    const { state, sides, shape, injection } = this;
    const { pins } = this.fabric;
    const at = host * HOST_STATE;
    const inputs = host * shape.words;
    const way = this.ways[host];
    const stalled = this.stalledBuffers(host);
    if (secondEdge) this.drive(host, at, inputs);
    else {
      const control = pins[inputs + CONTROL];
      const taken = (state[at + TAKEN] = this.take(at, control, way, stalled));
      injection.fill(host);
      sides.answer(at, control, taken, way, this.ready(host, inputs, drivenBy(state[at + SHOWN])) !== 0);
    }

    const shown = state[at + SHOWN];
    const front = injection.frontOf(host, bufOf(shown));
    for (let word = 0; word < DATA_WORDS; word++)
      pins[inputs + shape.outputs + word] = shown & VALID ? injection.state[front + word] : 0;
    sides.show(at, inputs + shape.outputs, way, ~(state[at + ALLOCATED] | stalled), stalled);
    return secondEdge || sides.isBusy(at, inputs);
  }

  /** In a second tick in which the processor acknowledges: the ejection buffer that took the flit. */
  taken(host: number): number {
    return this.state[host * HOST_STATE + TAKEN];
  }

  injectionView(host: number, buffer: number): BufferView | undefined {
    const { state, occupied, classes } = this.injection;
    if (!((occupied[host] >> buffer) & 1)) return undefined;
    const at = this.injection.frontOf(host, buffer);
    const route = state.subarray(at + ROUTE, at + ROUTE + ROUTE_WORDS);
    return { flits: [state.subarray(at, at + FLIT_WORDS)], route, classes, source: -1 };
  }

  ejectionView(host: number, buffer: number): BufferView | undefined {
    const at = host * HOST_STATE;
    if (!((this.state[at + OPEN] >> buffer) & 1)) return undefined;
    return {
      flits: [],
      route: new Int32Array(ROUTE_WORDS),
      classes: 0,
      source: this.state[at + SOURCES + buffer],
    };
  }

  private stalledBuffers(host: number): number {
    const { fabric, design } = this;
    if (fabric.tick >= fabric.stallsEnd) return 0;
    let stalled = 0;
    for (let buffer = 0; buffer < design.hardware.buffers; buffer++)
      if (fabric.stalled(design.ejectChannel(host) + buffer)) stalled |= 1 << buffer;
    return stalled;
  }

  private take(at: number, control: number, way: number, stalled: number): number {
    if (!(control & VALID) || (control & HEAD && wayOf(control) !== way)) return -1;
    const buffer = control & HEAD ? this.sides.allocate(at, control, ~stalled) : this.sides.map(at, control);
    if (buffer < 0 || (stalled >> buffer) & 1) return -1;
    if (control & TAIL) this.state[at + ALLOCATED] &= ~(1 << buffer);
    return buffer;
  }

  private drive(host: number, at: number, inputs: number): void {
    const { sides, injection } = this;
    const gone = sides.acknowledged(at, inputs);
    if (gone >= 0) injection.pop(host, gone);
    const ready = sides.arbitrate(at, inputs, this.ways[host]) ? this.ready(host, inputs, 0) : 0;
    if (ready === 0) return;
    const buffer = sides.pick(at, ready);
    const front = injection.frontOf(host, buffer);
    const tag = injection.state[front + CONTROL];
    sides.drive(at, buffer, tag & HEAD ? tag | this.select(front, inputs) : tag);
  }

  /** The injection buffers whose next flit is ready. That of one in `driven` is its second. */
  private ready(host: number, inputs: number, driven: number): number {
    const { injection, shape } = this;
    const full = shape.stat(this.fabric.pins, inputs + shape.full, this.ways[host]);
    let ready = 0;
    for (let rest = injection.occupied[host]; rest !== 0; rest &= rest - 1) {
      const bit = rest & -rest;
      const front = injection.frontOf(host, lowestBit(rest));
      if (bit & driven) ready |= injection.continues(host, lowestBit(rest)) ? bit & ~full : 0;
      else if (injection.state[front + CONTROL] & HEAD) ready |= this.select(front, inputs) !== 0 ? bit : 0;
      else ready |= bit & ~full;
    }
    return ready;
  }

  private select(front: number, inputs: number): number {
    const { injection } = this;
    return select(this.shape, this.fabric.pins, inputs, injection.classes, injection.state, front + ROUTE);
  }
}
