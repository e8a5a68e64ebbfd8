import { availableParallelism } from 'node:os';
import { pathToFileURL } from 'node:url';
import { Piscina } from 'piscina';
import { Observable } from 'rxjs';
import type { ChipOptions } from '../../core/chip.js';
import { InputError, type Failure } from '../../core/errors.js';
import { packageFile } from '../../core/package-files.js';
import { loadNetwork } from '../../vectors/network-file.js';
import { planTraffic, type TrafficOptions } from '../traffic-run.js';
import { estimate, type Estimate } from './estimate.js';
import type { JobResult, SweepJob } from './job.js';

export interface SweepOptions {
  /** The chip's options to try, each with its values. Every combination is a curve. */
  readonly vary?: Readonly<Record<string, readonly unknown[]>>;
  /** Default: from 0.02 up by half each time, until the network saturates. */
  readonly loads?: readonly number[];
  /** Runs at each load, with seeds from the traffic's on. Default 3. */
  readonly seeds?: number;
  /** Default: one for each core. */
  readonly workers?: number;
  readonly traffic?: TrafficOptions;
}

export interface Point {
  readonly load: number;
  readonly latency: Estimate;
  readonly throughput: Estimate;
  /** In most seeds. Its latency then depends on how long the run was, and means little. */
  readonly saturated: boolean;
  /** The first seed's that failed. */
  readonly failure?: Failure;
}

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

/** Measures one curve. Which loads it tries depends on results alone, never on when they come. */
async function trace(
  loads: SweepOptions['loads'],
  measure: (load: number) => Promise<readonly Point[]>,
): Promise<void> {
  let points: readonly Point[] = [];
  if (loads) points = (await Promise.all(loads.map(measure))).reduce((a, b) => (b.length > a.length ? b : a));
  else
    for (let load = FIRST_LOAD; !bracket(points) && points.at(-1)?.load !== 1; load *= LOAD_FACTOR)
      points = await measure(rounded(Math.min(1, load)));
  for (let step = 0; step < MAX_BISECTIONS; step++) {
    const { sustained = 0, saturated = 0 } = bracket(points) ?? {};
    if (saturated - sustained <= PRECISION * saturated) return;
    points = await measure(rounded((sustained + saturated) / 2));
  }
}

/** Latency against load for a network file, on worker threads. Unsubscribing stops them. */
export function sweep(file: string, options: SweepOptions = {}): Observable<SweepProgress> {
  return new Observable((subscriber) => {
    const { vary = {}, seeds = 3, workers = availableParallelism() } = options;
    const traffic = { ...options.traffic, cycles: options.traffic?.cycles ?? 10_000 };
    const loads = options.loads && [...new Set(options.loads)];
    if (loads?.length === 0 || traffic.packets)
      throw new InputError('a sweep needs loads, and random traffic');
    const curves = combinations(vary).map((chosen) => {
      // Bad input is refused here, since an error loses its kind on its way out of a worker.
      const network = loadNetwork(file, chosen);
      for (const load of loads ?? [FIRST_LOAD]) planTraffic(network, { ...traffic, load });
      const label = Object.entries(chosen).map(
        ([key, value]) => `${key}=${typeof value === 'string' ? value : JSON.stringify(value)}`,
      );
      return {
        label: label.join(' ') || network.describe(),
        options: chosen,
        points: [] as readonly Point[],
      };
    });

    const filename = pathToFileURL(packageFile('dist/studies/sweep/job.js')).href;
    const pool = new Piscina<SweepJob, JobResult>({ filename, minThreads: workers, maxThreads: workers });
    let runs = 0;
    const report = (): void =>
      subscriber.next({
        runs,
        curves: curves.map((curve) => ({ ...curve, saturation: bracket(curve.points) })),
      });
    const run = async (job: SweepJob): Promise<JobResult> => {
      const result = await pool.run(job);
      runs++;
      report();
      return result;
    };
    const tracing = curves.map((curve) =>
      trace(loads, async (load) => {
        const jobs = Array.from({ length: seeds }, (_, i) => ({
          file,
          options: curve.options,
          traffic: { ...traffic, load, seed: (traffic.seed ?? 1) + i },
        }));
        const point = pointOf(load, await Promise.all(jobs.map(run)));
        return (curve.points = [...curve.points, point].sort((a, b) => a.load - b.load));
      }),
    );
    Promise.all(tracing).then(
      () => {
        report();
        subscriber.complete();
      },
      (error: unknown) => subscriber.error(error),
    );
    return () => void pool.destroy();
  });
}
