import type { Failure } from '../base/errors.js';
import { hex, plural } from '../base/text.js';
import type { TraceBatch } from '../core/batch.js';
import { ON_THE_PINS, type Wait } from '../core/chip.js';
import type { Emulator } from '../core/emulator.js';
import type { Network } from '../core/network.js';
import { failureOn } from '../trace/channel-failure.js';
import { flitsOf, type Flit } from '../trace/flits.js';
import type { Packet } from '../trace/packets.js';
import type { BoardSlot } from './sync/driver.js';

/** The flits that have entered and left one router in one run. */
class Tally {
  taken = 0;
  /** The sum of their values, which no order changes. */
  takenSum = 0n;
  sent = 0;
  readonly sentByPort = new Map<string, number>();
  firstSent: Flit | undefined;
}

/** Two runs in which nothing moves any more. */
export interface Standstill {
  readonly own: Emulator;
  readonly model: Emulator;
  /** The packets of the board's run that stop half-way across a channel. */
  readonly unfinished: readonly Packet[];
}

/**
 * In a network that ends stuck, a board may hold more or fewer flits than the model, and its buffers are invisible.
 * This finds the differences that buffers of no size explain.
 */
export class FlitBalance {
  private readonly own = new Tally();
  private readonly model = new Tally();
  /** Channels without flow control are left out, since a jam says nothing about them. */
  private readonly inputs = new Set<number>();
  private readonly outputs = new Set<number>();

  constructor(
    private readonly network: Network,
    private readonly slot: BoardSlot,
    channels: Iterable<number>,
  ) {
    for (const channel of channels) {
      const { role, unstoppable } = network.laneOf(channel);
      const here = network.nodeOf(channel) === slot.node;
      if (unstoppable) continue;
      if (here && (role === 'link' || role === 'eject')) this.outputs.add(channel);
      if (role === 'link' ? network.neighbour(channel) === slot.node : here && role !== 'eject')
        this.inputs.add(channel);
    }
  }

  /** Flits that have entered the board's router, less those that have left it. */
  get surplus(): number {
    return this.own.taken - this.own.sent;
  }

  /** Takes a batch of the board's run, or of the all-model run. */
  accept(run: 'own' | 'model', batch: TraceBatch): void {
    const { network, inputs, outputs } = this;
    const tally = this[run];
    for (const flit of flitsOf(network, batch, (channel) => inputs.has(channel) || outputs.has(channel))) {
      if (inputs.has(flit.channel)) {
        tally.taken++;
        tally.takenSum += flit.value;
      }
      if (!outputs.has(flit.channel)) continue;
      const { port } = network.laneOf(flit.channel);
      tally.sent++;
      tally.sentByPort.set(port, (tally.sentByPort.get(port) ?? 0) + 1);
      tally.firstSent ??= flit;
    }
  }

  /** The failure of a board that has taken flits and sent none, where the model has sent some. */
  silence(): Failure | undefined {
    const { network, own, model } = this;
    if (!model.firstSent || own.sent > 0 || own.taken === 0) return undefined;
    const summary = `the board took ${plural(own.taken, 'flit')} and sent none`;
    const details = [`the model's first is ${hex(model.firstSent.value, network.design.flitBits)}`];
    return failureOn(network, model.firstSent, { kind: 'mismatch', summary, details }).failure;
  }

  /** The failure of a board that has sent fewer flits than the model or more, unless buffers may be the reason. */
  unexplained(standstill: Standstill): Failure | undefined {
    const { network, own, model } = this;
    const excess = own.sent - model.sent;
    if (excess === 0) return undefined;
    const reason = excess < 0 ? this.whyNotFewer(standstill) : this.whyNotMore(standstill);
    if (!reason) return undefined;
    const counts = (port: string): number[] => [own, model].map((run) => run.sentByPort.get(port) ?? 0);
    const [port] = [...own.sentByPort.keys(), ...model.sentByPort.keys()].filter(
      (each) => (counts(each)[0] - counts(each)[1]) * excess > 0,
    );
    return {
      kind: 'mismatch',
      summary: `the board sent ${plural(counts(port)[0], 'flit')} here, and the model ${counts(port)[1]}`,
      cycle: network.cycleOf(standstill.own.quietSince),
      node: network.topology.name(this.slot.node),
      port,
      details: [reason],
    };
  }

  /** Whether a sound router could be waiting: for any output, as all may share a buffer, or for the rest of a packet. */
  mayBeWaiting({ own, model, unfinished }: Standstill): boolean {
    const { network, inputs, outputs } = this;
    const isHeld = this.heldIn(own);
    // What holds up a channel that loops back may show only inside the router.
    const mayLoop = ({ channel }: Wait): boolean =>
      outputs.has(channel) &&
      network.laneOf(channel).role === 'link' &&
      [-1, this.slot.node].includes(network.neighbour(channel));
    return (
      [...outputs].some(isHeld) ||
      model.waits().some(mayLoop) ||
      unfinished.some(({ channel }) => inputs.has(channel) && !isHeld(channel))
    );
  }

  private get tookAlike(): boolean {
    const { own, model } = this;
    return own.taken > 0 && own.taken === model.taken && own.takenSum === model.takenSum;
  }

  private whyNotFewer(standstill: Standstill): string | undefined {
    if (this.mayBeWaiting(standstill)) return undefined;
    if (this.tookAlike) return "both took the same flits, and nothing holds the board's outputs up";
    const refuses = [...this.inputs].some(this.heldIn(standstill.own));
    return refuses ? 'it leaves flits waiting at an input, though nothing holds its outputs up' : undefined;
  }

  private whyNotMore({ model }: Standstill): string | undefined {
    const buffers = model.inspect(this.slot.node) ?? [];
    const empty = buffers.length > 0 && buffers.every(({ flits }) => flits.length === 0);
    if (!empty || !this.tookAlike || [...this.outputs].some(this.heldIn(model, false))) return undefined;
    return 'both took the same flits, and the model has none left';
  }

  /** Tells whether a channel's receiver refuses flits, or keeps some that cannot go on. */
  private heldIn(emulator: Emulator, withBoard = true): (channel: number) => boolean {
    const { network, slot } = this;
    // A modelled receiver that waits for no other channel lacks a tail, and so holds nothing up.
    const waits = emulator.waits().filter(({ node, on }) => node === ON_THE_PINS || on.length > 0);
    const waiting = new Set(waits.map(({ channel }) => channel));
    return (channel) => {
      const node = network.nodeOf(channel);
      const pins = emulator.pins(node).slice();
      // The emulator's own outputs for a board's node are its twin's guess.
      if (withBoard && node === slot.node) pins.set(slot.stream.latest, network.layout.inputs.words);
      return waiting.has(channel) || network.design.handshake(channel % network.lanes.length, pins).blocked;
    };
  }
}
