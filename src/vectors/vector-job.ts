/** One vector's replay on a worker. */
import { readFileSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { z } from 'zod';
import { InputError, LinkError, withDetail } from '../base/errors.js';
import { Files, type FileTexts } from '../base/files.js';
import { writeOutputFile } from '../base/output-file.js';
import { YamlSource } from '../base/yaml/source.js';
import { COMPARE_LEVELS, type RouterDesign } from '../core/chip.js';
import { NotPortable, portableTexts, requirePortable, type Task } from '../farm/executor.js';
import { anyNumber, failureSchema, filesSchema, type JobKind, type LentBoard } from '../farm/job.js';
import { Bench } from '../run/bench.js';
import type { RunOptions } from '../run/options.js';
import { SYNC_MODES } from '../run/sync/driver.js';
import { readVector } from './files/vector-file.js';
import { inTemporaryFolder, testVector, type Outcome, type TracePair } from './vector-test.js';
import type { ListedVector, Vector } from './vector.js';

/** Redis holds a reply in memory. */
const MAX_TRACE_MEBIBYTES = 32;

const dataSchema = z.strictObject({
  files: filesSchema,
  file: z.string(),
  name: z.string(),
  sync: z.enum(SYNC_MODES).optional(),
  compare: z.enum(COMPARE_LEVELS).optional(),
  quietWindow: z.int().min(0).optional(),
  strict: z.boolean().optional(),
  scoreboard: z.array(z.string()).readonly().optional(),
  /** It names no port, since the worker chooses that. */
  board: z
    .strictObject({
      node: z.string().optional(),
      options: z.record(z.string(), z.unknown()).optional(),
      traces: z.boolean(),
    })
    .optional(),
});
type VectorData = z.infer<typeof dataSchema>;

export interface VectorReply {
  readonly outcome: Outcome;
  /** The files' content, in base64. */
  readonly traces?: TracePair;
}

const count = z.int().min(0);
const outcomeSchema = z.object({
  status: z.enum(['passed', 'failed', 'inconclusive', 'skipped', 'error']),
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
      unknownBits: z.number().optional(),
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
  observed: failureSchema.optional(),
  unjudged: z.array(z.string()).optional(),
  reason: z.string().optional(),
  forAnotherChip: z.literal(true).optional(),
  ranOn: z.object({ worker: z.string(), port: z.string() }).optional(),
});

/** Runs on the worker's board. The traces of a failure go back with the reply. */
function testOnBoard(
  vector: Vector,
  options: RunOptions,
  wanted: NonNullable<VectorData['board']>,
  board: LentBoard | undefined,
): Promise<VectorReply> {
  if (!board) throw new LinkError('a job that needs a board came to a worker without one');
  const { worker, port, bench } = board;
  return inTemporaryFolder(bench.signal, async (folder) => {
    const saved = { model: join(folder, 'model.trace'), board: join(folder, 'board.trace') };
    const placed = { ...options, boards: [{ node: wanted.node, port }], boardOptions: wanted.options };
    const { traces, ...rest } = await testVector(
      bench,
      vector,
      placed,
      wanted.traces ? { failure: saved } : {},
    );
    const outcome = { ...rest, ranOn: { worker, port } };
    if (outcome.status === 'error') board.onLinkFailure(outcome.reason ?? 'the link failed');
    if (!traces) return { outcome };
    if (statSync(traces.model).size + statSync(traces.board).size > MAX_TRACE_MEBIBYTES * 2 ** 20)
      return {
        outcome: noted(outcome, `the traces are over ${MAX_TRACE_MEBIBYTES} MiB, and so were not sent back`),
      };
    return {
      outcome,
      traces: { model: readFileSync(traces.model, 'base64'), board: readFileSync(traces.board, 'base64') },
    };
  });
}

function noted(outcome: Outcome, detail: string): Outcome {
  return { ...outcome, failure: outcome.failure && withDetail(outcome.failure, detail) };
}

export const vectorJob: JobKind<VectorData, VectorReply> = {
  name: 'vector',
  data: dataSchema,
  result: z.object({
    outcome: outcomeSchema,
    traces: z.object({ model: z.string(), board: z.string() }).optional(),
  }),
  async run({ files, file, name, board, ...options }, context) {
    const vector = { ...readVector(YamlSource.open(file, new Files(files))), name };
    if (board) return testOnBoard(vector, options, board, context.board);
    return { outcome: await testVector(new Bench(), vector, options) };
  },
};

/** Roughly what it costs to read a vector again in another thread. */
export const RELOAD_MILLISECONDS = 100;

/** The files that a vector was read from, as they were then. Throws `NotPortable`. */
export function filesOf(vector: Vector): FileTexts {
  const { origin, file } = vector;
  if (
    !origin ||
    !(['file', 'network', 'underTest', 'steps', 'timing'] as const).every(
      (key) => vector[key] === origin.vector[key],
    )
  )
    throw new NotPortable('only a vector as `loadSuite` gives it can be sent to a worker', { file });
  return portableTexts(origin.files, file);
}

/** The same, for a job that runs these vectors without a real board. */
export function filesForModel(vectors: readonly Vector[]): FileTexts {
  for (const { network, file } of vectors) requirePortable(network, file);
  return Object.fromEntries(vectors.flatMap((vector) => Object.entries(filesOf(vector))));
}

export function modelTask(
  bench: Bench,
  { name, file, load }: ListedVector,
  options: RunOptions,
): Task<VectorData, VectorReply> {
  const { sync, compare, quietWindow, strict, scoreboard } = options;
  return {
    kind: vectorJob,
    overhead: RELOAD_MILLISECONDS,
    data() {
      const vector = load();
      if (!options.boards?.length) requirePortable(vector.network, file);
      return { files: filesOf(vector), file, name, sync, compare, quietWindow, strict, scoreboard };
    },
    here: async () => ({ outcome: await testVector(bench, load(), options) }),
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
    return noted(outcome, `the traces could not be saved: ${error.message}`);
  }
}
