import type { Failure } from '../base/errors.js';
import { hex, plural } from '../base/text.js';
import { BIRTH_ROW, flitRow, type TraceBatch } from '../core/batch.js';
import type { Destination, Lane, PacketTraits } from '../core/chip.js';
import type { Network } from '../core/network.js';
import { lowestBit } from '../core/node-set.js';
import { sameWords, valuesOf } from '../core/words.js';
import { failureOn, type TimedFailure } from './channel-failure.js';
import { Offers } from './offers.js';
import { PayloadTable } from './payload-table.js';

/** A packet as it crossed one channel. */
export interface Packet {
  readonly channel: number;
  /** Its flits, as words, and the tick of each. */
  readonly flits: number[];
  readonly ticks: number[];
  /** When its host created it, or else the tick of its first flit. */
  readonly created: number;
  /** For `onPacket`: what was injected, if exactly one packet under way has this payload. */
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

/** A packet that reached a host. `tick` is that of its last flit. */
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

/** A packet is asked whether it can be one that was sent each time that it has grown by so many flits. */
const LONG_PACKET = 4096;

const PLAIN: PacketTraits = {};

const enters = ({ role }: Lane): boolean => role === 'inject' || role === 'edge';

/** Unlike `splice`, it makes no array. */
function removeAt(list: unknown[], index: number): void {
  for (let i = index + 1; i < list.length; i++) list[i - 1] = list[i];
  list.pop();
}

const placeIn = ({ awaited }: Sent, node: number, tag: number): number =>
  awaited.findIndex((destination) => destination.node === node && destination.tag === tag);

/**
 * Assembles flits into packets, and keeps the account of packets sent and delivered. It knows only what crossed
 * the pins, so it judges a board as it judges a model. Memory follows the packets under way.
 */
export class PacketTracker {
  /** The first packet to grow far longer than any that entered the network, and when. It may never end. */
  runaway: TimedFailure | undefined;
  private longestSent = 0;
  /** By channel, and how many there are. */
  private readonly open: (Packet | undefined)[];
  private opened = 0;
  private readonly underWay = new PayloadTable<Sent>();
  /** For each host, the ticks in which it started packets that have not crossed yet, and their creation ticks. */
  private readonly births: ({ tick: number; created: number }[] | undefined)[];
  /** When the requests were created that have no answer yet, by their number and source. */
  private readonly asked = new Map<number, number>();
  private readonly numbers: Float64Array;
  /** For each channel, whether its packets are assembled. */
  private readonly followed: Uint8Array;
  private readonly offers: Offers | undefined;
  /** The channels whose present packet is in the account already, though its last flit has yet to cross. */
  private readonly enteredEarly = new Set<number>();

  constructor(
    private readonly network: Network,
    private readonly options: TrackerOptions = {},
  ) {
    this.numbers = new Float64Array(network.topology.nodes);
    this.births = new Array<undefined>(network.topology.nodes);
    this.open = new Array<undefined>(network.topology.nodes * network.lanes.length);
    const ends = network.perChannel((lane) => Number(network.isFromHost(lane) || lane.role === 'eject'));
    const { watch } = options;
    this.followed = watch ? ends.map((isEnd, channel) => isEnd || Number(watch(channel))) : ends;
    this.offers = Offers.of(network);
  }

  accept(batch: TraceBatch): Delivery[] {
    const { flits, start } = batch;
    const width = flitRow(this.network.design.flitBits);
    const deliveries: Delivery[] = [];
    this.noteBirths(batch);
    for (let first = 0; first < flits.length; first += 32 * width) {
      for (let rows = this.followedRows(flits, first, width); rows !== 0; rows &= rows - 1) {
        const at = first + lowestBit(rows) * width;
        const whole = this.assemble(flits, at, width, start);
        if (whole) this.close(whole, deliveries, batch, at);
      }
    }
    this.offers?.finish(batch);
    return deliveries;
  }

