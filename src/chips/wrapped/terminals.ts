import { Backlog } from '../../core/backlog.js';
import type { Job } from '../../core/chip.js';
import type { Fabric } from '../../core/network.js';
import { lowestBit } from '../../core/node-set.js';
import { below, mix } from '../../core/random.js';
import { splitWords, wordsFor } from '../../core/words.js';
import { roundRobin } from '../arbiter.js';
import { dated } from '../hosts.js';
import type { Channel } from './channel.js';
import { FlitQueues } from './flit-queues.js';
import type { Generator } from './generator.js';
import { descriptionOf, type Interface } from './interface.js';
import { movedAt, stateAfter, WIRES } from './protocols.js';

/** In a job, each flit is one of these and then its words. Once queued, a birth has its tick in between. */
const RAW = 0;
const BIRTH = 1;

/** Whether a refused offer is made again. Strict turns could keep missing a router that takes each VC in cycles of its own. */
const lingers = (tick: number, channel: number): boolean => below(mix(mix(0, tick), channel), 4) === 0;

/** A job begins with how many lanes beyond its channel its VC is. */
export function jobOf(flits: readonly bigint[], flitBits: number, announced: boolean, vc = 0): Job {
  return [
    vc,
    ...flits.flatMap((flit, i) => [
      announced && i === 0 ? BIRTH : RAW,
      ...splitWords(flit, wordsFor(flitBits)),
    ]),
  ];
}

/**
 * The far ends of the channels that lead to no router: hosts and edges. They send what is queued, and take everything.
 * A channel is given by the number of its VC 0, and its wires as masks of VCs.
 */
export class Terminals {
  private readonly ends: Int32Array;
  /** For each channel, the VC that is the first to be offered. */
  private readonly turns: Int32Array;
  private readonly backlog: Backlog;
  /** The flit that each is sending, and when its packet was created if that is still to be reported, or −1. */
  private readonly current: FlitQueues;
  private readonly created: Float64Array;
  /** Room to put a flit together. */
  private readonly flit: Int32Array;
  /** The longest `reset.wait` of the network's designs. */
  private readonly wait: number;

  constructor(
    private readonly fabric: Fabric,
    design: Interface,
    private readonly generator: Generator | undefined,
  ) {
    const { state, network } = fabric;
    const count = network.topology.nodes * design.channels.length;
    [this.ends, this.turns] = [state.int32(count), state.int32(count)];
    this.backlog = new Backlog(count, state);
    this.current = new FlitQueues(count, 1, design.flitBits, state);
    this.created = state.float64(count).fill(-1);
    this.flit = new Int32Array(this.current.size);
    const routers = [network.design.router, ...[...network.adapters.values()].map((each) => each.design)];
    this.wait = routers.reduce(
      (most, each) => Math.max(most, descriptionOf(each, design).reset?.wait ?? 0),
      0,
    );
  }

  queue(channel: number, job: Job): void {
    this.backlog.push(channel + job[0], dated(job.slice(1), BIRTH, this.fabric.tick));
  }

  /** Whether this one VC has a flit to send. */
  pending(channel: number): boolean {
    return this.current.count(channel) > 0;
  }

  /** The forward wires that the far end of an incoming channel drives: that of one VC, or none. Its VCs take up their next flits. */
  offer(channel: number, kind: Channel): number {
    const { rules, credits, vcs } = kind;
    this.takeUp(channel, kind);
    let offers = 0;
    for (let vc = 0; vc < vcs; vc++)
      if (rules.offer(this.ends[channel + vc], this.pending(channel + vc) && !this.early, credits))
        offers |= 1 << vc;
    return offers & (offers - 1) ? 1 << roundRobin(offers, this.turns[channel]) : offers;
  }

  /** Drives the data that goes with an `offer`, on the node whose pins start at `base`. */
  driveData(channel: number, { wires }: Channel, offer: number, base: number): void {
    const front = this.current.front(channel + (offer === 0 ? 0 : lowestBit(offer)));
    wires.data.writeWords(this.fabric.pins, base, this.current.words, front);
  }

  /** What the far end of an outgoing channel drives. */
  answer(channel: number, { rules, vcs }: Channel): number {
    let answers = 0;
    for (let vc = 0; vc < vcs; vc++) if (rules.answer(this.ends[channel + vc], true)) answers |= 1 << vc;
    return answers;
  }

  /** The wires are as the far end sees them. */
  clock(
    first: number,
    { protocol, rules, direction, vcs, hold }: Channel,
    forward: number,
    back: number,
  ): boolean {
    const { fabric, ends, created } = this;
    // Births pair with a node's first flits in order, so where several can be waiting, each is reported as its flit crosses.
    const bornEarly = vcs === 1 && !fabric.network.design.alone;
    let changed = false;
    for (let vc = 0, channel = first; vc < vcs; vc++, channel++) {
      const before = ends[channel];
      const wires = WIRES[((forward >> vc) & 1) | (((back >> vc) & 1) << 1)];
      const edge =
        direction === 'in'
          ? rules.send(before, this.pending(channel) && !this.early, wires)
          : rules.receive(before, true, wires);
      if (created[channel] >= 0 && (bornEarly || movedAt(edge))) {
        fabric.born(fabric.network.nodeOf(channel), created[channel]);
        created[channel] = -1;
      }
      if (movedAt(edge) && direction === 'in') this.current.pop(channel);
      ends[channel] = stateAfter(edge);
      changed ||= movedAt(edge) || ends[channel] !== before || (this.early && this.pending(channel));
      if (vcs === 1 || direction === 'out' || !wires.forward) continue;
      // A sender that waits on one VC, with another's packet half sent, can deadlock a sound router.
      const stays = protocol === 'valid-ready' && (hold || (!movedAt(edge) && lingers(fabric.tick, first)));
      this.turns[first] = stays ? vc : vc + 1;
      changed = true;
    }
    return changed;
  }

  /** A design that registers its reset is still in it, and would lose a flit. */
  private get early(): boolean {
    return this.fabric.tick < this.wait;
  }

  private takeUp(first: number, kind: Channel): void {
    const { generator, backlog, flit } = this;
    let free = 0;
    for (let vc = 0; vc < kind.vcs; vc++)
      if (!this.pending(first + vc) && !generator?.has(first + vc)) free |= 1 << vc;
    for (let vc = 0; generator && free !== 0 && vc >= 0; free &= ~(1 << vc))
      vc = generator.start(first, kind, free, this.created);
    for (let vc = 0, channel = first; vc < kind.vcs; vc++, channel++) {
      if (this.pending(channel)) continue;
      if (generator?.has(channel)) generator.make(flit, channel, kind, vc);
      else if (backlog.has(channel)) {
        if (backlog.shift(channel) === BIRTH) this.created[channel] = backlog.shift(channel);
        for (let i = 0; i < flit.length; i++) flit[i] = backlog.shift(channel);
      } else continue;
      this.current.push(channel, flit, 0);
    }
  }
}
