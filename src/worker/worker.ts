import { randomUUID } from 'node:crypto';
import { statSync } from 'node:fs';
import { availableParallelism, hostname } from 'node:os';
import { setTimeout as sleep } from 'node:timers/promises';
import type { Redis } from 'ioredis';
import { InputError, messageOf } from '../base/errors.js';
import { plural } from '../base/text.js';
import { VERSION } from '../farm/job.js';
import { RedisServer, within } from '../farm/redis.js';
import { announce, queueName, withdraw, type Offer } from '../farm/roster.js';
import { Threads } from '../farm/threads.js';
import { FARM, isSimulated } from '../run/bench.js';
import { AttachedBoard } from './attached-board.js';
import type { Consumer, ConsumerSettings } from './consumer.js';

const DEFAULT_LEASE_SECONDS = 30;
/** The wait before a failed board is tried again. It doubles with each failure, until the board finishes a job. */
const FIRST_BACKOFF_SECONDS = 2;
const LONGEST_BACKOFF_SECONDS = 120;

export interface WorkerOptions {
  /** Threads for jobs without a board. Default: one for each core. */
  readonly workers?: number;
  /** The ports of the boards to offer. */
  readonly ports?: readonly string[];
  readonly baud?: number;
  /** How long to wait for a port to appear, and for a board to answer. */
  readonly timeoutSeconds?: number;
  /** What reports call this worker. Default: the machine's name. */
  readonly name?: string;
  /** If this worker falls silent for so long, others take its jobs. Default 30. */
  readonly leaseSeconds?: number;
  readonly onStatus?: (message: string) => void;
  /** Stops the worker. Jobs that it has begun go back to the queue. */
  readonly signal: AbortSignal;
}

/** Serves a queue until stopped. It fails only at the start: if Redis or one of the boards cannot be reached. */
export async function runWorker(queue: string, options: WorkerOptions): Promise<void> {
  const { ports = [], workers } = options;
  if (workers === 0 && ports.length === 0)
    throw new InputError('with --workers 0 and no --board there is nothing to offer');
  ports.forEach((port, i) => {
    if (ports.indexOf(port) < i) throw new InputError(`--board ${port} is given twice`);
    if (isSimulated(port) || port === FARM)
      throw new InputError(
        `a worker's board needs a port, which "${port}" is not; \`flitrig board\` serves a simulated board on one`,
      );
  });
  const server = new RedisServer(queue);
  try {
    const redis = await server.connect();
    const { Consumer } = await import('./consumer.js');
    await new FarmWorker(server, redis, (settings) => new Consumer(settings), options).serve();
  } finally {
    server.close();
  }
}

/** When a pseudo-terminal was made. Once it closes, its path goes to the next one, which may be someone's shell. */
function pseudoTerminalCreatedAt(port: string): number | undefined {
  return /^\/dev\/pts\/\d+$/.test(port)
    ? (statSync(port, { throwIfNoEntry: false })?.ctimeMs ?? 0)
    : undefined;
}

class FarmWorker {
  private readonly id = randomUUID();
  private readonly offer: Offer;
  private readonly leaseSeconds: number;
  private readonly stopped: Promise<undefined>;
  private lastComplaint: string | undefined;

  constructor(
    private readonly server: RedisServer,
    private readonly redis: Redis,
    private readonly createConsumer: (settings: ConsumerSettings) => Consumer,
    private readonly options: WorkerOptions,
  ) {
    const { name = hostname(), workers = availableParallelism(), signal } = options;
    this.offer = { name, version: VERSION, cores: workers, boards: [] };
    this.leaseSeconds = options.leaseSeconds ?? DEFAULT_LEASE_SECONDS;
    this.stopped = new Promise((resolve) => {
      if (signal.aborted) resolve(undefined);
      signal.addEventListener('abort', () => resolve(undefined));
    });
    redis.on('reconnecting', () => this.complain('the connection is lost; trying again'));
    redis.on('ready', () => {
      this.lastComplaint = undefined;
      options.onStatus?.(`queue ${server.name}: connected again`);
      void this.announce();
    });
  }

