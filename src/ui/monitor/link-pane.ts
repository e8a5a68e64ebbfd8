import { hex } from '../../base/text.js';
import { readPin, type Pin } from '../../core/pins.js';
import { decodeFlits, flitsOf, type DecodedFlit } from '../../trace/flits.js';
import { fit, type Line, type Span } from '../terminal/line.js';
import type { Size } from '../terminal/view.js';
import type { History } from './history.js';
import type { Moment } from './moment.js';

/** How far back a link's flits are looked for. */
const LOOK_BACK = 4096;
/** The flit list keeps at least this many rows. */
const MIN_FLIT_ROWS = 4;

/** The last `count` flits of each channel up to `tick`, together in time order. */
function recentFlits(
  history: History,
  channels: readonly number[],
  tick: number,
  count: number,
): DecodedFlit[] {
  const { network } = history;
  const batches = history.between(tick - LOOK_BACK, tick);
  const flits = batches
    .flatMap((batch) => flitsOf(network, batch, (channel) => channels.includes(channel)))
    .filter((flit) => flit.tick <= tick);
  return channels
    .flatMap((channel) =>
      decodeFlits(
        network,
        flits.filter((flit) => flit.channel === channel),
        batches.at(0)?.start ?? 0,
        count,
      ),
    )
    .sort((a, b) => a.tick - b.tick);
}

/** A character for a pin's value: a level, a hex digit, or for a bus whether it has changed. */
function level(pin: Pin, value: bigint, previous: bigint): string {
  if (pin.width === 1) return value ? '▔' : '▁';
  if (pin.width <= 4) return value.toString(16);
  return value !== previous ? '×' : value === 0n ? '·' : '─';
}

/** The port's handshake pins, a column a tick, with the cursor's tick last. */
function waveform(
  moment: Moment,
  channels: readonly number[],
  flits: readonly DecodedFlit[],
  { width, height }: Size,
): Line[] {
  const { network, tick } = moment;
  const port = network.topology.pinPort(network.laneOf(channels[0]).port);
  const pins = network.layout.pins
    .filter((pin) => pin.port === port && !pin.data)
    .slice(0, Math.max(0, height - 2));
  const margin = Math.max(5, ...pins.map(({ name }) => name.length)) + 1;
  const waves = moment.waves.slice(-Math.max(1, width - margin));
  const first = tick + 1 - waves.length;
  const crossing = new Map(
    flits.map((flit) => [flit.tick, channels.length > 1 ? String(network.laneOf(flit.channel).vc) : '●']),
  );
  const events = waves.map((pinsThen, i): Span => {
    const flit = crossing.get(first + i);
    if (flit) return [flit, 'good'];
    return channels.some((channel) => moment.handshake(channel, pinsThen).blocked) ? ['!', 'bad'] : ' ';
  });
  const step = String(network.cycleOf(tick)).length < 8 ? 10 : 20;
  let axis = '';
  for (let at = Math.ceil(first / step) * step; at <= tick; at += step) {
    const mark = `│${network.cycleOf(at)}`;
    axis = axis.padEnd(at - first) + (at - first + mark.length <= width - margin ? mark : '│');
  }
  return [
    [['cycle'.padEnd(margin) + axis, 'dim']],
    ['flit'.padEnd(margin), ...events],
    ...pins.map((pin): Line => {
      const values = waves.map((words) => readPin(pin, words));
      return [
        pin.name.padEnd(margin),
        [values.map((value, i) => level(pin, value, values[Math.max(0, i - 1)])).join(''), 'accent'],
      ];
    }),
  ];
}

export function linkTitle(moment: Moment, channels: readonly number[]): string {
  const { node, port } = moment.network.channelName(channels[0]);
  const notes = new Set(channels.map((channel) => moment.handshake(channel).note).filter(Boolean));
  const state = [...(moment.blocked(channels) ? ['blocked'] : []), ...notes].join(', ');
  return `${node} ${port}  load ${moment.load(channels).toFixed(2)}${state && `  ${state}`}`;
}

/** A port's waveform, and under it the flits that it has sent, newest last. */
export function drawLink(history: History, moment: Moment, channels: readonly number[], size: Size): Line[] {
  const { network, tick } = moment;
  const flits = recentFlits(history, channels, tick, size.width + size.height);
  const waves = waveform(moment, channels, flits, { width: size.width, height: size.height - MIN_FLIT_ROWS });
  const digits = String(network.cycleOf(tick)).length;
  const rows = flits.map((flit, i): Line => {
    const gap = network.cycleOf(flit.tick - (flits[i - 1]?.tick ?? flit.tick)) - 1;
    const vc = channels.length > 1 ? `vc${network.laneOf(flit.channel).vc} ` : '';
    const text = `${flit.meaning}${gap > 0 ? ` (+${gap})` : ''}`;
    const head = `${String(network.cycleOf(flit.tick)).padStart(digits)} ${vc}`;
    const value = hex(flit.value, network.design.flitBits);
    return [
      [head, 'dim'],
      [value, flit.tick === tick ? 'selected' : 'bold'],
      ` ${fit(text, Math.max(1, size.width - head.length - value.length - 1)).trimEnd()}`,
    ];
  });
  if (rows.length === 0) rows.push([['no recent flits', 'dim']]);
  return [...waves, ...rows.slice(-Math.max(1, size.height - waves.length))];
}
