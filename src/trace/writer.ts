import { endianness } from 'node:os';
import { InputError, type Failure } from '../base/errors.js';
import { OutputFile } from '../base/output-file.js';
import { mebibytes } from '../base/text.js';
import { BIRTH_ROW, flitRow, PIN_ROW, type TraceBatch } from '../core/batch.js';
import type { Network } from '../core/network.js';
import { Rows } from '../core/rows.js';
import {
  encodeChunk,
  encodeHeader,
  LAST_CHUNK,
  MAGIC,
  MAX_HEADER_BYTES,
  VERSION,
  type TraceInfo,
} from './format.js';
import { packAll, PackedRows } from './packed-rows.js';

/** A chunk is written once it holds this many numbers, or after this long, which bounds what a crash can lose. */
const CHUNK_VALUES = 1 << 16;
const CHUNK_MILLISECONDS = 500;
/** A reader seeks to snapshots of the pins. The changes between two take this many times a snapshot's size, or more. */
const SNAPSHOT_SPACING = 16;

function littleEndian({ buffer, byteOffset, byteLength }: Int32Array): Uint8Array {
  const bytes = Buffer.from(buffer, byteOffset, byteLength);
  return endianness() === 'BE' ? bytes.swap32() : bytes;
}

/** Streams batches to a trace file, in constant memory. */
export class TraceWriter {
  private readonly output: OutputFile;
  private readonly pins: PackedRows;
  private readonly flits: PackedRows;
  private readonly births: PackedRows;
  private readonly journal = new Rows();
  /** The numbers in this chunk so far. */
  private count = 0;
  /** The pins at `end`, unless the batches are compact. Those bring their own. */
  private readonly slots: Int32Array;
  private sinceSnapshot = 0;
  /** The pins at `start` if this chunk is to have them, and at `end` if the next one is. */
  private snapshot: Int32Array | undefined;
  private nextSnapshot: Int32Array | undefined;
  /** For the first chunk. */
  private copies: Int32Array | undefined;
  private start = 0;
  private end = 0;
  private flushedAt = performance.now();

  constructor(
    file: string,
    network: Network,
    info: TraceInfo,
    private readonly firstTick = 0,
  ) {
    const { layout, design, config, lanes, topology } = network;
    this.pins = new PackedRows(PIN_ROW, firstTick);
    this.flits = new PackedRows(flitRow(design.flitBits), firstTick);
    this.births = new PackedRows(BIRTH_ROW, firstTick);
    this.slots = new Int32Array(topology.nodes * layout.words);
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
    const full = this.count >= CHUNK_VALUES || this.nextSnapshot !== undefined;
    if (full || performance.now() - this.flushedAt >= CHUNK_MILLISECONDS) this.flush();
    const { start, pins, flits, births, compact } = batch;
    this.pins.append(pins, start);
    this.flits.append(flits, start);
    this.births.append(births, start);
    const changes = pins.length + (compact?.journal.length ?? 0);
    this.count += changes + flits.length;
    this.end = batch.end;
    for (let at = 0; at < pins.length; at += PIN_ROW) this.slots[pins[at + 1]] = pins[at + 2];
    if (compact && start === this.firstTick) this.copies = compact.copies;
    if (compact) this.journal.append(compact.journal);
    this.sinceSnapshot += changes;
    if (this.sinceSnapshot < Math.max(CHUNK_VALUES, SNAPSHOT_SPACING * this.slots.length)) return;
    this.nextSnapshot = (compact ? compact.snapshot : this.slots)?.slice();
    this.sinceSnapshot = 0;
  }

  close(failure?: Failure): void {
    this.flush(failure && JSON.stringify(failure));
    this.output.write(LAST_CHUNK);
    this.output.close();
  }

  private flush(failure?: string): void {
    const { start, end, snapshot, copies } = this;
    if (end === start) return;
    const lists = {
      ...(snapshot && { snapshot: packAll(snapshot) }),
      pins: this.pins.take(end),
      flits: this.flits.take(end),
      births: this.births.take(end),
      journal: littleEndian(this.journal.lend()),
    };
    for (const part of encodeChunk({ start, end, failure, copies }, lists)) this.output.write(part);
    this.snapshot = this.nextSnapshot;
    this.copies = this.nextSnapshot = undefined;
    this.count = 0;
    this.start = end;
    this.flushedAt = performance.now();
  }
}

/** Opens its file with the first batch, so a run that cannot start leaves an earlier recording alone. */
export class Recorder {
  private writer: TraceWriter | undefined;
  private end = 0;

  constructor(
    private readonly file: string,
    private readonly network: Network,
    private readonly info: TraceInfo,
  ) {}

  /** After a vector's `reset`, the trace starts again. */
  write(batch: TraceBatch): void {
    if (batch.start < this.end) this.close();
    this.end = batch.end;
    (this.writer ??= new TraceWriter(this.file, this.network, this.info, batch.start)).write(batch);
  }

  /** The trace stores the `failure` that the run ended with. Further calls do nothing. */
  close(failure?: Failure): void {
    const { writer } = this;
    this.writer = undefined;
    writer?.close(failure);
  }
}
