/** A design as Yosys's `write_json` gives it, and the flattening of its hierarchy. */
import { NoNetlistError } from '../base/errors.js';
import { addTo } from '../base/groups.js';
import { MAX_GATES, tooLarge } from './gates.js';

/** A wire's number within its module, or `'0'`, `'1'`, `'x'` or `'z'`. */
type YosysBit = number | string;
type Attributes = Readonly<Record<string, string | undefined>>;

export interface YosysCell {
  readonly type: string;
  /** Numbers are in binary. */
  readonly parameters: Readonly<Record<string, string>>;
  readonly attributes: Attributes;
  readonly port_directions?: Readonly<Record<string, string>>;
  readonly connections: Readonly<Record<string, readonly YosysBit[]>>;
}

export interface YosysWire {
  readonly hide_name: number;
  readonly bits: readonly YosysBit[];
  readonly offset?: number;
  readonly upto?: number;
  readonly attributes: Attributes;
}

export interface YosysMemory {
  readonly width: number;
  readonly size: number;
  readonly start_offset: number;
  readonly attributes: Attributes;
}

export interface YosysModule {
  readonly attributes: Attributes;
  readonly ports: Readonly<Record<string, { direction: string; bits: readonly YosysBit[] }>>;
  readonly cells: Readonly<Record<string, YosysCell>>;
  readonly memories?: Readonly<Record<string, YosysMemory>>;
  readonly netnames: Readonly<Record<string, YosysWire>>;
}

export type YosysModules = Readonly<Record<string, YosysModule>>;

/** The bits of a flat design begin with these constants. */
const CONSTANTS: readonly YosysBit[] = ['0', '1', 'x', 'z'];
export const UNDEFINED = 2;
export const FIRST_WIRE = CONSTANTS.length;

export interface FlatCell extends YosysCell {
  /** The instance that it is in, such as `router.fifo.`. */
  readonly scope: string;
  readonly connections: Record<string, number[]>;
}

export interface FlatWire extends YosysWire {
  readonly name: string;
  readonly bits: number[];
}

export interface FlatDesign {
  readonly bits: number;
  readonly ports: Readonly<Record<string, number[]>>;
  readonly cells: readonly FlatCell[];
  /** Those that have a name in the source or an initial value. */
  readonly wires: readonly FlatWire[];
  readonly memories: ReadonlyMap<string, YosysMemory>;
  /** The name that each instance's module has in the source, by its scope. */
  readonly modules: ReadonlyMap<string, string>;
  /** The bits that are another constant in each variant, with their values by variant. */
  readonly parameters: ReadonlyMap<number, string>;
}

/** Yosys numbers what it names in the order of its making, which is the same for each set of parameters. */
function inOrder<T>(named: Readonly<Record<string, T>>): [string, T][] {
  const key = (name: string): string =>
    name.replace(/\$(\d+)/g, (_, digits: string) => digits.padStart(12, '0'));
  const entries = Object.entries(named).map((entry) => [key(entry[0]), entry] as const);
  return entries.sort(([a], [b]) => (a < b ? -1 : 1)).map(([, entry]) => entry);
}

/** Two modules have the same `shape` if they are equal but for constants. `size` counts the bits that cells drive. */
interface Summary {
  readonly shape: number;
  readonly size: number;
  readonly cells: readonly [string, YosysCell][];
  /** Those that have a name in the source or an initial value. */
  readonly wires: readonly [string, YosysWire][];
}

/** Yosys calls a module with other parameters `$paramod…\name…`, and slang `name$instance`. */
const sourceName = (type: string): string =>
  type.startsWith('$paramod') ? type.split('\\')[1] : type.split('$')[0];

const isLevel = (bit: YosysBit): boolean => bit === '0' || bit === '1';
const isKept = ([name, { hide_name: hidden, attributes }]: [string, YosysWire]): boolean =>
  !(hidden || name.includes('$func$')) || attributes.init !== undefined;

/** Flattens designs. Those that differ only in constants are flattened as one, and the constants become `parameters`. */
export class Hierarchy {
  private readonly shapes = new Map<string, number>();
  private readonly summaries = new Map<string, Summary>();

  constructor(private readonly modules: YosysModules) {}

  /** Sorts top modules into the groups that `flatten` takes. */
  alike(tops: readonly string[]): string[][] {
    const groups = new Map<number, string[]>();
    for (const top of tops) addTo(groups, this.summary(top).shape, top);
    return [...groups.values()];
  }

