import { InputError } from '../base/errors.js';
import type { JobKind } from './job.js';
import type { Shard } from './shard.js';

/** How suites, grading and sweeps share out their work. Neither results nor their order depend on `workers` or `queue`. */
export interface FarmOptions {
  /** The most threads to use, the calling one included. Default: one for each core. */
  readonly workers?: number;
  /** Do only this part of the work. */
  readonly shard?: Shard;
  /** `redis://HOST`: the work goes to the processes that run `flitrig worker` there, and not to local threads. */
  readonly queue?: string;
  /** How long to wait while no worker can serve a job, or Redis does not answer. Default 30. */
  readonly queueTimeoutSeconds?: number;
  /** Told what is being waited for. */
  readonly onStatus?: (message: string) => void;
}

/** The work cannot be put as data, and so cannot leave this thread. */
export class NotPortable extends InputError {}

/** The farm has boards with a task's chip, but none with its pins. */
export class UnfitBoards extends InputError {}

export interface BoardNeed {
  readonly chip: string;
  /** The hash of its pin layout. */
  readonly layout: number;
}

export interface Task<Data = unknown, Result = unknown> {
  readonly kind: JobKind<Data, Result>;
  /** Asked for only if the task is sent away. May throw `NotPortable`. */
  data(): Data;
  /** The same work in this thread, on what is already loaded. */
  here(signal: AbortSignal): Promise<Result>;
  /** Roughly the milliseconds that sending it away costs. Default 0. */
  readonly overhead?: number;
  /** It needs such a board of a farm. */
  readonly board?: BoardNeed;
}

export interface Executor {
  /** Tasks start in the order of these calls. */
  run<Data, Result>(task: Task<Data, Result>): Promise<Result>;
  /** Drops the unfinished tasks, whose promises may then never settle. Never fails, and may be repeated. */
  close(): Promise<void>;
}

/** Submits all tasks, for a caller who awaits them in order and stops at the first error. */
export function runAll<Data, Result>(
  executor: Executor,
  tasks: readonly Task<Data, Result>[],
): Promise<Result>[] {
  const results = tasks.map((task) => executor.run(task));
  for (const result of results) result.catch(() => undefined);
  return results;
}
