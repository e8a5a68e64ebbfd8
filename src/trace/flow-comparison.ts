import type { Failure } from '../base/errors.js';
import { bitsOf, describeBits, hex, plural } from '../base/text.js';
import type { CompareLevel, PacketTraits } from '../core/chip.js';
import type { Network } from '../core/network.js';
import { directionName } from '../core/topology.js';
import { valuesOf, wordsFor } from '../core/words.js';
import { failureOn, type TimedFailure } from './channel-failure.js';
import { describePayload, PacketTracker, type Packet, type Sent } from './packets.js';

/** What the two runs are called in a report: the reference, then the one under test. */
export type SideNames = readonly [string, string];

/** Of the unmatched packets, only the earliest can be the first difference. */
const EXAMINED = 64;

/**
 * Compares two runs whose timing may differ. Every packet on a channel must have its equal on that channel in the
 * other run, and at the `flit` level the packets of one source-destination flow must keep their order. Flows may
 * interleave freely.
 *
 * Headers need not name their source, so a packet's flow is known by its payload. Order is therefore not judged
 * for packets with the same payload that are under way at once; their content and number still are.
 */
export class FlowComparison {
  /** Feed each run's batches to its tracker, then `match`. Memory follows how far one run is ahead. */
  readonly reference: PacketTracker;
  readonly subject: PacketTracker;
  /** By channel group and content: how many more of a packet the subject's hosts have sent than the reference's. */
  private readonly sent = new Map<string, { surplus: number; packet: Packet }>();
  private readonly fed: { side: 0 | 1; packet: Packet }[] = [];
  /** By channel group and content: the packets that one run has had and the other not yet. */
  private readonly unmatched = new Map<string, { side: 0 | 1; packets: Packet[] }>();
  /** By channel group and flow: the latest matched pair. */
  private readonly latest = new Map<string, readonly [Packet, Packet]>();
  private readonly reordered = new Map<number, TimedFailure>();
  /** By channel group, for each run: the bits that its merged packets have had set, with the tick of the first. */
  private readonly signals = new Map<number, [Map<number, number>, Map<number, number>]>();
  /** For each lane, how far it is from the first of its pool. */
  private readonly poolOffsets: readonly number[];
  /** The topology knows where a link leads only if it starts at a grid point, by a port with one of these names. */
  private readonly directions: readonly string[];

  constructor(
    private readonly network: Network,
    private readonly level: Exclude<CompareLevel, 'cycle'>,
    private readonly names: SideNames,
    /**
     * Only what the routers must do is judged. A header may record its way, so a packet that adapts need only arrive with
     * the same payload, tag and length. The order in which a host sends is the host's affair.
     */
    private readonly judgesRouters = false,
  ) {
    const tracker = (side: 0 | 1): PacketTracker =>
      new PacketTracker(network, {
        watch: () => true,
        onPacket: (packet) => this.fed.push({ side, packet }),
      });
    const { lanes } = network;
    this.poolOffsets = lanes.map(({ pooled, vc, vcClass }, i) =>
      pooled ? vc - lanes.slice(i - vc).findIndex((other) => other.vcClass === vcClass) : 0,
    );
    this.directions = Array.from({ length: 2 * network.topology.size.length }, (_, i) => directionName(i));
    this.reference = tracker(0);
    this.subject = tracker(1);
  }

  /**
   * Pairs the packets that have been fed, in the order in which they ended, so that how the ticks were batched
   * cannot change a report.
   */
  match(): void {
    const timed = this.fed.splice(0).map(({ side, packet }) => {
      return { side, packet, end: packet.ticks[packet.ticks.length - 1] };
    });
    timed.sort((a, b) => a.end - b.end || a.side - b.side);
    for (const { side, packet } of timed) this.add(side, packet);
  }

  /** The earliest difference between two runs that have ended. What a subject that `jammed` has yet to send is none. */
  difference(jammed = false): Failure | undefined {
    this.match();
    return this.earliest(this.leftovers(jammed), jammed);
  }

