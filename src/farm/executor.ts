import type { Observable } from 'rxjs';
import { InputError } from '../base/errors.js';
import type { Files, FileTexts } from '../base/files.js';
import { closing, observe } from '../base/observe.js';
import type { Network } from '../core/network.js';
import { needsOwnVerilog } from '../run/netlist-nodes.js';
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

/** The work cannot be serialised, and so cannot leave this thread. */
export class NotPortable extends InputError {}

/** The texts from which a worker can load `file` again. Throws `NotPortable` if it needs code too. */
export function portableTexts({ texts, loadedCode }: Files, file: string): FileTexts {
  if (!loadedCode) return texts;
  const reason = 'its chip is a model in code, and jobs carry only data; run it without --queue';
  throw new NotPortable(reason, { file });
}

/** Throws `NotPortable` if a run without boards needs a user's Verilog. */
export function requirePortable(network: Network, file: string): void {
  if (needsOwnVerilog(network))
    throw new NotPortable(
      'without a board it needs its Verilog, which jobs do not carry; run it without --queue',
      { file },
    );
}

/** The farm has boards with a task's chip, but none with its pins. */
export class UnfitBoards extends InputError {}

export interface BoardNeed {
  readonly chip: string;
  /** The hash of its pin layout. */
  readonly layout: number;
}

export interface Task<Data = unknown, Result = unknown> {
  readonly kind: JobKind<Data, Result>;
  /** Called only if the task is sent to a worker. May throw `NotPortable`. */
  data(): Data;
  /** The same work in this thread, on what is already loaded. */
  here(signal: AbortSignal): Promise<Result>;
  /** Roughly the milliseconds that it costs to send the task to a worker. Default 0. */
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

/** For a caller that awaits these one by one and stops at the first error: the later errors are then not unhandled. */
export function awaitedInOrder<T>(pending: readonly Promise<T>[]): readonly Promise<T>[] {
  for (const promise of pending) promise.catch(() => undefined);
  return pending;
}

/** Work on an executor as an observable, for one subscriber. The executor is closed before the end, and on unsubscribing. */
export function observeOnFarm<T>(
  executor: Executor,
  work: (emit: (value: T) => void, signal: AbortSignal) => Promise<void>,
): Observable<T> {
  return observe((emit, signal) =>
    closing(
      () => executor.close(),
      signal,
      () => work(emit, signal),
    ),
  );
}
