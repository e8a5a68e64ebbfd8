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
  /** For each channel number: its physical channel plus 1, or 0, above the bits `INJECTS` and `EJECTS`. */
  private readonly codes: Int32Array;
  /** `flits`, after a bin for all other channels that can never be the fullest. */
  private readonly bins: Float64Array;

  constructor(private readonly network: Network) {
    const { topology, lanes } = network;
    const firstOfPort = lanes.map(({ port, role }) =>
      lanes.findIndex((lane) => lane.port === port && lane.role === role),
    );
    const physical = new Int32Array(topology.nodes * lanes.length);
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
    const ends = network.perChannel((lane) =>
      network.isFromHost(lane) ? INJECTS : lane.role === 'eject' ? EJECTS : 0,
    );
    this.codes = physical.map((index, channel) => ((index + 1) << 2) | ends[channel]);
    this.count = count;
    this.bins = new Float64Array(count + 1).fill(-Infinity, 0, 1);
    this.flits = this.bins.subarray(1);
  }

  /** Adds the batch's flits from tick `from`, and before tick `end`. */
  add(batch: TraceBatch, end = Infinity, from = 0): void {
    const width = flitRow(this.network.design.flitBits);
    const { flits, start } = batch;
    let [first, last] = [0, flits.length];
    while (first < last && start + flits[first] < from) first += width;
    while (first < last && start + flits[last - width] >= end) last -= width;
    this.tally(flits.subarray(first, last), width);
  }

  private tally(rows: Int32Array, width: number): void {
    const { codes, bins } = this;
    for (let at = 1; at < rows.length; at += width) {
      const code = codes[rows[at]];
      this.injected += code & INJECTS;
      this.ejected += (code & EJECTS) >> 1;
      this.total += (3 - code) >>> 31;
      if (++bins[code >> 2] > this.most) this.most = bins[code >> 2];
    }
  }
}
