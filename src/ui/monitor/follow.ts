import { InputError } from '../../base/errors.js';
import { sameWords } from '../../core/words.js';
import { describePayload, PacketTracker, type Packet } from '../../trace/packets.js';
import { fit, type Line } from '../terminal/line.js';
import type { History } from './history.js';

/** A packet's route is searched for this many ticks before and after its head crossed the chosen channel. */
const SPAN = 1024;

/** One packet, hop by hop. Its payload identifies it on other channels, since headers change on the way. */
export class Follower {
  /** The packet on each channel of its route, in order. */
  hops: Packet[] = [];
  private readonly chosen: Packet;
  private searchedTo = 0;

  /** Follows the latest whole packet that has started on one of `channels` by `tick`. */
  constructor(
    private history: History,
    channels: readonly number[],
    tick: number,
  ) {
    const chosen = this.packetsAround(tick).findLast(
      (packet) => channels.includes(packet.channel) && packet.ticks[0] <= tick,
    );
    if (!chosen)
      throw new InputError('no whole packet has crossed this link lately; pick another, or step on');
    this.chosen = chosen;
    this.update(history);
  }

  /** Looks again if the run has gone on, and the packet may have too. */
  update(history: History): void {
    const { chosen } = this;
    if (
      history.end <= this.searchedTo ||
      this.searchedTo > chosen.ticks[0] + SPAN ||
      history.start > chosen.ticks[0]
    )
      return;
    this.history = history;
    this.searchedTo = history.end;
    const payload = this.payload(chosen);
    const same = ({ origin }: Packet): boolean =>
      !origin ||
      !chosen.origin ||
      (origin.source === chosen.origin.source && origin.created === chosen.origin.created);
    const alike = this.packetsAround(chosen.ticks[0]).filter(
      (packet) => same(packet) && sameWords(this.payload(packet), payload),
    );
    this.hops = alike.sort((a, b) => a.ticks[0] - b.ticks[0]);
  }

  lines(tick: number): Line[] {
    const { network } = this.history;
    const { origin } = this.chosen;
    const { topology } = network;
    const route = origin
      ? `${topology.name(origin.source)} to ${origin.destinations.map(({ node }) => topology.name(node)).join(' and ')}, created in cycle ${network.cycleOf(origin.created)}`
      : 'its source is unknown, or its payload is not unique';
    const rows = this.hops.map(({ channel, ticks }, i): Line => {
      const [head, tail] = [ticks[0], ticks[ticks.length - 1]];
      const hop = i > 0 ? `+${network.cycleOf(head - this.hops[i - 1].ticks[0])}` : '';
      const here = head <= tick && tick <= tail;
      const text = `${fit(network.channelLabel(channel), 17)}${fit(String(network.cycleOf(head)), 9)}${fit(String(network.cycleOf(tail)), 9)}${hop}`;
      return [[`${here ? '►' : ' '}${text}`, here ? 'mark' : undefined]];
    });
    return [
      [route],
      [[describePayload(network, this.payload(this.chosen)), 'dim']],
      [[` ${fit('channel', 17)}head     tail     hop`, 'dim']],
      ...rows,
    ];
  }

  private payload({ flits, channel }: Packet): number[] {
    const { network } = this.history;
    return network.design.packets.payload(flits, network.laneOf(channel));
  }

  private packetsAround(tick: number): Packet[] {
    const packets: Packet[] = [];
    const tracker = new PacketTracker(this.history.network, {
      watch: () => true,
      onPacket: (packet) => packets.push(packet),
    });
    for (const batch of this.history.between(tick - SPAN, tick + SPAN)) tracker.accept(batch);
    return packets;
  }
}