  flatten(variants: readonly string[]): FlatDesign {
    // Few bits of a design are free of gates, so this refuses a huge one before it takes time and memory.
    if (this.summary(variants[0]).size > 4 * MAX_GATES) throw tooLarge();
    const parents = CONSTANTS.map((_, bit) => bit);
    const find = (bit: number): number => (parents[bit] === bit ? bit : (parents[bit] = find(parents[bit])));
    const cells: FlatCell[] = [];
    const wires: FlatWire[] = [];
    const memories = new Map<string, YosysMemory>();
    const parameters = new Map<string, number>();
    const names = new Map<string, string>();

    const instantiate = (types: readonly string[], scope: string): Record<string, number[]> => {
      const modules = types.map((type) => this.modules[type]);
      if (scope !== '') names.set(scope, sourceName(types[0]));
      const own = new Map<number, number>();
      const bitsOf = (lists: readonly (readonly YosysBit[])[]): number[] =>
        lists[0].map((bit, i) => {
          const fresh = (): number => parents.push(parents.length) - 1;
          if (typeof bit === 'number') return own.get(bit) ?? own.set(bit, fresh()).get(bit)!;
          if (lists.every((list) => list[i] === bit)) return CONSTANTS.indexOf(bit);
          const values = lists.map((list) => list[i]).join('');
          return parameters.get(values) ?? parameters.set(values, fresh()).get(values)!;
        });
      const connect = (lists: readonly YosysCell['connections'][]): Record<string, number[]> =>
        Object.fromEntries(
          Object.keys(lists[0]).map((port) => [port, bitsOf(lists.map((each) => each[port]))]),
        );

      const [first] = modules;
      const summaries = types.map((type) => this.summary(type));
      summaries[0].cells.forEach(([name, cell], index) => {
        const copies = summaries.map((each) => each.cells[index][1]);
        const connections = connect(copies.map((each) => each.connections));
        if (!(cell.type in this.modules)) return void cells.push({ ...cell, scope, connections });
        const inner = instantiate(
          copies.map(({ type }) => type),
          `${scope}${name}.`,
        );
        for (const [port, bits] of Object.entries(connections))
          bits.slice(0, inner[port].length).forEach((bit, i) => {
            const [low, high] = [find(bit), find(inner[port][i])].sort((a, b) => a - b);
            // A `z` drives nothing, and so must not hide another driver.
            if (high >= FIRST_WIRE && CONSTANTS[low] !== 'z') parents[high] = low;
          });
      });
      summaries[0].wires.forEach(([name, wire], index) => {
        wires.push({
          ...wire,
          name: scope + name,
          bits: bitsOf(summaries.map((each) => each.wires[index][1].bits)),
        });
      });
      for (const [name, memory] of Object.entries(first.memories ?? {})) memories.set(scope + name, memory);
      return connect(
        modules.map(({ ports }) =>
          Object.fromEntries(Object.entries(ports).map(([name, { bits }]) => [name, bits])),
        ),
      );
    };

    const ports = instantiate(variants, '');
    const lists = [ports, ...cells.map(({ connections }) => connections)].flatMap((each) =>
      Object.values(each),
    );
    for (const bits of [...lists, ...wires.map(({ bits }) => bits)])
      bits.forEach((bit, i) => (bits[i] = find(bit)));
    const byBit = new Map([...parameters].map(([values, bit]) => [find(bit), values]));
    return { bits: parents.length, ports, cells, wires, memories, modules: names, parameters: byBit };
  }

  private summary(type: string): Summary {
    const known = this.summaries.get(type);
    if (known) return known;
    const module = this.modules[type];
    if (module.attributes.blackbox !== undefined)
      throw new NoNetlistError(`the module ${type} is a black box`);
    const [cells, wires] = [inOrder(module.cells), inOrder(module.netnames).filter(isKept)];
    const numbers = new Map<YosysBit, number>();
    const canonical = (bits: readonly YosysBit[], exact = false): YosysBit[] =>
      bits.map((bit) => {
        if (typeof bit === 'number') return numbers.get(bit) ?? numbers.set(bit, numbers.size).size - 1;
        return isLevel(bit) && !exact ? '' : bit;
      });
    let size = 0;
    const parts = cells.map(([, { type: kind, parameters, connections }]) => {
      const inner = kind in this.modules ? this.summary(kind) : undefined;
      size += inner?.size ?? connections.Y?.length ?? connections.Q?.length ?? 0;
      const ports = Object.entries(connections).map(([port, bits]) => [
        port,
        canonical(bits, /meminit/.test(kind)),
      ]);
      return [inner?.shape ?? [kind, parameters], ports];
    });
    const ports = Object.entries(module.ports).map(([name, { bits }]) => [name, canonical(bits)]);
    const named = wires.map(([name, { attributes, bits }]) => [
      name.replace(/\$\d+/g, ''),
      attributes.init,
      canonical(bits),
    ]);
    const text = JSON.stringify([parts, ports, named, module.memories]);
    const shape = this.shapes.get(text) ?? this.shapes.set(text, this.shapes.size).size - 1;
    return this.summaries.set(type, { shape, size, cells, wires }).get(type)!;
  }
}
