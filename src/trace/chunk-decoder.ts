import { BIRTH_ROW, flitRow, PIN_ROW, type TraceBatch } from '../core/batch.js';
import type { Network } from '../core/network.js';
import { readJournal } from '../core/pin-journal.js';
import { writePin } from '../core/pins.js';
import { Rows } from '../core/rows.js';
import { Copies } from './copies.js';
import type { ChunkRecord } from './format.js';
import { MAX_VARINT } from './packed-rows.js';

/** Keeps a damaged length from being allocated. A real chunk holds under a tenth of this, plus one tick. */
const CHUNK_BYTES = 16 * 2 ** 20;
/** A row's tick is a 32-bit number. */
const MAX_CHUNK_TICKS = 2 ** 31;
/** The most numbers that expanding copies may give, per byte of the largest chunk. It allows 32 copies per change. */
const MAX_EXPANSION = 4;

/** Room for a snapshot, the copies, and a tick in which every pin changes and every channel carries a flit. */
export function largestChunk({ topology, layout, lanes, design }: Network): number {
  const numbers = (3 + PIN_ROW) * layout.words + flitRow(design.flitBits) * lanes.length + BIRTH_ROW;
  return CHUNK_BYTES + MAX_VARINT * numbers * topology.nodes;
}

/** Makes batches of one file's chunks. It throws a plain `Error` for whatever no run could have written. */
export class ChunkDecoder {
  private readonly slots: number;
  private readonly copies: Copies;
  /** For each of a node's words, the bits that belong to a pin. */
  private readonly pinBits: Int32Array;
  private readonly changes = new Rows();

  /** `copies` are those of the first chunk. */
  constructor(
    private readonly network: Network,
    copies: ArrayLike<number>,
  ) {
    const { topology, layout } = network;
    this.slots = topology.nodes * layout.words;
    this.copies = new Copies(copies, this.slots);
    this.pinBits = new Int32Array(layout.words);
    for (const pin of layout.pins) writePin(pin, -1n, this.pinBits);
  }

  /** With `useSnapshot`, the batch first sets every pin that is not 0. */
  batchOf(chunk: ChunkRecord, useSnapshot: boolean): TraceBatch {
    const { topology, lanes, design } = this.network;
    const { start, end } = chunk;
    if (end <= start) throw new Error('it holds no ticks');
    if (end - start > MAX_CHUNK_TICKS || !Number.isSafeInteger(end))
      throw new Error('it holds too many ticks');
    return {
      start,
      end,
      pins: this.pinsOf(chunk, useSnapshot ? chunk.snapshot : []),
      flits: rowsOf(chunk, chunk.flits, flitRow(design.flitBits), topology.nodes * lanes.length),
      births: rowsOf(chunk, chunk.births, BIRTH_ROW, topology.nodes),
    };
  }

  private pinsOf(chunk: ChunkRecord, snapshot: ArrayLike<number>): Int32Array {
    const { changes, slots, pinBits } = this;
    const { start, end, journal } = chunk;
    const add = (tick: number, slot: number, value: number): void => {
      if (slot >= slots) throw new Error('a row is out of range');
      changes.add(tick, slot, value);
    };
    changes.length = 0;
    for (let slot = 0; slot < snapshot.length; slot++) if (snapshot[slot] !== 0) add(0, slot, snapshot[slot]);
    if (journal.length > 0 && chunk.pins.length > 0)
      throw new Error('it has both rows of pins and a journal');
    if (readJournal(journal, start, end, add) < journal.length) throw new Error('a row is out of range');
    changes.append(rowsOf(chunk, chunk.pins, PIN_ROW, slots));

    const pins = this.copies.expand(changes.take(), MAX_EXPANSION * largestChunk(this.network));
    // Bits between pins mean nothing, and a comparison could not name them.
    for (let row = 0; row < pins.length; row += PIN_ROW)
      pins[row + 2] &= pinBits[pins[row + 1] % pinBits.length];
    return pins;
  }
}

/** A list whose ticks are differences, and whose second column is below `limit`. */
function rowsOf(
  { start, end }: ChunkRecord,
  list: ArrayLike<number>,
  width: number,
  limit: number,
): Int32Array {
  const values = Int32Array.from(list);
  if (values.length % width !== 0) throw new Error('a row is cut off');
  for (let at = 0, tick = 0; at < values.length; at += width) {
    tick += values[at] >>> 0;
    if (start + tick >= end || values[at + 1] >>> 0 >= limit) throw new Error('a row is out of range');
    values[at] = tick;
  }
  return values;
}
