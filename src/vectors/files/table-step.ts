import { FieldError, InputError, type Failure } from '../../base/errors.js';
import { MAX_NUMBER_LENGTH, MAX_STEP_CYCLES, MAX_TABLE_BYTES } from '../../base/file-limits.js';
import { bitsOf, describeBits, hex, quoted, thousands } from '../../base/text.js';
import { PIN_ROW, type TraceBatch } from '../../core/batch.js';
import type { Network } from '../../core/network.js';
import { PinTable } from '../../core/pin-table.js';
import { readPin, writePin, type Pin, type PinLayout } from '../../core/pins.js';
import { formatPattern, readPattern, type Pattern } from '../pattern.js';

function readCell(text: string, pin: Pin): Pattern {
  if (text.length > MAX_NUMBER_LENGTH) throw new InputError(`${quoted(text)} is too long for ${pin.name}`);
  const [, value, mask] = /^(?:0x(?=.))?([\da-f]+)\/(?:0x)?([\da-f]+)$/i.exec(text) ?? [];
  if (pin.direction === 'out' && mask)
    return readPattern({ value: `0x${value}`, mask: `0x${mask}` }, pin.width);
  if (!(pin.direction === 'out' ? /^[\da-fx]+$/i : /^[\da-f]+$/i).test(text)) {
    throw new InputError(
      `${quoted(text)} is no value for ${pin.name}; write hex without 0x${pin.direction === 'out' ? ', with x for any digit' : ''}`,
    );
  }
  // 0x10 would otherwise be read as 0, any digit, 1, 0. Whoever means that can write x10.
  if (/^0x./i.test(text)) throw new InputError(`write ${pin.name}'s ${quoted(text)} without 0x`);
  return readPattern(/^x+$/i.test(text) && text.length === 1 ? 'x' : `0x${text}`, pin.width);
}

/** A row's cells, those to drive first, and the ticks for which it stands. */
function splitRow(row: string, drive: number, expect: number): { cells: string[]; ticks: number } {
  const [text, repeat = '1', ...more] = row.split('*', 3);
  const sides = text.split(':', 3).map((side) => side.split(/\s+/, drive + expect + 2).filter(Boolean));
  if (more.length > 0 || sides.length !== 2 || sides[0].length !== drive || sides[1].length !== expect)
    throw new InputError(`a row is ${drive} values to drive, a colon, and ${expect} to expect`);
  const ticks = /^\s*\d+\s*$/.test(repeat) ? Number(repeat) : 0;
  if (ticks < 1 || ticks > MAX_STEP_CYCLES) {
    const range = `1 to ${thousands(MAX_STEP_CYCLES)}`;
    throw new InputError(`a row cannot stand ${repeat.trim().slice(0, 40)} times, only ${range}`);
  }
  return { cells: sides[0].concat(sides[1]), ticks };
}

/** Reads the `rows` of a table step. Throws a `FieldError` with the line at fault. */
export function readTable(
  layout: PinLayout,
  drive: readonly Pin[],
  expect: readonly Pin[],
  rows: string,
): PinTable {
  const lines = rows.split('\n');
  const most = Math.floor(MAX_TABLE_BYTES / (8 * layout.words));
  if (lines.length - 1 > most)
    throw new FieldError(`rows: a table of this router's pins has at most ${thousands(most)} rows`, ['rows']);
  const table = new PinTable(layout);
  const pins = [...drive, ...expect];
  const [values, mask] = [new Int32Array(layout.words), new Int32Array(layout.words)];
  let above: string[] = [];
  lines.forEach((line, index) => {
    const [row] = line.split('//', 1);
    if (row.trim() === '') return;
    try {
      const { cells, ticks } = splitRow(row, drive.length, expect.length);
      cells.forEach((text, i) => {
        if (text === above[i]) return;
        const pattern = readCell(text, pins[i]);
        writePin(pins[i], pattern.value, values);
        writePin(pins[i], pattern.mask, mask);
      });
      above = cells;
      table.add(values, mask, ticks, index);
    } catch (error) {
      throw error instanceof InputError ? new FieldError(error.reason, ['rows'], index) : error;
    }
  });
  if (table.ticks === 0) throw new FieldError('rows: this must not be empty', ['rows']);
  return table;
}

/** A two-state simulator records 0 for a register that was never written, and a board does not start afresh. */
const STALE_HINT =
  'if reset does not clear these bits, they may be left from an earlier run: see docs/own-design.md';

/** Follows one node's confirmed pins through a run, to hold them to tables. */
export class TableChecker {
  private readonly pins: Int32Array;

  constructor(
    private readonly network: Network,
    private readonly node: number,
  ) {
    this.pins = new Int32Array(network.layout.words);
  }

  /** Takes every batch of the run. Given a table that began at tick `start`, returns its first row that fails. */
  accept(
    batch: TraceBatch,
    playing?: { table: PinTable; start: number },
  ): { tick: number; line: number; failure: Failure } | undefined {
    const { pins } = this;
    const { words, inputs } = this.network.layout;
    let at = 0;
    for (let tick = playing ? batch.start : batch.end - 1; tick < batch.end; tick++) {
      for (; at < batch.pins.length && batch.start + batch.pins[at] <= tick; at += PIN_ROW) {
        const word = batch.pins[at + 1] - this.node * words;
        if (word >= 0 && word < words) pins[word] = batch.pins[at + 2];
      }
      const row = playing?.table.row(tick - playing.start);
      if (row?.mask.some((mask, word) => word >= inputs.words && (pins[word] ^ row.values[word]) & mask)) {
        return { tick, line: row.line, failure: this.describe(tick, row.values, row.mask) };
      }
    }
    return undefined;
  }

  private describe(tick: number, values: Int32Array, masks: Int32Array): Failure {
    const { network } = this;
    const [first, ...others] = [...network.layout.named('out').values()].flatMap((pin) => {
      const [value, mask, found] = [values, masks, this.pins].map((words) => readPin(pin, words));
      const bits = bitsOf((value ^ found) & mask);
      return bits.length > 0
        ? [{ pin, bits, expected: formatPattern({ value, mask }, pin.width), found: hex(found, pin.width) }]
        : [];
    });
    const onlyZeros = values.every(
      (value, word) => word < network.layout.inputs.words || !(value & ~this.pins[word] & masks[word]),
    );
    const mayBeStale =
      onlyZeros && first.bits.length > 1 && network.routerAt(this.node).wrapped !== undefined;
    return {
      kind: 'expectation',
      summary: `pin ${first.pin.name}: ${describeBits(first.bits)}`,
      cycle: network.cycleOf(tick),
      node: network.topology.name(this.node),
      port: first.pin.port,
      pin: first.pin.name,
      bits: first.bits,
      details: [
        `expected  ${first.expected}`,
        `found     ${first.found}`,
        ...others.map(({ pin, expected, found }) => `also ${pin.name}: expected ${expected}, found ${found}`),
        ...(mayBeStale ? [STALE_HINT] : []),
      ],
    };
  }
}
