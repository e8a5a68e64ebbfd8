import { LinkError } from '../base/errors.js';
import type { RouterDesign } from '../core/chip.js';
import type { PinAdapter } from '../core/pin-adapter.js';
import { writePin, type PinLayout } from '../core/pins.js';
import { resetPins } from '../core/reset.js';
import { sameWords } from '../core/words.js';
import { brokeProtocol, type Board } from './board.js';
import { ClocklessRouter } from './clockless.js';
import { ChangeEncoder, worstChange, worstSample } from './protocol/changes.js';
import { PING_ROOM, RUN_OVERHEAD } from './protocol/connection.js';
import { MAX_TICKS, type ReplyKind } from './protocol/messages.js';

/**
 * One run's ticks on one board. The caller pushes each tick's inputs with a guess at its outputs; the stream
 * packs them into requests, and confirms a tick once the board has sampled exactly that guess and been clocked.
 *
 * With `check`, the board withholds the clock at a wrong guess, so the run can go on after `rewind`. Without it,
 * requests are half the size, but the router has run on, and the run must end.
 */
export class PinStream {
  /** The first tick that is not confirmed. */
  confirmed = 0;
  /** What the board sampled in that tick, if it was not the guess. */
  mismatch: Int32Array | undefined;
  /** The board's outputs in its latest reply: those after its last clock edge. */
  latest: Int32Array;

  /** Gives the output bits of a tick that may differ from the guess. It has no effect with `check`. */
  unknownAt: ((tick: number) => Int32Array) | undefined;
  /** The confirmed ticks in which some did, with the board's outputs. The caller takes them away. */
  readonly deviations: { readonly tick: number; readonly outputs: Int32Array }[] = [];

  /** Present after `reset` if the router has no clock. Only `sample` and `tick` may then be used. */
  clockless: ClocklessRouter | undefined;

  private readonly layout: PinLayout;
  /** Bytes per tick in `log`: the input image, then the guess. */
  private readonly stride: number;
  private log = new Uint8Array(1 << 14);
  private logStart = 0;
  private pushed = 0;
  private encoded = 0;
  private readonly changes: ChangeEncoder;
  /** Encodes the guesses as the board would its samples, to size requests by their replies. */
  private readonly likelyReply: ChangeEncoder;
  private readonly requestLimit: number;
  private replyLimit: number;
  /** Replies to requests from before a rewind or a stop are ignored. */
  private epoch = 0;
  private resume = true;
  private flushing = false;
  /** The tick of the latest FULL. A second one there would mean that the board never goes on. */
  private stoppedAt = -1;

  constructor(
    readonly board: Board,
    private readonly design: RouterDesign,
    private readonly check: boolean,
    /** With one, `design` is the board's, and the caller's pins are the network's. */
    private readonly adapter?: PinAdapter,
  ) {
    const { inputs, outputs } = (this.layout = design.layout);
    const { requestRoom, replyRoom } = board.connection.greeting;
    this.stride = inputs.bytes + outputs.bytes;
    this.latest = this.outputsOf(new Uint8Array(outputs.bytes));
    this.changes = new ChangeEncoder(check ? this.stride : inputs.bytes);
    this.changes.forget();
    this.likelyReply = new ChangeEncoder(outputs.bytes);
    // A request may pass its limit by one tick, and must fit even if every byte of it needs an escape.
    const fits = ((requestRoom - PING_ROOM) >> 1) - RUN_OVERHEAD - worstChange(this.stride);
    this.requestLimit = Math.min(fits + 1, requestRoom >> 2);
    this.replyLimit = replyRoom - 2 * worstSample(outputs.bytes);
    if (fits < 0 || this.replyLimit < 0) {
      throw new LinkError(
        `the board's room (${requestRoom} bytes for requests, ${replyRoom} a reply) is too small for one tick of ${design.chip}`,
      );
    }
  }

  /** Whether the serial line would soon go idle unless more ticks are pushed. */
  get needsTicks(): boolean {
    return !this.mismatch && this.board.connection.backlog < 2;
  }

  /** Puts the router in its reset state. These ticks are not part of the run. */
  async reset(node: number, coordinates: readonly number[]): Promise<void> {
    const { board, design } = this;
    const pins = resetPins(design, node, coordinates);
    for (let tick = 0; tick < design.reset.ticks; tick++) await this.exchange(pins, true);
    if (!design.selfTimed) return;
    const sample = (inputs: Int32Array): Promise<Int32Array> => this.exchange(inputs, false);
    if (board.clockless === undefined) {
      const [request, atReset] = [new Int32Array(pins.length), this.latest];
      for (const [name, pin] of this.layout.named('in'))
        writePin(pin, BigInt(design.selfTimed.request[name] ?? 0), request);
      board.clockless = !sameWords(await sample(request), atReset);
      if (board.clockless) return this.reset(node, coordinates);
    }
    if (board.clockless) this.clockless = new ClocklessRouter(design, pins, this.latest, sample);
  }

  /** The outputs with these inputs applied, without a clock edge. No ticks may be unconfirmed. */
  async sample(pins: Int32Array): Promise<Int32Array> {
    return this.clockless ? this.latest.slice() : this.exchange(this.adapter?.toBoard(pins) ?? pins, false);
  }

  /** One tick with no guess, after which no more may be pushed. Resolves to the outputs before its edge. */
  async tick(pins: Int32Array): Promise<Int32Array> {
    const { clockless, latest } = this;
    if (!clockless) return this.exchange(this.adapter?.toBoard(pins) ?? pins, true);
    this.latest = await clockless.tick(this.adapter?.toBoard(pins) ?? pins);
    return latest;
  }

