import { Backlog } from '../../core/backlog.js';
import type { Job, PacketSource } from '../../core/chip.js';
import type { Fabric } from '../../core/network.js';
import { dated } from '../hosts.js';
import { NONE, type Shape } from './shape.js';

/** Starts the job of a packet that must arrive. Its other entries are flits. */
export const BIRTH = 1 << 20;

/** The `index`th flit of the packet that `source` has next for `node`. */
export type TrafficFlit = (source: PacketSource, node: number, index: number) => number;

/** The flits that hosts and the far ends of edges have to send, one at a time. Indexed by slot, as `Wiring` is. */
export class Senders {
  /** The flit on offer, or NONE. */
  readonly offer: Int32Array;
  private readonly backlog: Backlog;
  /** For each host, the flits of its traffic's packet that it has offered so far. */
  private readonly generated: Int32Array;
  /** When the packet that a host has just started was created, or NONE. */
  private readonly created: Float64Array;

  constructor(
    private readonly fabric: Fabric,
    private readonly shape: Shape,
    private readonly trafficFlit: TrafficFlit,
  ) {
    const { nodes } = fabric.network.topology;
    this.offer = fabric.state.int32(nodes * shape.tracks).fill(NONE);
    this.backlog = new Backlog(nodes * shape.tracks, fabric.state);
    this.generated = fabric.state.int32(nodes);
    this.created = fabric.state.float64(nodes).fill(NONE);
  }

  queue(slot: number, job: Job): void {
    this.backlog.push(slot, dated(job, BIRTH, this.fabric.tick));
  }

  /** Offers the next flit, if none is on offer, and says whether it did. A second call in a tick changes nothing. */
  prepare(node: number, track: number): boolean {
    const { offer, backlog } = this;
    const { source } = this.fabric;
    const slot = node * this.shape.tracks + track;
    if (offer[slot] !== NONE) return false;
    if (backlog.has(slot)) {
      if (backlog.peek(slot) === BIRTH) {
        backlog.shift(slot);
        this.created[node] = backlog.shift(slot);
      }
      offer[slot] = backlog.shift(slot);
    } else if (source && track === this.shape.host) {
      offer[slot] = this.generate(node, source);
    }
    return offer[slot] !== NONE;
  }

  /** Reports a packet that `prepare` started, which may not itself. Call it at each edge of the host. */
  announce(node: number): void {
    if (this.created[node] === NONE) return;
    this.fabric.born(node, this.created[node]);
    this.created[node] = NONE;
  }

  /** The flit on offer has been taken. */
  advance(slot: number): void {
    this.offer[slot] = NONE;
    this.fabric.working();
  }

  private generate(node: number, source: PacketSource): number {
    const { fabric, generated } = this;
    if (generated[node] === 0) {
      if (!fabric.due(node)) return NONE;
      this.created[node] = source.created(node);
    }
    const flit = this.trafficFlit(source, node, generated[node]++);
    if (generated[node] === source.length(node)) {
      generated[node] = 0;
      source.advance(node);
    }
    return flit;
  }
}
