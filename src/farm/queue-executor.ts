import { randomUUID } from 'node:crypto';
import { setTimeout as sleep } from 'node:timers/promises';
import type { Queue } from 'bullmq';
import type { Redis } from 'ioredis';
import { LinkError } from '../base/errors.js';
import { packageRequire } from '../base/package-files.js';
import { UnfitBoards, type BoardNeed, type Executor, type FarmOptions, type Task } from './executor.js';
import { decodeReply, encodeJob } from './job.js';
import { RedisServer, within } from './redis.js';
import {
  PREFIX,
  queueName,
  readOffers,
  repliesKey,
  RUN_SECONDS,
  runKey,
  type Offer,
  type Ticket,
} from './roster.js';
import { supplyOf } from './supply.js';

const DEFAULT_TIMEOUT_SECONDS = 30;
const WATCH_MILLISECONDS = 500;
const CLEAN_UP_SECONDS = 3;

interface Entry {
  readonly number: number;
  readonly task: Task;
  readonly lane: Lane;
  /** It has been handed to Redis. */
  added?: boolean;
  resolve(result: unknown): void;
  reject(error: unknown): void;
}

/** The jobs that need the same thing, and so share a BullMQ queue. */
interface Lane {
  readonly name: string;
  readonly need?: BoardNeed;
  readonly entries: Set<Entry>;
  queue?: Queue<Ticket>;
  /** A worker has offered such a board. If the board then disappears, its jobs fail instead of being skipped. */
  known?: boolean;
  unservedSince?: number;
}

/**
 * Runs tasks on the workers of a BullMQ queue. A job may run twice, if its worker dies or loses its lock, but only
 * its first reply counts. Whatever goes wrong with the farm is a `LinkError`.
 */
export class QueueExecutor implements Executor {
  private readonly id = randomUUID();
  private readonly server: RedisServer;
  private readonly timeoutSeconds: number;
  private readonly lanes = new Map<string, Lane>();
  private readonly unanswered = new Map<number, Entry>();
  /** Given up on, and perhaps still in Redis. */
  private readonly dropped = new Set<Entry>();
  private readonly closing = new AbortController();
  private redis: Redis | undefined;
  /** Jobs are added one after another. */
  private adding: Promise<void> | undefined;
  private submitted = 0;
  private failure: Error | undefined;
  private closed: Promise<void> | undefined;

  constructor(
    address: string,
    private readonly options: FarmOptions,
  ) {
    this.server = new RedisServer(address);
    this.timeoutSeconds = options.queueTimeoutSeconds ?? DEFAULT_TIMEOUT_SECONDS;
  }

  run<Data, Result>(task: Task<Data, Result>): Promise<Result> {
    return new Promise((resolve, reject) => {
      if (this.failure) return reject(this.failure);
      if (this.closing.signal.aborted) return;
      const name = queueName(task.board?.layout);
      const lane = this.lanes.get(name) ?? { name, need: task.board, entries: new Set() };
      const entry = { number: this.submitted++, task, lane, resolve, reject };
      this.lanes.set(name, lane);
      lane.entries.add(entry);
      this.unanswered.set(entry.number, entry);
      this.adding = (this.adding ?? this.start())
        .then(() => this.add(entry))
        .catch((error: unknown) => this.fail(error));
    });
  }

  /** Removes the jobs that wait. Workers drop those that they have begun when they see that the run is gone. */
  close(): Promise<void> {
    this.closing.abort();
    return (this.closed ??= within(CLEAN_UP_SECONDS, this.cleanUp())
      .catch(() => undefined)
      .then(() => this.server.close()));
  }

  private async start(): Promise<void> {
    const redis = await this.server.connect();
    const listener = await this.server.connect();
    this.redis = redis;
    await redis.set(runKey(this.id), '', 'EX', RUN_SECONDS);
    for (const loop of [this.listen(listener), this.watch(redis)])
      loop.catch((error: unknown) => this.fail(error));
  }

  private jobId({ number }: Entry): string {
    return `${this.id}-${number}`;
  }

  private async add(entry: Entry): Promise<void> {
    const { Queue } = packageRequire()('bullmq') as typeof import('bullmq');
    const { task, lane, number } = entry;
    if (!this.redis || this.closing.signal.aborted || !this.unanswered.has(number)) return;
    let job: string;
    try {
      job = encodeJob(task.kind, task.data());
    } catch (error) {
      return this.take(entry).reject(error);
    }
    // The commands themselves fail too, and are reported.
    lane.queue ??= new Queue<Ticket>(lane.name, { connection: this.redis, prefix: PREFIX }).on(
      'error',
      () => undefined,
    );
    const settings = { jobId: this.jobId(entry), removeOnComplete: true, removeOnFail: true };
    await lane.queue.add(task.kind.name, { run: this.id, number, job }, settings);
    entry.added = true;
  }

