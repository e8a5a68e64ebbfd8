/** One run of a sweep. Jobs and results are plain data, so any worker gives the same result. */
import { lastValueFrom, takeWhile } from 'rxjs';
import type { ChipOptions } from '../../core/chip.js';
import { RouterFailure, type Failure } from '../../core/errors.js';
import { favourLongRuns } from '../../core/node-loop.js';
import { loadNetwork } from '../../vectors/network-file.js';
import { statistics } from '../statistics.js';
import { runTraffic, type TrafficOptions } from '../traffic-run.js';

export interface SweepJob {
  readonly file: string;
  /** Replace those of the network file. */
  readonly options: ChipOptions;
  readonly traffic: TrafficOptions & { readonly cycles: number };
}

export interface JobResult {
  readonly latency: number;
  readonly throughput: number;
  readonly packets: number;
  /** The hosts' queues grew, or did not drain in as many cycles again. */
  readonly saturated: boolean;
  readonly failure?: Failure;
}

/** Room for the drain of a very short run. */
const MIN_DRAIN = 5000;

export default async function runJob({ file, options, traffic }: SweepJob): Promise<JobResult> {
  const network = loadNetwork(file, options);
  favourLongRuns(network.topology.nodes * traffic.cycles);
  const limit = traffic.cycles + Math.max(traffic.cycles, MIN_DRAIN);
  const run = runTraffic(network, { ...traffic, tracesPins: false }).pipe(
    statistics(network, traffic.cycles, traffic.warmUp),
    takeWhile(({ cycles, saturated }) => cycles < limit && !saturated, true),
  );
  try {
    const { latency, throughput, packets, saturated, cycles } = await lastValueFrom(run);
    return {
      latency: latency.mean,
      throughput,
      packets: packets.delivered,
      saturated: saturated || cycles >= limit,
    };
  } catch (error) {
    if (!(error instanceof RouterFailure)) throw error;
    return { latency: NaN, throughput: NaN, packets: 0, saturated: true, failure: error.failure };
  }
}
