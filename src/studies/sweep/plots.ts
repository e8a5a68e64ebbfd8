import { csvText } from '../../base/csv-text.js';
import { printable } from '../../base/text.js';
import type { Curve, Point } from './sweep.js';

/** Latency is drawn only below saturation, where it does not depend on the length of the run. */
const steady = ({ points }: Curve): Point[] =>
  points.filter(({ saturated, latency }) => !saturated && Number.isFinite(latency.mean));

export function sweepCsv(curves: readonly Curve[]): string {
  const number = (value?: number): string =>
    value !== undefined && Number.isFinite(value) ? String(Number(value.toPrecision(6))) : '';
  const rows = curves.flatMap(({ label, points }) =>
    points.map(({ load, latency, throughput, saturated, failure }) =>
      [
        csvText(label),
        load,
        ...[latency, throughput].flatMap(({ mean, margin }) => [number(mean), number(margin)]),
        saturated,
        failure?.kind ?? '',
      ].join(),
    ),
  );
  return [
    'curve,load,latency,latency_margin,throughput,throughput_margin,saturated,failure',
    ...rows,
    '',
  ].join('\n');
}

export async function sweepSvg(curves: readonly Curve[], title: string): Promise<string> {
  const [vega, { compile }] = await Promise.all([import('vega'), import('vega-lite')]);
  const values = curves.flatMap((curve) =>
    steady(curve).map(({ load, latency: { mean, margin = 0 } }) => ({
      curve: printable(curve.label),
      load,
      mean,
      low: Math.max(0, mean - margin),
      high: mean + margin,
    })),
  );
  const knees = curves.flatMap(({ label, saturation }) =>
    saturation ? [{ curve: printable(label), load: saturation.saturated }] : [],
  );
  const top = 1.15 * Math.max(1, ...values.map(({ mean }) => mean));
  const y = { type: 'quantitative' as const, title: 'mean latency, in cycles', scale: { domain: [0, top] } };
  const series = {
    field: 'curve',
    type: 'nominal',
    title: null,
    sort: null,
    legend: { labelLimit: 400, symbolOpacity: 1 },
  } as const;
  const { spec } = compile({
    title: { text: printable(title), subtitle: 'bars: 95% confidence over the seeds; dashed: saturation' },
    width: 560,
    height: 340,
    background: 'white',
    data: { values },
    encoding: {
      x: { field: 'load', type: 'quantitative', title: 'offered load, in flits a node a cycle' },
      color: series,
    },
    layer: [
      { mark: 'line', encoding: { y: { field: 'mean', ...y } } },
      { mark: { type: 'rule', clip: true }, encoding: { y: { field: 'low', ...y }, y2: { field: 'high' } } },
      {
        mark: { type: 'point', filled: true, size: 50, opacity: 1 },
        encoding: { y: { field: 'mean', ...y }, shape: series },
      },
      { data: { values: knees }, mark: { type: 'rule', strokeDash: [4, 4] } },
    ],
  });
  return `${await new vega.View(vega.parse(spec), { renderer: 'none' }).toSVG()}\n`;
}

const MARKS = 'abcdefghijklmnopqrstuvwxyz';

/** The letter that stands for a curve in the terminal. */
export const markOf = (index: number): string => MARKS[index % MARKS.length];

/** The curves as ASCII: dotted lines, with a curve's letter at each of its points. */
export async function sweepChart(curves: readonly Curve[], width: number): Promise<string[]> {
  const { plot } = await import('simple-ascii-chart');
  const series = curves.map((curve) =>
    steady(curve).map(({ load, latency }): [number, number] => [load, latency.mean]),
  );
  const all = series.flat();
  if (new Set(all.map(([load]) => load)).size < 2) return [];
  const between = ([x0, y0]: [number, number], [x1, y1]: [number, number]): [number, number][] =>
    Array.from({ length: 12 }, (_, i) => [x0 + ((x1 - x0) * i) / 12, y0 + ((y1 - y0) * i) / 12]);
  const dots = series.flatMap((points) => points.slice(1).flatMap((point, i) => between(points[i], point)));
  const marks = ['.', ...series.map((_, i) => markOf(i))];
  const drawn = [dots, ...series];
  const [right, top] = [0, 1].map((axis) => Math.max(...all.map((point) => point[axis])));
  const chart = plot(
    drawn.filter((points) => points.length > 0),
    {
      width: Math.max(20, Math.min(100, width - 12)),
      height: 16,
      yRange: [0, top],
      customXAxisTicks: [0.25, 0.5, 0.75, 1]
        .map((share) => Number((share * right).toPrecision(2)))
        .filter((load) => load <= right),
      customYAxisTicks: [0.25, 0.5, 0.75, 1].map((share) => Math.floor(share * top)),
      symbols: {
        axis: {
          n: '^',
          ns: '|',
          y: '+',
          nse: '+',
          x: '+',
          we: '-',
          e: '>',
          intersectionXY: '+',
          intersectionX: '+',
          intersectionY: '+',
        },
      },
      lineFormatter: ({ x, y, plotX, plotY }) => ({
        x: plotX,
        y: plotY,
        symbol: marks[drawn.findLastIndex((points) => points.some(([a, b]) => a === x && b === y))],
      }),
    },
  );
  return chart
    .split('\n')
    .map((line) => line.trimEnd())
    .filter(Boolean);
}
