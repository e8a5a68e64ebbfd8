import { hex, plural } from '../../base/text.js';
import type { Debt, Forwarding, PortListener, PortMonitor, RouterPort } from '../../core/ports.js';
import { State, type Checkpoint } from '../../core/state.js';
import { joinWords, wordsFor } from '../../core/words.js';
import type { Addresses } from './addresses.js';
import { controlWires, facing, isLink, type Channel } from './channel.js';
import { KNOWN_PORT, type Description } from './description.js';
import { Drainer } from './drainer.js';
import type { Fields } from './fields.js';
import { forwarding, statesRouting } from './forwarding.js';
import { Handshakes, type Step } from './handshakes.js';
import { holdsOffers, type Interface } from './interface.js';
import { Signal } from './signal.js';

const LONG_REFUSAL = 64;

/** A user's design at its ports. Inputs and outputs are both numbered as its channels are. */
export class WrappedPorts implements PortMonitor {
  readonly inputs: readonly RouterPort[];
  readonly outputs: readonly RouterPort[];
  readonly arbiter?: () => number;
  readonly arbitrationUnjudged?: string;
  forward: Forwarding | undefined;
  private readonly fields: Fields;
  private readonly isRouted: boolean;
  /** The channels that have VCs, or an index of them. */
  private readonly multiplexed: readonly Channel[];
  /** What a reset clears, and what it then holds. */
  private readonly state = new State();
  private readonly atReset: Checkpoint;
  private readonly handshakes: Handshakes;
  private readonly drainer: Drainer;
  /** For each channel: the flits that its present packet has had and has still to come, and the first of them. */
  private readonly had: Int32Array;
  private readonly toCome: Int32Array;
  private readonly firstFlits: (bigint | undefined)[];
  /** For each channel, in how many ticks an offer has been refused since a flit last crossed. */
  private readonly refused: Float64Array;
  /** For each input, the last `ticksSinceReset` with ready high, once it has been so unasked. Infinite once an offer has waited. */
  private readonly readyAt: Float64Array;
  /** For each output of a design that deflects, the last `ticksSinceReset` in which its receiver had no room. */
  private readonly closedAt: Float64Array;
  /** The lanes with the inputs first, since a flit must enter before it leaves. */
  private readonly order: readonly number[];
  /** Room for the value of the error output. */
  private readonly error: Int32Array;
  private readonly resting: Int32Array;
  /** A mask of the input bits that belong to no channel, other than reset. It is cleared when a vector changes one. */
  private readonly settings: Int32Array;
  private readonly reset: Signal | undefined;
  /** For each channel: whether it is an input whose offers stay, so that a flit may be passed on before it has been taken. */
  private readonly offersStay: readonly boolean[];
  /** A drain has made up a flit that the design may rightly object to. */
  private madeUp = false;
  /** A flit has entered with a bit that no field names. */
  private hasOwnBits = false;
  private hasHadFlits = false;
  private ticksSinceReset = 0;