  /**
   * As `difference`, but only among the packets that the hosts sent alike. A host's answer may depend on the order in
   * which requests reach it, and the routers then carry other packets. Hosts that merely sent less excuse nothing.
   * What the hosts sent is noted only with `judgesRouters`.
   */
  differenceInTransit(jammed: boolean): Failure | undefined {
    this.match();
    const unlike = [...this.sent.values()];
    if (!unlike.some(({ surplus }) => surplus > 0)) return this.difference(jammed);
    const payloads = new Set(unlike.map(({ packet }) => this.payload(packet).join()));
    const sentAlike = (packet: Packet): boolean =>
      !this.isWhole(packet) || !payloads.has(this.payload(packet).join());
    const [expected, found] = this.leftovers(jammed);
    return this.earliest([expected.filter(sentAlike), found.filter(sentAlike)], jammed);
  }

  private earliest([expected, found]: [Packet[], Packet[]], jammed: boolean): Failure | undefined {
    const beside = (packet: Packet, others: readonly Packet[]): Packet[] =>
      others.filter(({ channel }) => this.group(channel) === this.group(packet.channel));
    const findings = [
      ...(this.level === 'flit' ? this.reordered.values() : []),
      ...this.unlikeSignals(jammed),
    ];
    for (const packet of found.slice(0, EXAMINED)) {
      const rivals = beside(packet, expected);
      findings.push(
        rivals.length > 0 ? this.altered(nearest(packet, rivals), packet) : this.oneSided(packet, 1),
      );
    }
    // A packet that the subject has in the place of another has been reported above.
    for (const packet of jammed ? [] : expected.slice(0, EXAMINED))
      if (beside(packet, found).length === 0) findings.push(this.oneSided(packet, 0));
    return findings.sort((a, b) => a.tick - b.tick).at(0)?.failure;
  }

  private judges(channel: number): boolean {
    const { role } = this.network.laneOf(channel);
    if (role === 'eject' || this.leadsOffEdge(channel)) return true;
    return this.level === 'flit' && !(role === 'link' && this.network.design.adaptive);
  }

  /** Such a link is a way out of the network, so no later channel shows what became of its packets. */
  private leadsOffEdge(channel: number): boolean {
    const { network, directions } = this;
    const { role, port } = network.laneOf(channel);
    if (role !== 'link' || network.nodeOf(channel) >= network.topology.points) return false;
    return directions.includes(port) && network.neighbour(channel) < 0;
  }

  private adapts(packet: Packet): boolean {
    return this.network.design.adaptive === true || this.traitsOf(packet).adaptive === true;
  }

  /** Whether timing has chosen where a packet leaves the mesh, and so how much of its header is left. */
  private choseEdge(packet: Packet): boolean {
    return this.leadsOffEdge(packet.channel) && this.adapts(packet);
  }

  private judgesPacket(packet: Packet): boolean {
    const { channel } = packet;
    if (!this.judges(channel) || this.traitsOf(packet).merged) return false;
    return this.network.laneOf(channel).role !== 'link' || this.leadsOffEdge(channel) || !this.adapts(packet);
  }

  private traitsOf({ flits, channel }: Packet): PacketTraits {
    return this.network.design.packets.traits?.(flits, this.network.laneOf(channel)) ?? {};
  }

  /** The channel that stands for all between which timing chooses. */
  private group(channel: number): number {
    const { design, lanes } = this.network;
    // The links of a router alone are ways out too.
    if (design.alone && design.adaptive && this.network.laneOf(channel).role === 'eject')
      return lanes.findIndex(({ role }) => role === 'eject');
    return channel - this.poolOffsets[channel % this.poolOffsets.length];
  }

  private key(packet: Packet): string {
    const { network } = this;
    const { channel, flits } = packet;
    if (this.choseEdge(packet) && this.isWhole(packet)) return `edge ${this.payload(packet).join()}`;
    if (
      this.judgesRouters &&
      network.laneOf(channel).role === 'eject' &&
      this.adapts(packet) &&
      this.isWhole(packet)
    )
      return `${this.group(channel)} ${flits.length} ${network.design.packets.tag(flits)} ${this.payload(packet).join()}`;
    return `${this.group(channel)} ${flits.join()}`;
  }

