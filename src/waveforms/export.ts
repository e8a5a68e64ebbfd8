import { csvName } from '../base/csv-text.js';
import { hex, printable } from '../base/text.js';
import type { TraceBatch } from '../core/batch.js';
import type { ChannelName } from '../core/channels.js';
import type { Network } from '../core/network.js';
import { axisName } from '../core/topology.js';
import { flitsOf } from '../trace/flits.js';
import { vcdText, type VcdExtras } from './vcd-writer.js';

export const EXPORT_FORMATS = ['jsonl', 'csv', 'vcd'] as const;
/** `jsonl` and `csv` have a line for each flit, and `vcd` has the pins. */
export type ExportFormat = (typeof EXPORT_FORMATS)[number];

/**
 * A run as text, a piece at a time, as `flitrig export` writes it. `nodes` limits it to the pins of those nodes, or
 * to the flits that they drive. `extras` can limit its ticks. It throws only what `batches` throws.
 */
export function* exportTrace(
  network: Network,
  batches: Iterable<TraceBatch>,
  format: ExportFormat,
  nodes?: readonly number[],
  extras: VcdExtras = {},
): Generator<string, void> {
  if (format === 'vcd') return yield* vcdText(network, batches, nodes, extras);
  const { from = 0, to = Infinity } = extras;
  const { size, hosts, points } = network.topology;
  const columns = [...size.map((_, d) => axisName(d)), ...(hosts > points ? ['processor'] : [])];
  if (format === 'csv') yield `cycle,${columns.join()},port,vc,flit\n`;
  const place = ({ coordinates, port, vc }: ChannelName): string =>
    format === 'csv'
      ? [...columns.map((_, i) => coordinates.at(i) ?? 0), csvName(port), vc].join()
      : printable(JSON.stringify({ node: coordinates, port, vc })).slice(1, -1);
  const places = new Map<number, string>();
  for (const batch of batches) {
    if (batch.start >= to) return;
    let text = '';
    for (const { tick, channel, value } of flitsOf(
      network,
      batch,
      nodes && ((c) => nodes.includes(network.nodeOf(c))),
    )) {
      if (tick < from || tick >= to) continue;
      const where = places.get(channel) ?? place(network.channelName(channel));
      places.set(channel, where);
      const cycle = network.cycleOf(tick);
      const flit = hex(value);
      text +=
        format === 'csv' ? `${cycle},${where},${flit}\n` : `{"cycle":${cycle},${where},"flit":"${flit}"}\n`;
    }
    yield text;
  }
}
