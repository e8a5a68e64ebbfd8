import { PinTable } from '../../../core/pin-table.js';
import { checkBits } from '../check-bits.js';
import { FLIT_WORDS, TOP } from '../flit.js';
import {
  CHECK,
  CHECK_SHIFT,
  CONTROL,
  CREDIT_SHIFT,
  EJECT_HOLD_SHIFT,
  HOLD_SHIFT,
  HOST,
  INJECT,
  LAYOUT,
  OUT,
  PORTS,
  RESET,
  VALID,
  VC_SHIFT,
} from '../pins.js';

export type Flit = readonly [low: number, high: number, top: number];

const FLIT_FIELDS = TOP | (7 << VC_SHIFT) | CHECK;

/** A router's inputs over some ticks, filled in in any order. What is not set is 0. */
export class InputPins {
  private readonly rows: Int32Array[] = [];

  /** Does nothing if that input has a flit in that tick already. `errors` are inverted in the check bits. */
  flit(tick: number, port: number, vc: number, [low, high, top]: Flit, errors = 0): void {
    const [row, at] = [this.row(tick), port * FLIT_WORDS];
    if (row[at + CONTROL] & VALID) return;
    const check = port === HOST ? 0 : checkBits(low, high, top) ^ errors;
    row.set([low, high, row[at + CONTROL] | top | VALID | (vc << VC_SHIFT) | (check << CHECK_SHIFT)], at);
  }

  /** An output's credit and hold pins, with a bit for each VC. */
  flowControl(tick: number, port: number, credits: number, holds: number): void {
    const pair = (vcs: number): number => (vcs & 1) | ((vcs >> 1) & 2);
    this.row(tick)[port * FLIT_WORDS + CONTROL] |=
      port === HOST
        ? (pair(credits) << CREDIT_SHIFT) | (pair(holds) << EJECT_HOLD_SHIFT)
        : (credits << CREDIT_SHIFT) | (holds << HOLD_SHIFT);
  }

  reset(tick: number): void {
    this.row(tick)[INJECT + CONTROL] |= RESET;
  }

  /** An idle input keeps its last flit on the wires, which costs a board's link nothing and tries `valid`. */
  table(): PinTable {
    const table = new PinTable(LAYOUT);
    const [values, mask] = [new Int32Array(LAYOUT.words), new Int32Array(LAYOUT.words).fill(-1, 0, OUT)];
    for (const row of this.rows) {
      for (let port = 0, at = 0; port < PORTS; port++, at += FLIT_WORDS)
        if (row[at + CONTROL] & VALID) values.set(row.subarray(at, at + FLIT_WORDS), at);
        else values[at + CONTROL] = (values[at + CONTROL] & FLIT_FIELDS) | row[at + CONTROL];
      table.add(values, mask, 1, 0);
    }
    return table;
  }

  private row(tick: number): Int32Array {
    while (this.rows.length <= tick) this.rows.push(new Int32Array(OUT));
    return this.rows[tick];
  }
}
