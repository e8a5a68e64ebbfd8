import {
  ON_THE_PINS,
  type FlitBuffer,
  type Job,
  type Machine,
  type Routers,
  type Wait,
} from '../../core/chip.js';
import type { Fabric } from '../../core/network.js';
import { wordsFor } from '../../core/words.js';
import { noMemory } from '../hosts.js';
import { ChannelDecoder } from './channel-decoder.js';
import { controlWires, facing, type Channel } from './channel.js';
import { Gates } from './gates.js';
import { Generator, type Hosts } from './generator.js';
import type { Interface } from './interface.js';
import type { Packets } from './packets.js';
import { StandIns } from './stand-in.js';
import { Terminals } from './terminals.js';

/** Where there are no stand-ins, netlists or boards give every output, and the guess for a board is that they stay. */
const NO_ROUTERS: Routers = { clock: () => false };

/**
 * A network of a user's design: its boards, stand-ins at the other nodes, and hosts and edges. Wires belong to a whole
 * channel, so most of it goes by the lane of each channel's VC 0.
 */
export class WrappedMachine implements Machine {
  readonly routers: Routers;
  readonly write = noMemory;
  readonly read = noMemory;
  private readonly standIns: StandIns | undefined;
  private readonly terminals: Terminals;
  private readonly gates: Gates;
  private readonly decoder: ChannelDecoder;
  /** For each lane, the lane that faces it across a link, or −1. */
  private readonly farLanes: Int32Array;
  /** For each channel of each node, the node of the router on its far end, or −1. */
  private readonly farNodes: Int32Array;
  private readonly resting: Int32Array[];
  /** Room for a flit on its way from one node's pins to another's. */
  private readonly flit: Int32Array;

  constructor(
    private readonly fabric: Fabric,
    private readonly design: Interface,
    packets: Packets,
    hosts: Hosts,
  ) {
    const { network, source } = fabric;
    const { topology } = network;
    const { channels, layout } = design;
    const { addresses, fields } = packets;
    this.standIns = network.design.hasStandIns ? new StandIns(fabric, design, addresses) : undefined;
    this.routers = this.standIns ?? NO_ROUTERS;
    this.terminals = new Terminals(fabric, design, source && new Generator(fabric, source, packets, hosts));
    this.gates = new Gates(fabric);
    this.decoder = new ChannelDecoder(fabric, design, fields);
    this.resting = Array.from({ length: topology.nodes }, (_, node) => hosts.placeOf(node)).map((place) =>
      design.restingPins(place, addresses.topology.coordinates(place)).subarray(0, layout.inputs.words),
    );
    this.farLanes = Int32Array.from(channels, ({ port, direction, vc }) => {
      const first = design.find(facing(port), direction === 'in' ? 'out' : 'in');
      return first < 0 ? -1 : first + vc;
    });
    this.farNodes = new Int32Array(topology.nodes * channels.length).map((_, channel) =>
      this.farLanes[channel % channels.length] < 0 ? -1 : network.neighbour(channel),
    );
    this.flit = new Int32Array(wordsFor(design.flitBits));
  }

  wire(node: number): void {
    const { gates, terminals, flit } = this;
    const { pins } = this.fabric;
    const { channels, layout } = this.design;
    const base = node * layout.words;
    const resting = this.resting[node];
    for (let word = 0; word < resting.length; word++) pins[base + word] = resting[word];
    for (let lane = 0; lane < channels.length; lane += channels[lane].vcs) {
      const kind = channels[lane];
      const channel = node * channels.length + lane;
      const { forward, back, data } = kind.wires;
      const farNode = this.farNodes[channel];
      if (kind.direction === 'out') {
        back.write(pins, base, gates.back(channel, kind, this.answer(channel, lane)));
      } else if (farNode < 0) {
        const offer = terminals.offer(channel, kind);
        forward.write(pins, base, gates.forward(channel, kind, offer));
        terminals.driveData(channel, kind, offer, base);
      } else {
        const far = channels[this.farLanes[lane]];
        const farBase = farNode * layout.words;
        // A ready may follow the index before valid rises.
        if (far.wires.forward.index)
          forward.index?.setValue(pins, base, far.wires.forward.index.value(pins, farBase));
        forward.write(
          pins,
          base,
          gates.forward(this.named(channel, lane), far, far.wires.forward.read(pins, farBase)),
        );
        far.wires.data.readWords(pins, farBase, flit, 0);
        data.writeWords(pins, base, flit, 0);
      }
    }
  }

  listeners(node: number): number[] {
    const lanes = this.design.channels.length;
    return [...new Set(this.farNodes.subarray(node * lanes, (node + 1) * lanes))].filter((far) => far >= 0);
  }

