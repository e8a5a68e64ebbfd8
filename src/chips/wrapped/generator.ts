/** Turns a traffic source's packets into flits, on the VCs of each input that has a host. */
import type { PacketSource } from '../../core/chip.js';
import type { Fabric } from '../../core/network.js';
import { below, mix } from '../../core/random.js';
import type { Channel } from './channel.js';
import type { Content, Packets } from './packets.js';

/** The draws of a packet that choose its VC and seed its payload. No word of a payload has such an index. */
const [VC_DRAW, SEED_DRAW] = [-8, -9];

/** Which host of a traffic source feeds an input, and where in the network its router stands. */
export interface Hosts {
  /** Or −1 if none does. */
  readonly hostAt: (node: number, port: string) => number;
  readonly placeOf: (node: number) => number;
}

const vcOf = (source: PacketSource, host: number, vcs: number): number =>
  vcs === 1 ? 0 : below(source.word(host, VC_DRAW), vcs);

/** The packet that a source has next for a host, as it enters by a channel with so many VCs. */
export function nextPacket(source: PacketSource, host: number, at: number, vcs: number): Content {
  const seed = source.word(host, SEED_DRAW);
  const word = (index: number): number => (vcs === 1 ? source.word(host, index) : mix(seed, index));
  return {
    at,
    to: source.destination(host),
    vc: vcOf(source, host, vcs),
    length: source.length(host),
    seed,
    word,
  };
}

/**
 * With several VCs, a host starts its next packet as soon as that one's VC is free, so that packets interleave. The
 * source has then moved on, and so the payload follows from a seed that the lane keeps.
 */
export class Generator {
  /** For each lane of each node: its packet, and how many flits of that are still to be made. */
  private readonly destinations: Float64Array;
  private readonly lengths: Int32Array;
  private readonly seeds: Int32Array;
  private readonly left: Int32Array;
  /** For each lane of each node, the host that feeds it, or −1. */
  private readonly hosts: Int32Array;
  /** The packet of which a flit is being made. It is reused, so that a tick allocates nothing. */
  private readonly packet = {
    at: 0,
    to: 0,
    vc: 0,
    length: 0,
    host: -1,
    seed: 0,
    word: (index: number): number => this.word(index),
  };

  constructor(
    private readonly fabric: Fabric,
    private readonly source: PacketSource,
    private readonly packets: Packets,
    private readonly places: Hosts,
  ) {
    const { network, state } = fabric;
    const count = network.topology.nodes * network.lanes.length;
    this.destinations = state.float64(count);
    [this.lengths, this.seeds, this.left] = [state.int32(count), state.int32(count), state.int32(count)];
    this.hosts = new Int32Array(count).map((_, channel) =>
      places.hostAt(network.nodeOf(channel), network.laneOf(channel).port),
    );
  }

  has(channel: number): boolean {
    return this.left[channel] > 0;
  }

  /** Starts the host's next packet if it is due and its VC is among the `free` ones, and notes when it was `created`. Gives that VC, or −1. */
  start(first: number, { vcs }: Channel, free: number, created: Float64Array): number {
    const { fabric, source } = this;
    const host = this.hosts[first];
    // A router alone never sleeps, and its hosts are no nodes.
    if (host < 0 || !(fabric.network.design.alone ? source.created(host) <= fabric.tick : fabric.due(host)))
      return -1;
    const vc = vcOf(source, host, vcs);
    if (((free >> vc) & 1) === 0) return -1;
    const channel = first + vc;
    created[channel] = source.created(host);
    this.destinations[channel] = source.destination(host);
    this.left[channel] = this.lengths[channel] = source.length(host);
    this.seeds[channel] = source.word(host, SEED_DRAW);
    if (vcs > 1) source.advance(host);
    return vc;
  }

  /** Makes `flit` the next of the packet that a lane `has`. */
  make(flit: Int32Array, channel: number, { vcs }: Channel, vc: number): void {
    const { packet, left } = this;
    packet.at = this.places.placeOf(this.fabric.network.nodeOf(channel));
    packet.to = this.destinations[channel];
    packet.vc = vc;
    packet.length = this.lengths[channel];
    packet.host = vcs === 1 ? this.hosts[channel] : -1;
    packet.seed = this.seeds[channel];
    this.packets.build(flit, packet.length - left[channel]--, packet);
    if (vcs === 1 && left[channel] === 0) this.source.advance(packet.host);
  }

  private word(index: number): number {
    const { host, seed } = this.packet;
    return host < 0 ? mix(seed, index) : this.source.word(host, index);
  }
}