  constructor(
    private readonly design: Interface,
    private readonly addresses: Addresses,
    private readonly node: number,
    private readonly promises: Description,
    private readonly listener: PortListener,
  ) {
    const { channels, layout, description } = design;
    const { topology } = addresses;
    this.fields = addresses.fields;
    this.isRouted = statesRouting(promises, addresses);
    this.inputs = this.outputs = channels.map(({ port, vc, vcs }) => (vcs > 1 ? { port, vc } : { port }));
    this.multiplexed = channels.filter(
      ({ vc, vcs, wires }) => vc === 0 && (vcs > 1 || wires.forward.index || wires.back.index),
    );
    // A lone design without `routing` need not be a router at all, so it may do anything with raw flits.
    if (topology.nodes > 1 || this.isRouted || listener.onlySends)
      this.forward = forwarding(design, addresses, node, promises);
    if (!listener.onlySends && promises.channels?.some(({ guess }) => guess))
      listener.distrust("chip.yaml's channels are still marked as guesses");
    if (promises.arbitration !== 'any') this.arbiter = () => 0;
    if (!promises.arbitration)
      this.arbitrationUnjudged =
        'a packet that the board passed over again and again, since chip.yaml has no `arbitration`';
    const { state } = this;
    this.handshakes = new Handshakes(design, [promises], state);
    [this.had, this.toCome] = [state.int32(channels.length), state.int32(channels.length)];
    this.refused = state.float64(channels.length);
    this.closedAt = state.float64(channels.length).fill(-Infinity);
    this.readyAt = state.float64(channels.length).fill(NaN);
    this.atReset = state.save();
    this.firstFlits = channels.map(() => undefined);
    this.order = ['in', 'out'].flatMap((side) =>
      channels.flatMap(({ direction }, lane) => (direction === side ? lane : [])),
    );
    this.error = new Int32Array(wordsFor(design.error?.bits.length ?? 0));
    this.resting = design.restingPins(node, topology.coordinates(node));
    this.reset = description.reset && Signal.parse(layout, 'in', description.reset.pin);
    const used = [
      this.reset,
      ...channels.flatMap(({ wires: { data, forward, back } }) => [
        data,
        forward.wires,
        forward.index,
        back.wires,
        back.index,
      ]),
    ];
    const taken = new Set(used.flatMap((signal) => signal?.bits ?? []).map(({ at }) => at));
    const { bits } = Signal.parse(layout, 'in', [...layout.named('in').keys()]);
    this.settings = new Int32Array(layout.inputs.words);
    for (const { at } of bits) if (!taken.has(at)) this.settings[at >> 5] |= 1 << at;
    this.offersStay = channels.map((channel) => {
      const { port, direction, protocol } = channel;
      const senderHolds =
        listener.emulatedNeighbours ||
        port === 'inject' ||
        channels[design.find(facing(port), 'out')]?.hold !== false;
      return (
        direction === 'in' && (protocol !== 'valid-ready' || (holdsOffers(promises, channel) && senderHolds))
      );
    });
    const { handshakes, had, firstFlits, refused, offersStay } = this;
    const seen = {
      handshakes,
      had,
      firstFlits,
      refused,
      offersStay,
      hasStandIns: listener.emulatedNeighbours,
    };
    this.drainer = new Drainer(channels, this.fields, seen);
  }

  observe(pins: Int32Array): void {
    const { design, listener, order, settings } = this;
    if (this.reset && this.reset.isHigh(pins, 0) !== this.reset.isHigh(this.resting, 0))
      return this.observeReset(pins);
    const settled = this.ticksSinceReset++ >= (this.promises.reset?.wait ?? 0);
    // Another design in this one's place may have no such output.
    if (settled && design.error && this.promises.error !== undefined) this.checkError(design.error, pins);
    for (let word = 0; word < settings.length; word++) {
      if (((pins[word] ^ this.resting[word]) & settings[word]) === 0) continue;
      settings.fill(0);
      this.forward &&= forwarding(design, this.addresses, this.node, this.promises, true);
      listener.distrust('the vector drives an input that belongs to no channel');
    }
    for (let i = 0; settled && i < this.multiplexed.length; i++) this.checkVcs(this.multiplexed[i], pins);
    if (this.promises.deflection) this.noteClosedOutputs(pins);
    for (let i = 0; i < order.length; i++) {
      this.noteReady(order[i]);
      const step = this.handshakes.follow(order[i], design.channels[order[i]], pins, 0);
      if (step) this.judge(order[i], step, settled);
    }
  }

  debts(): Debt[] {
    return this.design.channels.flatMap(({ direction, protocol, rules }, lane): Debt | [] => {
      const [wires, outstanding] = [this.handshakes.wires(lane), this.handshakes.creditsInUse(lane)];
      const acknowledged = protocol === 'four-phase' && wires.back;
      if (direction === 'out')
        return acknowledged && wires.forward ? { output: lane, what: 'has not lowered req' } : [];
      if (acknowledged && !wires.forward) return { input: lane, what: 'has not lowered ack' };
      if (rules.pending(wires)) return { input: lane, what: 'does not take a flit' };
      return outstanding > 0
        ? { input: lane, what: `has not returned ${plural(outstanding, 'credit')}` }
        : [];
    });
  }

  shutInputs(): number[] {
    return this.design.channels.flatMap(({ port }, lane) => {
      const isShut =
        !this.handshakes.wires(lane).back && this.ticksSinceReset - this.readyAt[lane] >= LONG_REFUSAL;
      return isShut && isLink(port) && !this.listener.emulatedNeighbours ? lane : [];
    });
  }

