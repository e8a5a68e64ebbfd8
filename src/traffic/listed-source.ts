import type { PacketSource } from '../core/chip.js';
import type { Network } from '../core/network.js';
import { mix } from '../core/random.js';
import type { State } from '../core/state.js';

export interface ListedPacket {
  /** Counted from the end of boot. */
  readonly cycle: number;
  readonly from: number;
  readonly to: number;
  /** Legal for the chip. */
  readonly length: number;
}

/** Traffic from a list. Payloads are random. */
export class ListedSource implements PacketSource {
  /** By source, then by cycle. */
  private readonly packets: readonly ListedPacket[];
  /** For each host, the index of its next packet, and the one after its last. */
  private readonly next: Int32Array;
  private readonly end: Int32Array;

  constructor(
    private readonly network: Network,
    packets: readonly ListedPacket[],
    private readonly seed: number,
    state: State,
  ) {
    this.packets = packets.toSorted((a, b) => a.from - b.from || a.cycle - b.cycle);
    this.next = state.int32(network.topology.hosts);
    this.end = new Int32Array(network.topology.hosts);
    this.packets.forEach(({ from }, index) => {
      if (this.end[from] === 0) this.next[from] = index;
      this.end[from] = index + 1;
    });
  }

  created(host: number): number {
    const { bootTicks, ticksPerCycle } = this.network.design;
    return this.next[host] < this.end[host]
      ? bootTicks + this.packets[this.next[host]].cycle * ticksPerCycle
      : Infinity;
  }

  length(host: number): number {
    return this.packets[this.next[host]].length;
  }

  destination(host: number): number {
    return this.packets[this.next[host]].to;
  }

  word(host: number, index: number): number {
    return mix(mix(this.seed, this.next[host]), index);
  }

  advance(host: number): void {
    this.next[host]++;
  }
}
