import { InputError } from '../../base/errors.js';
import { failureLines } from '../../base/failure-text.js';
import { requirePackages } from '../../base/optional-package.js';
import { writeOutputFile } from '../../base/output-file.js';
import { plural } from '../../base/text.js';
import { favourLongRuns } from '../../core/node-loop.js';
import { describeShard } from '../../farm/shard.js';
import type { Estimate } from '../../studies/sweep/estimate.js';
import { markOf, sweepChart, sweepCsv, sweepSvg } from '../../studies/sweep/plots.js';
import { sweep, type Curve, type SweepProgress } from '../../studies/sweep/sweep.js';
import { loadNetwork } from '../../vectors/files/network-file.js';
import { parseOption } from '../chip-flags.js';
import type { FarmFlags, TrafficFlags } from '../flags.js';
import { Interrupt } from '../interrupt.js';
import { statusLine } from '../progress.js';
import { farmOptions } from '../run-options.js';
import { EXIT, note, print, printJson } from '../terminal.js';
import { trafficOptions } from '../traffic-setup.js';

interface SweepFlags extends TrafficFlags, FarmFlags {
  readonly loads?: string;
  readonly vary?: string[];
  readonly seeds: number;
  readonly csv?: string;
  readonly svg?: string;
  readonly json?: boolean;
}

const MAX_LOADS = 1000;

/** Reads `0.1,0.2` or `FROM:TO:STEP`. */
function parseLoads(text: string): number[] {
  const numbers = text.split(/[,:]/).map((part) => (part.trim() === '' ? NaN : Number(part)));
  const [from, to, step] = numbers;
  const count = text.includes(':') ? Math.floor((to - from) / step + 1e-9) + 1 : numbers.length;
  if (
    !numbers.every((value) => value > 0) ||
    !(count >= 1 && count <= MAX_LOADS) ||
    (text.includes(':') && numbers.length !== 3)
  ) {
    throw new InputError(
      `--loads "${text}" must be a list such as 0.1,0.2, or FROM:TO:STEP, with 1 to ${MAX_LOADS} loads above 0`,
    );
  }
  return text.includes(':')
    ? Array.from({ length: count }, (_, i) => Number((from + i * step).toPrecision(12)))
    : numbers;
}

function parseVary(text: string): [string, unknown[]] {
  const [key, values] = parseOption(text.replace(/=(.+)/s, '=[$1]'), '--vary');
  return [key, values as unknown[]];
}

function printCurve({ label, points, saturation }: Curve, index: number): void {
  const show = ({ mean, margin }: Estimate, digits: number): string =>
    (Number.isFinite(mean)
      ? `${mean.toFixed(digits)}${margin === undefined ? '' : ` ± ${margin.toFixed(digits)}`}`
      : '-'
    ).padEnd(18);
  const knee = saturation
    ? `saturates between ${saturation.sustained} and ${saturation.saturated}`
    : 'does not saturate at these loads';
  print('', `${markOf(index)}  ${label}: ${knee}`, `   ${'load'.padEnd(8)}${'latency'.padEnd(18)}throughput`);
  for (const { load, latency, throughput, saturated, failure } of points) {
    print(
      `   ${String(load).padEnd(8)}${saturated ? (failure?.kind ?? 'saturated').padEnd(18) : show(latency, 1)}${show(throughput, 4)}`.trimEnd(),
    );
  }
  const failed = points.find(({ failure }) => failure);
  if (failed?.failure)
    print(`   at load ${failed.load}:`, ...failureLines(failed.failure).map((line) => `   ${line}`));
}

export default async function sweepCommand(file: string, flags: SweepFlags): Promise<number> {
  const { seeds, shard } = flags;
  if (flags.svg !== undefined) requirePackages('--svg', 'vega', 'vega-lite');
  const traffic = trafficOptions({ ...flags, warmUp: flags.warmUp ?? Math.floor(flags.cycles / 5) });
  const options = {
    seeds,
    ...farmOptions(flags),
    traffic,
    loads: flags.loads === undefined ? undefined : parseLoads(flags.loads),
    vary: Object.fromEntries(flags.vary?.map(parseVary) ?? []),
  };
  const network = loadNetwork(
    file,
    Object.fromEntries(Object.entries(options.vary).map(([key, [first]]) => [key, first])),
  );
  favourLongRuns();
  const interrupt = new Interrupt();
  let latest: SweepProgress = { runs: 0, curves: [] };
  const describe = ({ runs, curves }: SweepProgress): string =>
    `${plural(runs, 'run')} done, ${plural(curves.flatMap(({ points }) => points).length, 'point')}; ${curves.filter(({ saturation }) => saturation).length} of ${plural(curves.length, 'curve')} have saturated`;
  await sweep(file, options)
    .pipe(statusLine(describe), interrupt.ends())
    .forEach((progress) => (latest = progress));

  const { curves } = latest;
  const title = `${network.describe()}, ${flags.traffic} traffic${shard ? `, ${describeShard(shard)}` : ''}`;
  const failed = curves.some(({ points }) => points.some(({ failure }) => failure));
  const exitCode = interrupt.exitCode ?? (failed ? EXIT.routerWrong : EXIT.passed);
  if (flags.json) printJson({ exitCode, shard, seeds, cycles: flags.cycles, warmUp: traffic.warmUp, curves });
  else {
    print(
      `${title}: mean latency in cycles against load, ${plural(seeds, 'seed')} a point, with 95% intervals`,
      ...(await sweepChart(curves, process.stdout.columns || 80)),
    );
    curves.forEach(printCurve);
  }
  if (interrupt.exitCode) note('interrupted, so these curves are not whole, and no file was written');
  else {
    if (flags.csv !== undefined) writeOutputFile(flags.csv, [sweepCsv(curves)]);
    if (flags.svg !== undefined) writeOutputFile(flags.svg, [await sweepSvg(curves, title)]);
  }
  return exitCode;
}