  private isWhole({ flits, channel }: Packet): boolean {
    return this.network.design.packets.complete(flits, this.network.laneOf(channel));
  }

  private payload({ flits, channel }: Packet): number[] {
    return this.network.design.packets.payload(flits, this.network.laneOf(channel));
  }

  private noteSent(side: 0 | 1, packet: Packet): void {
    const key = this.key(packet);
    const surplus = (this.sent.get(key)?.surplus ?? 0) + (side === 1 ? 1 : -1);
    if (surplus === 0) this.sent.delete(key);
    else this.sent.set(key, { surplus, packet });
  }

  private add(side: 0 | 1, packet: Packet): void {
    if (this.traitsOf(packet).merged) this.noteSignals(side, packet);
    else if (this.judgesRouters && this.network.isFromHost(this.network.laneOf(packet.channel)))
      this.noteSent(side, packet);
    if (!this.judgesPacket(packet)) return;
    const key = this.key(packet);
    const waiting = this.unmatched.get(key) ?? { side, packets: [] };
    const other = waiting.side === side ? undefined : waiting.packets.shift();
    if (!other) waiting.packets.push(packet);
    else this.checkOrder(side === 0 ? [packet, other] : [other, packet]);
    if (waiting.packets.length > 0) this.unmatched.set(key, waiting);
    else this.unmatched.delete(key);
  }

  private checkOrder(pair: readonly [Packet, Packet]): void {
    const [{ origin }, found] = pair;
    const group = this.group(found.channel);
    if (this.network.design.unordered || this.traitsOf(found).unordered || this.choseEdge(found)) return;
    if (!origin || origin.source !== found.origin?.source || origin.port !== found.origin.port) return;
    const [flow, key] = this.flowOf(origin, group);
    const before = this.latest.get(key);
    this.latest.set(key, pair);
    if (!before || this.reordered.has(group)) return;
    const swapped = (place: (packet: Packet) => number): boolean =>
      (place(pair[0]) - place(before[0])) * (place(pair[1]) - place(before[1])) < 0;
    if (!swapped(({ ticks }) => ticks[0])) return;
    // A host's answers fall among its other packets as timing has it. Equal packets from other sources may also have
    // shifted which copy was matched with which. Either way, the two did not enter in one order in both runs.
    const atHost = this.network.laneOf(group).role === 'inject';
    if (atHost ? this.judgesRouters : swapped((packet) => packet.origin?.number ?? NaN)) return;
    const [first, second] = [before[1], found].sort((a, b) => a.ticks[0] - b.ticks[0]);
    const details = [`${this.payloadOf(first)} overtook ${this.payloadOf(second)}`];
    this.reordered.set(
      group,
      this.finding(first, first.ticks[0], `packets from ${flow} changed order`, details),
    );
  }

  /** A flow's name, and its key in `latest`. */
  private flowOf({ source, port, destinations }: Sent, group: number): [string, string] {
    const { topology } = this.network;
    const flow = `${topology.name(source)} to ${destinations.map(({ node }) => topology.name(node)).join(' and ')}`;
    return [flow, `${group} ${port} ${flow}`];
  }

  private noteSignals(side: 0 | 1, { channel, flits, ticks }: Packet): void {
    if (!this.judges(channel)) return;
    const group = this.group(channel);
    const both = this.signals.get(group) ?? [new Map<number, number>(), new Map<number, number>()];
    this.signals.set(group, both);
    for (const bit of valuesOf(flits, this.network.design.flitBits).flatMap((flit) => bitsOf(flit)))
      if (!both[side].has(bit)) both[side].set(bit, ticks[0]);
  }

