import type { Failure } from '../base/errors.js';
import type { Wire } from '../board/virtual/faults.js';
import { PIN_ROW, type TraceBatch } from '../core/batch.js';
import type { Bench } from '../run/bench.js';
import { nodeUnderTest } from '../run/placement.js';
import { failureOf } from '../run/run.js';
import { PacketTracker, type Packet } from '../trace/packets.js';
import { boardOptionsFor } from '../vectors/files/discovery.js';
import { replay } from '../vectors/replay.js';
import type { Vector } from '../vectors/vector.js';

/** The node's words from tick `start` until the next span's. */
export interface Span {
  readonly start: number;
  readonly pins: Int32Array;
}

/** What one run of a vector showed at the node under test. */
export class Recording {
  readonly spans: Span[];
  /** The packets that entered or left the node, in the order of their tails. */
  readonly packets: Packet[] = [];
  ticks = 0;
  failure: Failure | undefined;
  /** For each bit of the node's words, how often it changed. */
  private readonly changes: Int32Array;
  private readonly tracker: PacketTracker;

  private constructor(
    readonly vector: Vector,
    readonly node: number,
  ) {
    const { network } = vector;
    const watch = (channel: number): boolean => network.touches(channel, node);
    const onPacket = (packet: Packet): unknown => watch(packet.channel) && this.packets.push(packet);
    this.tracker = new PacketTracker(network, { watch, onPacket });
    this.spans = [{ start: 0, pins: new Int32Array(network.layout.words) }];
    this.changes = new Int32Array(32 * network.layout.words);
  }

  static async of(vector: Vector, bench: Bench): Promise<Recording> {
    const recording = new Recording(vector, nodeUnderTest(bench, vector.network, vector.underTest));
    recording.failure = failureOf(
      await replay(bench, vector, {
        boardOptions: boardOptionsFor(vector.file, bench.options),
        onBatch: (batch) => recording.accept(batch),
      }),
    );
    return recording;
  }

  toggles({ word, mask }: Wire): number {
    return this.changes[32 * word + Math.clz32(mask)];
  }

  endOf(span: number): number {
    return this.spans.at(span + 1)?.start ?? this.ticks;
  }

  private accept(batch: TraceBatch): void {
    const { spans } = this;
    const { words } = this.vector.network.layout;
    for (let at = 0; at < batch.pins.length; at += PIN_ROW) {
      const word = batch.pins[at + 1] - this.node * words;
      if (word < 0 || word >= words) continue;
      const tick = batch.start + batch.pins[at];
      const latest = spans[spans.length - 1];
      if (latest.start < tick) spans.push({ start: tick, pins: latest.pins.slice() });
      const { pins } = spans[spans.length - 1];
      let changed = tick > 0 ? pins[word] ^ batch.pins[at + 2] : 0;
      for (; changed !== 0; changed &= changed - 1)
        this.changes[32 * word + Math.clz32(changed & -changed)]++;
      pins[word] = batch.pins[at + 2];
    }
    this.tracker.accept(batch);
    this.ticks = batch.end;
  }
}