  /** Adds a tick. A node's words are its inputs, then the guess. */
  push(words: Int32Array): void {
    const pins = this.adapter?.toBoard(words) ?? words;
    const { inputs, outputs } = this.layout;
    if (this.offset(this.pushed + 1) > this.log.length) this.makeRoom();
    const at = this.offset(this.pushed++);
    inputs.pack(pins, this.log, at);
    outputs.pack(pins.subarray(inputs.words), this.log, at + inputs.bytes);
    this.flushing = false;
    this.encode();
  }

  /** Sends the ticks pushed so far, without waiting for a full request. */
  flush(): void {
    this.flushing = true;
    this.encode();
  }

  /** Forgets the mismatch and every unconfirmed tick. */
  rewind(): void {
    this.mismatch = undefined;
    this.pushed = this.confirmed;
    this.restart();
  }

  private outputsOf(image: Uint8Array): Int32Array {
    const outputs = new Int32Array(this.layout.outputs.words);
    this.layout.outputs.unpack(image, outputs);
    return this.adapter?.fromBoard(outputs) ?? outputs;
  }

  private offset(tick: number): number {
    return (tick - this.logStart) * this.stride;
  }

  private makeRoom(): void {
    const kept = this.log.subarray(this.offset(this.confirmed), this.offset(this.pushed));
    const log = 2 * kept.length > this.log.length ? new Uint8Array(2 * this.log.length) : this.log;
    log.set(kept);
    this.log = log;
    this.logStart = this.confirmed;
  }

  private restart(): void {
    this.epoch++;
    this.resume = true;
    this.encoded = this.confirmed;
    this.changes.forget();
    this.likelyReply.take();
  }

  private encode(): void {
    const { changes, likelyReply, log } = this;
    if (this.mismatch) return;
    const target = Math.min(this.requestLimit, this.board.connection.requestTarget);
    while (this.encoded < this.pushed) {
      const at = this.offset(this.encoded++);
      changes.write(log, at);
      changes.tick();
      likelyReply.write(log, at + this.layout.inputs.bytes);
      likelyReply.tick();
      const full =
        changes.length >= target ||
        likelyReply.length > Math.min(this.replyLimit, this.board.connection.requestTarget);
      if (full || changes.ticks === MAX_TICKS) this.send();
    }
    if (this.flushing && changes.ticks > 0) this.send();
  }

  private send(): void {
    const { epoch, check, resume } = this;
    const end = this.encoded;
    const current = (): boolean => epoch === this.epoch && !this.mismatch;
    this.resume = false;
    this.likelyReply.take();
    this.board.run(
      this.design,
      { changes: this.changes.take(), check, resume },
      {
        tick: (image) => current() && this.confirm(image, end),
        end: (kind, image) => current() && this.conclude(kind, image, end),
      },
    );
  }

  private guessed(image: Uint8Array): boolean {
    return this.layout.outputs.same(image, this.log, this.offset(this.confirmed) + this.layout.inputs.bytes);
  }

  private confirm(image: Uint8Array, end: number): void {
    if (this.confirmed === end) throw brokeProtocol('it ran more ticks than it was asked for');
    if (this.guessed(image)) this.confirmed++;
    else if (this.check)
      throw brokeProtocol('it clocked the router although the outputs were not the expected ones');
    else {
      const { confirmed: tick, layout } = this;
      const [outputs, unknown] = [this.outputsOf(image), this.unknownAt?.(tick)];
      const guess = this.outputsOf(this.log.subarray(this.offset(tick) + layout.inputs.bytes));
      if (!unknown?.every((bits, word) => ((outputs[word] ^ guess[word]) & ~bits) === 0))
        this.mismatch = outputs;
      else this.deviations.push({ tick: this.confirmed++, outputs });
    }
  }

  private conclude(kind: ReplyKind, image: Uint8Array, end: number): void {
    this.latest = this.outputsOf(image);
    const stopped = this.confirmed < end;
    if (kind === 'DONE' && !stopped) return;
    if (kind === 'MISMATCH' && stopped && this.check && !this.guessed(image)) {
      this.mismatch = this.latest.slice();
    } else if (kind === 'FULL' && stopped && this.stoppedAt !== this.confirmed) {
      this.stoppedAt = this.confirmed;
      this.replyLimit = Math.floor(this.replyLimit * 0.8);
      this.restart();
      this.encode();
    } else {
      throw brokeProtocol(`it answered ${kind} with ${end - this.confirmed} ticks of a request left`);
    }
  }

  /** One request outside the run's ticks, which is neither checked nor confirmed. Resolves to its first sample. */
  private async exchange(pins: Int32Array, clock: boolean): Promise<Int32Array> {
    const { inputs } = this.layout;
    const image = new Uint8Array(this.stride);
    inputs.pack(pins, image);
    this.changes.write(image);
    if (clock) this.changes.tick();
    let done = false;
    const samples: Int32Array[] = [];
    this.board.run(
      this.design,
      { changes: this.changes.take(), check: false, resume: this.resume },
      {
        tick: (sample) => samples.push(this.outputsOf(sample)),
        end: (kind, reported) => {
          if (kind !== 'DONE' || samples.length !== Number(clock))
            throw brokeProtocol(
              `it answered ${kind}, after ${samples.length} ticks, to a request for ${Number(clock)}`,
            );
          this.latest = this.outputsOf(reported);
          done = true;
        },
      },
    );
    this.resume = false;
    await this.board.connection.until(() => done);
    return samples.at(0) ?? this.latest.slice();
  }
}