  refuses(input: number): boolean {
    const { handshakes } = this;
    const { protocol, credits, rules } = this.design.channels[input];
    const wires = handshakes.wires(input);
    if (protocol === 'credit') return handshakes.creditsInUse(input) >= credits;
    return rules.pending(wires) || (protocol === 'four-phase' && wires.back && !wires.forward);
  }

  /** A design may make no offer while ready is low, so that alone counts. */
  blocks(output: number): boolean {
    const { protocol } = this.design.channels[output];
    return protocol === 'valid-ready' ? !this.handshakes.wires(output).back : this.refuses(output);
  }

  openFor(output: number): number {
    return this.ticksSinceReset - this.closedAt[output];
  }

  readonly drain = (pins: Int32Array): void => {
    this.reset?.setHigh(pins, 0, this.reset.isHigh(this.resting, 0));
    if (this.drainer.hasRepeated) this.excuseRepeat();
    this.drainer.drive(pins);
    const { stuckPort } = this.drainer;
    if (stuckPort !== undefined)
      this.listener.distrust(`an offer had to stay at ${stuckPort}, so a packet on another VC could not end`);
    if (this.drainer.mayHaveOverrun) this.excuseDrain('make up a flit for an input that cannot refuse one');
    if (this.drainer.madeUp && this.hasOpaqueBits)
      this.excuseDrain('make up a flit, with 0 in the fields of your own');
  };

  /** Whether flits have bits whose meaning only the design knows, such as parity or a sequence number. */
  private get hasOpaqueBits(): boolean {
    return this.fields.own.length > 0 || this.hasOwnBits || this.addresses.module.build !== undefined;
  }

  private excuseDrain(act: string): void {
    this.madeUp = true;
    this.listener.distrust(`its drain had to ${act}`);
  }

  /** The offer alone excuses only an error output, so that an input which stays shut still fails. */
  private excuseRepeat(): void {
    if (this.hasOpaqueBits)
      this.excuseDrain('repeat a header, with the same values in the fields of your own');
  }

  private noteReady(lane: number): void {
    const { readyAt } = this;
    const { direction, protocol } = this.design.channels[lane];
    if (direction === 'out' || protocol !== 'valid-ready' || readyAt[lane] === Infinity) return;
    const { forward, back } = this.handshakes.wires(lane);
    if (forward && !back) readyAt[lane] = Infinity;
    else if (back && (!forward || readyAt[lane] >= 0)) readyAt[lane] = this.ticksSinceReset;
  }

  private noteClosedOutputs(pins: Int32Array): void {
    this.design.channels.forEach((channel, lane) => {
      if (
        channel.protocol === 'valid-ready'
          ? !controlWires(channel, pins, 0).back
          : channel.protocol !== 'valid' && this.refuses(lane)
      )
        this.closedAt[lane] = this.ticksSinceReset;
    });
  }

  /** Each VC is followed by itself, so these two faults would be seen on none. */
  private checkVcs({ port, direction, protocol, wires: { forward, back } }: Channel, pins: Int32Array): void {
    const report = (isOwn: boolean, summary: string): void =>
      isOwn ? this.listener.violate(summary, port) : this.listener.distrust(`${summary} at ${port}`);
    const [flitVc, creditVc] = [forward.strayVc(pins, 0), back.strayVc(pins, 0)];
    if (flitVc !== undefined) report(direction === 'out', `a flit is on vc ${flitVc}, which does not exist`);
    if (creditVc !== undefined)
      report(direction === 'in', `a credit is for vc ${creditVc}, which does not exist`);
    const crossing = forward.read(pins, 0) & (protocol === 'credit' ? -1 : back.read(pins, 0));
    if (crossing & (crossing - 1)) report(direction === 'out', 'one flit crossed on two VCs at once');
  }

  private observeReset(pins: Int32Array): void {
    const offersAt = (side: Channel['direction']): boolean =>
      this.design.channels.some(
        (channel) =>
          channel.direction === side &&
          channel.protocol !== 'two-phase' &&
          controlWires(channel, pins, 0).forward,
      );
    this.hasHadFlits ||= offersAt('in');
    const takes = (channel: Channel): boolean => {
      const { forward, back } = controlWires(channel, pins, 0);
      return (
        channel.direction === 'in' &&
        channel.protocol !== 'two-phase' &&
        forward &&
        (channel.protocol === 'credit' || back)
      );
    };
    if (this.design.channels.some(takes))
      this.listener.leaveUnjudged('the flits that the board took while it was held in reset');
    if (offersAt('out')) {
      this.listener.leaveUnjudged('the flits that the board offered while it was held in reset');
      // Its neighbours take them, and may so be left with part of a packet.
      if (this.hasHadFlits) this.listener.distrust('it was reset while a flit was leaving');
    }
    this.listener.reset();
    this.state.restore(this.atReset);
    this.ticksSinceReset = 0;
  }

