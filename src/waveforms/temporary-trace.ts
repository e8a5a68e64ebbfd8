import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { withFile } from '../base/errors.js';
import { BIRTH_ROW, flitRow, PIN_ROW, truncate, type TraceBatch } from '../core/batch.js';
import type { Network } from '../core/network.js';
import { PinCursor, withPins } from '../trace/pin-cursor.js';
import { TraceReader } from '../trace/reader.js';
import { TraceWriter } from '../trace/writer.js';

/** A temporary trace whose `file`, which messages show, is the file that it was made from. */
class RenamedTrace extends TraceReader {
  constructor(
    path: string,
    override readonly file: string,
    override readonly network: Network,
  ) {
    super(path);
  }
}

/** The batches that `fill` writes, as an open trace. Its file is already unlinked, so nothing is left behind. */
export function temporaryTrace(
  name: string,
  network: Network,
  firstTick: number,
  fill: (write: (batch: TraceBatch) => void) => void,
): TraceReader {
  const folder = withFile(tmpdir(), () => mkdtempSync(join(tmpdir(), 'flitrig-')));
  try {
    const path = join(folder, 'run.trace');
    const writer = new TraceWriter(path, network, { title: name, boards: [] }, firstTick);
    try {
      fill((batch) => writer.write(batch));
    } finally {
      writer.close();
    }
    return new RenamedTrace(path, name, network);
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
}

/** The part of a batch from tick `start` on. It opens with all the pins as they stand then. */
function batchFrom(trace: TraceReader, batch: TraceBatch, start: number): TraceBatch {
  const skipped = start - batch.start;
  const after = (rows: Int32Array, width: number): Int32Array =>
    rows
      .filter((_, at) => rows[at - (at % width)] >= skipped)
      .map((value, at) => (at % width === 0 ? value - skipped : value));
  const cursor = new PinCursor(trace.network, trace.batches());
  cursor.play(start - 1);
  const later = {
    start,
    end: batch.end,
    pins: after(batch.pins, PIN_ROW),
    flits: after(batch.flits, flitRow(trace.network.design.flitBits)),
    births: after(batch.births, BIRTH_ROW),
  };
  return withPins(later, cursor.slots);
}

/** A copy of ticks `start` to `end` − 1 of a trace. */
export function excerptOf(trace: TraceReader, start: number, end: number): TraceReader {
  const { file, network } = trace;
  return temporaryTrace(file, network, start, (write) => {
    for (const whole of trace.batches()) {
      if (whole.start >= end) return;
      const batch = truncate(whole, end, network.design.flitBits);
      if (batch.end > start) write(batch.start < start ? batchFrom(trace, batch, start) : batch);
    }
  });
}