  /** The packets whose tails have not crossed yet, oldest first. */
  unfinished(): Packet[] {
    if (this.opened === 0) return [];
    return this.open.filter((packet) => packet !== undefined).sort((a, b) => a.ticks[0] - b.ticks[0]);
  }

  /** The words of the unfinished packet on a channel. */
  flitsSoFar(channel: number): readonly number[] {
    return this.open[channel]?.flits ?? [];
  }

  get outstanding(): boolean {
    return this.underWay.size > 0 || this.opened > 0;
  }

  /** The failure for packets that are not all delivered, if there are any. */
  lost(tick: number): Failure | undefined {
    const { network } = this;
    const { topology } = network;
    const cycle = network.cycleOf(tick);
    const lost = this.underWay.values().sort((a, b) => a.created - b.created);
    const cut = this.unfinished().at(0);
    if (lost.length === 0) {
      if (!cut) return undefined;
      const summary = `a packet stops after ${plural(cut.ticks.length, 'flit')}`;
      return failureOn(network, { channel: cut.channel, tick }, { kind: 'lost', summary, details: [] })
        .failure;
    }
    const details = lost.slice(0, 5).map(({ source, awaited, created, payload }) => {
      const route = `${topology.name(source)} to ${topology.name(awaited[0].node)}`;
      return `${route}, created in cycle ${network.cycleOf(created)}: ${describePayload(network, payload)}`;
    });
    const node = topology.name(lost[0].awaited[0].node);
    return { kind: 'lost', summary: `${plural(lost.length, 'packet')} never arrived`, cycle, node, details };
  }

  private noteBirths({ births, start }: TraceBatch): void {
    for (let at = 0; at < births.length; at += BIRTH_ROW) {
      const tick = start + births[at];
      (this.births[births[at + 1]] ??= []).push({ tick, created: tick - births[at + 2] });
    }
  }

  /** Which of the 32 rows from `first` are on followed channels. A branch on each could not be predicted. */
  private followedRows(flits: Int32Array, first: number, width: number): number {
    const { followed } = this;
    const end = Math.min(flits.length, first + 32 * width);
    let rows = 0;
    for (let at = first + 1, row = 0; at < end; at += width, row++) rows |= followed[flits[at]] << row;
    return rows;
  }

  private assemble(flits: Int32Array, at: number, width: number, start: number): Packet | undefined {
    const { network, open } = this;
    const channel = flits[at + 1];
    const packet = (open[channel] ??= this.begin(channel, start + flits[at]));
    for (let word = 2; word < width; word++) packet.flits.push(flits[at + word]);
    if (packet.ticks.push(start + flits[at]) % LONG_PACKET === 0) this.checkLength(packet);
    if (!network.design.packets.complete(packet.flits, network.laneOf(channel))) return undefined;
    open[channel] = undefined;
    this.opened--;
    return packet;
  }

  private checkLength({ channel, ticks }: Packet): void {
    const { network } = this;
    const entering = this.unfinished().filter((packet) => enters(network.laneOf(packet.channel)));
    const longest = entering.reduce((most, packet) => Math.max(most, packet.ticks.length), this.longestSent);
    // Twice the length leaves room for whatever routers add to a packet.
    if (this.runaway || ticks.length <= 2 * longest) return;
    const tick = ticks[ticks.length - 1];
    const summary = `a packet has no end after ${ticks.length} flits, and the longest sent has ${longest}`;
    const details = [`it began in cycle ${network.cycleOf(ticks[0])}`];
    this.runaway = failureOn(network, { channel, tick }, { kind: 'stray', summary, details });
  }

  /** Births pair with first flits, since a host's packets may end in another order than they began. */
  private begin(channel: number, tick: number): Packet {
    const { network } = this;
    const injected = network.isFromHost(network.laneOf(channel));
    const created = injected ? this.takeBirth(network.nodeOf(channel), tick) : tick;
    this.opened++;
    return { channel, flits: [], ticks: [], created, origin: undefined };
  }

