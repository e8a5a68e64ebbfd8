import { Backlog } from '../../core/backlog.js';
import type { ControlWires, Job, PacketSource } from '../../core/chip.js';
import type { Fabric } from '../../core/network.js';
import { splitWords, wordsFor } from '../../core/words.js';
import { dated } from '../hosts.js';
import type { Fields } from './fields.js';
import { FlitQueues } from './flit-queues.js';
import { descriptionOf, type Channel, type Interface } from './interface.js';
import { movedAt, stateAfter } from './protocols.js';

/** In a job, each flit is one of these and then its words. Once queued, a birth has its tick in between. */
const RAW = 0;
const BIRTH = 1;

export function jobOf(flits: readonly bigint[], flitBits: number, announced: boolean): Job {
  return flits.flatMap((flit, i) => [
    announced && i === 0 ? BIRTH : RAW,
    ...splitWords(flit, wordsFor(flitBits)),
  ]);
}

/** The far ends of the channels that lead to no router: hosts and edges. They send what is queued, and take everything. */
export class Terminals {
  private readonly ends: Int32Array;
  private readonly backlog: Backlog;
  /** The flit that each is sending, and when its packet was created if that is still to be reported, or −1. */
  private readonly current: FlitQueues;
  private readonly created: Float64Array;
  /** For each host, the flits of its traffic packet that it has taken up. */
  private readonly generated: Int32Array;
  /** Room to put a flit together. */
  private readonly flit: Int32Array;
  /** The longest `reset.wait` of the network's designs. */
  private readonly wait: number;

  constructor(
    private readonly fabric: Fabric,
    design: Interface,
    private readonly fields: Fields,
  ) {
    const { state, network } = fabric;
    const count = network.topology.nodes * design.channels.length;
    this.ends = state.int32(count);
    this.backlog = new Backlog(count, state);
    this.current = new FlitQueues(count, 1, design.flitBits, state);
    this.created = state.float64(count).fill(-1);
    this.generated = state.int32(network.topology.nodes);
    this.flit = new Int32Array(this.current.size);
    const routers = [network.design.router, ...[...network.adapters.values()].map((each) => each.design)];
    this.wait = routers.reduce(
      (most, each) => Math.max(most, descriptionOf(each, design).reset?.wait ?? 0),
      0,
    );
  }

  queue(channel: number, job: Job): void {
    this.backlog.push(channel, dated(job, BIRTH, this.fabric.tick));
  }

  pending(channel: number): boolean {
    return this.current.count(channel) > 0;
  }

  /** The forward wire that the far end of an incoming channel drives. It takes up its next flit if it has none. */
  offer(channel: number, { rules, credits, port }: Channel): boolean {
    const { source } = this.fabric;
    if (!this.pending(channel)) {
      if (this.backlog.has(channel)) this.takeQueued(channel);
      else if (source && port === 'inject') this.takeGenerated(channel, source);
    }
    return rules.offer(this.ends[channel], this.pending(channel) && !this.early, credits);
  }

  /** Drives the data that goes with `offer`, on the node whose pins start at `base`. */
  driveData(channel: number, { wires }: Channel, base: number): void {
    wires.data.writeWords(this.fabric.pins, base, this.current.words, this.current.front(channel));
  }

  /** What the far end of an outgoing channel drives. */
  answer(channel: number, { rules }: Channel): boolean {
    return rules.answer(this.ends[channel], true);
  }

  /** `wires` are as the far end sees them. */
  clock(channel: number, { rules, direction }: Channel, wires: ControlWires): boolean {
    const { fabric, ends, created } = this;
    if (created[channel] >= 0) fabric.born(fabric.network.nodeOf(channel), created[channel]);
    created[channel] = -1;
    const before = ends[channel];
    const edge =
      direction === 'in'
        ? rules.send(before, this.pending(channel) && !this.early, wires)
        : rules.receive(before, true, wires);
    if (movedAt(edge) && direction === 'in') this.current.pop(channel);
    ends[channel] = stateAfter(edge);
    return movedAt(edge) || ends[channel] !== before || (this.early && this.pending(channel));
  }

  /** A design that registers its reset is still in it, and would lose a flit. */
  private get early(): boolean {
    return this.fabric.tick < this.wait;
  }

  private takeQueued(channel: number): void {
    const { backlog, flit } = this;
    if (backlog.shift(channel) === BIRTH) this.created[channel] = backlog.shift(channel);
    for (let i = 0; i < flit.length; i++) flit[i] = backlog.shift(channel);
    this.current.push(channel, flit, 0);
  }

  private takeGenerated(channel: number, source: PacketSource): void {
    const { fabric, generated, flit } = this;
    const node = fabric.network.nodeOf(channel);
    if (!fabric.due(node)) return;
    if (generated[node] === 0) this.created[channel] = source.created(node);
    this.fields.build(flit, generated[node]++, fabric.network.topology, source, node);
    this.current.push(channel, flit, 0);
    if (generated[node] < source.length(node)) return;
    generated[node] = 0;
    source.advance(node);
  }
}
