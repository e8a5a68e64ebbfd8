/** One vector's replay on a worker. */
import { z } from 'zod';
import { Bench } from '../board/bench.js';
import type { RunOptions } from '../board/run.js';
import { COMPARE_LEVELS } from '../core/chip.js';
import type { Task } from '../farm/executor.js';
import { anyNumber, failureSchema, filesSchema, type JobKind } from '../farm/job.js';
import { filesOf, RELOAD_MILLISECONDS } from './suite-files.js';
import { fromFiles } from './text-file.js';
import { loadVector } from './vector-file.js';
import { VectorTester, type Outcome } from './vector-tester.js';
import type { Vector } from './vector.js';

const dataSchema = z.strictObject({
  files: filesSchema,
  file: z.string(),
  name: z.string(),
  sync: z.enum(['predict', 'lockstep']).optional(),
  compare: z.enum(COMPARE_LEVELS).optional(),
  quietWindow: z.int().min(0).optional(),
});
type VectorData = z.infer<typeof dataSchema>;

export interface VectorReply {
  readonly outcome: Outcome;
}

const count = z.int().min(0);
const outcomeSchema = z.object({
  status: z.enum(['passed', 'failed', 'skipped', 'error']),
  cycles: z.number(),
  seconds: z.number(),
  boards: z.array(
    z.object({
      node: z.array(z.number()),
      port: z.string(),
      cycles: z.number(),
      flits: count,
      checkedPins: z.number(),
      roundTrips: count,
      rollbacks: count,
      retries: count,
      bytesSent: count,
      bytesReceived: count,
      bytesDropped: count,
      roundTripTime: anyNumber,
    }),
  ),
  exercised: z.array(z.boolean()),
  failure: failureSchema.optional(),
  reason: z.string().optional(),
});

export const vectorJob: JobKind<VectorData, VectorReply> = {
  name: 'vector',
  data: dataSchema,
  result: z.object({ outcome: outcomeSchema }),
  async run({ files, file, name, ...options }) {
    const vector = { ...fromFiles(files, () => loadVector(file)), name };
    return { outcome: await new VectorTester(new Bench({}), options).test(vector) };
  },
};

export function vectorTask(
  vector: Vector,
  options: RunOptions,
  tester: VectorTester,
): Task<VectorData, VectorReply> {
  const { file, name } = vector;
  const { sync, compare, quietWindow } = options;
  return {
    kind: vectorJob,
    overhead: RELOAD_MILLISECONDS,
    data: () => ({ files: filesOf(vector), file, name, sync, compare, quietWindow }),
    here: async () => ({ outcome: await tester.test(vector) }),
  };
}
