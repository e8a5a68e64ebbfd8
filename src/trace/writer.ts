import { BIRTH_ROW, flitRow, PIN_ROW, type TraceBatch } from '../core/batch.js';
import { InputError, type Failure } from '../core/errors.js';
import type { Network } from '../core/network.js';
import { mebibytes } from '../core/run-limits.js';
import {
  encodeChunk,
  encodeHeader,
  LAST_CHUNK,
  MAGIC,
  MAX_HEADER_BYTES,
  VERSION,
  type TraceInfo,
} from './format.js';
import { OutputFile } from './output-file.js';
import { PackedRows } from './packed-rows.js';

/** A chunk is written at this many numbers, or after this long, which bounds what a crash can lose. */
const CHUNK_VALUES = 1 << 16;
const CHUNK_MILLISECONDS = 500;
/** Snapshots take at most one part in this many of the pin changes. */
const SNAPSHOT_SPACING = 16;

/** Streams batches to a trace file, in constant memory. */
export class TraceWriter {
  private readonly output: OutputFile;
  private readonly pins: PackedRows;
  private readonly flits: PackedRows;
  private readonly births: PackedRows;
  /** The pins at `end`, and those at `start` if this chunk is to have them. */
  private readonly slots: Uint32Array;
  private snapshot: Uint32Array | undefined;
  private sinceSnapshot = 0;
  private start = 0;
  private end = 0;
  private flushedAt = performance.now();

  constructor(file: string, network: Network, info: TraceInfo, firstTick = 0) {
    const { layout, design, config, lanes, topology } = network;
    this.pins = new PackedRows(PIN_ROW, firstTick);
    this.flits = new PackedRows(flitRow(design.flitBits), firstTick);
    this.births = new PackedRows(BIRTH_ROW, firstTick);
    this.slots = new Uint32Array(topology.nodes * layout.words);
    this.start = this.end = firstTick;
    const header = encodeHeader({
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
    });
    if (header.length > MAX_HEADER_BYTES) {
      const reason = `a trace holds ${mebibytes(MAX_HEADER_BYTES)} of title, network and chip at most`;
      throw new InputError(reason, { file });
    }
    this.output = new OutputFile(file, { usableInPart: true });
    this.output.write(header);
  }

  /** Batches must follow one another without a gap, from the first tick. */
  write(batch: TraceBatch): void {
    // A full chunk waits for the next batch, so that `close` always has one to put a failure in.
    const full = this.pins.count + this.flits.count >= CHUNK_VALUES;
    if (full || performance.now() - this.flushedAt >= CHUNK_MILLISECONDS) this.flush();
    this.pins.append(batch.pins, batch.start);
    this.flits.append(batch.flits, batch.start);
    this.births.append(batch.births, batch.start);
    this.end = batch.end;
    this.apply(batch.pins);
  }

  close(failure?: Failure): void {
    this.flush(failure && JSON.stringify(failure));
    this.output.write(LAST_CHUNK);
    this.output.close();
  }

  private apply(pins: Int32Array): void {
    const { slots } = this;
    for (let at = 0; at < pins.length; at += PIN_ROW) slots[pins[at + 1]] = pins[at + 2];
  }

  private flush(failure?: string): void {
    const { start, end, slots, snapshot } = this;
    if (end === start) return;
    this.sinceSnapshot = (snapshot ? 0 : this.sinceSnapshot) + this.pins.count;
    const lists = { pins: this.pins.take(end), flits: this.flits.take(end), births: this.births.take(end) };
    for (const part of encodeChunk({ start, end, snapshot, failure }, lists)) this.output.write(part);
    this.snapshot = this.sinceSnapshot >= SNAPSHOT_SPACING * slots.length ? slots.slice() : undefined;
    this.start = end;
    this.flushedAt = performance.now();
  }
}
