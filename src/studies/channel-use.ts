import { flitRow, type TraceBatch } from '../core/batch.js';
import type { Network } from '../core/network.js';

const [INJECTS, EJECTS] = [1, 2];

/**
 * Counts the flits on a network's physical channels: its links, each with all its VCs, or its shared channels,
 * whoever drives them. It also counts those that enter and leave the network.
 */
export class ChannelUse {
  /** How many physical channels there are. */
  readonly count: number;
  /** The flits on each. Shared channels are in the order of their grid points. */
  readonly flits: Float64Array;
  total = 0;
  most = 0;
  injected = 0;
  ejected = 0;
  /** For each channel number, its physical channel, or −1. */
  private readonly physical: Int32Array;
  /** For each channel number, `INJECTS`, `EJECTS` or 0. */
  private readonly ends: Uint8Array;

  constructor(private readonly network: Network) {
    const { topology, lanes } = network;
    const firstOfPort = lanes.map(({ port, role }) =>
      lanes.findIndex((lane) => lane.port === port && lane.role === role),
    );
    const physical = (this.physical = new Int32Array(topology.nodes * lanes.length));
    let count = 0;
    for (let channel = 0; channel < physical.length; channel++) {
      const lane = channel % lanes.length;
      const { port, role } = lanes[lane];
      if (firstOfPort[lane] < lane) physical[channel] = physical[channel - lane + firstOfPort[lane]];
      else {
        const shared = topology.sharedChannel(network.nodeOf(channel), port);
        const isLink = role === 'link' && topology.firstRouter === 0 && network.neighbour(channel) >= 0;
        physical[channel] = isLink ? count : shared;
        count = Math.max(count, physical[channel] + 1);
      }
    }
    this.ends = network.perChannel(({ role }) =>
      role === 'inject' ? INJECTS : role === 'eject' ? EJECTS : 0,
    );
    this.count = count;
    this.flits = new Float64Array(count);
  }

  /** Adds the batch's flits from tick `from`, and before tick `end`. */
  add({ flits: rows, start }: TraceBatch, end = Infinity, from = 0): void {
    const { network, physical, flits, ends } = this;
    const width = flitRow(network.design.flitBits);
    let [injected, ejected, total, most] = [0, 0, 0, this.most];
    for (let at = 0; at < rows.length && start + rows[at] < end; at += width) {
      if (start + rows[at] < from) continue;
      const lane = rows[at + 1];
      injected += ends[lane] & INJECTS;
      ejected += ends[lane] >> 1;
      const channel = physical[lane];
      if (channel < 0) continue;
      total++;
      if (++flits[channel] > most) most = flits[channel];
    }
    this.injected += injected;
    this.ejected += ejected;
    this.total += total;
    this.most = most;
  }
}
