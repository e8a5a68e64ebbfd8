import { BIRTH_ROW, flitRow, type TraceBatch } from '../core/batch.js';
import type { Destination, PacketTraits } from '../core/chip.js';
import type { Failure } from '../core/errors.js';
import type { Network } from '../core/network.js';
import { mix } from '../core/random.js';
import { hex, plural } from '../core/text.js';
import { sameWords, valuesOf } from '../core/words.js';

/** A packet as it crossed one channel. */
export interface Packet {
  readonly channel: number;
  /** Its flits, as words, and the tick of each. */
  readonly flits: number[];
  readonly ticks: number[];
  /** When its host created it, or else the tick of its first flit. */
  readonly created: number;
  /** What was injected, if exactly one packet under way has this payload. */
  origin?: Sent;
}

/** A packet that has entered the network. */
export interface Sent {
  readonly source: number;
  /** Where it entered: `inject`, or a port at the edge of a mesh. */
  readonly port: string;
  /** Its number among the packets of its source. */
  readonly number: number;
  readonly created: number;
  readonly length: number;
  readonly payload: readonly number[];
  readonly destinations: readonly Destination[];
  /** The destinations that still lack it. */
  readonly awaited: Destination[];
}

export interface Delivery {
  readonly node: number;
  readonly tick: number;
  /** As words. */
  readonly payload: readonly number[];
  /** Absent if no packet under way had this payload. */
  readonly sent?: Sent;
  /** It was intact, and was its packet's last awaited destination. */
  readonly completes: boolean;
  /** It was not awaited here, or not like this. */
  readonly stray: boolean;
  /** It is a stray of a kind that would otherwise be no delivery. */
  readonly unlisted?: boolean;
}

export interface TrackerOptions {
  /** The link and edge channels to assemble packets on, besides every `inject` and `eject`. */
  readonly watch?: (channel: number) => boolean;
  readonly onPacket?: (packet: Packet) => void;
}

const PLAIN: PacketTraits = {};

function payloadKey(payload: readonly number[]): number {
  let hash = 0;
  for (let i = 0; i < payload.length; i++) hash = mix(hash, payload[i]);
  // Small integers make the fastest map keys.
  return hash >> 2;
}

/**
 * Assembles flits into packets, and keeps the account of packets sent and delivered. It knows only what crossed
 * the pins, so it judges a board as it judges a model. Memory follows the packets under way.
 */
export class PacketTracker {
  private readonly open = new Map<number, Packet>();
  private readonly underWay = new Map<number, Sent[]>();
  /** For each host, the ticks in which it started packets that have not crossed yet, and their creation ticks. */
  private readonly births = new Map<number, { tick: number; created: number }[]>();
  /** When the requests were created that have no answer yet, by their number and source. */
  private readonly asked = new Map<number, number>();
  private readonly numbers: Float64Array;
  private readonly isEnd: Uint8Array;

  constructor(
    private readonly network: Network,
    private readonly options: TrackerOptions = {},
  ) {
    this.numbers = new Float64Array(network.topology.nodes);
    this.isEnd = network.perChannel(({ role }) => Number(role === 'inject' || role === 'eject'));
  }

  accept(batch: TraceBatch): Delivery[] {
    const { births, flits, start } = batch;
    const { network, isEnd, open } = this;
    const { watch } = this.options;
    const format = network.design.packets;
    for (let at = 0; at < births.length; at += BIRTH_ROW) {
      const tick = start + births[at];
      const queue = this.births.get(births[at + 1]) ?? [];
      queue.push({ tick, created: tick - births[at + 2] });
      this.births.set(births[at + 1], queue);
    }
    const deliveries: Delivery[] = [];
    const width = flitRow(network.design.flitBits);
    for (let at = 0; at < flits.length; at += width) {
      const channel = flits[at + 1];
      if (!isEnd[channel] && !watch?.(channel)) continue;
      let packet = open.get(channel);
      if (!packet) open.set(channel, (packet = this.begin(channel, start + flits[at])));
      for (let word = 2; word < width; word++) packet.flits.push(flits[at + word]);
      packet.ticks.push(start + flits[at]);
      if (!format.complete(packet.flits, network.laneOf(channel))) continue;
      open.delete(channel);
      this.close(packet, deliveries);
    }
    return deliveries;
  }

  /** The packets whose tails have not crossed yet. */
  unfinished(): Packet[] {
    return [...this.open.values()];
  }

  /** The words of the unfinished packet on a channel. */
  flitsSoFar(channel: number): readonly number[] {
    return this.open.get(channel)?.flits ?? [];
  }

  get outstanding(): boolean {
    return this.underWay.size > 0 || this.open.size > 0;
  }

