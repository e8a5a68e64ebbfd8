import { interval, Subscription } from 'rxjs';
import { LinkError } from '../../base/errors.js';
import type { OpenOptions, Transport } from '../ports/transport.js';
import { greet } from './greeting.js';
import { Line } from './line.js';
import { SEQUENCE, type Greeting, type Reply, type Request } from './messages.js';

export type Run = Pick<Request, 'changes' | 'check' | 'resume'>;

/** Kept free for two PINGs, so that asking a silent board does not overrun it. */
export const PING_ROOM = 32;
/** The most that a RUN adds to its changes, before escapes. */
export const RUN_OVERHEAD = 19;

const WATCH_MILLISECONDS = 10;
const MIN_PATIENCE = 30;
const HEARTBEAT_MILLISECONDS = 500;
/** Requests stay short enough to be answered in this time, whatever the line's speed. */
const SLOW_REPLY_MILLISECONDS = 200;
const MIN_REQUEST = 32;
const MAX_REQUEST = 448;

interface Pending {
  readonly number: number;
  readonly run: Run;
  readonly onReply: (reply: Reply) => void;
  reply?: Reply;
  /** Its latest frame is on its way, and may yet be accepted. */
  inFlight: boolean;
  sends: number;
}

/** A frame that the board may still hold. */
interface Transmission {
  readonly seq: number;
  readonly bytes: number;
  readonly at: number;
  /** Absent for a PING. */
  readonly pending?: Pending;
  /** It follows a lost request, so it will be turned down. */
  doomed?: boolean;
}

/**
 * A session with a board over an unreliable line: each request runs once, and replies come in order.
 *
 * The line keeps order and a board answers every good frame, so a reply proves that all earlier frames have left
 * the board's buffer, and that those without an answer are lost. Nothing is ever resent on a guess: after silence
 * a PING is sent, and its PONG is that proof.
 */
export class Connection {
  roundTrips = 0;
  retries = 0;
  /** The shortest seen, in milliseconds. */
  roundTripTime = Infinity;
  /** The size of `changes` that suits the line: it shrinks with losses and slow replies. */
  requestTarget = 2 * MIN_REQUEST;
  /** Set when the link has failed or is closed. */
  failure: LinkError | undefined;

  private readonly pending: Pending[] = [];
  private readonly sent: Transmission[] = [];
  private readonly subscription = new Subscription();
  private readonly waiters: (() => void)[] = [];
  private nextNumber = 0;
  private nextPing = 0;
  private patience = HEARTBEAT_MILLISECONDS;
  private heardAt = performance.now();
  private progressAt = performance.now();
  private pingedAt = 0;
  private unansweredPings = 0;
  private pingsSinceProgress = 0;

  private constructor(
    readonly line: Line,
    readonly greeting: Greeting,
    private readonly timeoutSeconds: number,
  ) {
    this.subscription.add(
      line.replies.subscribe({
        next: (reply) => this.receive(reply),
        error: (error: LinkError) => this.fail(error),
      }),
    );
    this.subscription.add(interval(WATCH_MILLISECONDS).subscribe(() => this.watch()));
  }

  /** Takes the transport over, and closes it on failure. */
  static async open(transport: Transport, options: OpenOptions): Promise<Connection> {
    const line = new Line(transport);
    const abort = (): void => void line.close();
    options.signal?.addEventListener('abort', abort);
    let connection: Connection | undefined;
    try {
      options.signal?.throwIfAborted();
      connection = new Connection(line, await greet(line, options), options.timeoutSeconds);
      // Repeated HELLOs may still be in the board's buffer.
      await connection.roundTrip();
      return connection;
    } catch (error) {
      await (connection ?? line).close();
      throw error;
    } finally {
      options.signal?.removeEventListener('abort', abort);
    }
  }

  /** Requests that wait for room on the board. */
  get backlog(): number {
    return this.pending.filter((request) => request.sends === 0).length;
  }

  /** Queues a RUN. `onReply` may throw a `LinkError`, which fails the connection. */
  request(run: Run, onReply: (reply: Reply) => void): void {
    if (this.pending.length === 0) this.noteProgress();
    this.pending.push({ number: this.nextNumber++, run, onReply, inFlight: false, sends: 0 });
    this.transmit();
  }

  /** Resolves after the next reply or failure. */
  changed(): Promise<void> {
    return this.failure ? Promise.resolve() : new Promise((resolve) => this.waiters.push(resolve));
  }

  /** Waits until `ready`, which is tested after each reply. */
  async until(ready: () => boolean): Promise<void> {
    while (!ready()) {
      if (this.failure) throw this.failure;
      await this.changed();
    }
  }

  /** Pings the board, and waits until the line is empty. */
  async roundTrip(): Promise<void> {
    this.ping(Infinity);
    await this.until(() => this.sent.length === 0);
  }

