import { plural } from '../../base/text.js';
import type { Debt, Forwarding, PortListener, PortMonitor, RouterPort } from '../../core/ports.js';
import type { Design } from './design.js';
import { FLIT, HEAD, TAIL } from './flit.js';
import { Rules } from './forwarding.js';
import {
  CREDIT,
  RESET,
  TABLE_ENTRIES,
  TABLE_NODE_BITS,
  TABLE_PORT_BITS,
  TABLE_WRITE,
  VALID,
  VC_SHIFT,
} from './pins.js';

/** One VC of an input or an output. */
class Channel {
  /** Flits whose credits have not come back, and the flits of the present packet. */
  owed = 0;
  length = 0;
  /** Credits that came when none was owed. Timing decides whether the router ignores them. */
  spare = 0;
  /** Under circuit switching: its next credit is an acknowledgement. */
  awaitsAck = false;

  carry(flit: number, circuit: boolean): void {
    this.awaitsAck ||= circuit && (flit & (HEAD | TAIL)) === HEAD;
    this.length = flit & TAIL ? 0 : this.length + 1;
    this.owed++;
  }
}

/** The token of one port, as the router's TE pins show it. Each end asks for it and grants it in turn. */
class Token {
  routerAsks = false;
  farEndAsks = false;
  /** TE bypasses the crossbar's latch, so a last flit may follow the grant by a cycle. */
  justMoved = false;

  constructor(public atRouter: boolean) {}
}

/** The VC router at its ports. Inputs and outputs are numbered `port * vcs + vc`. */
export class VcPorts implements PortMonitor {
  readonly inputs: readonly RouterPort[];
  readonly outputs: readonly RouterPort[];
  readonly arbitrationUnjudged?: string;
  private rules: Rules;
  private entering: Channel[] = [];
  private leaving: Channel[] = [];
  /** Empty unless the channels exchange tokens. */
  private tokens: Token[] = [];
  /** Acknowledgements that the router has had, less those that it has passed on. */
  private acks = 0;
  private readonly vcs: number;

  /** `place` is what the place pins are expected to show in the first tick. */
  constructor(
    private readonly design: Design,
    place: number,
    private readonly listener: PortListener,
  ) {
    const { pinout, options, switching, multicast } = design;
    const vcs = (this.vcs = options.vcs);
    const ports = (end: 'in' | 'out'): RouterPort[] =>
      Array.from({ length: pinout.ports * vcs }, (_, at) => ({
        port: pinout.portName(Math.floor(at / vcs), end),
        vc: at % vcs,
      }));
    [this.inputs, this.outputs] = [ports('in'), ports('out')];
    this.rules = this.rulesFor(place, new Uint8Array(TABLE_ENTRIES));
    if (switching.stores || multicast.forking?.stores || options.routing === 'derouting')
      this.arbitrationUnjudged = 'a packet that was passed over again and again, but may not have been ready';
    this.clear();
  }

  get forward(): Forwarding {
    return this.rules.forward;
  }

  observe(pins: Int32Array): void {
    const { ports, out } = this.design.pinout;
    const resetting = (pins[ports] & RESET) !== 0;
    for (let port = 0; port < ports; port++) {
      if (pins[port] & CREDIT) this.takeCredit(port, pins[port]);
      if (pins[out + port] & CREDIT) this.giveCredit(port, pins[out + port]);
      if (pins[port] & VALID && !resetting) this.enter(port, pins[port]);
    }
    for (let port = 0; port < ports; port++) {
      if (this.tokens.length > 0) this.exchangeToken(port, pins[port], pins[out + port]);
      if (pins[out + port] & VALID) this.leave(port, pins[out + port]);
    }
    if (resetting) {
      this.listener.reset();
      this.clear();
    }
    this.configure(pins[ports] & ~RESET, this.design.table ? pins[ports + 1] : 0, resetting);
  }

  debts(): Debt[] {
    return [
      ...this.tokens.flatMap(({ farEndAsks }, port) =>
        farEndAsks ? { input: port * this.vcs, what: 'does not give up the token' } : [],
      ),
      ...this.entering.flatMap(({ owed }, input) =>
        owed > 0 ? { input, what: `has not returned ${plural(owed, 'credit')}` } : [],
      ),
    ];
  }

  /** Each output VC grants the input VCs round-robin. The scoreboard checks that where a packet has no choice of VC. */
  arbiter(): number {
    return 0;
  }

  readonly drain = (pins: Int32Array): void => {
    const { vcs } = this;
    const { pinout, options, table } = this.design;
    const { ports, creditShift, te } = pinout;
    pins[ports] &= ~RESET;
    if (table) pins[ports + 1] = 0;
    for (let port = 0; port < ports; port++) {
      const vcOf = (channels: Channel[], test: (channel: Channel) => boolean): number =>
        channels.slice(port * vcs, (port + 1) * vcs).findIndex(test);
      const credited = vcOf(this.leaving, ({ owed }) => owed > 0);
      const open = vcOf(this.entering, (vc) => vc.length > 0 && vc.owed < options.buffer && !vc.awaitsAck);
      const token = this.tokens.at(port);
      pins[port] = credited < 0 ? 0 : CREDIT | (credited << creditShift);
      if (open >= 0 && !token?.atRouter && !token?.justMoved) pins[port] |= VALID | TAIL | (open << VC_SHIFT);
      if (token && (open >= 0 ? token.atRouter && !token.farEndAsks : token.routerAsks)) pins[port] |= te;
    }
  };

