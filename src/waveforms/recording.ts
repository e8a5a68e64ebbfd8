import type { PinMap } from './pin-map.js';

/** A bit of a row. The importer's inner loop relies on these numbers. */
export const [LOW, HIGH, UNKNOWN] = [0, 1, 2];

/** A router's pins at one moment. A reader reuses it, so it is valid only until the next row is read. */
export interface Row {
  /** A level for each bit of the `PinMap`, for each node in turn. */
  readonly bits: Uint8Array;
  /** Whether a rising clock edge follows. If not, the outputs are only looked at. */
  readonly clocked: boolean;
  /** Its place in the file, such as "35 ns" or "line 12". */
  readonly where: () => string;
}

/** A waveform file, bound to a router's pins. */
export interface Recording {
  readonly file: string;
  readonly map: PinMap;
  /** The VCD scope that was read. */
  readonly scope?: string;
  /** It is known to start with the router just reset. */
  readonly fromReset?: boolean;
  /** Grows as rows are read. */
  readonly warnings: Set<string>;
  /** Reads the file afresh. */
  rows(): Generator<Row, void>;
}

/**
 * How many rows have undefined outputs: those up to the first clock edge under reset. Nothing if there is
 * no such edge among the first `cycles`.
 */
export function rowsBeforeReset(recording: Recording, cycles = Infinity): number | undefined {
  const { reset } = recording.map;
  if (recording.fromReset || !reset) return 0;
  let count = 0;
  for (const { bits, clocked } of firstCycles(recording, cycles)) {
    count++;
    if (clocked && bits[reset.bit] === reset.level) return count;
  }
  return undefined;
}

export function* firstCycles(recording: Recording, cycles = Infinity): Generator<Row, void> {
  let count = 0;
  for (const row of recording.rows()) {
    yield row;
    if (row.clocked && ++count === cycles) return;
  }
}
