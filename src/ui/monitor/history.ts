import { PIN_ROW, type TraceBatch } from '../../core/batch.js';
import type { Network } from '../../core/network.js';
import type { Delivery } from '../../trace/packets.js';
import { withPins } from '../../trace/pin-cursor.js';

/** A delivered packet, as the sparklines need it. */
export interface Arrival {
  readonly tick: number;
  readonly latency: number;
  readonly flits: number;
}

/** Batches that can be played without any before them. */
interface Block {
  /** The pins before its first tick. */
  readonly pins: Int32Array;
  readonly batches: TraceBatch[];
  readonly arrivals: Arrival[];
  values: number;
}

const BLOCK_VALUES = 1 << 15;
/** About 8 MB of rows. */
const KEPT_VALUES = 1 << 21;
/** The size counted for a batch besides its rows, so that a long run of empty ones is bounded too. */
const BATCH_OVERHEAD = 256;

/** The most recent ticks of a run, in bounded memory. */
export class History {
  /** The tick after the last. */
  end = 0;
  private readonly blocks: Block[] = [];
  private readonly pins: Int32Array;
  private values = 0;

  constructor(readonly network: Network) {
    this.pins = new Int32Array(network.topology.nodes * network.layout.words);
  }

  get start(): number {
    return this.blocks.at(0)?.batches[0].start ?? 0;
  }

  /** The mean count of stored numbers per tick. */
  get density(): number {
    return this.values / Math.max(1, this.end - this.start);
  }

  append(batch: TraceBatch, deliveries: readonly Delivery[]): void {
    const { blocks, pins } = this;
    let block = blocks.at(-1);
    if (!block || block.values >= Math.max(BLOCK_VALUES, 4 * pins.length)) {
      blocks.push((block = { pins: pins.slice(), batches: [], arrivals: [], values: 0 }));
      while (blocks.length > 2 && this.values - blocks[0].values > KEPT_VALUES)
        this.values -= blocks.splice(0, 1)[0].values;
    }
    const { start, end, flits, births, pins: changes } = batch;
    block.batches.push({ start, end, flits, births, pins: changes });
    for (const { tick, sent, completes } of deliveries) {
      if (sent && completes) block.arrivals.push({ tick, latency: tick - sent.created, flits: sent.length });
    }
    for (let at = 0; at < changes.length; at += PIN_ROW) pins[changes[at + 1]] = changes[at + 2];
    const values = BATCH_OVERHEAD + changes.length + flits.length;
    block.values += values;
    this.values += values;
    this.end = end;
  }

  /** The batches that overlap ticks `from` to `to`. */
  between(from: number, to: number): TraceBatch[] {
    return this.blocks.flatMap(({ batches }) =>
      batches.filter(({ start, end }) => end > from && start <= to),
    );
  }

  arrivals(from: number, to: number): Arrival[] {
    const blocks = this.blocks.filter(({ batches }) => batches[batches.length - 1].end > from);
    return blocks.flatMap(({ arrivals }) => arrivals.filter(({ tick }) => tick >= from && tick <= to));
  }

  /** As `TraceReader.batches`: from at or before `from`, with the first batch setting every pin. */
  *batches(from = 0): Generator<TraceBatch> {
    const first = Math.max(
      0,
      this.blocks.findLastIndex(({ batches }) => batches[0].start <= from),
    );
    for (const [index, { pins, batches }] of this.blocks.slice(first).entries()) {
      if (index > 0) yield* batches;
      else yield* [withPins(batches[0], pins), ...batches.slice(1)];
    }
  }
}
