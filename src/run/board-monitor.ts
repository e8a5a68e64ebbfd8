import { plural } from '../base/text.js';
import type { TraceBatch } from '../core/batch.js';
import type { Network } from '../core/network.js';
import type { Pin } from '../core/pins.js';
import { splitWords, wordsFor } from '../core/words.js';
import { flitsOf } from '../trace/flits.js';
import type { PacketTracker } from '../trace/packets.js';
import type { MismatchContext } from '../trace/pin-mismatch.js';
import type { BoardSlot } from './sync/driver.js';

/** What one board has done in a run. */
export interface BoardReport {
  readonly node: readonly number[];
  /** The router's name, if it sits between grid points. */
  readonly router?: string;
  readonly port: string;
  /** Cycles that it has confirmed. */
  readonly cycles: number;
  /** Flits that entered or left its router. */
  readonly flits: number;
  /** Output bits compared with the model or with a vector's expectation, summed over all ticks. */
  readonly checkedPins: number;
  /** Output bits that were not compared, since they depend on state that reset does not set; if there were any. */
  readonly unknownBits?: number;
  readonly roundTrips: number;
  readonly rollbacks: number;
  readonly retries: number;
  readonly bytesSent: number;
  readonly bytesReceived: number;
  /** Received bytes that belonged to no good frame. */
  readonly bytesDropped: number;
  /** The shortest so far, in milliseconds. */
  readonly roundTripTime: number;
}

/** The name of the router that a board replaces. */
export const routerName = ({ router, node }: BoardReport): string => router ?? node.join();

type LinkCounts = Pick<
  BoardReport,
  'roundTrips' | 'retries' | 'bytesSent' | 'bytesReceived' | 'bytesDropped'
>;

/** Watches a board's channels. It keeps the board's counts, and enough of its flits to point out a stuck bit. */
export class BoardMonitor {
  /** Output bits that a vector's expectations have checked. */
  expectedPins = 0;
  private flits = 0;
  private ticks = 0;
  /** By port: its flits so far, and the bits that were ever 1 and ever 0 in them. */
  private readonly history = new Map<string, { flits: number; ones: bigint; zeros: bigint }>();
  private readonly channels = new Set<number>();
  private readonly before: LinkCounts;

  constructor(
    private readonly network: Network,
    readonly slot: BoardSlot,
    private readonly comparesPins: boolean,
  ) {
    for (let channel = 0; channel < network.topology.nodes * network.lanes.length; channel++) {
      if (network.touches(channel, slot.node)) this.channels.add(channel);
    }
    const counts = this.linkCounts();
    // Noise before the greeting is counted with the first run.
    this.before = counts.roundTrips === 0 ? { ...counts, bytesDropped: 0 } : counts;
  }

  accept(batch: TraceBatch): void {
    const { network } = this;
    this.ticks = batch.end;
    for (const { channel, value } of flitsOf(network, batch, (candidate) => this.channels.has(candidate))) {
      this.flits++;
      const lane = network.laneOf(channel);
      if (network.nodeOf(channel) !== this.slot.node || lane.role === 'edge') continue;
      const port = network.topology.pinPort(lane.port);
      const { flits = 0, ones = 0n, zeros = 0n } = this.history.get(port) ?? {};
      this.history.set(port, { flits: flits + 1, ones: ones | value, zeros: zeros | ~value });
    }
  }

  /** Whether a flit or an expectation has reached the board. */
  get exercised(): boolean {
    return this.flits + this.expectedPins > 0;
  }

  report(unknownBits = 0): BoardReport {
    const { network, slot, before } = this;
    const now = this.linkCounts();
    const outputBits = [...network.layout.named('out').values()].reduce((bits, pin) => bits + pin.width, 0);
    return {
      node: network.design.alone
        ? network.topology.address(slot.node)
        : network.topology.coordinates(slot.node),
      ...(slot.node >= network.topology.hosts && { router: network.topology.name(slot.node) }),
      port: slot.stream.board.port,
      cycles: network.cycleOf(this.ticks),
      flits: this.flits,
      checkedPins: (this.comparesPins ? this.ticks * outputBits - unknownBits : 0) + this.expectedPins,
      ...(unknownBits > 0 && { unknownBits }),
      roundTrips: now.roundTrips - before.roundTrips,
      roundTripTime: slot.stream.board.connection.roundTripTime,
      rollbacks: slot.rollbacks,
      retries: now.retries - before.retries,
      bytesSent: now.bytesSent - before.bytesSent,
      bytesReceived: now.bytesReceived - before.bytesReceived,
      bytesDropped: now.bytesDropped - before.bytesDropped,
    };
  }

  /** For a mismatch in the tick after those accepted. `tracker` must assemble this node's channels. */
  context(tracker: PacketTracker): MismatchContext {
    const { network } = this;
    const { flitBits, packets } = network.design;
    return {
      meaning: (pin, value) => {
        const channel = this.channelOf(pin);
        if (channel === undefined || value === 0n) return '';
        const words = splitWords(value, wordsFor(flitBits));
        return packets.describe([...tracker.flitsSoFar(channel), ...words], network.laneOf(channel));
      },
      history: (pin, bits, found) => {
        const history = pin.data && bits.length === 1 ? this.history.get(pin.port ?? '') : undefined;
        const level = (found >> BigInt(bits[0])) & 1n;
        if (!history || ((level ? history.zeros : history.ones) >> BigInt(bits[0])) & 1n) return '';
        const span = history.flits === 1 ? 'the flit before' : `all ${plural(history.flits, 'earlier flit')}`;
        return `bit ${bits[0]} was ${level} in ${span} on this port too; it may be stuck`;
      },
    };
  }

  /** The channel whose flits a data pin carries, unless it serves several. */
  private channelOf(pin: Pin): number | undefined {
    if (pin.port === undefined || pin.width !== this.network.design.flitBits) return undefined;
    const { network, slot } = this;
    const port = network.ports(slot.node).find((name) => network.topology.pinPort(name) === pin.port);
    const channels = port === undefined ? [] : network.channels(slot.node, port);
    const pins = this.network.layout.pins.filter(
      (other) => other.data && other.port === pin.port && other.direction === 'out',
    );
    return channels.length === pins.length ? channels[pins.indexOf(pin)] : undefined;
  }

  private linkCounts(): LinkCounts {
    const { roundTrips, retries, line } = this.slot.stream.board.connection;
    const { bytesSent, bytesReceived, bytesDropped } = line;
    return { roundTrips, retries, bytesSent, bytesReceived, bytesDropped };
  }
}