  async serve(): Promise<void> {
    const { offer, options } = this;
    const { ports = [] } = options;
    const boards = ports.map((port) => this.attach(port));
    let heartbeat: NodeJS.Timeout | undefined;
    try {
      const held = await Promise.race([Promise.all(boards.map(({ holds }) => holds)), this.stopped]);
      if (!held) return;
      offer.boards = held.map((holds, i) => ({ port: ports[i], ...holds }));
      await announce(this.redis, this.id, offer, this.leaseSeconds).catch((error: unknown) => {
        throw this.server.failure(error);
      });
      heartbeat = setInterval(() => void this.announce(), (this.leaseSeconds * 1000) / 4);
      const resources = [
        plural(offer.cores, 'core'),
        ...offer.boards.map(({ chip, port }) => `${chip} on ${port}`),
      ];
      options.onStatus?.(
        `worker ${offer.name} offers ${resources.join(', ')} to ${this.server.name}; Ctrl-C stops it`,
      );
      await Promise.all([
        this.serveCores(),
        ...boards.map((board, i) => this.serveBoard(board, offer.boards[i])),
      ]);
    } finally {
      clearInterval(heartbeat);
      await Promise.all(boards.map((board) => board.close()));
      // If this fails, the offer expires by itself.
      await within(1, withdraw(this.redis, this.id)).catch(() => undefined);
    }
  }

  private async serveCores(): Promise<void> {
    const { cores } = this.offer;
    if (cores === 0) return;
    const threads = new Threads(cores);
    const consumer = this.consume(queueName(), cores, (job, signal) => threads.answer(job, signal));
    await this.stopped;
    await consumer.close();
    await threads.close();
  }

  /** A board takes one job at a time, and none from when its link fails until it greets again. */
  private async serveBoard(first: AttachedBoard, entry: Offer['boards'][number]): Promise<void> {
    const { signal, onStatus } = this.options;
    const createdAt = pseudoTerminalCreatedAt(entry.port);
    let backoff = FIRST_BACKOFF_SECONDS;
    for (let board = first; ; board = this.attach(entry.port)) {
      const failure = await this.lend(board, entry).catch(messageOf);
      await board.close();
      if (board.proven) backoff = FIRST_BACKOFF_SECONDS;
      if (failure !== undefined && !signal.aborted) {
        if (entry.down === undefined) onStatus?.(`out of service until it greets again: ${failure}`);
        entry.down = failure;
        void this.announce();
        await sleep(backoff * 1000, undefined, { signal }).catch(() => undefined);
        backoff = Math.min(2 * backoff, LONGEST_BACKOFF_SECONDS);
      }
      if (signal.aborted || pseudoTerminalCreatedAt(entry.port) !== createdAt) break;
    }
    if (!signal.aborted) onStatus?.(`board ${entry.port} is given up, since its pseudo-terminal has closed`);
    entry.down ??= `board ${entry.port}: its pseudo-terminal has closed`;
    await this.stopped;
  }

  /** Resolves when the board can take no more jobs: with the reason, if that is a failure. */
  private async lend(board: AttachedBoard, entry: Offer['boards'][number]): Promise<string | undefined> {
    const holds = await Promise.race([board.holds, this.stopped]);
    if (!holds) return undefined;
    if (entry.down !== undefined) this.options.onStatus?.(`board ${entry.port} is back, with ${holds.chip}`);
    Object.assign(entry, holds, { down: undefined });
    void this.announce();
    const consumer = this.consume(queueName(holds.layout), 1, (job, signal) => board.answer(job, signal));
    const failure = await Promise.race([board.ended, this.stopped]);
    await consumer.close();
    return failure;
  }

  private attach(port: string): AttachedBoard {
    const { baud, timeoutSeconds } = this.options;
    return new AttachedBoard({ worker: this.offer.name, port, baud, timeoutSeconds });
  }

  private consume(queue: string, concurrency: number, answer: ConsumerSettings['answer']): Consumer {
    const { redis, leaseSeconds } = this;
    // The loss of the connection is reported once, not for each thing that it stops.
    const onError = (error: unknown): unknown => redis.status === 'ready' && this.complain(error);
    return this.createConsumer({ redis, queue, concurrency, leaseSeconds, answer, onError });
  }

  private async announce(): Promise<void> {
    if (this.redis.status !== 'ready') return;
    await announce(this.redis, this.id, this.offer, this.leaseSeconds).catch((error: unknown) =>
      this.complain(error),
    );
  }

  private complain(cause: unknown): void {
    const { message } = this.server.failure(cause);
    if (message !== this.lastComplaint && !this.options.signal.aborted) this.options.onStatus?.(message);
    this.lastComplaint = message;
  }
}
