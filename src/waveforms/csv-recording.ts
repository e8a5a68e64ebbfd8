import { InputError } from '../base/errors.js';
import { listed, quoted, typingErrors } from '../base/text.js';
import { InoutDrives, type BindingOptions, type Link } from './binding.js';
import { cellsOf, findHeader, type CsvColumn, type CsvHeader } from './csv-header.js';
import { linesOf } from './lines.js';
import type { PinMap } from './pin-map.js';
import { UNKNOWN, type Recording, type Row } from './recording.js';
import { atLine, levelsOf, markedLiteral, type Literal, type Radix } from './values.js';

export interface CsvOptions extends BindingOptions {
  /** The radix of values that have no prefix or suffix. */
  readonly radix?: Radix;
  /** If given, the file must have this column. */
  readonly clock?: string;
}

const TIME_NAME = /^(t|time|timestamp|seconds|(nano|micro|milli)seconds|sample|cycle)(?![a-z])/i;
const WORDS: ReadonlyMap<string, string> = new Map(
  Object.entries({ l: '0', low: '0', false: '0', h: '1', high: '1', true: '1' }),
);
const PREFIXES: Readonly<Record<string, number>> = { m: 1e-3, u: 1e-6, µ: 1e-6, n: 1e-9, p: 1e-12 };

/** NaN for what is no time, such as a date. */
function secondsOf(text: string): number {
  const [, number, prefix] = /^([-+\d.,e]{1,40}) ?(?:([muµnp]?)s)?$/i.exec(text) ?? [];
  return Number(number?.replace(',', '.')) * (PREFIXES[prefix] ?? 1);
}

interface Sample {
  readonly bits: Uint8Array;
  readonly line: number;
  readonly time: number;
}

/**
 * A logic analyser's table. With a clock column, the last row before each pulse is sampled. Without one,
 * every row is a cycle.
 */
export class CsvRecording implements Recording {
  readonly warnings = new Set<string>();
  private readonly header: CsvHeader;
  private readonly drives: InoutDrives;
  private readonly links: readonly Link<CsvColumn>[];
  private readonly time: CsvColumn | undefined;

  constructor(
    readonly file: string,
    readonly map: PinMap,
    private readonly options: CsvOptions = {},
  ) {
    const { columns, links, hasClock, line } = (this.header = findHeader(file, map, options));
    const find = (name: string): CsvColumn => {
      const column = columns.find((candidate) => candidate.name === name);
      if (column) return column;
      const names = listed(columns.map((candidate) => candidate.name));
      throw new InputError(`the header lacks ${name}; it has: ${names}`, { file, line });
    };
    if (options.clock !== undefined && !hasClock) find(options.clock);
    this.drives = new InoutDrives(map, options, this.warnings);
    this.links = [...links, ...this.drives.links(find)];
    const spare = columns.filter(
      (column) => column.name && !this.links.some((link) => link.column === column),
    );
    this.time = spare.find(({ name }) => TIME_NAME.test(name));
    const unused = spare.filter((column) => column !== this.time).map(({ name }) => name);
    const misspelt = hasClock
      ? undefined
      : unused.find((name) => [map.clockName, 'clock'].some((clock) => typingErrors(name, clock) <= 1));
    if (misspelt) {
      const reason = `the column ${misspelt} is no pin; if it is the clock, give --clock ${misspelt}, and otherwise remove it`;
      throw new InputError(reason, { file, line });
    }
    const hint = hasClock ? '' : '. Each row is taken as a cycle; if one of them is the clock, give --clock';
    if (unused.length > 0) this.warnings.add(`these columns are no pins: ${listed(unused)}${hint}`);
  }

  *rows(): Generator<Row, void> {
    for (const { bits, line } of this.header.hasClock ? this.beforeEdges() : this.everyRow())
      yield { bits, clocked: true, where: () => `line ${line}` };
  }

