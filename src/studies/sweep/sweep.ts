import { defer, type Observable } from 'rxjs';
import { InputError, type Failure } from '../../base/errors.js';
import { plural } from '../../base/text.js';
import type { ChipOptions } from '../../core/chip.js';
import { observeOnFarm, type Executor, type FarmOptions } from '../../farm/executor.js';
import { openExecutor } from '../../farm/open-executor.js';
import { emptyShard, inShard } from '../../farm/shard.js';
import { planTraffic, type TrafficOptions } from '../../run/traffic-plan.js';
import { estimate, type Estimate } from './estimate.js';
import { loadCurve, type JobResult } from './job.js';

/** The flags of `flitrig sweep`. */
export interface SweepOptions extends FarmOptions {
  /** The chip's options to try, each with its values. Every combination is a curve. */
  readonly vary?: Readonly<Record<string, readonly unknown[]>>;
  /** Default: from 0.02, multiplied by 1.5 each time, until the network saturates. */
  readonly loads?: readonly number[];
  /** Runs at each load, with consecutive seeds that start at `traffic.seed`. Default 3. */
  readonly seeds?: number;
  readonly traffic?: TrafficOptions;
}

export interface Point {
  readonly load: number;
  readonly latency: Estimate;
  readonly throughput: Estimate;
  /** True if most seeds saturated, or any failed. Its latency then depends on how long the run was, and means little. */
  readonly saturated: boolean;
  /** The failure of the first seed that had one. */
  readonly failure?: Failure;
}

/** Latency and throughput against load, for one combination of options. */
export interface Curve {
  readonly label: string;
  readonly options: ChipOptions;
  /** By load. */
  readonly points: readonly Point[];
  /** The highest load below the first that saturated, and that one. */
  readonly saturation?: { readonly sustained: number; readonly saturated: number };
}

/** The curves so far. The last emission is the result. */
export interface SweepProgress {
  readonly runs: number;
  readonly curves: readonly Curve[];
}

const FIRST_LOAD = 0.02;
const LOAD_FACTOR = 1.5;
/** The saturation point is narrowed down to this share of its load. */
const PRECISION = 0.04;
const MAX_BISECTIONS = 6;

const rounded = (load: number): number => Number(load.toPrecision(3));

function combinations(vary: NonNullable<SweepOptions['vary']>): ChipOptions[] {
  return Object.entries(vary).reduce<ChipOptions[]>(
    (all, [key, values]) => all.flatMap((options) => values.map((value) => ({ ...options, [key]: value }))),
    [{}],
  );
}

function bracket(points: readonly Point[]): Curve['saturation'] {
  const index = points.findIndex(({ saturated }) => saturated);
  return index < 0
    ? undefined
    : { sustained: index > 0 ? points[index - 1].load : 0, saturated: points[index].load };
}

function pointOf(load: number, results: readonly JobResult[]): Point {
  const failure = results.find((result) => result.failure)?.failure;
  return {
    load,
    latency: estimate(results.flatMap(({ latency, packets }) => (packets > 0 ? [latency] : []))),
    throughput: estimate(results.flatMap(({ throughput, failure: failed }) => (failed ? [] : [throughput]))),
    saturated:
      failure !== undefined || 2 * results.filter(({ saturated }) => saturated).length > results.length,
    failure,
  };
}

/** What there is to do for one curve. */
interface Share {
  readonly options: ChipOptions;
  readonly loads?: readonly number[];
  /** Whether to narrow the saturation point down, which takes all of a curve's points. */
  readonly narrows: boolean;
}

/** A shard takes its share of the points if the loads are given, and otherwise of the curves. */
function sharesOf({ vary = {}, loads: given, shard }: SweepOptions): Share[] {
  const curves = combinations(vary);
  const loads = given && [...new Set(given)];
  const all = curves.flatMap((options) => (loads ?? [NaN]).map((load) => ({ options, load })));
  const own = inShard(all, shard);
  if (shard && own.length === 0) throw emptyShard(shard, plural(all.length, loads ? 'point' : 'curve'));
  return curves.flatMap((options) => {
    const mine = own.filter((point) => point.options === options).map(({ load }) => load);
    if (mine.length === 0) return [];
    return { options, loads: loads && mine, narrows: !loads || (shard?.count ?? 1) === 1 };
  });
}

function labelOf(options: ChipOptions): string {
  return Object.entries(options)
    .map(([key, value]) => `${key}=${typeof value === 'string' ? value : JSON.stringify(value)}`)
    .join(' ');
}

/** Measures one curve. Which loads it tries depends on results alone, never on when they come. */
async function measureCurve(
  { loads, narrows }: Share,
  measure: (load: number) => Promise<readonly Point[]>,
): Promise<void> {
  let points: readonly Point[] = [];
  if (loads) points = (await Promise.all(loads.map(measure))).reduce((a, b) => (b.length > a.length ? b : a));
  else
    for (let load = FIRST_LOAD; !bracket(points) && points.at(-1)?.load !== 1; load *= LOAD_FACTOR)
      points = await measure(rounded(Math.min(1, load)));
  for (let step = 0; narrows && step < MAX_BISECTIONS; step++) {
    const { sustained = 0, saturated = 0 } = bracket(points) ?? {};
    if (saturated - sustained <= PRECISION * saturated) return;
    points = await measure(rounded((sustained + saturated) / 2));
  }
}

/**
 * Measures latency against load for a network file, on workers, as `flitrig sweep` does. Unsubscribing stops them. A
 * deadlock is the `failure` of its point. The sweep itself fails with an {@link InputError} for a bad file or
 * options, and with a {@link LinkError} if a queue fails. {@link favourLongRuns} makes it faster.
 *
 * @example
 * const { curves } = await lastValueFrom(sweep('mesh.yaml', { loads: [0.1, 0.2], vary: { vcs: [1, 2] } }));
 */
export function sweep(file: string, options: SweepOptions = {}): Observable<SweepProgress> {
  return defer(() => sweepOn(openExecutor(options), file, options));
}

/** As `sweep`, for one subscriber. It closes the executor. */
export function sweepOn(executor: Executor, file: string, options: SweepOptions): Observable<SweepProgress> {
  return observeOnFarm(executor, async (emit) => {
    const { seeds = 3 } = options;
    const traffic = { ...options.traffic, cycles: options.traffic?.cycles ?? 10_000 };
    if (options.loads?.length === 0 || traffic.packets)
      throw new InputError('a sweep needs loads, and random traffic');
    const curves = sharesOf(options).map((share) => {
      const { network, task } = loadCurve(file, share.options);
      // Bad input is refused before anything runs.
      for (const load of share.loads ?? [FIRST_LOAD]) planTraffic(network, { ...traffic, load });
      return {
        share,
        task,
        label: labelOf(share.options) || network.describe(),
        points: [] as readonly Point[],
      };
    });

    let runs = 0;
    const report = (): void =>
      emit({
        runs,
        curves: curves.map(({ label, share, points }) => ({
          label,
          options: share.options,
          points,
          saturation: bracket(points),
        })),
      });
    const measuring = curves.map((curve) =>
      measureCurve(curve.share, async (load) => {
        const results = Array.from({ length: seeds }, async (_, i) => {
          const result = await executor.run(curve.task({ ...traffic, load, seed: (traffic.seed ?? 1) + i }));
          runs++;
          report();
          return result;
        });
        const point = pointOf(load, await Promise.all(results));
        return (curve.points = [...curve.points, point].sort((a, b) => a.load - b.load));
      }),
    );
    await Promise.all(measuring);
    report();
  });
}