  /** `row` is where the packet's last flit stands in the batch. */
  private close(packet: Packet, deliveries: Delivery[], batch: TraceBatch, row: number): void {
    const { network, underWay, offers } = this;
    const { onPacket } = this.options;
    const format = network.design.packets;
    const lane = network.laneOf(packet.channel);
    const node = network.nodeOf(packet.channel);
    const payload = format.payload(packet.flits, lane);
    const tick = packet.ticks[packet.ticks.length - 1];
    const traits = format.traits?.(packet.flits, lane) ?? PLAIN;
    if (enters(lane)) this.longestSent = Math.max(this.longestSent, packet.ticks.length);
    if (traits.untracked) {
      onPacket?.(packet);
      if (lane.role === 'eject' && !traits.unlisted)
        deliveries.push({ node, tick, payload, completes: false, stray: false });
      return;
    }
    const counted = offers !== undefined && this.enteredEarly.delete(packet.channel);
    if (enters(lane) && !counted) this.enter(packet, payload, traits);
    if (onPacket) {
      const candidates = underWay.alike(payload);
      if (candidates.length === 1 && !counted) packet.origin = candidates[0];
      onPacket(packet);
    }
    if (lane.role !== 'eject') return;

    const { unlisted } = traits;
    const tag = format.tag(packet.flits);
    let sent = this.claim(payload, node, tag);
    if (!sent && offers) {
      for (const [channel, flit] of offers.at(batch, row)) this.enterEarly(channel, flit, tick, payload);
      sent = this.claim(payload, node, tag);
    }
    if (!sent) {
      const like = underWay.alike(payload).at(-1);
      deliveries.push({ node, tick, payload, sent: like, completes: false, stray: true, unlisted });
    } else if (!unlisted)
      deliveries.push({ node, tick, payload, sent, completes: sent.awaited.length === 0, stray: false });
  }

  /** Strikes an arrival off the oldest packet that awaits it, and that packet off the account once it awaits none. */
  private claim(payload: readonly number[], node: number, tag: number): Sent | undefined {
    const sent = this.underWay.find(payload, (each) => placeIn(each, node, tag) >= 0);
    if (!sent) return undefined;
    removeAt(sent.awaited, placeIn(sent, node, tag));
    if (sent.awaited.length === 0) this.underWay.remove(sent);
    return sent;
  }

  /** Adds a packet to the account. */
  private enter(packet: Packet, payload: readonly number[], traits: PacketTraits): void {
    const { network, underWay } = this;
    const lane = network.laneOf(packet.channel);
    const node = network.nodeOf(packet.channel);
    const destinations = network.design.packets.destinations(packet.flits, node, lane);
    const sent = {
      source: node,
      port: lane.port,
      number: this.numbers[node]++,
      created: this.creation(packet, traits, destinations),
      length: packet.ticks.length,
      payload,
      destinations,
      awaited: destinations.slice(),
    };
    underWay.add(sent);
  }

  /** If the flit on offer completes a packet with this payload, that enters the account now and not when it crosses. */
  private enterEarly(
    channel: number,
    flit: readonly number[],
    tick: number,
    payload: readonly number[],
  ): void {
    const { network, enteredEarly } = this;
    const format = network.design.packets;
    const [lane, open] = [network.laneOf(channel), this.open[channel]];
    const flits = [...(open?.flits ?? []), ...flit];
    if (enteredEarly.has(channel) || !format.complete(flits, lane)) return;
    if (!sameWords(format.payload(flits, lane), payload)) return;
    const created = open?.created ?? this.birthBy(network.nodeOf(channel), tick) ?? tick;
    this.enter({ channel, flits, ticks: [...(open?.ticks ?? []), tick], created }, payload, PLAIN);
    enteredEarly.add(channel);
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
    const created = this.birthBy(node, firstTick);
    if (created !== undefined) this.births[node]?.shift();
    return created ?? firstTick;
  }

  /** When the host's next packet was created, if the host has started on it by `tick`. */
  private birthBy(node: number, tick: number): number | undefined {
    const queue = this.births[node];
    return queue && queue.length > 0 && queue[0].tick <= tick ? queue[0].created : undefined;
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