  private *everyRow(): Generator<Sample, void> {
    let [last, period] = [NaN, NaN];
    for (const sample of this.samples()) {
      const step = sample.time - last;
      if (Number.isNaN(period)) period = step;
      else if (Math.abs(step - period) > period / 2)
        this.warnings.add('the rows are not evenly spaced in time, but each is taken as a cycle');
      last = sample.time;
      yield sample;
    }
  }

  private *beforeEdges(): Generator<Sample, void> {
    const { clock, clockRest } = this.map;
    let last: Sample | undefined;
    /** The last sample of an earlier time, since changes at the edge's own time may have rows of their own. */
    let before: Sample | undefined;
    let started = false;
    for (const sample of this.samples()) {
      const level = sample.bits[clock];
      if (level === UNKNOWN && started)
        throw new InputError('the clock is unknown', { file: this.file, line: sample.line });
      if (sample.time !== last?.time) before = last;
      if (level === 1 - clockRest && last?.bits[clock] === clockRest) {
        yield before?.bits[clock] === clockRest ? before : last;
        [before, started] = [undefined, true];
      }
      last = sample;
    }
  }

  private *samples(): Generator<Sample, void> {
    const { file, links, header } = this;
    let latest = -Infinity;
    for (const { text, line } of linesOf(file)) {
      if (line <= header.line) continue;
      const cells = cellsOf(text, header.delimiter);
      // A full row that starts with a spreadsheet's #N/A is no comment.
      if (text.startsWith('#') && cells.length < header.columns.length) continue;
      if (cells.every((cell) => !cell) || links.every(({ column }) => cells[column.index] === column.name))
        continue;
      const time = this.time ? secondsOf(cells[this.time.index] ?? '') : NaN;
      if (time < latest) throw new InputError('time runs backwards here', { file, line });
      latest = time;
      yield { bits: atLine(file, line, () => this.bitsOf(cells)), line, time };
    }
  }

  private bitsOf(cells: readonly string[]): Uint8Array {
    const { length } = this.header.columns;
    if (cells.slice(length).some(Boolean))
      throw new InputError(`this row has ${cells.length} cells, and the header ${length}`);
    const row = new Uint8Array(this.map.size).fill(UNKNOWN);
    for (const { column, bits } of this.links) {
      const text = cells.at(column.index);
      if (!text) throw new InputError(`${column.name} has no value; write x for one that is unknown`);
      if (bits.length === 1 && (text === '0' || text === '1')) row[bits[0]] = Number(text);
      else this.levels(column.name, text, bits.length).forEach((level, i) => (row[bits[i]] = level));
    }
    this.drives.apply(row);
    return row;
  }

  private levels(name: string, text: string, width: number): Uint8Array {
    try {
      return levelsOf(this.literal(name, text, width), width);
    } catch (error) {
      throw error instanceof InputError ? new InputError(`${name}: ${error.reason}`) : error;
    }
  }

  private literal(name: string, text: string, width: number): Literal {
    const { radix } = this.options;
    const lower = text.toLowerCase();
    // In hex, 0b and 0d are digits.
    const marked = radix === 'hex' && /^0[bd]/.test(lower) ? undefined : markedLiteral(text);
    if (marked) return marked;
    if (/^\d([.,]\d+)?e\+\d+$/.test(lower))
      throw new InputError(
        `${quoted(text)} has been rounded, as by a spreadsheet; keep wide values as text, or in hex with 0x`,
      );
    // A spreadsheet may write 1 as 1.0, but 1.000 may be a thousand.
    const digits = (width === 1 ? WORDS.get(lower) : undefined) ?? lower.replace(/[.,]00?$/, '');
    if (radix || /^(\d|[xzu?-]+)$/.test(digits)) return { text, radix: radix ?? 'dec', digits };
    if (!/^[1-9]\d+$/.test(digits))
      throw new InputError(
        `${quoted(text)} is no plain decimal; give it a prefix such as 0x, or give --radix`,
      );
    this.warnings.add(`the values of ${name} are read as decimal; --radix says otherwise`);
    return { text, radix: 'dec', digits };
  }
}
