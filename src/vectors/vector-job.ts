/** One vector's replay on a worker. */
import { readFileSync, statSync } from 'node:fs';
import { z } from 'zod';
import { InputError, LinkError } from '../base/errors.js';
import { writeOutputFile } from '../base/output-file.js';
import { fromFiles } from '../base/text-file.js';
import { COMPARE_LEVELS, type RouterDesign } from '../core/chip.js';
import type { Task } from '../farm/executor.js';
import { anyNumber, failureSchema, filesSchema, type JobContext, type JobKind } from '../farm/job.js';
import { Bench } from '../run/bench.js';
import type { RunOptions } from '../run/run.js';
import { SYNC_MODES } from '../run/sync/driver.js';
import { filesOf, RELOAD_MILLISECONDS } from './files/suite-files.js';
import { loadVector } from './files/vector-file.js';
import { VectorTester, type Outcome, type TracePair } from './vector-tester.js';
import type { Vector } from './vector.js';

/** Redis holds a reply in memory. */
const MAX_TRACE_MEBIBYTES = 32;

const dataSchema = z.strictObject({
  files: filesSchema,
  file: z.string(),
  name: z.string(),
  sync: z.enum(SYNC_MODES).optional(),
  compare: z.enum(COMPARE_LEVELS).optional(),
  quietWindow: z.int().min(0).optional(),
  /** Which port it is on is the worker's own business. */
  board: z.strictObject({ node: z.string().optional(), traces: z.boolean() }).optional(),
});
type VectorData = z.infer<typeof dataSchema>;

export interface VectorReply {
  readonly outcome: Outcome;
  /** The files' content, in base64. */
  readonly traces?: TracePair;
}

const count = z.int().min(0);
const outcomeSchema = z.object({
  status: z.enum(['passed', 'failed', 'skipped', 'error']),
  cycles: z.number(),
  seconds: z.number(),
  boards: z.array(
    z.object({
      node: z.array(z.number()),
      router: z.string().optional(),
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
  forAnotherChip: z.literal(true).optional(),
  ranOn: z.object({ worker: z.string(), port: z.string() }).optional(),
});

/** Runs on the worker's board. The traces of a failure go back with the reply. */
async function testOnBoard(
  vector: Vector,
  options: RunOptions,
  wanted: NonNullable<VectorData['board']>,
  { board, signal }: JobContext,
): Promise<VectorReply> {
  if (!board) throw new LinkError('a job that needs a board came to a worker without one');
  const { worker, port, bench } = board;
  const tester = new VectorTester(bench, { ...options, boards: [{ node: wanted.node, port }] });
  const stop = (): void => tester.stop();
  signal?.addEventListener('abort', stop);
  try {
    const failure = wanted.traces
      ? { model: tester.scratchFile('model.trace'), board: tester.scratchFile('board.trace') }
      : undefined;
    const { traces, ...rest } = await tester.test(vector, { failure });
    const outcome = { ...rest, ranOn: { worker, port } };
    if (outcome.status === 'error') board.onLinkFailure(outcome.reason ?? 'the link failed');
    if (!traces) return { outcome };
    if (statSync(traces.model).size + statSync(traces.board).size > MAX_TRACE_MEBIBYTES * 2 ** 20)
      return {
        outcome: withDetail(
          outcome,
          `the traces are over ${MAX_TRACE_MEBIBYTES} MiB, and so were not sent back`,
        ),
      };
    return {
      outcome,
      traces: { model: readFileSync(traces.model, 'base64'), board: readFileSync(traces.board, 'base64') },
    };
  } finally {
    signal?.removeEventListener('abort', stop);
    stop();
  }
}

function withDetail(outcome: Outcome, detail: string): Outcome {
  const { failure } = outcome;
  return { ...outcome, failure: failure && { ...failure, details: [...failure.details, detail] } };
}

export const vectorJob: JobKind<VectorData, VectorReply> = {
  name: 'vector',
  data: dataSchema,
  result: z.object({
    outcome: outcomeSchema,
    traces: z.object({ model: z.string(), board: z.string() }).optional(),
  }),
  async run({ files, file, name, board, ...options }, context) {
    const vector = { ...fromFiles(files, () => loadVector(file)), name };
    if (board) return testOnBoard(vector, options, board, context);
    return { outcome: await new VectorTester(new Bench({}), options).test(vector) };
  },
};

export function modelTask(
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

/** The same task for a farm's board, which stands in for `router` at `board.node`. */
export function onFarmBoard(
  task: Task<VectorData, VectorReply>,
  { chip, layout }: RouterDesign,
  board: VectorData['board'],
): Task<VectorData, VectorReply> {
  return {
    kind: vectorJob,
    board: { chip, layout: layout.hash },
    data: () => ({ ...task.data(), board }),
    here: () => Promise.reject(new InputError('--board farm needs --queue')),
  };
}

/** The reply's outcome, with its traces saved as `files`. */
export function receive({ outcome, traces }: VectorReply, files?: TracePair): Outcome {
  if (!traces || !files) return outcome;
  try {
    for (const side of ['model', 'board'] as const)
      writeOutputFile(files[side], [Buffer.from(traces[side], 'base64')]);
    return { ...outcome, traces: files };
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    return withDetail(outcome, `the traces could not be saved: ${error.message}`);
  }
}