  /** However packets were merged, a bit that one run has set in any of them, the other has too. */
  private unlikeSignals(jammed: boolean): TimedFailure[] {
    return [...this.signals].flatMap(([channel, both]) =>
      both.flatMap((own, side) =>
        [...own]
          .filter(([bit]) => !both[1 - side].has(bit) && !(jammed && side === 0))
          .map(([bit, tick]) => {
            const summary = `only ${this.names[side]} ever sets bit ${bit} in the flits that routers merge`;
            return this.finding({ channel }, tick, summary, [], [bit]);
          }),
      ),
    );
  }

  /** Each run's packets without an equal in the other, earliest first. Unfinished ones count unless the subject `jammed`. */
  private leftovers(jammed: boolean): [Packet[], Packet[]] {
    const unfinished = [this.reference, this.subject].map((run) =>
      run.unfinished().filter((packet) => !jammed && this.judgesPacket(packet)),
    );
    const sides = unfinished.map((packets, side) => {
      const others = unfinished[1 - side].map((packet) => this.key(packet));
      const alone = packets.filter((packet) => {
        const index = others.indexOf(this.key(packet));
        if (index >= 0) others.splice(index, 1);
        return index < 0;
      });
      const whole = [...this.unmatched.values()].flatMap((entry) =>
        entry.side === side ? entry.packets : [],
      );
      return [...alone, ...whole].sort((a, b) => a.ticks[0] - b.ticks[0]);
    });
    return [sides[0], sides[1]];
  }

  private oneSided(packet: Packet, side: 0 | 1): TimedFailure {
    const { flitBits } = this.network.design;
    const flits = valuesOf(packet.flits, flitBits)
      .slice(0, 8)
      .map((flit) => hex(flit, flitBits));
    const summary = side === 0 ? 'a packet is missing' : 'there are extra flits';
    const details = [
      `only ${this.names[side]} has ${plural(packet.ticks.length, 'flit')}: ${flits.join(' ')}${packet.ticks.length > 8 ? ' …' : ''}`,
    ];
    return this.finding(packet, packet.ticks[0], summary, details);
  }

  private altered(expected: Packet, found: Packet): TimedFailure {
    const { flitBits, packets } = this.network.design;
    const [wanted, got] = [expected, found].map((packet) => valuesOf(packet.flits, flitBits));
    let index = 0;
    while (index < wanted.length && wanted[index] === got[index]) index++;
    const lane = this.network.laneOf(found.channel);
    const width = Math.max(...this.names.map((name) => name.length));
    const details = [expected, found].map((packet, side) => {
      const flit = (side === 0 ? wanted : got).at(index);
      const meaning = (): string =>
        packets.describe(packet.flits.slice(0, (index + 1) * wordsFor(flitBits)), lane);
      return `${this.names[side].padEnd(width)}  ${flit === undefined ? 'nothing' : `${hex(flit, flitBits)}  ${meaning()}`}`;
    });
    const tick = found.ticks.at(index) ?? found.ticks[found.ticks.length - 1] + 1;
    const place = `flit ${index + 1} of a packet`;
    if (index === got.length || got[index] === wanted[index + 1])
      return this.finding(found, tick, `${place} is missing`, details);
    if (index === wanted.length || wanted[index] === got[index + 1])
      return this.finding(found, tick, `${place} is extra`, details);
    const bits = bitsOf(wanted[index] ^ got[index]);
    return this.finding(found, tick, `${place}: ${describeBits(bits)}`, details, bits);
  }

  private payloadOf(packet: Packet): string {
    return describePayload(this.network, this.payload(packet));
  }

  private finding(
    { channel }: Pick<Packet, 'channel'>,
    tick: number,
    summary: string,
    details: string[],
    bits?: number[],
  ): TimedFailure {
    return failureOn(this.network, { channel, tick }, { kind: 'mismatch', summary, bits, details });
  }
}

/** The rival that `packet` most likely was: the one with the most words in the same places, else the earliest. */
function nearest(packet: Packet, rivals: readonly Packet[]): Packet {
  const likeness = (rival: Packet): number =>
    rival.flits.filter((word, i) => word === packet.flits[i]).length;
  return rivals.reduce((best, rival) => (likeness(rival) > likeness(best) ? rival : best));
}
