import { ON_THE_PINS, type FlitBuffer, type Job, type Machine, type Wait } from '../../core/chip.js';
import type { Fabric } from '../../core/network.js';
import { wordsFor } from '../../core/words.js';
import { noMemory } from '../hosts.js';
import { ChannelDecoder } from './channel-decoder.js';
import type { Fields } from './fields.js';
import { Gates } from './gates.js';
import type { Interface } from './interface.js';
import { wireCode, WIRES } from './protocols.js';
import { StandIns } from './stand-in.js';
import { Terminals } from './terminals.js';

/** The port that faces `port` across a link. */
export function facing(port: string): string {
  return port.slice(0, -1) + (port.endsWith('+') ? '-' : '+');
}

/** A network of a user's design: its boards, stand-ins at the other nodes, and hosts and edges. */
export class WrappedMachine implements Machine {
  readonly routers: StandIns;
  readonly write = noMemory;
  readonly read = noMemory;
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
    fields: Fields,
  ) {
    const { network } = fabric;
    const { topology } = network;
    const { channels, layout } = design;
    this.routers = new StandIns(fabric, design, fields);
    this.terminals = new Terminals(fabric, design, fields);
    this.gates = new Gates(fabric);
    this.decoder = new ChannelDecoder(fabric, design, fields);
    this.resting = Array.from({ length: topology.nodes }, (_, node) =>
      design.restingPins(node, topology.coordinates(node)).subarray(0, layout.inputs.words),
    );
    this.farLanes = Int32Array.from(channels, ({ port, direction }) =>
      design.find(facing(port), direction === 'in' ? 'out' : 'in'),
    );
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
    for (let lane = 0, channel = node * channels.length; lane < channels.length; lane++, channel++) {
      const kind = channels[lane];
      const { forward, back, data } = kind.wires;
      const farNode = this.farNodes[channel];
      if (kind.direction === 'out') {
        back.setHigh(pins, base, gates.back(channel, kind, this.answer(channel, lane)));
      } else if (farNode < 0) {
        forward.setHigh(pins, base, gates.forward(channel, kind, terminals.offer(channel, kind)));
        terminals.driveData(channel, kind, base);
      } else {
        const far = channels[this.farLanes[lane]].wires;
        const offered = far.forward.isHigh(pins, farNode * layout.words);
        forward.setHigh(pins, base, gates.forward(this.named(channel, lane), kind, offered));
        far.data.readWords(pins, farNode * layout.words, flit, 0);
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
    let changed = false;
    for (let lane = 0, channel = node * channels.length; lane < channels.length; lane++, channel++) {
      const kind = channels[lane];
      const owned = kind.direction === 'out' || this.farNodes[channel] < 0;
      const step = decoder.decode(channel, kind, base, owned);
      if (step?.active) changed = true;
      if (!owned || (!step && undisturbed && gates.isEmpty(channel) && !terminals.pending(channel))) continue;
      if (this.clockChannel(channel, lane, base)) changed = true;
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
    return this.routers.buffers(node);
  }

  waits(): Wait[] {
    const { fabric, routers, design } = this;
    const [outer, inner]: Wait[][] = [[], []];
    for (let node = 0; node < fabric.network.topology.nodes; node++) {
      const base = node * design.layout.words;
      design.channels.forEach((kind, lane) => {
        const channel = node * design.channels.length + lane;
        const { forward, back } = kind.wires;
        const reason = fabric.stalled(channel) ? 'it is stalled' : 'its receiver does not take the flit';
        const owned = this.named(channel, lane) === channel;
        const offered =
          kind.direction === 'in'
            ? this.terminals.pending(channel)
            : kind.rules.pending({
                forward: forward.isHigh(fabric.pins, base),
                back: back.isHigh(fabric.pins, base),
              });
        if (owned && (offered || (kind.direction === 'out' && routers.holdsFlits(channel))))
          outer.push({ channel, node: offered ? ON_THE_PINS : node, on: [], reason });
        const wanted = routers.wanted(node, lane);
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

  /** A link goes by its sender's number. */
  private named(channel: number, lane: number): number {
    const { channels } = this.design;
    const farNode = this.farNodes[channel];
    return farNode >= 0 && channels[lane].direction === 'in'
      ? farNode * channels.length + this.farLanes[lane]
      : channel;
  }

  /** What the far end of an outgoing channel drives. */
  private answer(channel: number, lane: number): boolean {
    const { channels, layout } = this.design;
    const farNode = this.farNodes[channel];
    if (farNode < 0) return this.terminals.answer(channel, channels[lane]);
    return channels[this.farLanes[lane]].wires.back.isHigh(this.fabric.pins, farNode * layout.words);
  }

  /** The clock edge of the gate in a channel that goes by this number, and of its host or edge if it has one. */
  private clockChannel(channel: number, lane: number, base: number): boolean {
    const { fabric, gates, terminals } = this;
    const kind = this.design.channels[lane];
    const farNode = this.farNodes[channel];
    const out = kind.direction === 'out';
    const forward = out ? kind.wires.forward.isHigh(fabric.pins, base) : terminals.offer(channel, kind);
    const back = out ? this.answer(channel, lane) : kind.wires.back.isHigh(fabric.pins, base);
    if (farNode >= 0) {
      const changed = gates.clock(channel, kind, forward, back);
      if (changed) fabric.alarms.set(farNode, fabric.tick + 1);
      return changed;
    }
    const seen = out
      ? wireCode(gates.forward(channel, kind, forward), back)
      : wireCode(forward, gates.back(channel, kind, back));
    const changed = terminals.clock(channel, kind, WIRES[seen]);
    return gates.clock(channel, kind, forward, back) || changed;
  }
}
