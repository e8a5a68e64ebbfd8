import { BIRTH_ROW, flitRow, PIN_ROW, Rows, type TraceBatch } from '../core/batch.js';
import type { Failure } from '../core/errors.js';
import type { Network } from '../core/network.js';
import { encodeChunk, encodeHeader, LAST_CHUNK, MAGIC, VERSION, type TraceInfo } from './format.js';
import { OutputFile } from './output-file.js';

/** A chunk is written at this many numbers, or after this long, which bounds what a crash can lose. */
const CHUNK_VALUES = 1 << 16;
const CHUNK_MILLISECONDS = 500;
/** Snapshots take at most one part in this many of the pin changes. */
const SNAPSHOT_SPACING = 16;

/** One of a chunk's lists, with its ticks as differences. */
class Column {
  private readonly rows = new Rows();
  private lastTick = 0;

  constructor(private readonly width: number) {}

  get length(): number {
    return this.rows.length;
  }

  append(rows: Int32Array, start: number): void {
    const from = this.rows.reserve(rows.length);
    const { values } = this.rows;
    values.set(rows, from);
    for (let at = from; at < from + rows.length; at += this.width) {
      const tick = start + values[at];
      values[at] = tick - this.lastTick;
      this.lastTick = tick;
    }
  }

  /** The rows so far, valid until the next `append`. The next row's tick counts from `start`. */
  take(start: number): Uint32Array {
    const rows = new Uint32Array(this.rows.values.buffer, 0, this.rows.length);
    this.rows.length = 0;
    this.lastTick = start;
    return rows;
  }
}

/** Streams batches to a trace file, in constant memory. */
export class TraceWriter {
  private readonly output: OutputFile;
  private readonly pins = new Column(PIN_ROW);
  private readonly births = new Column(BIRTH_ROW);
  private readonly flits: Column;
  /** The pins at `start`. */
  private readonly slots: Uint32Array;
  private sinceSnapshot = 0;
  private start = 0;
  private end = 0;
  private flushedAt = performance.now();

  constructor(file: string, network: Network, info: TraceInfo, firstTick = 0) {
    const { layout, design, config, lanes, topology } = network;
    this.flits = new Column(flitRow(design.flitBits));
    this.slots = new Uint32Array(topology.nodes * layout.words);
    this.start = this.end = firstTick;
    for (const column of [this.pins, this.flits, this.births]) column.take(firstTick);
    this.output = new OutputFile(file);
    this.output.write(
      encodeHeader({
        ...info,
        firstTick,
        chipDescription: JSON.stringify(network.chip.description),
        magic: MAGIC,
        version: VERSION,
        network: JSON.stringify(config),
        pins: layout.pins.map((pin) => ({ ...pin, output: pin.direction === 'out' })),
        wordsPerNode: layout.words,
        lanes,
        flitBits: design.flitBits,
        ticksPerCycle: design.ticksPerCycle,
      }),
    );
  }

  /** Batches must follow one another without a gap, from the first tick. */
  write(batch: TraceBatch): void {
    // A full chunk waits for the next batch, so that `close` always has one to put a failure in.
    const full = this.pins.length + this.flits.length >= CHUNK_VALUES;
    if (full || performance.now() - this.flushedAt >= CHUNK_MILLISECONDS) this.flush();
    this.pins.append(batch.pins, batch.start);
    this.flits.append(batch.flits, batch.start);
    this.births.append(batch.births, batch.start);
    this.end = batch.end;
  }

  close(failure?: Failure): void {
    this.flush(failure && JSON.stringify(failure));
    this.output.write(LAST_CHUNK);
    this.output.close();
  }

  private flush(failure?: string): void {
    const { start, end, slots } = this;
    if (end === start) return;
    const pins = this.pins.take(end);
    const snapshot = this.sinceSnapshot >= SNAPSHOT_SPACING * slots.length ? slots : undefined;
    this.output.write(
      encodeChunk({
        failure,
        start,
        end,
        snapshot,
        pins,
        flits: this.flits.take(end),
        births: this.births.take(end),
      }),
    );
    for (let at = 0; at < pins.length; at += PIN_ROW) slots[pins[at + 1]] = pins[at + 2];
    this.sinceSnapshot = (snapshot ? 0 : this.sinceSnapshot) + pins.length;
    this.start = end;
    this.flushedAt = performance.now();
  }
}
