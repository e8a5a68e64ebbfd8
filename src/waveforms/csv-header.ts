import { InputError } from '../base/errors.js';
import { listed, nearest } from '../base/text.js';
import { bind, type Binding, type BindingOptions } from './binding.js';
import { linesOf } from './lines.js';
import type { PinMap } from './pin-map.js';

export const DELIMITERS = [',', ';', '\t', '|'];
/** A title, and an analyser's notes on the capture, come before the header. */
export const MAX_PREAMBLE = 100;
/** The most columns and pins that are searched for a misspelling. */
const MAX_SUGGESTED = 200;

export interface CsvColumn {
  readonly name: string;
  readonly index: number;
}

export interface CsvHeader extends Binding<CsvColumn> {
  readonly line: number;
  readonly delimiter: string;
  readonly columns: readonly CsvColumn[];
}

/** A line's cells, without their quotes and outer spaces. No cell that matters here spans lines. */
export function cellsOf(text: string, delimiter: string): string[] {
  const cells = [''];
  text.split('"').forEach((part, i) => {
    const [first, ...others] = i % 2 === 0 ? part.split(delimiter) : [part];
    cells[cells.length - 1] += first;
    for (const cell of others) cells.push(cell);
  });
  return cells.map((cell) => cell.trim());
}

/** The first line that names all the pins, with whichever delimiter makes it do so. */
export function findHeader(file: string, map: PinMap, options: BindingOptions): CsvHeader {
  let best: CsvHeader | undefined;
  for (const { text, line } of linesOf(file)) {
    if (line > MAX_PREAMBLE) break;
    for (const delimiter of text.trim() ? DELIMITERS : []) {
      const columns = cellsOf(text, delimiter).map((name, index) => ({
        name: name.replace(/^# ?/, ''),
        index,
      }));
      const header = { line, delimiter, columns, ...bind(map, columns, options) };
      if (header.lacking.length === 0 && header.links.length > 0) return header;
      const lead = header.links.length - (best?.links.length ?? -1);
      if (lead > 0 || (lead === 0 && columns.length > (best?.columns.length ?? 0))) best = header;
    }
  }
  if (!best) throw new InputError('it is empty', { file });
  const misfits = best.misfits.length > 0 ? ` (${listed(best.misfits)})` : '';
  const names = best.columns.map(({ name }) => name.slice(0, 60)).filter(Boolean);
  const reason = `the header lacks ${listed(best.lacking)}${misfits}; it has: ${listed(names)}${suggestion(best)}`;
  throw new InputError(reason, { file, line: best.line });
}

function suggestion({ columns, links, lacking }: CsvHeader): string {
  const bound = new Set(links.map(({ column }) => column));
  for (const column of columns.slice(0, MAX_SUGGESTED)) {
    const meant = bound.has(column) ? undefined : nearest(column.name, lacking.slice(0, MAX_SUGGESTED));
    if (meant && meant !== column.name) return `; by "${column.name}", did you mean "${meant}"?`;
  }
  return '';
}
