import { CsvError, parse } from 'csv-parse/sync';
import { InputError } from '../base/errors.js';
import { MAX_PACKET_FLITS, MAX_ROW_LENGTH, MAX_STEP_CYCLES } from '../base/file-limits.js';
import { ambiguityOf, wholeNumberIn } from '../base/spelling.js';
import { LineLimits, readText } from '../base/text-file.js';
import { nearest, quoted, thousands, unknown } from '../base/text.js';
import type { Network } from '../core/network.js';
import type { ListedPacket } from '../traffic/listed-source.js';
import { cellsOf, DELIMITERS, MAX_PREAMBLE } from '../waveforms/csv-header.js';

const REQUIRED = ['cycle', 'from', 'to'];
const COLUMNS = [...REQUIRED, 'length'];

interface Header {
  readonly line: number;
  readonly delimiter: string;
  readonly names: readonly string[];
}

/** The first line with all the required columns, or else the first with most of them. Lines above it are a title. */
function findHeader(text: string): Header | undefined {
  let [best, most]: [Header | undefined, number] = [undefined, 0];
  for (const [index, row] of text.split('\n', MAX_PREAMBLE).entries()) {
    for (const delimiter of DELIMITERS) {
      const names = cellsOf(row.replace(/^#/, '').toLowerCase(), delimiter);
      const count = REQUIRED.filter((name) => names.includes(name)).length;
      if (count > most) [best, most] = [{ line: index + 1, delimiter, names }, count];
    }
  }
  return best;
}

/** Returns the columns that are the user's own, such as notes. One that may be meant as ours is refused. */
function checkColumns(names: readonly string[]): string[] {
  const twice = COLUMNS.find((name) => names.indexOf(name) < names.lastIndexOf(name));
  if (twice) throw new InputError(`two columns are named ${twice}`);
  const absent = COLUMNS.filter((name) => !names.includes(name));
  const others = names.filter((name) => name !== '' && !COLUMNS.includes(name));
  for (const name of others) {
    if (nearest(name, absent)) throw new InputError(unknown('column', name, absent));
    const meant = absent.find((column) =>
      column === 'length' ? /len|size|flits/.test(name) : name.includes(column),
    );
    if (meant) throw new InputError(`unknown column ${quoted(name)}; did you mean "${meant}"?`);
  }
  const missing = absent.find((name) => REQUIRED.includes(name));
  if (missing) throw new InputError(`the header has no column named ${missing}`);
  return others;
}

function wholeNumber(text: string, what: string, most: number): number {
  const ambiguity = /^\d+$/.test(text) ? undefined : ambiguityOf(text);
  if (ambiguity) throw new InputError(`${what} ${ambiguity}`);
  // A spreadsheet may write 3 as 3.0 or 3,00.
  const value = wholeNumberIn(text.replace(/[.,]0+$/, ''));
  if (value === undefined || value < 0n)
    throw new InputError(`${what} ${quoted(text)} is no whole number in plain digits`);
  if (value > most)
    throw new InputError(`${what} ${quoted(text)} is out of range: the most is ${thousands(most)}`);
  return Number(value);
}

function host({ topology }: Network, name: string): number {
  const bare = name.replace(/[[\]()]/g, '').trim();
  const node = topology.locate(bare.toLowerCase().replace(/\s*,\s*|\s+/g, ','));
  if (node >= topology.hosts) throw new InputError(`node ${name} has no host`);
  return node;
}

function packetOf(cells: string[], { names }: Header, network: Network, defaultLength: number): ListedPacket {
  if (cells.slice(names.findLastIndex(Boolean) + 1).some(Boolean))
    throw new InputError('this row has too many values; write a node as "1,2" with quotes, or as 1 2');
  const [cycle, from, to, length] = COLUMNS.map((column) => cells[names.indexOf(column)] ?? '');
  const packet = {
    cycle: wholeNumber(cycle, 'cycle', MAX_STEP_CYCLES),
    from: host(network, from),
    to: host(network, to),
    length:
      length === ''
        ? defaultLength
        : network.design.packets.length(Math.max(1, wholeNumber(length, 'length', MAX_PACKET_FLITS))),
  };
  if (packet.from === packet.to && network.routerAt(packet.from).sendsToSelf === false)
    throw new InputError('chip.yaml has self: false, so a node cannot send to itself');
  return packet;
}

/** A blank row, a comment, or the header again. A full row that starts with a spreadsheet's #N/A is no comment. */
function isFiller(cells: string[], { names }: Header): boolean {
  if (cells[0].startsWith('#') && cells.filter(Boolean).length < REQUIRED.length) return true;
  return !cells.some(Boolean) || REQUIRED.every((name) => cells[names.indexOf(name)]?.toLowerCase() === name);
}

/** Reads a CSV with the columns cycle, from, to and perhaps length. Others are left out, with a process warning. */
export function loadPacketList(file: string, network: Network, defaultLength: number): ListedPacket[] {
  const text = readText(file);
  new LineLimits(file, MAX_ROW_LENGTH).add(text);
  const header = findHeader(text);
  if (!header) throw new InputError('no header names the columns cycle, from and to', { file, line: 1 });
  const packets: ListedPacket[] = [];
  let { line } = header;
  try {
    const others = checkColumns(header.names);
    if (others.length > 0)
      process.emitWarning(`${file}:${line}: these columns are not used: ${others.map(quoted).join(', ')}`);
    const above = text.split('\n', line).reduce((length, row) => length + row.length + 1, 0);
    parse(text.slice(above), {
      delimiter: header.delimiter,
      trim: true,
      relax_column_count: true,
      relax_quotes: true,
      on_record(record, { lines }) {
        line = header.line + lines;
        const cells = record.map((cell) => cell.trim());
        if (!isFiller(cells, header)) packets.push(packetOf(cells, header, network, defaultLength));
        return null;
      },
    });
    if (packets.length === 0) throw new InputError('there are no packets');
    return packets;
  } catch (error) {
    if (error instanceof CsvError)
      throw new InputError(`not valid CSV: ${error.message.replace(/ at line \d+/, '')}`, {
        file,
        line: header.line + Number(error.lines),
      });
    throw error instanceof InputError ? new InputError(error.reason, { file, line }) : error;
  }
}