  private checkError(output: Signal, pins: Int32Array): void {
    const { error, listener } = this;
    const { error: pin = '' } = this.design.description;
    output.readWords(pins, 0, error, 0);
    if (!error.some(Boolean)) return;
    const summary = `the error output ${pin} is ${hex(output.read(pins, 0))}`;
    if (this.drainer.hasOfferedRepeat) this.excuseRepeat();
    if (this.madeUp) listener.violate(summary);
    else listener.alarm(summary, pin);
  }

  private judge(lane: number, step: Readonly<Step>, settled: boolean): void {
    const { listener, refused } = this;
    const { port, direction, vcs } = this.design.channels[lane];
    const { crosses, pending, wasPending, altered, broken, brokenByFarEnd } = step;
    const early = this.offersStay[lane];
    if (brokenByFarEnd !== undefined && (early || direction === 'out'))
      listener.distrust(`${brokenByFarEnd} at ${port}`);
    else if (broken !== undefined && settled) listener.violate(broken, port);
    else if (altered && direction === 'out') listener.violate('a flit changed while it was on offer', port);
    if (altered && early) listener.distrust('a flit changed while it was on offer');

    if (crosses && !(early && wasPending)) this.report(lane, step.flit, settled);
    if (early && pending && (crosses || !wasPending)) this.report(lane, step.data, settled);
    refused[lane] = crosses ? 0 : refused[lane] + Number(pending);
    if (direction === 'in' && !early && vcs === 1 && this.arbiter && refused[lane] === LONG_REFUSAL)
      listener.leaveUnjudged(`whether the input ${port} got its turn, since its offers may be withdrawn`);
  }

  /** Whether a packet may end after so many flits, or else go on. */
  private mayHaveLength(first: bigint, flits: number, ends: boolean): boolean {
    const { fields, promises } = this;
    const { 'shortest-packet': shortest = fields.shortest, 'longest-packet': longest = Infinity } = promises;
    const stated = fields.statedLength(first);
    return ends ? flits >= Math.max(shortest, stated ?? 1) : flits < Math.min(longest, stated ?? Infinity);
  }

  private report(lane: number, words: Int32Array, settled: boolean): void {
    const { listener, fields, had, toCome } = this;
    const { port, direction } = this.design.channels[lane];
    const flit = joinWords(words, 0, words.length);
    // A design that registers its reset goes on with the flits that it had.
    if (!settled && (direction === 'in' || this.hasHadFlits))
      listener.distrust('a flit was offered within `reset.wait` of a reset');
    this.hasHadFlits ||= direction === 'in';
    const named = had[lane] === 0 ? fields.namedBits.first : fields.namedBits.later;
    this.hasOwnBits ||= direction === 'in' && (flit & ~named) !== 0n;
    if (direction === 'in' && fields.misframing(words, toCome[lane] === 0))
      listener.distrust('it was sent a flit with a wrong head bit or type');
    toCome[lane] = fields.toCome(toCome[lane], words, 0);
    const isTail = toCome[lane] === 0;
    if (had[lane] === 0) this.firstFlits[lane] = flit;
    if (direction === 'in' && !this.mayHaveLength(this.firstFlits[lane] ?? flit, had[lane] + 1, isTail))
      listener.distrust('it was sent a packet of a length that chip.yaml rules out');
    this.drainer.noteFlit(lane);
    had[lane] = isTail ? 0 : had[lane] + 1;
    // Without `routing`, nothing says what a port of the user's own naming is for.
    if (!this.forward || this.isRouted || KNOWN_PORT.test(port))
      return direction === 'in' ? listener.enter(lane, flit, isTail) : listener.leave(lane, flit, isTail);
    listener.leaveUnjudged(`the flits at the port ${port}, since chip.yaml has no \`routing\``);
    if (!listener.onlySends)
      listener.distrust(`flits crossed the port ${port}, whose use chip.yaml does not state`);
  }
}
