import { WaitingError, Worker, type Job } from 'bullmq';
import type { Redis } from 'ioredis';
import { LinkError } from '../base/errors.js';
import { errorReply } from '../farm/job.js';
import { within } from '../farm/redis.js';
import { PREFIX, repliesKey, RUN_SECONDS, runKey, ticketSchema, type Ticket } from '../farm/roster.js';

/** Limits the retries of a job that crashes every worker which takes it. */
const MAX_STARTS = 5;
const WATCH_MILLISECONDS = 1000;
const CLOSE_SECONDS = 3;

export interface ConsumerSettings {
  readonly redis: Redis;
  readonly queue: string;
  readonly concurrency: number;
  readonly leaseSeconds: number;
  /** Must leave this thread free, since it renews the locks. Without a reply, the job goes back to the queue. */
  readonly answer: (job: string, signal: AbortSignal) => Promise<string | undefined>;
  readonly onError: (error: unknown) => void;
}

/** Takes the jobs of one BullMQ queue, and posts their replies. */
export class Consumer {
  private readonly worker: Worker<unknown>;
  private readonly running = new Set<AbortController>();
  private closed: Promise<void> | undefined;

  constructor(private readonly settings: ConsumerSettings) {
    const { redis, queue, concurrency, leaseSeconds, onError } = settings;
    const lease = Math.ceil(leaseSeconds * 1000);
    this.worker = new Worker<unknown>(queue, (job, token) => this.process(job, token), {
      connection: redis,
      prefix: PREFIX,
      concurrency,
      lockDuration: lease,
      stalledInterval: Math.ceil(lease / 4),
      // BullMQ's own limit would fail the job without a reply.
      maxStalledCount: 2 * MAX_STARTS,
      runRetryDelay: WATCH_MILLISECONDS,
    });
    this.worker.on('error', onError).on('failed', (_, error) => onError(error));
  }

  /** Takes no more jobs, and gives back those that are running. */
  close(): Promise<void> {
    // A graceful close waits for Redis, so it is forced if Redis is not connected.
    this.closed ??= within(CLOSE_SECONDS, this.worker.close(this.settings.redis.status !== 'ready')).catch(
      () => void this.worker.disconnect().catch(() => undefined),
    );
    for (const job of this.running) job.abort();
    return this.closed;
  }

  private async process(job: Job<unknown>, token?: string): Promise<void> {
    const { redis } = this.settings;
    const ticket = ticketSchema.safeParse(job.data).data;
    if (!ticket) throw new Error('dropped a job that flitrig did not submit');
    if (!(await this.isWanted(ticket))) return;
    const reply =
      job.attemptsStarted > MAX_STARTS
        ? errorReply(
            new LinkError(`a job was begun ${MAX_STARTS} times, and each time its worker or board went away`),
          )
        : await this.attempt(ticket);
    if (!(await this.isWanted(ticket))) return;
    if (reply === undefined) {
      await job.moveToWait(token);
      throw new WaitingError();
    }
    // The reply is posted before the job is removed, so a crash in between repeats the job and loses nothing.
    const key = repliesKey(ticket.run);
    await Promise.all([
      redis.xadd(key, '*', 'job', ticket.number, 'reply', reply),
      redis.expire(key, 2 * RUN_SECONDS),
    ]);
  }

  private async isWanted({ run }: Ticket): Promise<boolean> {
    return (await this.settings.redis.exists(runKey(run))) > 0;
  }

  private async attempt(ticket: Ticket): Promise<string | undefined> {
    if (this.closed) return undefined;
    const running = new AbortController();
    const watch = setInterval(() => {
      this.isWanted(ticket).then((wanted) => wanted || running.abort(), this.settings.onError);
    }, WATCH_MILLISECONDS);
    this.running.add(running);
    try {
      return await this.settings.answer(ticket.job, running.signal);
    } catch (error) {
      return running.signal.aborted ? undefined : errorReply(error);
    } finally {
      clearInterval(watch);
      this.running.delete(running);
    }
  }
}
