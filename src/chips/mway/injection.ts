import { Backlog } from '../../core/backlog.js';
import type { Job, PacketSource } from '../../core/chip.js';
import type { Fabric } from '../../core/network.js';
import { below, mix } from '../../core/random.js';
import type { Design } from './design.js';
import { writeHeader } from './flit.js';
import { CONTROL, DATA_WORDS, FLIT_WORDS, HEAD, TAIL } from './pins.js';
import { bootProgram, CLASSES, registerCount, store } from './registers.js';
import { ROUTE_WORDS, routeTo, RoutingLogic } from './routing.js';
import { readJob, ROUTED } from './steps.js';

/** An injection buffer shows its front flit. Those behind it are in a backlog, or follow from two seeds. */
export const ROUTE = FLIT_WORDS;
const LEFT = ROUTE + ROUTE_WORDS;
const SEEDS = LEFT + 1;
const BUFFER_STATE = SEEDS + 2;

/** The injection buffers of all processors. Buffer b of a host is queue `host * buffers + b`. */
export class InjectionBuffers {
  readonly state: Int32Array;
  /** For each host, the buffers that have a front flit. */
  readonly occupied: Int32Array;
  /** The CLASSES register that all processors have. */
  readonly classes: number;
  /** For each queue, when its packet was created, or −1 for raw flits. */
  private readonly created: Float64Array;
  /** For each flit: that tick, its way, and its words. */
  private readonly backlog: Backlog;
  private readonly logic: RoutingLogic;
  private readonly buffers: number;
  private readonly fileSize: number;
  private hasJobs = false;

  constructor(
    private readonly design: Design,
    private readonly fabric: Fabric,
  ) {
    const { grid, hardware, algorithm } = design;
    const queues = grid.hosts * hardware.buffers;
    this.buffers = hardware.buffers;
    this.state = fabric.state.int32(queues * BUFFER_STATE);
    this.occupied = fabric.state.int32(grid.hosts);
    this.created = fabric.state.float64(queues);
    this.backlog = new Backlog(queues, fabric.state);
    this.fileSize = registerCount(hardware.dimensions);
    const registers = new Int32Array(grid.points * this.fileSize);
    for (let channel = 0; channel < grid.points; channel++) {
      for (const word of bootProgram(grid, algorithm, channel))
        store(registers, channel * this.fileSize, hardware.dimensions, word);
    }
    this.logic = new RoutingLogic(registers, hardware.dimensions);
    this.classes = registers[CLASSES];
  }

  /** Where in `state` a buffer's front flit stands. */
  frontOf(host: number, buffer: number): number {
    return (host * this.buffers + buffer) * BUFFER_STATE;
  }

  /** Writes the route that the network's algorithm gives a header on a channel. */
  route(channel: number, words: Int32Array, from: number, routes: Int32Array, at: number): void {
    this.logic.route(channel * this.fileSize, 0, words, from, routes, at);
  }

  queue(host: number, job: Job): void {
    const { buffer, way, announced, words } = readJob(job);
    const created = announced ? this.fabric.tick : -1;
    for (let at = 0; at < words.length; at += FLIT_WORDS)
      this.backlog.push(host * this.buffers + buffer, [created, way, ...words.slice(at, at + FLIT_WORDS)]);
    this.hasJobs = true;
  }

  /** At a first edge: gives each empty buffer its next flit, if there is one. */
  fill(host: number): void {
    const { source } = this.fabric;
    if (!this.hasJobs && !source) return;
    for (let buffer = 0; buffer < this.buffers; buffer++) {
      if ((this.occupied[host] >> buffer) & 1 || this.load(host, buffer) || !source) continue;
      if (this.fabric.due(host)) this.create(host, buffer, source);
      else if (!this.hasJobs) return;
    }
  }

  /** Whether another flit of the same packet is behind the front one. */
  continues(host: number, buffer: number): boolean {
    const at = this.frontOf(host, buffer);
    if (this.state[at + CONTROL] & TAIL) return false;
    return this.state[at + LEFT] > 0 || this.backlog.has(host * this.buffers + buffer);
  }

  /** The front flit has crossed the channel. */
  pop(host: number, buffer: number): void {
    const { state } = this;
    const at = this.frontOf(host, buffer);
    const created = this.created[host * this.buffers + buffer];
    if (state[at + CONTROL] & HEAD && created >= 0) this.fabric.born(host, created);
    if (state[at + LEFT] > 0) {
      const left = --state[at + LEFT];
      for (let word = 0; word < DATA_WORDS; word++)
        state[at + word] = mix(state[at + SEEDS + (word & 1)], left * DATA_WORDS + word);
      state[at + CONTROL] = left === 0 ? TAIL : 0;
    } else if (state[at + CONTROL] & TAIL || !this.load(host, buffer)) this.occupied[host] &= ~(1 << buffer);
  }

  private load(host: number, buffer: number): boolean {
    const { backlog, state } = this;
    const queue = host * this.buffers + buffer;
    if (!backlog.has(queue)) return false;
    const created = backlog.shift(queue);
    const way = backlog.shift(queue);
    const at = this.frontOf(host, buffer);
    for (let word = 0; word < FLIT_WORDS; word++) state[at + word] = backlog.shift(queue);
    this.begin(host, buffer, created, way);
    return true;
  }

  private create(host: number, buffer: number, source: PacketSource): void {
    const { state } = this;
    const { grid } = this.design;
    const at = this.frontOf(host, buffer);
    writeHeader(grid, source.destination(host), state, at);
    state[at + LEFT] = source.length(host) - 1;
    state[at + SEEDS] = source.word(host, 0);
    state[at + SEEDS + 1] = source.word(host, 1);
    const way = grid.loopback ? grid.wayOf[below(source.word(host, 2), grid.wayOf.length)] : ROUTED;
    this.begin(host, buffer, source.created(host), way);
    source.advance(host);
  }

  private begin(host: number, buffer: number, created: number, way: number): void {
    const { state } = this;
    const at = this.frontOf(host, buffer);
    this.created[host * this.buffers + buffer] = created;
    this.occupied[host] |= 1 << buffer;
    if (way !== ROUTED) routeTo(way, state, at + ROUTE);
    else if (state[at + CONTROL] & HEAD)
      this.route(this.design.grid.pointOf(host), state, at, state, at + ROUTE);
  }
}
