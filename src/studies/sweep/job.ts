/** One run of a sweep. Jobs and results are plain data, so any worker gives the same result. */
import { lastValueFrom, takeWhile, tap } from 'rxjs';
import { z } from 'zod';
import { RouterFailure, type Failure } from '../../base/errors.js';
import { Files } from '../../base/files.js';
import { YamlSource } from '../../base/yaml/source.js';
import type { ChipOptions } from '../../core/chip.js';
import type { Network } from '../../core/network.js';
import { expectRun } from '../../core/node-loop.js';
import { portableTexts, requirePortable, type Task } from '../../farm/executor.js';
import { anyNumber, failureSchema, filesSchema, type JobKind } from '../../farm/job.js';
import type { TrafficOptions } from '../../run/traffic-plan.js';
import { runTraffic } from '../../run/traffic-run.js';
import { readNetwork } from '../../vectors/files/network-file.js';
import { statistics } from '../statistics.js';

type SweepTraffic = Omit<TrafficOptions, 'packets'> & { readonly cycles: number };

/** It has no `packets`, which is a path. */
const trafficSchema = z.strictObject({
  traffic: z.string().optional(),
  hotSpot: z.strictObject({ node: z.string().optional(), share: z.number().optional() }).optional(),
  load: z.number().optional(),
  length: z.number().optional(),
  cycles: z.number(),
  hostLoads: z.record(z.string(), z.number()).optional(),
  mixed: z.strictObject({ length: z.number(), share: z.number() }).optional(),
  burst: z.number().optional(),
  outstanding: anyNumber.optional(),
  stall: z.number().optional(),
  warmUp: z.number().optional(),
  seed: z.number().optional(),
} satisfies Record<keyof SweepTraffic, z.ZodType>);

interface SweepData {
  readonly files: Readonly<Record<string, string>>;
  readonly file: string;
  /** Replace those of the network file. */
  readonly options: ChipOptions;
  readonly traffic: SweepTraffic;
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

async function measure(network: Network, traffic: SweepTraffic, signal?: AbortSignal): Promise<JobResult> {
  expectRun(network.topology.nodes * traffic.cycles);
  const limit = traffic.cycles + Math.max(traffic.cycles, MIN_DRAIN);
  const run = runTraffic(network, { ...traffic, tracesPins: false }).pipe(
    tap(() => signal?.throwIfAborted()),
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

export const sweepJob: JobKind<SweepData, JobResult> = {
  name: 'sweep',
  data: z.strictObject({
    files: filesSchema,
    file: z.string(),
    options: z.record(z.string(), z.unknown()),
    traffic: trafficSchema,
  }),
  result: z.object({
    latency: anyNumber,
    throughput: anyNumber,
    packets: z.int(),
    saturated: z.boolean(),
    failure: failureSchema.optional(),
  }),
  run: ({ files, file, options, traffic }, { signal }) =>
    measure(readNetwork(YamlSource.open(file, new Files(files)), [], options), traffic, signal),
};

/** One curve's network, read from the disk once, with the way to make its runs. */
export function loadCurve(
  file: string,
  options: ChipOptions,
): { network: Network; task: (traffic: SweepTraffic) => Task<SweepData, JobResult> } {
  const source = YamlSource.open(file);
  const network = readNetwork(source, [], options);
  const task = (given: SweepTraffic): Task<SweepData, JobResult> => {
    const entries = Object.entries(given).filter(([key]) => Object.hasOwn(trafficSchema.shape, key));
    const traffic = Object.fromEntries(entries) as SweepTraffic;
    return {
      kind: sweepJob,
      data() {
        requirePortable(network, file);
        return { files: portableTexts(source.files, file), file, options, traffic };
      },
      here: (signal) => measure(network, traffic, signal),
    };
  };
  return { network, task };
}
