import { CsvError, parse, type Info } from 'csv-parse/sync';
import { InputError } from '../core/errors.js';
import type { Network } from '../core/network.js';
import { unknown } from '../core/text.js';
import type { ListedPacket } from '../traffic/listed-source.js';
import { readText } from '../vectors/text-file.js';

const COLUMNS = ['cycle', 'from', 'to', 'length'];
const HEADER = /^(?=.*\bcycle\b)(?=.*\bfrom\b)(?=.*\bto\b).*$/im;

function wholeNumber(text: string, what: string): number {
  if (!/^\d+$/.test(text)) throw new InputError(`${what} "${text}" is no whole number`);
  return Number(text);
}

/** Reads a CSV with the columns cycle, from, to and perhaps length. Lines above its header are a title. */
export function loadPacketList(file: string, network: Network, defaultLength: number): ListedPacket[] {
  const text = readText(file);
  const header = HEADER.exec(text);
  if (!header) throw new InputError('no header names the columns cycle, from and to', { file, line: 1 });
  const above = text.slice(0, header.index).split('\n').length - 1;
  const delimiter = /[;\t]/.exec(header[0])?.[0] ?? ',';
  const host = (name: string): number => {
    const node = network.topology.locate(
      name
        .replace(/[[\]()]/g, '')
        .trim()
        .replace(/\s*,\s*|\s+/g, ','),
    );
    if (node >= network.topology.hosts) throw new InputError(`node ${name} has no host`);
    return node;
  };
  let line = above + 1;
  try {
    const options = {
      delimiter,
      info: true,
      trim: true,
      relax_column_count: true,
      skip_records_with_empty_values: true,
    };
    const [first, ...rows] = parse(text.slice(header.index), options) as unknown as {
      record: string[];
      info: Info;
    }[];
    const names = first.record.map((name) => name.toLowerCase());
    const strange = names.find(
      (name, i) => name !== '' && (!COLUMNS.includes(name) || names.indexOf(name) < i),
    );
    if (strange !== undefined)
      throw new InputError(
        COLUMNS.includes(strange) ? `two columns are named ${strange}` : unknown('column', strange, COLUMNS),
      );
    if (rows.length === 0) throw new InputError('there are no packets');
    return rows.map(({ record, info }) => {
      line = above + info.lines;
      if (record.some((value, i) => value !== '' && !names[i]))
        throw new InputError('this row has too many values; write a node as "1,2" with quotes, or as 1 2');
      const [cycle, from, to, length] = COLUMNS.map((column) => record[names.indexOf(column)] ?? '');
      const flits =
        length === ''
          ? defaultLength
          : network.design.packets.length(Math.max(1, wholeNumber(length, 'length')));
      return { cycle: wholeNumber(cycle, 'cycle'), from: host(from), to: host(to), length: flits };
    });
  } catch (error) {
    if (error instanceof CsvError)
      throw new InputError(`not valid CSV: ${error.message.replace(/ at line \d+/, '')}`, {
        file,
        line: above + Number(error.lines),
      });
    throw error instanceof InputError ? new InputError(error.reason, { file, line }) : error;
  }
}
