import { hex, plural } from '../../base/text.js';
import type { FlitBuffer } from '../../core/chip.js';
import type { Network } from '../../core/network.js';
import { bar, compact, fit, sparkline, wrap, type Line } from '../terminal/line.js';
import type { Size } from '../terminal/view.js';
import { loadStyle } from './map.js';
import type { Moment } from './moment.js';
import type { Player } from './player.js';

/** The sparklines reach back this many cycles at most. */
const SPARK_CYCLES = 4000;

/** Occupied buffers come first where not all fit. */
export function drawNode(network: Network, buffers: FlitBuffer[] | string, { width, height }: Size): Line[] {
  if (typeof buffers === 'string') return wrap(buffers, width).map((line) => [[line, 'dim']]);
  const used = ({ flits, connection }: FlitBuffer): number => Number(flits.length > 0 || connection !== '');
  const shown = buffers.length > height ? buffers.toSorted((a, b) => used(b) - used(a)) : buffers;
  const margin = Math.max(0, ...buffers.map(({ name }) => name.length)) + 1;
  return shown.map((buffer): Line => {
    const { name, flits, capacity, connection } = buffer;
    return [
      [`${name.padEnd(margin)}${flits.length}/${capacity} `, used(buffer) ? undefined : 'dim'],
      [connection && `→ ${connection} `, 'accent'],
      flits.map((flit) => hex(flit, network.design.flitBits).slice(2)).join(' '),
    ];
  });
}

export function drawBusiest(moment: Moment, selected: readonly number[], { width, height }: Size): Line[] {
  const { network } = moment;
  const channels = moment.busiest().slice(0, Math.max(1, height));
  if (channels.length === 0) return [[['no recent flits', 'dim']]];
  const margin = Math.max(...channels.map((channel) => network.channelLabel(channel).length)) + 1;
  return channels.map((channel): Line => {
    const load = moment.load([channel]);
    const chosen = selected.includes(channel);
    return [
      [
        `${chosen ? '►' : ' '}${network.channelLabel(channel).padEnd(margin)}`,
        chosen ? 'selected' : undefined,
      ],
      `${load.toFixed(2)} `,
      [bar(load, Math.max(1, Math.min(30, width - margin - 14))), loadStyle(load)],
      [moment.blocked([channel]) ? ' blocked' : '', 'bad'],
    ];
  });
}

/** Throughput and mean latency up to the cursor: each as a sparkline, and as a figure over its whole span. */
export function drawSparklines({ history, cursor, network }: Player, width: number): Line[] {
  const { ticksPerCycle } = network.design;
  const count = Math.max(1, Math.min(120, width - 46));
  const span = Math.min(SPARK_CYCLES * ticksPerCycle, cursor + 1 - history.start);
  const step = Math.max(4, Math.floor(span / count));
  const from = cursor + 1 - count * step;
  const buckets = Array.from({ length: count }, () => ({ packets: 0, latency: 0, flits: 0 }));
  const total = { packets: 0, latency: 0, flits: 0 };
  for (const { tick, latency, flits } of history.arrivals(from, cursor)) {
    for (const sum of [buckets[Math.floor((tick - from) / step)], total]) {
      sum.packets++;
      sum.latency += latency / ticksPerCycle;
      sum.flits += flits;
    }
  }
  const cycles = Math.max(1, network.cycleOf(Math.min(span, count * step)));
  const known = (i: number): boolean => from + (i + 1) * step > history.start;
  const latency = total.packets > 0 ? `${(total.latency / total.packets).toFixed(1)} cycles` : 'none';
  return [
    [
      ['throughput ', 'dim'],
      [sparkline(buckets.map(({ flits }, i) => (known(i) ? flits : NaN))), 'accent'],
      ` ${(total.flits / cycles / network.hosts).toFixed(3)} flits ${network.design.alone ? 'an input' : 'a node'} a cycle`,
    ],
    [
      ['latency    ', 'dim'],
      [sparkline(buckets.map((each) => each.latency / each.packets)), 'accent'],
      ` ${latency}`,
      [`, over the last ${cycles}`, 'dim'],
    ],
  ];
}

export function drawBoards({ boards, cyclesPerSecond }: Player, width: number): Line[] {
  return boards.map(({ node, port, wireUse, roundTripTime, retries, rollbacks }): Line => {
    const figures = `${compact(cyclesPerSecond)} cyc/s  wire ${Math.round(100 * wireUse)}%  trip ${roundTripTime.toFixed(1)} ms  retries ${retries}  rollbacks ${rollbacks}`;
    const name = `[B] ${node} ${port}`;
    return [
      [fit(name, Math.max(8, Math.min(name.length, width - figures.length - 2))), 'accent'],
      `  ${figures}`,
    ];
  });
}

export function describeBreakpoints({ breakpoints: { labels } }: Player): string {
  if (labels.length === 0) return '';
  return labels.length === 1 ? `break at ${labels[0]}` : plural(labels.length, 'breakpoint');
}
