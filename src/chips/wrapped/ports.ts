import { hex, plural } from '../../base/text.js';
import type { ControlWires } from '../../core/chip.js';
import type { Debt, Forwarding, PortListener, PortMonitor, RouterPort } from '../../core/ports.js';
import type { Topology } from '../../core/topology.js';
import { KNOWN_PORT, type Description } from './description.js';
import type { Fields } from './fields.js';
import { forwarding } from './forwarding.js';
import { holdsOffers, type Channel, type Interface } from './interface.js';
import { facing } from './machine.js';
import { Signal } from './signal.js';

const LONG_REFUSAL = 64;

/** One channel, as the design's own pins have shown it. */
interface Seen {
  wires: ControlWires;
  /** The flit that is on offer and has not been taken. */
  offer: bigint | undefined;
  /** The credits in use, and the flits of the present packet. */
  outstanding: number;
  packet: bigint[];
  toCome: number;
  /** For how many ticks it has been refused. */
  refused: number;
}

const atReset = (): Seen => ({
  wires: { forward: false, back: false },
  offer: undefined,
  outstanding: 0,
  packet: [],
  toCome: 0,
  refused: 0,
});

/** A user's design at its ports. Inputs and outputs are both numbered as its channels are. */
export class WrappedPorts implements PortMonitor {
  readonly inputs: readonly RouterPort[];
  readonly outputs: readonly RouterPort[];
  readonly arbiter?: () => number;
  readonly arbitrationUnjudged?: string;
  forward: Forwarding | undefined;
  private seen: Seen[];
  private readonly resting: Int32Array;
  /** The input bits that belong to no channel, other than reset, until a vector changes one. */
  private settings: readonly number[] | undefined;
  private readonly reset: Signal | undefined;
  /** For each channel: whether it is an input whose offers stay, so that a flit may be passed on before it has been taken. */
  private readonly offersStay: readonly boolean[];
  private readonly holds: readonly boolean[];
  /** A drain has made up a flit, with 0 in fields whose meaning only the design knows. */
  private madeUp = false;
  private ticksSinceReset = 0;
  private ticksInReset = 0;

  constructor(
    private readonly design: Interface,
    private readonly fields: Fields,
    private readonly topology: Topology,
    private readonly node: number,
    private readonly promises: Description,
    private readonly listener: PortListener,
  ) {
    const { channels, layout, description } = design;
    this.inputs = this.outputs = channels.map(({ port }) => ({ port }));
    // A lone design without `routing` need not be a router at all, so it may do anything with raw flits.
    if (topology.nodes > 1 || promises.routing || listener.onlySends)
      this.forward = forwarding(design, fields, topology, node, promises);
    if (promises.arbitration !== 'any') this.arbiter = () => 0;
    if (!promises.arbitration)
      this.arbitrationUnjudged =
        'a packet that the board passed over again and again, since chip.yaml has no `arbitration`';
    this.seen = channels.map(atReset);
    this.resting = design.restingPins(node, topology.coordinates(node));
    this.reset = description.reset && Signal.parse(layout, 'in', description.reset.pin);
    const used = [this.reset, ...channels.flatMap(({ wires }) => Object.values(wires))];
    const taken = new Set(used.flatMap((signal) => signal?.bits ?? []).map(({ at }) => at));
    const { bits } = Signal.parse(layout, 'in', [...layout.named('in').keys()]);
    this.settings = bits.map(({ at }) => at).filter((at) => !taken.has(at));
    this.holds = channels.map((channel) => holdsOffers(promises, channel));
    this.offersStay = channels.map(({ port, direction, protocol }, lane) => {
      const senderHolds =
        listener.emulatedNeighbours ||
        port === 'inject' ||
        channels[design.find(facing(port), 'out')]?.hold !== false;
      return direction === 'in' && (protocol !== 'valid-ready' || (this.holds[lane] && senderHolds));
    });
  }

  observe(pins: Int32Array): void {
    const { design, listener } = this;
    if (this.reset && this.reset.isHigh(pins, 0) !== this.reset.isHigh(this.resting, 0)) {
      const offers = ({ direction, protocol, wires }: Channel): boolean =>
        direction === 'out' && protocol !== 'two-phase' && wires.forward.isHigh(pins, 0);
      if (++this.ticksInReset > (this.promises.reset?.ticks ?? 0) && design.channels.some(offers))
        listener.leaveUnjudged('the flits that the board offered while it was held in reset');
      listener.reset();
      [this.seen, this.ticksSinceReset] = [design.channels.map(atReset), 0];
      return;
    }
    this.ticksInReset = 0;
    const settled = this.ticksSinceReset++ >= (this.promises.reset?.wait ?? 0);
    const error = settled ? design.error?.read(pins, 0) : undefined;
    const { error: pin } = design.description;
    if (error && pin !== undefined) {
      const summary = `the error output ${pin} is ${hex(error)}`;
      if (this.madeUp) listener.violate(summary);
      else listener.alarm(summary, pin);
    }
    if (this.settings?.some((at) => ((pins[at >> 5] ^ this.resting[at >> 5]) >> (at & 31)) & 1)) {
      this.settings = undefined;
      this.forward &&= forwarding(design, this.fields, this.topology, this.node, this.promises, true);
      listener.distrust('the vector drives an input that belongs to no channel');
    }
    for (const direction of ['in', 'out'])
      design.channels.forEach(
        (channel, lane) => channel.direction === direction && this.follow(channel, lane, pins, settled),
      );
  }