  private clear(): void {
    const { ports, te } = this.design.pinout;
    this.entering = this.inputs.map(() => new Channel());
    this.leaving = this.outputs.map(() => new Channel());
    this.tokens = Array.from({ length: te ? ports : 0 }, (_, port) => new Token(port % 2 === 0));
    this.acks = 0;
  }

  private rulesFor(place: number, table: Uint8Array): Rules {
    return new Rules(this.design, place, table, (reason) => this.listener.distrust(reason));
  }

  private configure(place: number, tablePins: number, resetting: boolean): void {
    const { options, multicast, pinout } = this.design;
    let { table } = this.rules;
    if (resetting) table = new Uint8Array(TABLE_ENTRIES);
    else if (tablePins & TABLE_WRITE) {
      const port = (tablePins >> TABLE_NODE_BITS) & ((1 << TABLE_PORT_BITS) - 1);
      table = table.with(tablePins & (TABLE_ENTRIES - 1), Math.min(port, pinout.host));
    }
    if (place === this.rules.place && table === this.rules.table) return;
    if ((options.queues === 'damq' || multicast.forking) && this.entering.some(({ owed }) => owed > 0))
      this.listener.distrust('the routes changed under a packet that is routed in several steps');
    this.rules = this.rulesFor(place, table);
  }

  /** The number of a port's VC, from the field of a word at `shift`, or −1 if it has no such VC. */
  private numberOf(port: number, word: number, shift: number): number {
    const vc = (word >> shift) & this.design.pinout.vcMask;
    return vc < this.vcs ? port * this.vcs + vc : -1;
  }

  private enter(port: number, word: number): void {
    const { options, switching } = this.design;
    const input = this.numberOf(port, word, VC_SHIFT);
    if (input < 0) return this.listener.distrust('a flit came on a VC that does not exist');
    const channel = this.entering[input];
    // A full FIFO drops it. If the router had room after all, that shows later and is excused.
    if (channel.owed >= options.buffer) return this.listener.distrust('a flit came without a credit');
    if (switching.acknowledges && (channel.awaitsAck || (word & HEAD && channel.owed > 0)))
      this.listener.distrust('a flit did not wait for its circuit');
    channel.carry(word, switching.acknowledges);
    if (channel.length >= switching.longest)
      this.listener.distrust(`a packet was too long for ${options.switching}`);
    this.listener.enter(input, BigInt(word & FLIT), (word & TAIL) !== 0);
  }

  private leave(port: number, word: number): void {
    const { options, switching } = this.design;
    const output = this.numberOf(port, word, VC_SHIFT);
    if (output < 0) return this.violate('a flit is on a VC that does not exist', port);
    const channel = this.leaving[output];
    const credits = options.buffer + channel.spare - channel.owed;
    const room = channel.length === 0 ? this.rules.room(output, word & FLIT) : 0;
    const vc = output % this.vcs;
    if (credits <= 0) this.violate(`a flit was sent on vc ${vc} with no credit`, port);
    else if (credits < room)
      this.violate(`a head took vc ${vc} with ${plural(credits, 'credit')}, and needs ${room}`, port);
    channel.carry(word, switching.acknowledges);
    this.listener.leave(output, BigInt(word & FLIT), (word & TAIL) !== 0);
  }

  private takeCredit(port: number, word: number): void {
    const output = this.numberOf(port, word, this.design.pinout.creditShift);
    if (output < 0) return this.listener.distrust('a credit came for a VC that does not exist');
    const channel = this.leaving[output];
    if (channel.awaitsAck) this.acks++;
    channel.awaitsAck = false;
    if (channel.owed > 0) channel.owed--;
    else if (this.design.switching.acknowledges)
      this.listener.distrust('a spare credit may acknowledge a circuit');
    else channel.spare++;
  }

  private giveCredit(port: number, word: number): void {
    const { creditShift, vcMask } = this.design.pinout;
    const input = this.numberOf(port, word, creditShift);
    const vc = (word >> creditShift) & vcMask;
    if (input < 0 || this.entering[input].owed === 0)
      return this.violate(`a credit was returned on vc ${vc}, which is owed none`, port, 'in');
    const channel = this.entering[input];
    if (channel.awaitsAck && --this.acks < 0)
      this.violate(`a circuit on vc ${vc} was acknowledged before the next node had done so`, port, 'in');
    channel.awaitsAck = false;
    channel.owed--;
  }

  private exchangeToken(port: number, input: number, output: number): void {
    const { te } = this.design.pinout;
    const token = this.tokens[port];
    if (input & VALID && token.atRouter && !token.justMoved)
      this.listener.distrust('a flit came from the end without the token');
    if (output & VALID && !token.atRouter && !token.justMoved)
      this.violate('a flit was sent without the token', port);
    const { atRouter } = token;
    if (output & te) {
      if (token.atRouter ? !token.farEndAsks : token.routerAsks)
        this.violate('a pulse on TE neither asks for the token nor answers a request', port);
      [token.routerAsks, token.farEndAsks, token.atRouter] = [!token.atRouter, false, false];
    }
    if (input & te) {
      if (token.atRouter ? token.farEndAsks : !token.routerAsks)
        this.listener.distrust('a pulse on TE neither asked for the token nor answered a request');
      [token.farEndAsks, token.routerAsks, token.atRouter] = [token.atRouter, false, true];
    }
    token.justMoved = token.atRouter !== atRouter;
  }

  private violate(summary: string, port: number, end: 'in' | 'out' = 'out'): void {
    this.listener.violate(summary, this.design.pinout.portName(port, end));
  }
}
