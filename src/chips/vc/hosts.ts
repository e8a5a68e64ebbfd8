import { Backlog } from '../../core/backlog.js';
import type { Job, PacketSource } from '../../core/chip.js';
import type { Fabric } from '../../core/network.js';
import { roundRobin } from '../arbiter.js';
import { DATA_BITS, HEAD, MARK_SHIFT, TAIL } from './flit.js';
import { CREDIT, VALID, VC_SHIFT, type Pinout } from './pins.js';
import type { Plan } from './plan.js';
import { BIRTH } from './steps.js';
import { TokenExchange } from './token-exchange.js';

/** Where a host is in its packet. */
const BETWEEN = 0;
const AFTER_HEAD = 1;
const IN_BODY = 2;

/** A linear congruential step, which draws a packet's words from its one random seed. */
const nextDraw = (draw: number): number => (Math.imul(draw, 0x2c9277b5) + 0x6d2b79f5) | 0;

/** What faces each router's host port, and each port at an edge. Each is known by that port's end. */
export class Hosts {
  private readonly pinout: Pinout;
  private readonly source: PacketSource | undefined;
  private readonly backlog: Backlog;
  private readonly tokens: TokenExchange | undefined;
  private readonly phase: Int32Array;
  /** The VC of the present or last packet, plus 1. */
  private readonly nextVc: Int32Array;
  /** Of a packet from the traffic source: the flits still to send, and the last draw. */
  private readonly left: Int32Array;
  private readonly draws: Int32Array;
  /** At `end << vcBits | vc`. */
  private readonly spent: Int32Array;
  /** A VC takes a flit while it lacks fewer credits than this, by phase. */
  private readonly limits: Int32Array;

  /** `words` takes what each host drives. */
  constructor(
    private readonly plan: Plan,
    private readonly fabric: Fabric,
    private readonly words: Int32Array,
  ) {
    const { pinout, switching, options } = plan.design;
    const { state } = fabric;
    const ends = plan.peers.length;
    this.pinout = pinout;
    this.source = fabric.source;
    this.backlog = new Backlog(ends, state);
    this.tokens = pinout.te ? new TokenExchange(ends, state, (end) => (end % pinout.ports) & 1) : undefined;
    this.phase = state.int32(ends);
    this.nextVc = state.int32(ends);
    this.left = state.int32(ends);
    this.draws = state.int32(ends);
    this.spent = state.int32(ends << pinout.vcBits);
    const { buffer } = options;
    this.limits = Int32Array.of(
      buffer + 1 - Math.max(1, switching.room),
      switching.acknowledges ? 1 : buffer,
      buffer,
    );
  }

  queue(end: number, job: Job): void {
    this.backlog.push(
      end,
      job.flatMap((entry) => (entry & BIRTH ? [entry, this.fabric.tick] : [entry])),
    );
  }

  /** One clock edge. `heard` is the word that the router drives. */
  clock(node: number, port: number, heard: number): boolean {
    const { pinout, words, spent, tokens } = this;
    const { pulses, vcBits, vcMask, creditShift } = pinout;
    const end = node * pinout.ports + port;
    const before = words[end];
    let word = before & ~pulses;
    if (heard & CREDIT) {
      const at = (end << vcBits) | ((heard >> creditShift) & vcMask);
      if (spent[at] > 0) spent[at]--;
    }
    if (heard & VALID)
      word = (word & ~pinout.creditField) | CREDIT | (((heard >> VC_SHIFT) & vcMask) << creditShift);

    const vc = this.readyVc(node, port, end);
    if (vc >= 0 && (!tokens || tokens.held[end] !== 0))
      word = (word & ~pinout.flitField) | this.take(node, end, vc) | VALID | (vc << VC_SHIFT);
    if (tokens) {
      const wanting = vc >= 0 ? 1 : 0;
      if (tokens.clock(end, heard & pinout.te ? 1 : 0, wanting, word & TAIL && word & VALID ? 0 : wanting))
        word |= pinout.te;
    }
    words[end] = word;
    return ((before | word | heard) & pulses) !== 0;
  }

  /** The VCs of which a host needs one for a flit that it has to send. */
  awaitedVcs(node: number, port: number): number {
    const { backlog } = this;
    const end = node * this.pinout.ports + port;
    if (this.phase[end] !== BETWEEN)
      return this.left[end] > 0 || backlog.has(end) ? 1 << (this.nextVc[end] - 1) : 0;
    const { injectionVcs } = this.plan.design;
    if (backlog.has(end)) return backlog.peek(end) & BIRTH ? backlog.peek(end) & ~BIRTH : injectionVcs;
    return port === this.pinout.host && this.fabric.due(node) ? injectionVcs : 0;
  }

  /** The VC on which a flit can go now, or −1. */
  private readyVc(node: number, port: number, end: number): number {
    const awaited = this.awaitedVcs(node, port);
    if (awaited === 0) return -1;
    const { fabric } = this;
    const limit = this.limits[this.phase[end]];
    const first = end << this.pinout.vcBits;
    for (let vcs = awaited; vcs !== 0;) {
      const vc = roundRobin(vcs, this.nextVc[end]);
      vcs &= ~(1 << vc);
      if (this.spent[first + vc] >= limit) continue;
      return fabric.tick < fabric.stallsEnd && fabric.stalled(this.plan.entering(node, port, vc)) ? -1 : vc;
    }
    return -1;
  }

  private take(node: number, end: number, vc: number): number {
    const { phase, source } = this;
    const flit =
      this.left[end] > 0
        ? this.drawBody(end)
        : source && !this.backlog.has(end)
          ? this.drawHead(source, node, end)
          : this.dequeue(node, end);
    this.spent[(end << this.pinout.vcBits) | vc]++;
    this.nextVc[end] = vc + 1;
    phase[end] = flit & TAIL ? BETWEEN : phase[end] === BETWEEN ? AFTER_HEAD : IN_BODY;
    return flit;
  }

  private drawHead(source: PacketSource, node: number, end: number): number {
    const { addresses, design } = this.plan;
    const left = (this.left[end] = source.length(node) - 1);
    const draw = (this.draws[end] = source.word(node, 0));
    const head = HEAD | ((draw & design.markMask) << MARK_SHIFT) | addresses[source.destination(node)];
    this.fabric.born(node, source.created(node));
    source.advance(node);
    return left === 0 ? head | TAIL : head;
  }

  private drawBody(end: number): number {
    const data = (this.draws[end] = nextDraw(this.draws[end])) >>> (32 - DATA_BITS);
    return --this.left[end] === 0 ? data | TAIL : data;
  }

  private dequeue(node: number, end: number): number {
    const { backlog } = this;
    const entry = backlog.shift(end);
    if (!(entry & BIRTH)) return entry;
    this.fabric.born(node, backlog.shift(end));
    return backlog.shift(end);
  }
}
