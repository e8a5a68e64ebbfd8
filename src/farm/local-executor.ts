import { setImmediate as breathe } from 'node:timers/promises';
import { messageOf, MissingTool } from '../base/errors.js';
import { NotPortable, type Executor, type Task } from './executor.js';
import { decodeReply, encodeJob } from './job.js';
import { Threads } from './threads.js';

/** About what a helper costs to start. */
const PATIENCE_MILLISECONDS = 1000;

interface Entry {
  readonly task: Task;
  resolve(result: unknown): void;
  reject(error: unknown): void;
}

/**
 * Works in the calling thread, and starts helper threads only once they would have saved as much time as they cost.
 * A helper gets a task only when it has loaded, so short work never waits for one.
 */
export class LocalExecutor implements Executor {
  private readonly waiting: Entry[] = [];
  /** Those that a helper could not take. */
  private readonly pinned: Entry[] = [];
  private readonly closing = new AbortController();
  private readonly threads: Threads;
  private working = false;
  private helpers = 0;
  private idleHelpers = 0;
  /** Tasks that helpers are working on. */
  private sent = 0;
  /** What is left of the time that this thread works alone. */
  private patience = PATIENCE_MILLISECONDS;

  constructor(private readonly workers: number) {
    this.threads = new Threads(workers - 1);
  }

  run<Data, Result>(task: Task<Data, Result>): Promise<Result> {
    return new Promise((resolve, reject) => {
      this.waiting.push({ task, resolve, reject });
      this.dispatch();
    });
  }

  close(): Promise<void> {
    this.closing.abort();
    return this.threads.close();
  }

  private dispatch(): void {
    if (this.closing.signal.aborted) return;
    while (this.idleHelpers > 0 && this.working) {
      const entry = this.waiting.shift();
      if (!entry) break;
      this.send(entry);
    }
    const own = this.working ? undefined : (this.pinned.shift() ?? this.waiting.shift());
    if (own) void this.work(own);
    while (this.patience <= 0 && this.helpers < Math.min(this.workers - 1, this.waiting.length + this.sent))
      this.startHelper();
  }

  private async work(entry: Entry): Promise<void> {
    this.working = true;
    await breathe();
    const worthSending = performance.now() + (entry.task.overhead ?? 0);
    const timer = setTimeout(
      () => {
        this.patience = 0;
        this.dispatch();
      },
      (entry.task.overhead ?? 0) + Math.max(0, this.patience),
    );
    try {
      this.closing.signal.throwIfAborted();
      entry.resolve(await entry.task.here(this.closing.signal));
    } catch (error) {
      entry.reject(error);
    }
    clearTimeout(timer);
    this.patience -= Math.max(0, performance.now() - worthSending);
    this.working = false;
    this.dispatch();
  }

  private send(entry: Entry): void {
    const { task } = entry;
    let job: string;
    try {
      job = encodeJob(task.kind, task.data());
    } catch (error) {
      if (error instanceof NotPortable) this.pinned.push(entry);
      else entry.reject(error);
      return;
    }
    this.idleHelpers--;
    this.sent++;
    void this.threads
      .answer(job)
      .then((reply) => entry.resolve(decodeReply(task.kind, reply)))
      .catch((error: unknown) => entry.reject(error))
      .finally(() => {
        this.sent--;
        this.freeHelper();
      });
  }

  private startHelper(): void {
    this.helpers++;
    // If no thread can be started, this one does all the work. For a bundle on its own, that is expected.
    this.threads.ready().then(
      () => this.freeHelper(),
      (error: unknown) => {
        if (this.closing.signal.aborted || error instanceof MissingTool) return;
        process.emitWarning(`a helper thread failed: ${messageOf(error)}`);
      },
    );
  }

  private freeHelper(): void {
    this.idleHelpers++;
    this.dispatch();
  }
}
