/** Some of a router's faults, tried against its whole suite. */
import { setImmediate } from 'node:timers/promises';
import { z } from 'zod';
import { InputError } from '../base/errors.js';
import { Files } from '../base/files.js';
import { YamlSource } from '../base/yaml/source.js';
import { COMPARE_LEVELS } from '../core/chip.js';
import type { Task } from '../farm/executor.js';
import { filesSchema, type JobKind } from '../farm/job.js';
import { Bench } from '../run/bench.js';
import { readVector } from '../vectors/files/vector-file.js';
import { filesForModel, RELOAD_MILLISECONDS } from '../vectors/vector-job.js';
import type { FaultJob } from './fault-jobs.js';
import { findCatcher, jobsFor } from './grade.js';
import type { Recording } from './recording.js';
import { recordBoardSuites } from './router-suites.js';

/** Every job carries the suite, so a job is more than one fault. */
const FAULTS_PER_JOB = 32;

const dataSchema = z.strictObject({
  files: filesSchema,
  vectors: z.array(z.string()).min(1),
  quietWindow: z.int().min(0).optional(),
  compare: z.enum(COMPARE_LEVELS),
  /** As `--fault` takes them. */
  faults: z.array(z.string()),
});
const resultSchema = z.object({ caught: z.array(z.string()) });
type GradeData = z.infer<typeof dataSchema>;
type GradeResult = z.infer<typeof resultSchema>;

async function tryFaults(
  jobs: readonly FaultJob[],
  recordings: readonly Recording[],
  quietWindow?: number,
  signal?: AbortSignal,
): Promise<GradeResult> {
  const caught: string[] = [];
  for (const job of jobs) {
    if (await findCatcher(job, recordings, quietWindow)) caught.push(job.fault);
    // Gives signal handlers and other threads' results a turn.
    await setImmediate(undefined, { signal });
  }
  return { caught };
}

/** A worker's next job is most likely for the same suite. */
let latest: { key: string; recordings: readonly Recording[] } | undefined;

async function recordingsOf({
  files,
  vectors,
  compare,
  quietWindow,
}: GradeData): Promise<readonly Recording[]> {
  const key = JSON.stringify([files, vectors, compare, quietWindow]);
  if (latest?.key === key) return latest.recordings;
  const sent = new Files(files);
  const loaded = vectors.map((file) => readVector(YamlSource.open(file, sent)));
  const { suites } = await recordBoardSuites(loaded, new Bench({ compare, quietWindow }));
  if (suites.length !== 1) throw new InputError("a grading job's vectors must be for one router");
  return (latest = { key, recordings: suites[0].recordings }).recordings;
}

export const gradeJob: JobKind<GradeData, GradeResult> = {
  name: 'grade',
  data: dataSchema,
  result: resultSchema,
  async run(data, { signal }) {
    const recordings = await recordingsOf(data);
    const jobs = (await jobsFor(recordings[0].vector.network, recordings[0].node, data)).filter(({ fault }) =>
      data.faults.includes(fault),
    );
    if (jobs.length < data.faults.length)
      throw new InputError('a grading job names a fault that its router lacks');
    return tryFaults(jobs, recordings, data.quietWindow, signal);
  },
};

export function gradeTasks(
  faults: readonly FaultJob[],
  recordings: readonly Recording[],
  quietWindow?: number,
): Task<GradeData, GradeResult>[] {
  const count = Math.ceil(faults.length / FAULTS_PER_JOB);
  return Array.from({ length: count }, (_, i) => {
    const jobs = faults.slice(i * FAULTS_PER_JOB, (i + 1) * FAULTS_PER_JOB);
    return {
      kind: gradeJob,
      overhead: (RELOAD_MILLISECONDS * recordings.length) / count,
      data: () => ({
        files: filesForModel(recordings.map(({ vector }) => vector)),
        vectors: recordings.map(({ vector }) => vector.file),
        quietWindow,
        compare: jobs[0].compare,
        faults: jobs.map(({ fault }) => fault),
      }),
      here: (signal) => tryFaults(jobs, recordings, quietWindow, signal),
    };
  });
}
