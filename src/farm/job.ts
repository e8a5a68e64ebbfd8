/** Jobs and their replies as JSON text, which is all that passes between threads, processes and machines. */
import { z } from 'zod';
import { manifest } from '#embedded';
import { InputError, LinkError, messageOf, RouterFailure, type Failure } from '../base/errors.js';
import { validate } from '../base/validation.js';
import type { Bench } from '../run/bench.js';

const FORMAT = 1;
export const VERSION = manifest.version;

/** The board that a worker lends to a job. */
export interface LentBoard {
  readonly worker: string;
  readonly port: string;
  /** It has this one board, already open. */
  readonly bench: Bench;
  /** Takes the board out of service. */
  onLinkFailure(reason: string): void;
}

export interface JobContext {
  readonly signal?: AbortSignal;
  readonly board?: LentBoard;
}

/** `run` must depend on the data alone, so that it does not matter where or how often a job runs. */
export interface JobKind<Data = unknown, Result = unknown> {
  readonly name: string;
  /** Strict, since a key that slipped through could name a path. */
  readonly data: z.ZodType<Data>;
  readonly result: z.ZodType<Result>;
  run(data: Data, context: JobContext): Promise<Result>;
}

/** The texts of files, by the names under which a job reads them. */
export const filesSchema = z.record(z.string(), z.string());
export const anyNumber = z.custom<number>((value) => typeof value === 'number');

const placeSchema = z.object({ file: z.string(), line: z.int().optional() });
export const failureSchema: z.ZodType<Failure> = z.object({
  kind: z.custom<Failure['kind']>((value) => typeof value === 'string'),
  summary: z.string(),
  cycle: z.number(),
  node: z.string().optional(),
  board: z.string().optional(),
  port: z.string().optional(),
  details: z.array(z.string()),
  place: placeSchema.optional(),
});

/** Of a job in another format, only its format and version are known. */
const headerSchema = z.looseObject({ format: z.int(), version: z.string() });
const errorSchema = z.discriminatedUnion('kind', [
  z.object({ kind: z.literal('router'), failure: failureSchema }),
  z.object({ kind: z.literal('input'), reason: z.string(), place: placeSchema.optional() }),
  z.object({ kind: z.enum(['link', 'internal']), message: z.string() }),
]);
const replySchema = z.object({ result: z.unknown().optional(), error: errorSchema.optional() });

/** JSON lacks NaN, the infinities and integers past 2^53, so these travel as tagged text. */
function toJson(value: unknown): string {
  return JSON.stringify(value, (_, part: unknown) => {
    if (typeof part === 'bigint') return { $bigint: String(part) };
    return typeof part === 'number' && !Number.isFinite(part) ? { $number: String(part) } : part;
  });
}

function fromJson(text: string): unknown {
  return JSON.parse(text, (_, part: { $bigint?: unknown; $number?: unknown } | null) => {
    if (typeof part?.$bigint === 'string') return BigInt(part.$bigint);
    return typeof part?.$number === 'string' ? Number(part.$number) : part;
  });
}

/** Returns the value itself, whose keys are in the order that a local run prints them in. */
function checked<T>(schema: z.ZodType<T>, value: unknown, name: string): T {
  if (schema.safeParse(value).success) return value as T;
  // This words the complaint. It also forgives spellings, which suits people and not programs.
  validate(schema, value, name);
  throw new InputError(`${name}: a key or a value is misspelt`);
}

function reading<T>(read: () => T, refusal: (reason: string) => Error): T {
  try {
    return read();
  } catch (error) {
    throw refusal(messageOf(error));
  }
}

export function encodeJob<Data>(kind: JobKind<Data>, data: Data): string {
  return toJson({ format: FORMAT, version: VERSION, kind: kind.name, data });
}

function decodeJob(text: string, kinds: readonly JobKind[]): { kind: JobKind; data: unknown } {
  const refusal = (reason: string): Error => new InputError(`the worker refuses a malformed job: ${reason}`);
  const job = reading(() => checked(headerSchema, fromJson(text), 'job'), refusal);
  if (job.format !== FORMAT || job.version !== VERSION) {
    throw new InputError(
      `the worker runs flitrig ${VERSION} (job format ${FORMAT}), and refuses a job from flitrig ${job.version} (job format ${job.format}); install one version on both`,
    );
  }
  const kind = kinds.find(({ name }) => name === job.kind);
  if (!kind) throw refusal(`there is no kind "${String(job.kind)}"`);
  return { kind, data: reading(() => checked(kind.data, job.data, kind.name), refusal) };
}

function errorData(error: unknown): z.infer<typeof errorSchema> {
  if (error instanceof RouterFailure) return { kind: 'router', failure: error.failure };
  if (error instanceof InputError) return { kind: 'input', reason: error.reason, place: error.place };
  if (error instanceof LinkError) return { kind: 'link', message: error.message };
  return { kind: 'internal', message: (error instanceof Error && error.stack) || messageOf(error) };
}

export function errorReply(error: unknown): string {
  return toJson({ error: errorData(error) });
}

/** Runs a job of one of these kinds. Whatever goes wrong is part of the reply. */
export async function answerJob(
  text: string,
  kinds: readonly JobKind[],
  context: JobContext,
): Promise<string> {
  try {
    const { kind, data } = decodeJob(text, kinds);
    return toJson({ result: await kind.run(data, context) });
  } catch (error) {
    return errorReply(error);
  }
}

/** The job's result. Throws the job's error, which keeps its kind and so its exit code. */
export function decodeReply<Result>(kind: JobKind<unknown, Result>, text: string): Result {
  const refusal = (reason: string): Error => new LinkError(`a worker's reply is malformed: ${reason}`);
  const { result, error } = reading(() => checked(replySchema, fromJson(text), 'reply'), refusal);
  if (!error) return reading(() => checked(kind.result, result, 'result'), refusal);
  if (error.kind === 'router') throw new RouterFailure(error.failure);
  if (error.kind === 'input') throw new InputError(error.reason, error.place);
  throw error.kind === 'link' ? new LinkError(error.message) : new Error(`in a worker: ${error.message}`);
}
