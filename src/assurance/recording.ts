import type { Failure } from '../base/errors.js';
import type { Wire } from '../board/virtual/faults.js';
import { PIN_ROW, type TraceBatch } from '../core/batch.js';
import type { RouterDesign } from '../core/chip.js';
import { resetPins } from '../core/reset.js';
import type { Bench } from '../run/bench.js';
import { nodeUnderTest } from '../run/placement.js';
import { failureOf, type RunSettings } from '../run/run.js';
import { PacketTracker, type Packet } from '../trace/packets.js';
import { boardOptionsFor } from '../vectors/files/discovery.js';
import { replay } from '../vectors/replay.js';
import type { Vector } from '../vectors/vector.js';

/** The node's words from tick `start` until the next span's. */
export interface Span {
  readonly start: number;
  readonly pins: Int32Array;
  /** A reset comes just before it. */
  readonly afterReset?: true;
}

/** What a vector showed at the node under test. Its ticks count on across a `reset`. */
export class Recording {
  readonly spans: Span[] = [];
  /** The packets that entered or left the node, in the order of their tails. */
  readonly packets: Packet[] = [];
  ticks = 0;
  failure: Failure | undefined;
  /** For each bit of the node's words, how often it changed. */
  private readonly changes: Int32Array;
  private tracker: PacketTracker | undefined;
  /** The tick of the latest reset. */
  private origin = 0;

  private constructor(
    readonly vector: Vector,
    readonly node: number,
  ) {
    this.changes = new Int32Array(32 * vector.network.layout.words);
  }

  static async of(vector: Vector, bench: Bench, settings: RunSettings = {}): Promise<Recording> {
    const recording = new Recording(vector, nodeUnderTest(bench, vector.network, vector.underTest));
    recording.failure = failureOf(
      await replay(bench, vector, {
        ...settings,
        boardOptions: boardOptionsFor(vector.file, bench.options),
        onPart: () => recording.restart(),
        onBatch: (batch) => recording.accept(batch),
      }),
    );
    return recording;
  }

  /** With no board, but with the neighbours that one would have at the node under test. */
  static ofTwin(vector: Vector, bench: Bench): Promise<Recording> {
    return Recording.of(vector, bench, {
      onModel: true,
      boards: bench.choices.length > 0 ? bench.choices : [{ port: 'virtual' }],
    });
  }

  /** The router that a board at the node must hold. */
  get router(): RouterDesign {
    return this.vector.network.routerAt(this.node);
  }

  /** That router's words in a span. */
  onBoard({ pins }: Span): Int32Array {
    return this.vector.network.adapters.get(this.node)?.toBoard(pins) ?? pins;
  }

  /** Its words during a reset. */
  get inReset(): Int32Array {
    return resetPins(this.router, this.node, this.vector.network.topology.coordinates(this.node));
  }

  toggles({ word, mask }: Wire): number {
    return this.changes[32 * word + Math.clz32(mask)];
  }

  endOf(span: number): number {
    return this.spans.at(span + 1)?.start ?? this.ticks;
  }

  private restart(): void {
    const { network } = this.vector;
    const watch = (channel: number): boolean => network.touches(channel, this.node);
    const onPacket = (packet: Packet): unknown => watch(packet.channel) && this.packets.push(packet);
    this.tracker = new PacketTracker(network, { watch, onPacket });
    this.spans.push({
      start: (this.origin = this.ticks),
      pins: new Int32Array(network.layout.words),
      afterReset: true,
    });
  }

  private accept(given: TraceBatch): void {
    const batch = { ...given, start: this.origin + given.start, end: this.origin + given.end };
    const { spans } = this;
    const { words } = this.vector.network.layout;
    for (let at = 0; at < batch.pins.length; at += PIN_ROW) {
      const word = batch.pins[at + 1] - this.node * words;
      if (word < 0 || word >= words) continue;
      const tick = batch.start + batch.pins[at];
      const latest = spans[spans.length - 1];
      if (latest.start < tick) spans.push({ start: tick, pins: latest.pins.slice() });
      const { pins } = spans[spans.length - 1];
      let changed = tick > this.origin ? pins[word] ^ batch.pins[at + 2] : 0;
      for (; changed !== 0; changed &= changed - 1)
        this.changes[32 * word + Math.clz32(changed & -changed)]++;
      pins[word] = batch.pins[at + 2];
    }
    this.tracker?.accept(batch);
    this.ticks = batch.end;
  }
}
