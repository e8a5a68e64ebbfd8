/** Where a board drives the network, a changed pin need not fail a vector. This job really runs the vectors. */
import { setImmediate } from 'node:timers/promises';
import { z } from 'zod';
import { Files } from '../../base/files.js';
import { YamlSource } from '../../base/yaml/source.js';
import { COMPARE_LEVELS, type CompareLevel } from '../../core/chip.js';
import type { Task } from '../../farm/executor.js';
import { filesSchema, type JobKind } from '../../farm/job.js';
import { readVector } from '../../vectors/files/vector-file.js';
import { filesForModel, RELOAD_MILLISECONDS } from '../../vectors/vector-job.js';
import type { Vector } from '../../vectors/vector.js';
import { failsOnBoard } from '../grade.js';

const TRIALS_PER_JOB = 128;

/** A fault as `--fault` takes it, and the places of the vectors to try it on, in that order. */
const trialSchema = z.strictObject({ fault: z.string(), vectors: z.array(z.int().min(0)) });
const dataSchema = z.strictObject({
  files: filesSchema,
  vectors: z.array(z.string()),
  compare: z.enum(COMPARE_LEVELS),
  quietWindow: z.int().min(0).optional(),
  trials: z.array(trialSchema),
});
/** For each trial, the vector that failed, or −1. */
const resultSchema = z.array(z.int());
type Trial = z.infer<typeof trialSchema>;
type Data = z.infer<typeof dataSchema>;

interface Level {
  readonly compare: CompareLevel;
  readonly quietWindow?: number;
}

async function tryAll(
  trials: readonly Trial[],
  vectorAt: (index: number) => Vector,
  { compare, quietWindow }: Level,
  signal?: AbortSignal,
): Promise<number[]> {
  const results: number[] = [];
  for (const { fault, vectors } of trials) {
    let failed = -1;
    for (let i = 0; i < vectors.length && failed < 0; i++) {
      await setImmediate(undefined, { signal });
      if (await failsOnBoard({ fault, compare }, vectorAt(vectors[i]), quietWindow)) failed = vectors[i];
    }
    results.push(failed);
  }
  return results;
}

export const trialJob: JobKind<Data, number[]> = {
  name: 'try-faults',
  data: dataSchema,
  result: resultSchema,
  run({ files, vectors, trials, ...level }, { signal }) {
    const [sent, loaded] = [new Files(files), [] as Vector[]];
    return tryAll(
      trials,
      (index) => (loaded[index] ??= readVector(YamlSource.open(vectors[index], sent))),
      level,
      signal,
    );
  },
};

/** Their results follow one another as the trials do. */
export function trialTasks(
  trials: readonly Trial[],
  vectors: readonly Vector[],
  { compare, quietWindow }: Level,
): Task<Data, number[]>[] {
  return Array.from({ length: Math.ceil(trials.length / TRIALS_PER_JOB) }, (_, i) => {
    const own = trials.slice(i * TRIALS_PER_JOB, (i + 1) * TRIALS_PER_JOB);
    return {
      kind: trialJob,
      overhead: RELOAD_MILLISECONDS * vectors.length,
      data: () => ({
        files: filesForModel(vectors),
        vectors: vectors.map(({ file }) => file),
        compare,
        quietWindow,
        trials: own,
      }),
      here: (signal) => tryAll(own, (index) => vectors[index], { compare, quietWindow }, signal),
    };
  });
}