  /** The gates move here, since they read neighbours' outputs, which must not have moved yet. */
  decode(node: number): boolean {
    const { fabric, decoder, gates, terminals } = this;
    const { channels, layout } = this.design;
    const base = node * layout.words;
    // A stall or a driven pin can make a channel look idle at the pins while its gate or its far end has work to do.
    const undisturbed = fabric.tick > fabric.stallsEnd && fabric.tampered.size === 0;
    // Nothing wakes a node for a random stall, or for the hosts of a router alone.
    let changed =
      fabric.network.design.alone !== undefined || fabric.tick <= (fabric.source?.stalls?.end ?? -1);
    for (let lane = 0; lane < channels.length; lane += channels[lane].vcs) {
      const channel = node * channels.length + lane;
      const owned = channels[lane].direction === 'out' || this.farNodes[channel] < 0;
      let idle = undisturbed && gates.isEmpty(channel);
      for (let vc = 0; vc < channels[lane].vcs; vc++) {
        const step = decoder.decode(channel + vc, channels[lane + vc], base, owned);
        if (step?.active) changed = true;
        if (step || terminals.pending(channel + vc)) idle = false;
      }
      if (owned && !idle && this.clockChannel(channel, lane, base)) changed = true;
    }
    return changed;
  }

  clockHost(): boolean {
    return false;
  }

  queue(channel: number, job: Job): void {
    this.terminals.queue(channel, job);
  }

  inspect(node: number): FlitBuffer[] {
    return this.standIns?.buffers(node) ?? [];
  }

  waits(): Wait[] {
    const { fabric, standIns, design } = this;
    const [outer, inner]: Wait[][] = [[], []];
    for (let node = 0; node < fabric.network.topology.nodes; node++) {
      design.channels.forEach((kind, lane) => {
        const channel = node * design.channels.length + lane;
        const reason = fabric.stalled(channel) ? 'it is stalled' : 'its receiver does not take the flit';
        const owned = this.named(channel, lane) === channel;
        const offered = this.isOffered(channel, kind);
        if (owned && (offered || (kind.direction === 'out' && standIns?.holdsFlits(channel))))
          outer.push({ channel, node: offered ? ON_THE_PINS : node, on: [], reason });
        const wanted = standIns?.wanted(node, lane);
        if (wanted === undefined) return;
        const on = wanted < 0 ? [] : [node * design.channels.length + wanted];
        inner.push({
          channel: this.named(channel, lane),
          node,
          on,
          reason: wanted < 0 ? 'the design has no channel for its way' : 'its packet goes on there',
        });
      });
    }
    return [...outer, ...inner];
  }

  private isOffered(channel: number, kind: Channel): boolean {
    const { pins, network } = this.fabric;
    if (kind.direction === 'in') return this.terminals.pending(channel);
    return kind.rules.pending(controlWires(kind, pins, network.nodeOf(channel) * network.layout.words));
  }

  /** A link goes by its sender's number. */
  private named(channel: number, lane: number): number {
    const { channels } = this.design;
    const farNode = this.farNodes[channel];
    return farNode >= 0 && channels[lane].direction === 'in'
      ? farNode * channels.length + this.farLanes[lane]
      : channel;
  }

  /** What the far end of an outgoing channel drives. */
  private answer(channel: number, lane: number): number {
    const { channels, layout } = this.design;
    const farNode = this.farNodes[channel];
    if (farNode < 0) return this.terminals.answer(channel, channels[lane]);
    return channels[this.farLanes[lane]].wires.back.read(this.fabric.pins, farNode * layout.words);
  }

  /** The clock edge of the gate in a channel that goes by this number, and of its host or edge if it has one. */
  private clockChannel(channel: number, lane: number, base: number): boolean {
    const { fabric, gates, terminals } = this;
    const kind = this.design.channels[lane];
    const farNode = this.farNodes[channel];
    const out = kind.direction === 'out';
    const forward = out ? kind.wires.forward.read(fabric.pins, base) : terminals.offer(channel, kind);
    const back = out ? this.answer(channel, lane) : kind.wires.back.read(fabric.pins, base);
    if (farNode >= 0) {
      const changed = gates.clock(channel, kind, forward, back);
      if (changed) fabric.alarms.set(farNode, fabric.tick + 1);
      return changed;
    }
    const changed = out
      ? terminals.clock(channel, kind, gates.forward(channel, kind, forward), back)
      : terminals.clock(channel, kind, forward, gates.back(channel, kind, back));
    return gates.clock(channel, kind, forward, back) || changed;
  }
}