  /** Replies are read by position, so a connection that drops loses none. */
  private async listen(listener: Redis): Promise<void> {
    const key = repliesKey(this.id);
    for (let position = '0'; !this.closing.signal.aborted;) {
      const streams = await listener.xread('COUNT', 16, 'BLOCK', 5000, 'STREAMS', key, position);
      const replies = streams?.[0][1] ?? [];
      for (const [id, [, number, , text]] of replies) {
        position = id;
        const entry = this.unanswered.get(Number(number));
        if (entry) this.accept(entry, text);
      }
      if (replies.length > 0) await listener.xdel(key, ...replies.map(([id]) => id));
    }
  }

  private accept(entry: Entry, reply: string): void {
    try {
      this.take(entry).resolve(decodeReply(entry.task.kind, reply));
    } catch (error) {
      entry.reject(error);
    }
  }

  private take(entry: Entry): Entry {
    this.unanswered.delete(entry.number);
    entry.lane.entries.delete(entry);
    return entry;
  }

  private async watch(redis: Redis): Promise<void> {
    const { timeoutSeconds } = this;
    const seconds = Math.max(timeoutSeconds, CLEAN_UP_SECONDS);
    for (;;) {
      await within(seconds, this.inspect(redis), `no answer for ${seconds} s`);
      await sleep(WATCH_MILLISECONDS, undefined, { signal: this.closing.signal });
    }
  }

  private async inspect(redis: Redis): Promise<void> {
    if ((await redis.expire(runKey(this.id), RUN_SECONDS)) === 0)
      throw new Error(
        `the jobs are gone: Redis lost its data, or this process was stopped for ${RUN_SECONDS} s`,
      );
    const offers = await readOffers(redis);
    for (const lane of this.lanes.values()) {
      this.checkSupply(lane, offers);
      await this.checkOldest(redis, lane);
    }
  }

  private checkSupply(lane: Lane, offers: readonly Offer[]): void {
    const supply = supplyOf(offers, lane.need);
    lane.known ||= supply.state === 'served' || supply.state === 'lost';
    if (supply.state === 'served' || lane.entries.size === 0) {
      lane.unservedSince = undefined;
      return;
    }
    if (supply.state === 'unfit' && !lane.known) return this.drop(lane, new UnfitBoards(supply.reason));
    if (lane.unservedSince === undefined)
      this.options.onStatus?.(`waiting up to ${this.timeoutSeconds} s, since ${supply.reason}`);
    lane.unservedSince ??= performance.now();
    if (performance.now() - lane.unservedSince > this.timeoutSeconds * 1000)
      this.drop(lane, this.server.failure(`gave up after ${this.timeoutSeconds} s, since ${supply.reason}`));
  }

  /** A worker replies before it removes a job. So if a job is gone and no reply is waiting, none will ever come. */
  private async checkOldest(redis: Redis, { entries, queue }: Lane): Promise<void> {
    const [oldest] = entries;
    if (!oldest?.added || (await queue?.getJobState(this.jobId(oldest))) !== 'unknown') return;
    if ((await redis.xlen(repliesKey(this.id))) === 0 && entries.has(oldest))
      throw new Error('a job was removed without a reply; is Redis out of memory?');
  }

  private drop(lane: Lane, error: Error): void {
    for (const entry of lane.entries) {
      this.dropped.add(entry);
      this.take(entry).reject(error);
    }
  }

  private fail(cause: unknown): void {
    if (this.closing.signal.aborted) return;
    this.failure = cause instanceof LinkError ? cause : this.server.failure(cause);
    for (const lane of this.lanes.values()) this.drop(lane, this.failure);
    void this.close();
  }

  private async cleanUp(): Promise<void> {
    const { redis } = this;
    if (redis?.status !== 'ready') return;
    await this.adding;
    await redis.del(runKey(this.id), repliesKey(this.id));
    const left = [...this.dropped, ...this.unanswered.values()].filter(({ added }) => added);
    await Promise.all(left.map(async (entry) => entry.lane.queue?.remove(this.jobId(entry))));
    await Promise.all([...this.lanes.values()].map(async ({ queue }) => queue?.close()));
  }
}
