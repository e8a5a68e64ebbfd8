import { FieldError, InputError } from '../../base/errors.js';
import { MAX_NUMBER_LENGTH, MAX_STEP_CYCLES, MAX_TABLE_BYTES } from '../../base/file-limits.js';
import { quoted, thousands } from '../../base/text.js';
import { PinTable } from '../../core/pin-table.js';
import { writePin, type Pin, type PinLayout } from '../../core/pins.js';
import { readPattern, type Pattern } from '../pattern.js';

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
