import { csvName } from '../base/csv-text.js';
import { flitRow, type TraceBatch } from '../core/batch.js';
import type { Network } from '../core/network.js';
import { axisName } from '../core/topology.js';

/** The flits on every channel of a run, VC by VC. */
export class ChannelCounts {
  private readonly flits: Float64Array;
  private cycles = 0;

  constructor(private readonly network: Network) {
    this.flits = new Float64Array(network.topology.nodes * network.lanes.length);
  }

  add({ flits, end }: TraceBatch): void {
    const width = flitRow(this.network.design.flitBits);
    for (let at = 1; at < flits.length; at += width) this.flits[flits[at]]++;
    this.cycles = this.network.cycleOf(end);
  }

  /** A row for each channel that carried a flit. */
  *csv(): Generator<string> {
    const { network } = this;
    yield `${network.topology.size.map((_, d) => axisName(d)).join()},port,vc,flits,flits_a_cycle\n`;
    for (const [channel, count] of this.flits.entries()) {
      if (count === 0) continue;
      const { coordinates, port, vc } = network.channelName(channel);
      yield `${[...coordinates.slice(0, network.topology.size.length), csvName(port), vc, count, (count / this.cycles).toFixed(6)].join()}\n`;
    }
  }
}
