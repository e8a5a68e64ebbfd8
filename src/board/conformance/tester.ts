import { firstValueFrom, Subject, timeout, type Subscription } from 'rxjs';
import type { RouterDesign } from '../../core/chip.js';
import { resetPins } from '../../core/reset.js';
import type { OpenOptions, Transport } from '../ports/transport.js';
import { applyChanges, ChangeEncoder } from '../protocol/changes.js';
import { frame, MAX_FRAME } from '../protocol/framing.js';
import { greet } from '../protocol/greeting.js';
import { Line } from '../protocol/line.js';
import {
  encodeRequest,
  SEQUENCE,
  type Greeting,
  type Reply,
  type ReplyKind,
  type Request,
} from '../protocol/messages.js';

/** The board did not do what the protocol says. */
export class Nonconformity extends Error {}

export function insist(condition: boolean, problem: string): asserts condition {
  if (!condition) throw new Nonconformity(problem);
}

/** A reply, with its samples decoded as hex. */
export interface Answer {
  readonly reply: Reply;
  /** One for each tick. */
  readonly samples: readonly string[];
  readonly last: string;
}

type Run = Partial<Omit<Request, 'kind'>>;

/** Talks to a board one frame at a time, and retries nothing, so that every deviation shows. */
export class Tester {
  private readonly line: Line;
  private readonly inbox: Reply[] = [];
  private readonly arrived = new Subject<void>();
  private readonly subscription: Subscription;
  private reported: Uint8Array;
  private next = 0;
  private greeted: Greeting | undefined;

  constructor(
    readonly transport: Transport,
    readonly design: RouterDesign,
    private readonly options: OpenOptions,
  ) {
    this.line = new Line(transport);
    this.reported = new Uint8Array(design.layout.outputs.bytes);
    this.subscription = this.line.replies.subscribe({
      next: (reply) => {
        this.inbox.push(reply);
        this.arrived.next();
      },
      error: (error) => this.arrived.error(error),
    });
  }

  get greeting(): Greeting {
    insist(this.greeted !== undefined, 'there has been no greeting');
    return this.greeted;
  }

  /** The sequence number that the board expects. */
  get seq(): number {
    return this.next % SEQUENCE;
  }

  /** Starts a session. */
  async hello(): Promise<void> {
    const greeting = await greet(this.line, this.options);
    // The checks fill the room that the board claims, which must not be gigabytes.
    this.greeted = { ...greeting, requestRoom: Math.min(greeting.requestRoom, MAX_FRAME) };
    await this.drain();
    this.next = 0;
    this.reported.fill(0);
  }

  async reset(): Promise<void> {
    const { layout, reset } = this.design;
    const image = new Uint8Array(layout.inputs.bytes);
    layout.inputs.pack(resetPins(this.design), image);
    await this.play(Array<Uint8Array>(reset.ticks).fill(image));
  }

  /** The changes for a tick of each image, which do not depend on what the board holds. */
  changes(images: readonly Uint8Array[], clock = true): Uint8Array {
    const encoder = new ChangeEncoder(images[0].length);
    encoder.forget();
    for (const image of images) {
      encoder.write(image);
      if (clock) encoder.tick();
    }
    return encoder.take();
  }

  /** The frame of a RUN; by default the next one, which acknowledges all before it. */
  frame(run: Run): Buffer {
    return frame(
      encodeRequest({ kind: 'RUN', seq: this.seq, ack: this.seq, resume: this.next === 0, ...run }),
    );
  }

  async receive(): Promise<Reply> {
    const silence = (): never => {
      throw new Nonconformity(`no reply came in ${this.options.timeoutSeconds} s`);
    };
    if (this.inbox.length === 0)
      await firstValueFrom(
        this.arrived.pipe(timeout({ first: this.options.timeoutSeconds * 1000, with: silence })),
      );
    return this.inbox.splice(0, 1)[0];
  }

  /** Pings, and returns the replies that come before the answer. */
  async drain(tag = 0x55): Promise<Reply[]> {
    const earlier: Reply[] = [];
    this.line.send({ kind: 'PING', seq: tag });
    for (
      let reply = await this.receive();
      reply.kind !== 'PONG' || reply.seq !== tag;
      reply = await this.receive()
    )
      earlier.push(reply);
    return earlier;
  }

  /** Takes the reply to the next request, which the board must have accepted as one of `kinds`. */
  async accepted(...kinds: ReplyKind[]): Promise<Answer> {
    const reply = await this.receive();
    insist(kinds.includes(reply.kind), `the reply is ${reply.kind}, not ${kinds.join(' or ')}`);
    insist(reply.seq === this.seq, `the reply to request ${this.seq} has seq ${reply.seq}`);
    insist(
      reply.samples.length <= this.greeting.replyRoom,
      `a reply has ${reply.samples.length} bytes of samples, more than reply_room`,
    );
    this.next++;
    const samples: string[] = [];
    const current = (): string => Buffer.from(this.reported).toString('hex');
    insist(
      applyChanges(reply.samples, this.reported, () => samples.push(current()) > 0),
      'a reply writes beyond the outputs, or ends within a write',
    );
    insist(samples.length === reply.ticks, `a reply counts ${reply.ticks} ticks and holds ${samples.length}`);
    return { reply, samples, last: current() };
  }

  /** Sends a request, which the board must turn down with a reply of this kind. */
  async turnedDown(kind: ReplyKind, run: Run & { seq: number }): Promise<void> {
    this.transport.write(this.frame(run));
    const reply = await this.receive();
    insist(
      reply.kind === kind && reply.seq === run.seq,
      `the reply to request ${run.seq} is ${reply.kind} ${reply.seq}, not ${kind}`,
    );
  }

  run(run: Run, ...kinds: ReplyKind[]): Promise<Answer> {
    this.transport.write(this.frame(run));
    return this.accepted(...kinds);
  }

  /** Runs a tick of each image, in requests as long as fit, and goes on after each FULL. Returns the samples. */
  async play(images: readonly Uint8Array[], run: Run = {}): Promise<string[]> {
    const samples: string[] = [];
    for (let resume = true; samples.length < images.length;) {
      let batch = images.slice(samples.length);
      const request = (): Run => ({ changes: this.changes(batch), resume, ...run });
      while (batch.length > 1 && this.frame(request()).length > this.greeting.requestRoom)
        batch = batch.slice(0, (batch.length * 3) >> 2);
      const { reply, samples: more } = await this.run(request(), 'DONE', 'FULL');
      resume = reply.kind === 'FULL';
      insist(
        more.length > 0 && (resume ? more.length < batch.length : more.length === batch.length),
        `${reply.kind} came after ${more.length} of ${batch.length} ticks`,
      );
      samples.push(...more);
    }
    return samples;
  }

  close(): Promise<void> {
    this.subscription.unsubscribe();
    return this.line.close();
  }
}