  /** The failure for packets that are not all delivered, if there are any. */
  lost(tick: number): Failure | undefined {
    const { network } = this;
    const { topology } = network;
    const cycle = network.cycleOf(tick);
    const lost = [...this.underWay.values()].flat().sort((a, b) => a.created - b.created);
    const cut = this.unfinished().at(0);
    if (lost.length === 0) {
      if (!cut) return undefined;
      const { node, port } = network.channelName(cut.channel);
      return {
        kind: 'lost',
        summary: `a packet stops after ${plural(cut.ticks.length, 'flit')}`,
        cycle,
        node,
        port,
        details: [],
      };
    }
    const details = lost.slice(0, 5).map(({ source, awaited, created, payload }) => {
      const route = `${topology.name(source)} to ${topology.name(awaited[0].node)}`;
      return `${route}, created in cycle ${network.cycleOf(created)}: ${describePayload(network, payload)}`;
    });
    const node = topology.name(lost[0].awaited[0].node);
    return { kind: 'lost', summary: `${plural(lost.length, 'packet')} never arrived`, cycle, node, details };
  }

  /** Births pair with first flits, since a host's packets may end in another order than they began. */
  private begin(channel: number, tick: number): Packet {
    const { network } = this;
    const injected = network.laneOf(channel).role === 'inject';
    const created = injected ? this.takeBirth(network.nodeOf(channel), tick) : tick;
    return { channel, flits: [], ticks: [], created };
  }

  private close(packet: Packet, deliveries: Delivery[]): void {
    const { network, underWay } = this;
    const format = network.design.packets;
    const lane = network.laneOf(packet.channel);
    const node = network.nodeOf(packet.channel);
    const payload = format.payload(packet.flits, lane);
    const tick = packet.ticks[packet.ticks.length - 1];
    const traits = format.traits?.(packet.flits, lane) ?? PLAIN;
    if (traits.untracked) {
      this.options.onPacket?.(packet);
      if (lane.role === 'eject' && !traits.unlisted)
        deliveries.push({ node, tick, payload, completes: false, stray: false });
      return;
    }
    const key = payloadKey(payload);
    let alike = underWay.get(key);
    if (lane.role === 'inject' || lane.role === 'edge') {
      const destinations = format.destinations(packet.flits, node, lane);
      const number = this.numbers[node]++;
      if (!alike) underWay.set(key, (alike = []));
      alike.push({
        source: node,
        port: lane.port,
        number,
        created: this.creation(packet, traits, destinations),
        length: packet.ticks.length,
        payload,
        destinations,
        awaited: destinations.slice(),
      });
    }
    const candidates = alike?.filter((sent) => sameWords(sent.payload, payload)) ?? [];
    if (candidates.length === 1) packet.origin = candidates[0];
    this.options.onPacket?.(packet);
    if (lane.role !== 'eject') return;

    const { unlisted } = traits;
    const tag = format.tag(packet.flits);
    for (const sent of candidates) {
      const index = sent.awaited.findIndex(
        (destination) => destination.node === node && destination.tag === tag,
      );
      if (index < 0) continue;
      sent.awaited.splice(index, 1);
      const completes = sent.awaited.length === 0;
      if (completes) alike?.splice(alike.indexOf(sent), 1);
      if (alike?.length === 0) underWay.delete(key);
      if (!unlisted) deliveries.push({ node, tick, payload, sent, completes, stray: false });
      return;
    }
    deliveries.push({
      node,
      tick,
      payload,
      sent: candidates.at(-1),
      completes: false,
      stray: true,
      unlisted,
    });
  }

  /** The tick that an entering packet's latency counts from, which for an answer is that of its request. */
  private creation(packet: Packet, { asks, answers }: PacketTraits, to: readonly Destination[]): number {
    const { asked, network } = this;
    const { nodes } = network.topology;
    if (asks !== undefined) asked.set(asks * nodes + network.nodeOf(packet.channel), packet.created);
    if (answers === undefined) return packet.created;
    const request = answers * nodes + to[0].node;
    const created = asked.get(request) ?? packet.created;
    asked.delete(request);
    return created;
  }

  /** A packet that no host announced, such as raw flits, counts as created with its first flit. */
  private takeBirth(node: number, firstTick: number): number {
    const queue = this.births.get(node);
    return (
      (queue && queue.length > 0 && queue[0].tick <= firstTick ? queue.shift()?.created : undefined) ??
      firstTick
    );
  }
}

export function describePayload(network: Network, payload: readonly number[]): string {
  const values = valuesOf(payload, network.design.packets.wordBits).map((value) => hex(value));
  return `[${values.slice(0, 8).join(', ')}${values.length > 8 ? `, … ${values.length} in all` : ''}]`;
}

export function strayFailure(network: Network, { node, tick, payload, sent }: Delivery): Failure {
  const { topology } = network;
  const summary = sent
    ? `a packet from ${topology.name(sent.source)} arrived where or as it was not addressed`
    : 'a packet arrived that was not sent, or was already delivered';
  const details = [describePayload(network, payload)];
  return {
    kind: 'stray',
    summary,
    cycle: network.cycleOf(tick),
    node: topology.name(node),
    port: 'eject',
    details,
  };
}
