import type { Network } from '../../core/network.js';
import { axisName } from '../../core/topology.js';
import { scrollTo, type Line, type Span, type Style } from '../terminal/line.js';
import type { Size } from '../terminal/view.js';
import type { Moment } from './moment.js';

/** What the map points out. */
export interface Marks {
  readonly node: number;
  readonly channels: readonly number[];
  readonly boards: ReadonlySet<number>;
  /** A deadlock's cycle, or the route of a followed packet. */
  readonly path: ReadonlySet<number>;
}

/** By direction: the arrow, and the arrow of the selected link. */
const ARROWS = ['→►', '←◄', '↑▲', '↓▼'];
const NODE_WIDTH = 3;
/** A node and the two links to its right, with and without wire between them. */
const ROOMY = 11;
const TIGHT = 8;

export const MAP_LEGEND: Line[] = [
  [['( ) [B] (*)', 'bold'], '           a modelled node, a board, the selected node'],
  [['←3 5→', 'bold'], '                 a link each way, with its load in tenths of a flit a cycle'],
  [['·  0  !  @', 'bold'], '            unused, under a tenth, blocked, in a deadlock or followed'],
];

const labelWidth = ({ topology }: Network): number => String((topology.size.at(1) ?? 1) - 1).length + 1;

/** The size needed to draw the whole plane. */
export function mapSize(network: Network, roomy: boolean): Size {
  const [columns, rows = 1] = network.topology.size;
  return {
    width: labelWidth(network) + columns * (roomy ? ROOMY : TIGHT),
    height: 1 + rows * (roomy ? 4 : 2),
  };
}

export function loadStyle(load: number): Style {
  return load === 0 ? 'dim' : load < 0.3 ? 'light' : load < 0.6 ? 'medium' : 'heavy';
}

/** The plane of the selected node, with y upwards, panned to keep that node in view. */
export function drawMap(moment: Moment, marks: Marks, size: Size): { title: string; lines: Line[] } {
  const { network } = moment;
  const { topology } = network;
  const [sideX, sideY = 1] = topology.size;
  const [x0, y0 = 0, ...plane] = topology.coordinates(marks.node);
  const ideal = mapSize(network, true);
  const [pitch, tall] = [
    ideal.width <= size.width ? ROOMY : TIGHT,
    ideal.height - 3 * Number(topology.kind === 'mesh') <= size.height,
  ];
  const margin = labelWidth(network);
  const columns = Math.min(sideX, Math.max(1, Math.floor((size.width - margin) / pitch)));
  const rows = Math.min(sideY, Math.max(1, tall ? sideY : (size.height - 1) >> 1));
  const [left, bottom] = [scrollTo(x0, sideX, columns), scrollTo(y0, sideY, rows)];
  const xs = Array.from({ length: columns }, (_, i) => left + i);
  const nodeAt = (x: number, y: number): number =>
    topology.nodeAt([x, y, ...plane].slice(0, topology.size.length));

  const link = (node: number, direction: number): Span => {
    const channels = node < 0 ? [] : network.linkChannels(node, direction);
    if (channels.length === 0) return '  ';
    const load = moment.load(channels);
    const selected = channels.some((channel) => marks.channels.includes(channel));
    const [state, style]: [string, Style] = channels.some((channel) => marks.path.has(channel))
      ? ['@', 'mark']
      : moment.blocked(channels)
        ? ['!', 'bad']
        : [load === 0 ? '·' : String(Math.min(9, Math.floor(load * 10))), loadStyle(load)];
    const arrow = ARROWS[direction][Number(selected)];
    return [direction === 0 ? state + arrow : arrow + state, selected ? 'selected' : style];
  };
  const router = (node: number): Span => {
    const board = marks.boards.has(node);
    const middle = node === marks.node ? '*' : board ? 'B' : ' ';
    return [
      board ? `[${middle}]` : `(${middle})`,
      node === marks.node ? 'selected' : board ? 'accent' : undefined,
    ];
  };
  const nodeRow = (y: number): Line => [
    [String(y).padEnd(margin), 'dim'],
    ...xs.flatMap((x): Span[] => {
      const node = nodeAt(x, y);
      const next = topology.neighbour(node, 0);
      const wire: Span = pitch === ROOMY ? ['─', 'dim'] : '';
      return next < 0
        ? [router(node)]
        : [router(node), wire, link(next, 1), pitch === ROOMY ? ['──', 'dim'] : ' ', link(node, 0), wire];
    }),
  ];
  /** The links between row `y` and the one above it. */
  const linkRows = (y: number): Line[] => {
    if (topology.size.length < 2 || topology.neighbour(nodeAt(0, y), 2) < 0) return [];
    const row = (cell: (node: number) => Span[], width: number): Line => [
      ' '.repeat(margin),
      ...xs.flatMap((x) => [...cell(nodeAt(x, y)), ' '.repeat(pitch - width)]),
    ];
    const down = (node: number): Span => link(topology.neighbour(node, 2), 3);
    if (!tall) return [row((node) => [link(node, 2), down(node)], 4)];
    return [
      row((node) => [' ', link(node, 2)], NODE_WIDTH),
      row(() => [[' │', 'dim']], 2),
      row((node) => [' ', down(node)], NODE_WIDTH),
    ];
  };

  const columnNumbers = xs.map((x) => String(x).padEnd(pitch)).join('');
  const lines: Line[] = [[[' '.repeat(margin + 1) + columnNumbers.trimEnd(), 'dim']]];
  for (let y = bottom + rows - 1; y >= bottom; y--) lines.push(...linkRows(y), nodeRow(y));
  const range = (axis: string, from: number, count: number, side: number): string[] =>
    count < side ? [`${axis} ${from}-${from + count - 1} of ${side}`] : [];
  const where = [
    ...range('x', left, columns, sideX),
    ...range('y', bottom, rows, sideY),
    ...plane.map((value, i) => `${axisName(i + 2)}=${value}`),
  ];
  return { title: ['map', ...where].join('  '), lines: lines.map(trimmed) };
}

function trimmed(line: Line): Line {
  return line.slice(0, line.findLastIndex((span) => typeof span !== 'string' || span.trim() !== '') + 1);
}