  debts(): Debt[] {
    return this.design.channels.flatMap(({ direction, protocol }, lane): Debt | [] => {
      const { offer, outstanding, wires } = this.seen[lane];
      const acknowledged = protocol === 'four-phase' && wires.back;
      if (direction === 'out')
        return acknowledged && wires.forward ? { output: lane, what: 'has not lowered req' } : [];
      if (acknowledged && !wires.forward) return { input: lane, what: 'has not lowered ack' };
      if (offer !== undefined) return { input: lane, what: 'does not take a flit' };
      return outstanding > 0
        ? { input: lane, what: `has not returned ${plural(outstanding, 'credit')}` }
        : [];
    });
  }

  refuses(input: number): boolean {
    const { protocol, credits } = this.design.channels[input];
    const { offer, outstanding } = this.seen[input];
    return protocol === 'credit' ? outstanding >= credits : offer !== undefined;
  }

  readonly drain = (pins: Int32Array): void => {
    this.reset?.write(pins, 0, this.reset.read(this.resting, 0));
    this.design.channels.forEach(({ direction, protocol, credits, wires }, lane) => {
      const {
        offer,
        outstanding,
        packet,
        wires: { forward, back },
      } = this.seen[lane];
      if (direction === 'out')
        return wires.back.write(
          pins,
          0,
          BigInt(protocol === 'credit' ? outstanding > 0 : protocol === 'valid-ready' || forward),
        );
      if (offer !== undefined) return;
      const hasRoom =
        protocol === 'credit' ? outstanding < credits : protocol !== 'four-phase' || !(forward || back);
      const sends = packet.length > 0 && hasRoom;
      wires.forward.write(pins, 0, BigInt(protocol === 'two-phase' ? forward !== sends : sends));
      if (!sends) return;
      wires.data.write(pins, 0, this.fields.closing(packet));
      this.madeUp = this.fields.own.length > 0;
      if (this.madeUp)
        this.listener.distrust('its drain had to make up a flit, with 0 in the fields of your own');
    });
  };

  /** Without `routing`, nothing says what a port of the user's own naming is for. */
  private report(lane: number, flit: bigint, isTail: boolean): void {
    const { listener } = this;
    const { port, direction } = this.design.channels[lane];
    if (!this.forward || this.promises.routing || KNOWN_PORT.test(port))
      return listener[direction === 'in' ? 'enter' : 'leave'](lane, flit, isTail);
    listener.leaveUnjudged(`the flits at the port ${port}, since chip.yaml has no \`routing\``);
    if (!listener.onlySends)
      listener.distrust(`flits crossed the port ${port}, whose use chip.yaml does not state`);
  }

  private follow(
    { port, direction, protocol, rules, wires, credits }: Channel,
    lane: number,
    pins: Int32Array,
    settled: boolean,
  ): void {
    const { listener } = this;
    const seen = this.seen[lane];
    const now = { forward: wires.forward.isHigh(pins, 0), back: wires.back.isHigh(pins, 0) };
    const [crosses, pending] = [rules.crosses(now, seen.wires), rules.pending(now)];
    const data = crosses || pending ? wires.data.read(pins, 0) : undefined;
    const [early, hold] = [this.offersStay[lane], this.holds[lane]];
    const mustStay = protocol === 'valid-ready' ? hold && now.forward : pending && !crosses;
    const [culprit, rule] = rules.breach(now, seen.wires, seen.outstanding, credits) ?? [];
    if (early ? culprit === 'sender' : direction === 'out' && culprit === 'receiver')
      listener.distrust(`${rule} at ${port}`);
    else if (
      rule &&
      settled &&
      (direction === 'out' ? hold || protocol !== 'valid-ready' : culprit === 'receiver')
    )
      listener.violate(rule, port);
    else if (direction === 'out' && mustStay && seen.offer !== undefined && data !== seen.offer)
      listener.violate('a flit changed while it was on offer', port);
    if (protocol === 'credit') seen.outstanding += Number(now.forward) - Number(now.back);

    // With a handshake, the data may have moved on by the time that the acknowledge shows.
    const flit = protocol === 'valid-ready' ? data : (seen.offer ?? data);
    if (early && seen.offer !== undefined && flit !== seen.offer)
      listener.distrust('a flit changed while it was on offer');
    const crossed = crosses && !(early && seen.offer !== undefined) ? flit : undefined;
    const offered = early && pending && (crosses || seen.offer === undefined) ? data : undefined;
    for (const each of [crossed, offered]) {
      if (each === undefined) continue;
      if (direction === 'in' && !settled)
        listener.distrust('a flit was offered within `reset.wait` of a reset');
      if (
        direction === 'in' &&
        this.fields.hasHead &&
        this.fields.get('head', each) !== Number(seen.toCome === 0)
      )
        listener.distrust('it was sent a flit with a wrong head bit');
      seen.toCome = this.fields.toCome(seen.toCome, each);
      if (seen.toCome === 0) seen.packet = [];
      else seen.packet.push(each);
      this.report(lane, each, seen.toCome === 0);
    }
    seen.offer = pending ? data : undefined;
    seen.wires = now;
    seen.refused = pending ? seen.refused + 1 : 0;
    if (direction === 'in' && !early && this.arbiter && seen.refused === LONG_REFUSAL)
      listener.leaveUnjudged(`whether the input ${port} got its turn, since its offers may be withdrawn`);
  }
}