  close(): Promise<void> {
    this.fail(new LinkError('the port was closed'));
    return this.line.close();
  }

  private get freeRoom(): number {
    return this.sent.reduce((room, { bytes }) => room - bytes, this.greeting.requestRoom);
  }

  private transmit(): void {
    const { pending, greeting } = this;
    if (this.failure) return;
    for (const request of pending.slice(0, greeting.replySlots)) {
      if (request.inFlight || request.reply) continue;
      const seq = request.number % SEQUENCE;
      const bytes = this.line.send(
        { kind: 'RUN', seq, ack: pending[0].number % SEQUENCE, ...request.run },
        this.freeRoom - PING_ROOM,
      );
      if (bytes === 0) return;
      this.sent.push({ seq, bytes, at: performance.now(), pending: request });
      request.inFlight = true;
      if (request.sends++ > 0) this.retries++;
    }
  }

  private ping(room: number): void {
    const seq = this.nextPing % SEQUENCE;
    const bytes = this.line.send({ kind: 'PING', seq }, room);
    if (bytes === 0) return;
    this.pingedAt = performance.now();
    this.sent.push({ seq, bytes, at: this.pingedAt });
    this.nextPing++;
    this.unansweredPings++;
    this.pingsSinceProgress++;
  }

  private receive(reply: Reply): void {
    if (reply.kind === 'GREETING') return;
    if (reply.kind === 'NO_SESSION')
      return this.fail(new LinkError('the board has restarted; check its power supply'));
    const index = this.sent.findIndex(
      ({ seq, pending }) => seq === reply.seq && !pending === (reply.kind === 'PONG'),
    );
    if (index < 0) return;
    const gone = this.sent.splice(0, index + 1);
    const answered = gone[index];
    this.measure(
      answered,
      gone.slice(0, index).some(({ pending, doomed }) => pending && !doomed),
    );
    for (const { pending, doomed } of gone) if (pending && !doomed) pending.inFlight = false;
    if (reply.kind !== 'OUT_OF_ORDER') {
      if (answered.pending) answered.pending.reply ??= reply;
    } else if (!answered.doomed) {
      for (const later of this.sent) {
        if (later.pending && !later.doomed) later.pending.inFlight = false;
        later.doomed = true;
      }
    }
    try {
      this.deliver();
    } catch (error) {
      if (!(error instanceof LinkError)) throw error;
      return this.fail(error);
    }
    this.transmit();
    this.wake();
  }

  private measure(answered: Transmission, loss: boolean): void {
    const now = performance.now();
    const waited = now - Math.max(answered.at, this.heardAt);
    this.roundTripTime = Math.min(this.roundTripTime, now - answered.at);
    // The first answer replaces the starting value; after that, patience rises at once and falls slowly.
    this.patience = Math.max(MIN_PATIENCE, 2 * waited, this.roundTrips > 0 ? 0.9 * this.patience : 0);
    const shrink = loss || waited > SLOW_REPLY_MILLISECONDS + this.roundTripTime;
    this.requestTarget = Math.min(
      MAX_REQUEST,
      Math.max(MIN_REQUEST, shrink ? this.requestTarget >> 1 : this.requestTarget + 8),
    );
    this.heardAt = now;
    this.unansweredPings = 0;
  }

  private deliver(): void {
    for (let first = this.pending.at(0); first?.reply; first = this.pending.at(0)) {
      this.pending.shift();
      this.roundTrips++;
      this.noteProgress();
      first.onReply(first.reply);
    }
  }

  private noteProgress(): void {
    this.progressAt = performance.now();
    this.pingsSinceProgress = 0;
  }

  /** Giving up takes several PINGs as well as time, so that a pause of our own is not blamed on the board. */
  private watch(): void {
    const now = performance.now();
    const limit = this.timeoutSeconds * 1000;
    if (now - this.heardAt > limit && this.unansweredPings > 2) {
      return this.fail(
        new LinkError(`no answer for ${this.timeoutSeconds} s; check the cable and the board's power`),
      );
    }
    if (
      this.pending.length > 0 &&
      now - this.progressAt > 2 * limit &&
      this.pingsSinceProgress + this.pending[0].sends > 8
    ) {
      return this.fail(
        new LinkError(
          'the board answers, but requests do not get through: the line is too noisy; try a lower --baud',
        ),
      );
    }
    const silence = now - Math.max(this.heardAt, this.pingedAt, this.sent.at(0)?.at ?? 0);
    if (silence > HEARTBEAT_MILLISECONDS) this.ping(Infinity);
    else if (this.sent.length > 0 && silence > this.patience * 2 ** this.unansweredPings)
      this.ping(this.freeRoom);
  }

  private fail(error: LinkError): void {
    this.failure ??= error;
    this.subscription.unsubscribe();
    this.wake();
  }

  private wake(): void {
    for (const waiter of this.waiters.splice(0)) waiter();
  }
}
