import type { FlitBuffer, Job, Machine, Wait } from '../../core/chip.js';
import type { Fabric } from '../../core/network.js';
import { noMemory } from '../hosts.js';
import { BootCheck } from './boot-check.js';
import { inputBuffers } from './monitor.js';
import { ACK, ACKS, DATELINE_SHIFT, RESET, type Pinout } from './pins.js';
import { Processors } from './processor.js';
import { TrcRouters } from './router.js';
import type { OneWayTorus } from './torus.js';
import { findWaits } from './waits.js';
import { Wires } from './wires.js';

const ONE_PAIR = 0b01;
const TWO_PAIRS = 0b11;

/** A TRC network: routers and processors, and the wires between them. Each node decodes the wires that reach it. */
export class TrcMachine implements Machine {
  readonly routers: TrcRouters;
  readonly write = noMemory;
  readonly read = noMemory;
  readonly processors: Processors;
  readonly wires: Wires;
  readonly bootCheck: BootCheck;
  private readonly previous: Int32Array;
  private readonly next: Int32Array;
  private readonly datelines: Uint8Array;

  constructor(
    readonly fabric: Fabric,
    torus: OneWayTorus,
    readonly pinout: Pinout,
    virtualChannels: boolean,
  ) {
    this.routers = new TrcRouters(torus.nodes, fabric.pins, fabric.state, pinout);
    this.processors = new Processors(fabric, torus, pinout);
    this.wires = new Wires(fabric, pinout);
    this.bootCheck = new BootCheck(fabric, pinout);
    this.previous = torus.adjacent(pinout.links, 'previous');
    this.next = torus.adjacent(pinout.links, 'next');
    this.datelines = new Uint8Array(torus.nodes);
    for (let d = 0; virtualChannels && d < torus.size.length; d++) {
      for (let node = 0; node < torus.nodes; node++)
        if (torus.coordinate(node, d) === 0) this.datelines[node] |= 1 << d;
    }
  }

  channel(node: number, lane: number): number {
    return node * this.pinout.lanes.length + lane;
  }

  /** VC0 of the link that enters a node's port. */
  incoming(node: number, port: number): number {
    return this.channel(this.previous[node * this.pinout.links + port], 2 * port);
  }

  wire(node: number): void {
    const { wires, previous, next } = this;
    const { pins } = this.fabric;
    const { links, words, out, injectLane } = this.pinout;
    for (let port = 0; port < links; port++) {
      const sender = pins[previous[node * links + port] * words + out + port];
      const receiver = pins[next[node * links + port] * words + out + port];
      pins[node * words + port] =
        wires.carry(this.incoming(node, port), TWO_PAIRS, sender) | (receiver & ACKS);
    }
    const processor = this.processors.lines(node);
    pins[node * words + links] =
      wires.carry(this.channel(node, injectLane), ONE_PAIR, processor) |
      (processor & ACK) |
      (this.datelines[node] << DATELINE_SHIFT);
  }

  listeners(node: number, port: number): number[] {
    const { links } = this.pinout;
    return port < links ? [this.previous[node * links + port], this.next[node * links + port]] : [];
  }

  decode(node: number): boolean {
    const { wires, previous } = this;
    const { pins } = this.fabric;
    const { links, words, out, injectLane, ejectLane } = this.pinout;
    const own = node * words + out;
    this.bootCheck.watch(node);
    // Where a vector or a VCD drives the pins, the processor's own lines say nothing of what was injected.
    const driven = this.fabric.tampered.has(node) && this.fabric.stallsEnd === 0;
    const processor = driven ? pins[node * words + links] : this.processors.lines(node);
    let changed = wires.decode(this.channel(node, injectLane), ONE_PAIR, processor, pins[own + links]);
    for (let port = 0; port < links; port++) {
      const sender = pins[previous[node * links + port] * words + out + port];
      if (wires.decode(this.incoming(node, port), TWO_PAIRS, sender, pins[own + port])) changed = true;
    }
    return wires.decode(this.channel(node, ejectLane), ONE_PAIR, pins[own + links], processor) || changed;
  }

  clockHost(node: number): boolean {
    const { pins } = this.fabric;
    const { links, words, out, ejectLane } = this.pinout;
    if (pins[node * words + links] & RESET) {
      this.reset(node);
      return true;
    }
    const request = this.wires.request(this.channel(node, ejectLane));
    return this.processors.clock(node, pins[node * words + out + links], request);
  }

  queue(channel: number, job: Job): void {
    this.processors.queue(this.fabric.network.nodeOf(channel), job);
  }

  waits(): Wait[] {
    return findWaits(this);
  }

  inspect(node: number): FlitBuffer[] {
    return inputBuffers(this.routers, this.pinout, node);
  }

  /** The node's lines are about to lose their meaning. */
  private reset(node: number): void {
    const { wires } = this;
    const { links, ejectLane, injectLane } = this.pinout;
    this.processors.reset(node);
    this.bootCheck.reset(node);
    for (let port = 0; port < links; port++) {
      wires.resetSender(this.channel(node, 2 * port));
      wires.resetReceiver(this.incoming(node, port));
      this.fabric.awake.add(this.next[node * links + port]);
    }
    for (let lane = ejectLane; lane <= injectLane; lane++) {
      wires.resetSender(this.channel(node, lane));
      wires.resetReceiver(this.channel(node, lane));
    }
  }
}
