import type { FlitBuffer, Job, Machine, Routers, Wait } from '../../core/chip.js';
import type { Fabric } from '../../core/network.js';
import type { Grid } from '../automata/grid.js';
import { Senders } from '../automata/senders.js';
import { NONE, type Shape } from '../automata/shape.js';
import { automataWaits, inspectAutomata } from '../automata/waits.js';
import { Wiring } from '../automata/wiring.js';
import { noMemory } from '../hosts.js';
import { ChannelDecoder, isPending } from './channel-decoder.js';
import type { Timing } from './delays.js';
import { trafficFlit } from './packets.js';
import { MrcRouters } from './router.js';

/** A network of MRCs, with the hosts and far ends that shake hands with them. */
export class MrcMachine implements Machine {
  readonly routers: Routers;
  readonly write = noMemory;
  readonly read = noMemory;
  private readonly automata: MrcRouters;
  private readonly shape: Shape;
  private readonly wiring: Wiring;
  private readonly senders: Senders;
  private readonly decoder: ChannelDecoder;
  /** By slot: the data and request of an emulated sender. */
  private readonly lines: Int32Array;

  constructor(
    private readonly fabric: Fabric,
    grid: Grid,
    timing: Timing,
  ) {
    const { shape, topology } = grid;
    const automata = new MrcRouters(shape, timing, topology.nodes, fabric.pins, fabric.state);
    this.automata = automata;
    this.shape = shape;
    this.wiring = new Wiring(shape, fabric.network);
    this.senders = new Senders(fabric, shape, trafficFlit(grid));
    this.decoder = new ChannelDecoder(fabric, this.wiring);
    this.lines = fabric.state.int32(topology.nodes * shape.tracks);
    this.routers = {
      clock(node) {
        const changed = automata.clock(node);
        // Slow stages can hide a flit for longer than the quiet window. A held reset is a change that never ends.
        if (changed && !fabric.pins[node * shape.layout.words + shape.resetWord]) fabric.movingInside();
        return changed;
      },
    };
  }

  wire(node: number): void {
    const { shape, fabric, senders, lines } = this;
    const { upstream, incoming } = this.wiring;
    const base = node * shape.layout.words;
    for (let track = 0, slot = node * shape.tracks; track < shape.tracks; track++, slot++) {
      if (upstream[slot] === NONE && senders.prepare(node, track))
        lines[slot] = (~lines[slot] & shape.req) | senders.offer[slot];
      const forward = this.forward(slot, track);
      const request = fabric.stalled(incoming[slot])
        ? this.decoder.arrived[incoming[slot]]
        : forward & shape.req;
      fabric.pins[base + track] = (forward & shape.dataMask) | request | this.acknowledge(slot, track);
    }
    fabric.pins[base + shape.resetWord] = 0;
  }

  listeners(node: number, outputWord: number): number[] {
    return this.wiring.listeners(node, outputWord);
  }

  decode(node: number): boolean {
    return this.decoder.decode(node);
  }

  clockHost(node: number): boolean {
    const { shape, senders } = this;
    let changed = false;
    senders.announce(node);
    for (let track = 0, slot = node * shape.tracks; track < shape.tracks; track++, slot++) {
      if (senders.offer[slot] === NONE || isPending(shape, this.lines[slot], this.output(node, track)))
        continue;
      senders.advance(slot);
      changed = true;
    }
    return changed;
  }

  queue(channel: number, job: Job): void {
    this.senders.queue(this.wiring.slotOf(channel), job);
  }

  waits(): Wait[] {
    const { shape, wiring, fabric, decoder } = this;
    const pending = new Set<number>();
    wiring.incoming.forEach((channel, slot) => {
      const [node, track] = [Math.floor(slot / shape.tracks), slot % shape.tracks];
      const [input, output] = decoder.lastSeen(node, track);
      const sender = wiring.upstream[slot] === NONE ? this.lines[slot] : input;
      if (isPending(shape, sender, output)) pending.add(channel);
      if (isPending(shape, output, input)) pending.add(wiring.outgoing[slot]);
    });
    return automataWaits(this.automata, wiring, (channel) => {
      if (!pending.has(channel)) return '';
      return fabric.stalled(channel) ? 'it is stalled' : 'its receiver has not acknowledged a flit';
    });
  }

  inspect(node: number): FlitBuffer[] {
    return inspectAutomata(this.automata, node);
  }

  private output(node: number, track: number): number {
    return this.fabric.pins[node * this.shape.layout.words + this.shape.out + track];
  }

  /** The word of the track's sender. */
  private forward(slot: number, track: number): number {
    const sender = this.wiring.upstream[slot];
    return sender === NONE ? this.lines[slot] : this.output(sender, track);
  }

  /** An emulated receiver answers each request in the tick after it arrives. */
  private acknowledge(slot: number, track: number): number {
    const { ack } = this.shape;
    const receiver = this.wiring.downstream[slot];
    if (receiver !== NONE) return this.output(receiver, track) & ack;
    return this.decoder.arrived[this.wiring.outgoing[slot]] ? ack : 0;
  }
}
