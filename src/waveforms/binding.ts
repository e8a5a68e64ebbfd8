/** Which of a VCD's signals, or of a CSV's columns, carries which pins. */
import { InputError } from '../base/errors.js';
import { unknown } from '../base/text.js';
import { bitsOfSpan, type Inout, type PinMap } from './pin-map.js';
import { HIGH, LOW, UNKNOWN } from './recording.js';

export interface BindingOptions {
  /** Pins that the file may lack, wholly or in part. */
  readonly missing?: readonly string[];
  /** When the testbench drives an inout: `PORT=SIGNAL`, `PORT=!SIGNAL`, `PORT=1` or `PORT=0`. */
  readonly drive?: readonly string[];
}

export interface Column {
  readonly name: string;
  readonly width?: number;
}

export interface Link<C> {
  readonly column: C;
  /** Its bits in a row, lowest first. */
  readonly bits: readonly number[];
}

export interface Binding<C> {
  readonly links: readonly Link<C>[];
  readonly hasClock: boolean;
  /** The pins that no column carries, or not every bit of. */
  readonly lacking: readonly string[];
  /** Columns with a pin's name that cannot be that pin, and why. */
  readonly misfits: readonly string[];
}

export function bind<C extends Column>(
  map: PinMap,
  columns: readonly C[],
  { missing = [] }: BindingOptions,
): Binding<C> {
  const matches = columns.flatMap((column) => {
    const match = map.match(column.name);
    return match ? [{ column, ...match }] : [];
  });
  const owners = new Map<number, (typeof matches)[number]>();
  const links: Link<C>[] = [];
  const misfits: string[] = [];
  const doubtful = new Set<number>();
  for (const match of matches.sort((a, b) => a.rank - b.rank)) {
    const { column, bits, rank } = match;
    const owner = bits.map((bit) => owners.get(bit)).find(Boolean);
    if (owner && owner.rank < rank) continue;
    if (!owner && (column.width ?? bits.length) === bits.length) {
      for (const bit of bits) owners.set(bit, match);
      links.push(match);
      continue;
    }
    misfits.push(
      owner
        ? `${owner.column.name} and ${column.name} are the same pin`
        : `${column.name} has width ${column.width}, not ${bits.length}`,
    );
    // If a port has the wrong width, another signal with a similar name must not be used in its place.
    for (const bit of bits) doubtful.add(bit);
  }
  const bound = (bit: number): boolean => owners.has(bit) && !doubtful.has(bit);
  const optional = missing.map((name) => map.span(name));
  const lacking = map.wanted.flatMap((span) => {
    const bits = bitsOfSpan(span);
    const absent = bits.filter((bit) => !bound(bit) && (doubtful.has(bit) || !optional.includes(span)));
    if (absent.length === bits.length) return [span.pin.name];
    return absent.map((bit) => `${span.pin.name}[${bit - span.offset}]`);
  });
  return {
    links,
    hasClock: bound(map.clock),
    lacking: doubtful.has(map.clock) ? [map.clockName, ...lacking] : lacking,
    misfits,
  };
}

interface Drive {
  readonly inout: Inout;
  /** The level of its signal at which the testbench drives. Without a signal, that reads as high. */
  readonly level: number;
  readonly signal?: string;
}

/** Fills in the harness's side of each inout, which a file shows only as the resolved wire. */
export class InoutDrives {
  private readonly drives: Drive[];

  constructor(map: PinMap, { drive = [] }: BindingOptions, warnings: Set<string>) {
    const inouts = map.inouts.filter(({ enable }) => !map.wanted.includes(enable));
    const given = drive.map((text): Drive => {
      const [, port, not, signal] = /^([^=]+)=([!~]?)(.+)$/.exec(text) ?? [];
      if (!port)
        throw new InputError(`--drive "${text}" must be PORT=SIGNAL, PORT=!SIGNAL, PORT=1 or PORT=0`);
      const inout = inouts.find(({ name }) => name === port);
      const names = inouts.map(({ name }) => name);
      if (!inout) throw new InputError(`--drive: ${unknown('inout', port, names)}`);
      const level = Boolean(not) === (signal === '0') ? HIGH : LOW;
      return { inout, level, signal: /^[01]$/.test(signal) ? undefined : signal };
    });
    this.drives = inouts.map((inout) => {
      const found = given.findLast((candidate) => candidate.inout === inout);
      if (!found) {
        warnings.add(
          `taking it that the testbench never drives the inout ${inout.name}; if it does, give --drive ${inout.name}=SIGNAL`,
        );
      }
      return found ?? { inout, level: LOW };
    });
  }

  /** `find` gives the column of a name, or throws. */
  links<C>(find: (signal: string) => C): Link<C>[] {
    return this.drives.flatMap(({ inout, signal }) =>
      signal === undefined ? [] : [{ column: find(signal), bits: [inout.enable.offset] }],
    );
  }

  /** Call once for each row, when its links have been read. */
  apply(bits: Uint8Array): void {
    for (const { inout, level, signal } of this.drives) {
      const { wire, value, enable } = inout;
      const seen = signal === undefined ? HIGH : bits[enable.offset];
      bits[enable.offset] = seen === UNKNOWN ? UNKNOWN : seen === level ? HIGH : LOW;
      if (seen === level) bits.copyWithin(value.offset, wire.offset, wire.offset + wire.pin.width);
      else bits.fill(LOW, value.offset, value.offset + value.pin.width);
    }
  }
}
