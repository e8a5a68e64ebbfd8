import {
  ON_THE_PINS,
  type ControlWires,
  type FlitBuffer,
  type Job,
  type Machine,
  type Wait,
} from '../../core/chip.js';
import type { Fabric } from '../../core/network.js';
import { noMemory } from '../hosts.js';
import { ChannelDecoder } from './channel-decoder.js';
import type { Fields } from './fields.js';
import { Gates } from './gates.js';
import type { Channel, Interface } from './interface.js';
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
  /** For each channel of each node, the same channel at the router on its far end, or −1. */
  private readonly peers: Int32Array;
  private readonly resting: Int32Array[];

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
    this.peers = new Int32Array(topology.nodes * channels.length).map((_, channel) => {
      const { port, direction } = channels[channel % channels.length];
      const [node, lane] = [
        network.neighbour(channel),
        design.find(facing(port), direction === 'in' ? 'out' : 'in'),
      ];
      return node < 0 || lane < 0 ? -1 : node * channels.length + lane;
    });
  }

  wire(node: number): void {
    const { pins } = this.fabric;
    const base = node * this.design.layout.words;
    pins.set(this.resting[node], base);
    this.each(node, (channel, kind) => {
      const { data, ...driven } = this.driven(channel, kind);
      const seen = this.gates.pass(this.named(channel, kind), kind, driven);
      if (kind.direction === 'out') kind.wires.back.write(pins, base, BigInt(seen.back));
      else {
        kind.wires.forward.write(pins, base, BigInt(seen.forward));
        kind.wires.data.write(pins, base, data);
      }
      return false;
    });
  }

  listeners(node: number): number[] {
    const lanes = this.design.channels.length;
    const peers = [...this.peers.subarray(node * lanes, (node + 1) * lanes)].filter((peer) => peer >= 0);
    return [...new Set(peers.map((peer) => Math.floor(peer / lanes)))];
  }

  /** The gates move here, since they read neighbours' outputs, which must not have moved yet. */
  decode(node: number): boolean {
    const { fabric, gates, terminals } = this;
    return this.each(node, (channel, kind, lane) => {
      const owned = this.named(channel, kind) === channel;
      const decoded = this.decoder.decode(node, lane, owned);
      if (!owned) return decoded;
      const driven = this.driven(channel, kind);
      const seen = gates.pass(channel, kind, driven);
      const far =
        kind.direction === 'in'
          ? { forward: driven.forward, back: seen.back }
          : { forward: seen.forward, back: driven.back };
      const terminalChanged = this.peers[channel] < 0 && terminals.clock(channel, kind, far);
      const gateChanged = gates.clock(channel, kind, driven);
      if (gateChanged && this.peers[channel] >= 0)
        fabric.alarms.set(fabric.network.nodeOf(this.peers[channel]), fabric.tick + 1);
      return decoded || terminalChanged || gateChanged;
    });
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
      this.each(node, (channel, kind, lane) => {
        const reason = fabric.stalled(channel) ? 'it is stalled' : 'its receiver does not take the flit';
        const owned = this.named(channel, kind) === channel;
        const offered =
          kind.direction === 'in'
            ? this.terminals.pending(channel)
            : kind.rules.pending(this.pinsOf(channel, kind));
        if (owned && (offered || (kind.direction === 'out' && routers.holdsFlits(channel))))
          outer.push({ channel, node: offered ? ON_THE_PINS : node, on: [], reason });
        const wanted = routers.wanted(node, lane);
        if (wanted === undefined) return false;
        const on = wanted < 0 ? [] : [node * design.channels.length + wanted];
        inner.push({
          channel: this.named(channel, kind),
          node,
          on,
          reason: wanted < 0 ? 'the design has no channel for its way' : 'its packet goes on there',
        });
        return false;
      });
    }
    return [...outer, ...inner];
  }

  /** Calls `visit` for every channel of a node, and says whether any returned true. */
  private each(node: number, visit: (channel: number, kind: Channel, lane: number) => boolean): boolean {
    const { channels } = this.design;
    return channels.reduce(
      (any, kind, lane) => visit(node * channels.length + lane, kind, lane) || any,
      false,
    );
  }

  /** A link goes by its sender's number. */
  private named(channel: number, { direction }: Channel): number {
    return direction === 'in' && this.peers[channel] >= 0 ? this.peers[channel] : channel;
  }

  private pinsOf(channel: number, { wires }: Channel): ControlWires {
    const { pins, network } = this.fabric;
    const base = network.nodeOf(channel) * this.design.layout.words;
    return { forward: wires.forward.isHigh(pins, base), back: wires.back.isHigh(pins, base) };
  }

  /** A channel's wires as its two ends drive them. */
  private driven(channel: number, kind: Channel): ControlWires & { data: bigint } {
    const { pins, network } = this.fabric;
    const { channels, layout } = this.design;
    const own = this.pinsOf(channel, kind);
    const peer = this.peers[channel];
    const far = peer < 0 ? undefined : channels[peer % channels.length];
    if (kind.direction === 'out') {
      return {
        forward: own.forward,
        back: far ? this.pinsOf(peer, far).back : this.terminals.answer(channel, kind),
        data: 0n,
      };
    }
    if (!far) return { ...this.terminals.offer(channel, kind), back: own.back };
    return {
      forward: this.pinsOf(peer, far).forward,
      back: own.back,
      data: far.wires.data.read(pins, network.nodeOf(peer) * layout.words),
    };
  }
}
