/** A flat design as gates, registers and memories. */
import { NoNetlistError } from '../base/errors.js';
import { addTo } from '../base/groups.js';
import type { PinLayout } from '../core/pins.js';
import { DepthFirst } from './depth-first.js';
import { Gates, not, ONE, ZERO, type Named, type Net } from './gates.js';
import { FIRST_WIRE, UNDEFINED, type FlatCell, type FlatDesign, type FlatWire } from './hierarchy.js';
import { add, anyOf, OPERATORS, resized } from './operators.js';

/** The attribute that marks the wires which flip-flops and latches drive, since their aliases look the same. */
export const REGISTER_MARK = 'flitrig_register';

/** One bit of state. With neither `clock` nor `load` it never changes, as an undefined value or a node's parameter. */
export interface Register extends Named {
  readonly q: Net;
  /** It takes `d` as this rises. */
  clock: Net;
  d: Net;
  /** It follows `value` while this is high: an asynchronous reset, or a latch's enable. */
  load: Net;
  value: Net;
  /** `0`, `1` or `x`; or a `0` or `1` for each variant. */
  readonly initial: string;
  readonly kind: 'register' | 'undefined' | 'parameter';
}

export interface Write {
  readonly clock: Net;
  readonly address: Net[];
  readonly enables: Net[];
  readonly data: Net[];
}

export interface Memory extends Named {
  readonly width: number;
  readonly size: number;
  /** The index of its first word in the source. */
  readonly offset: number;
  /** Word after word: `0`, `1` or `x` for each bit. */
  readonly initial: string[];
  /** A later one has priority. */
  readonly writes: Write[];
}

export interface Signal extends Named {
  readonly nets: readonly Net[];
  /** The index of each of `nets` in the source, from its place among them. */
  readonly index: (place: number) => number;
}

export interface Netlist {
  readonly gates: Gates;
  readonly outputs: readonly Net[];
  readonly registers: readonly Register[];
  readonly memories: readonly Memory[];
  readonly signals: readonly Signal[];
  /** The module of each instance, by the start of the names in it, such as `inputs[2].fifo.`. */
  readonly modules: ReadonlyMap<string, string>;
}

/** The cell types that are no operators, and that `netlistOf` takes. */
export const STORAGE_CELLS = [
  ...['$dff', '$adff', '$aldff', '$dffsr', '$dlatch', '$adlatch', '$tribuf'],
  ...['$memrd', '$memrd_v2', '$memwr', '$memwr_v2', '$meminit', '$meminit_v2'],
];

/** A few undefined bits stand for all those of a cell, so that a comparison with them can go either way. */
const UNDEFINED_BITS = 4;

const number = ({ parameters }: FlatCell, name: string): number => parseInt(parameters[name] ?? '0', 2);
const outputOf = ({ connections, type }: FlatCell): number[] =>
  connections.Y ?? (type.startsWith('$memrd') ? connections.DATA : []);
const indexIn = ({ offset = 0, upto, bits }: FlatWire, place: number): number =>
  offset + (upto ? bits.length - 1 - place : place);

class Builder {
  readonly gates = new Gates();
  readonly registers: Register[] = [];
  readonly memories = new Map<string, Memory>();
  /** By bit: its net, and the cells that drive it. */
  private readonly nets: (Net | undefined)[] = [ZERO, ONE];
  private readonly drivers = new Map<number, number[]>();
  /** For a bit with tri-state drivers: the enable and value of each so far. */
  private readonly buses = new Map<number, [Net, Net][]>();
  private readonly wires = new Map<number, FlatWire>();
  private readonly initials = new Map<number, string>();
  private readonly undefinedBits = new Map<string, { nets: Net[]; uses: number }>();

  constructor(private readonly design: FlatDesign) {
    for (const wire of design.wires) {
      const { init, [REGISTER_MARK]: isRegister } = wire.attributes;
      wire.bits.forEach((bit, i) => {
        if (isRegister || !this.wires.has(bit)) this.wires.set(bit, wire);
        if (/[01]/.test(init?.at(-1 - i) ?? '')) this.initials.set(bit, init!.at(-1 - i)!);
      });
    }
    for (const [name, { width, size, start_offset: offset, attributes }] of design.memories) {
      this.gates.count(width * size);
      const initial = new Array<string>(width * size).fill('x');
      this.memories.set(name, {
        name: inSource(name),
        src: attributes.src,
        width,
        size,
        offset,
        initial,
        writes: [],
      });
    }
  }

  /** Each of the `inputs` comes with its index, or −1 if it is tied low. */
  build(clock: number, inputs: ReadonlyMap<number, number>): void {
    const { gates, design, drivers } = this;
    const { cells } = design;
    this.drive(clock, gates.leaf('clock'));
    for (const [bit, index] of inputs) this.drive(bit, index < 0 ? ZERO : gates.leaf('input', index));
    for (const [bit, values] of design.parameters)
      this.drive(bit, this.register({ name: 'a parameter' }, values, 'parameter').q);
    const stored = cells.map((cell) =>
      (cell.connections.Q ?? []).map((bit) => {
        const register = this.register(this.named(bit, cell), this.initials.get(bit) ?? 'x', 'register');
        this.drive(bit, register.q);
        return register;
      }),
    );
    cells.forEach((cell, index) => outputOf(cell).forEach((bit) => addTo(drivers, bit, index)));
    // In this order constants fold. Cells can form a cycle where their bits do not, and `net` then leaves a wire.
    const needs = (index: number): number[] =>
      outputOf(cells[index]).length === 0
        ? []
        : [
            ...new Set(
              Object.values(cells[index].connections).flatMap((bits) =>
                bits.flatMap((bit) => drivers.get(bit) ?? []),
              ),
            ),
          ];
    const order = new DepthFirst(cells.length, needs, (index) => this.evaluate(cells[index]));
    cells.forEach((_, index) => order.from(index));
    const rank = (cell: FlatCell): number => number(cell, 'PORTID') + number(cell, 'PRIORITY');
    for (const cell of cells
      .filter(({ type }) => /^\$mem(wr|init)/.test(type))
      .sort((a, b) => rank(a) - rank(b)))
      this.write(cell);
    cells.forEach((cell, index) => stored[index].length > 0 && this.connect(cell, stored[index]));
  }

  /** `user` is named as the source of an undefined value. */
  net(bit: number, user: Named): Net {
    const net = this.nets[bit];
    if (net !== undefined) return net;
    if (bit < FIRST_WIRE) return this.undefinedBit(user);
    if (this.drivers.has(bit)) return (this.nets[bit] = this.gates.leaf('wire', bit));
    const { name, src = user.src } = this.named(bit);
    return (this.nets[bit] = this.register(
      { name: `${name}, which nothing drives`, src },
      'x',
      'undefined',
    ).q);
  }

  private named(bit: number, cell?: FlatCell): Named {
    const wire = this.wires.get(bit);
    if (!wire) return { name: `${cell?.scope ?? ''}(unnamed)`, src: cell?.attributes.src };
    const index = wire.bits.length > 1 ? `[${indexIn(wire, wire.bits.indexOf(bit))}]` : '';
    return { name: inSource(wire.name) + index, src: wire.attributes.src ?? cell?.attributes.src };
  }

  private register({ name, src }: Named, initial: string, kind: Register['kind']): Register {
    this.gates.count(1);
    const q = this.gates.leaf('state', this.registers.length);
    const register = { name, src, q, clock: ZERO, d: ZERO, load: ZERO, value: ZERO, initial, kind };
    this.registers.push(register);
    return register;
  }

  private undefinedBit({ name, src }: Named): Net {
    const key = `${name} ${src}`;
    const pool = this.undefinedBits.get(key) ?? { nets: [], uses: 0 };
    this.undefinedBits.set(key, pool);
    return (pool.nets[pool.uses++ % UNDEFINED_BITS] ??= this.register(
      { name: 'an x', src },
      'x',
      'undefined',
    ).q);
  }

  private drive(bit: number, net: Net): void {
    if (bit < FIRST_WIRE) return;
    const earlier = this.nets[bit];
    const wire = earlier === undefined ? undefined : this.gates.at(earlier);
    if (wire && !(wire.kind === 'wire' && wire.operands.length === 0 && wire.index === bit)) {
      const { name, src } = this.named(bit);
      throw new NoNetlistError(`${name} has more than one driver`, src);
    }
    wire?.operands.push(net);
    this.nets[bit] = net;
  }

  private word(cell: FlatCell, port: string): Net[] {
    const user = { name: cell.scope, src: cell.attributes.src };
    // Each cell reads its operands before it makes a gate.
    this.gates.origin = { ...user, name: inSource(cell.scope) };
    return (cell.connections[port] ?? []).map((bit) => this.net(bit, user));
  }

  /** A control input, as active high. */
  private control(cell: FlatCell, port: string): Net[] {
    return this.word(cell, port).map((net) => (number(cell, `${port}_POLARITY`) ? net : not(net)));
  }

  private evaluate(cell: FlatCell): void {
    const { gates } = this;
    const { type, connections, scope, attributes } = cell;
    const output = outputOf(cell);
    const undefinedBit = (): Net => this.undefinedBit({ name: scope, src: attributes.src });
    if (type === '$tribuf') return this.driveBus(cell, undefinedBit);
    if (!(type in OPERATORS) && !STORAGE_CELLS.includes(type))
      throw new NoNetlistError(`it has a ${type} cell, which is no logic that can be built`, attributes.src);
    if (output.length === 0) return;
    let result: readonly Net[];
    if (type.startsWith('$memrd')) {
      const memory = this.memoryOf(cell);
      const port = gates.port([...this.memories.values()].indexOf(memory), this.address(cell, memory));
      result = output.map((_, i) => gates.bit(port, i));
    } else if (
      /^\$(eq|ne)x$/.test(type) &&
      [...connections.A, ...connections.B].some((bit) => bit >= UNDEFINED && bit < FIRST_WIRE)
    ) {
      // No wire is ever x or z.
      result = [Number(type === '$nex')];
    } else {
      const [a, b, select] = ['A', 'B', 'S'].map((port) => this.word(cell, port));
      const [aSigned, bSigned] = ['A_SIGNED', 'B_SIGNED'].map((name) => number(cell, name) !== 0);
      result = OPERATORS[type]({ gates, a, b, select, aSigned, bSigned, width: output.length, undefinedBit });
    }
    output.forEach((bit, i) => this.drive(bit, result[i] ?? ZERO));
  }

  private driveBus(cell: FlatCell, undefinedBit: () => Net): void {
    const { gates, buses } = this;
    const [values, [enable]] = [this.word(cell, 'A'), this.word(cell, 'EN')];
    cell.connections.Y.forEach((bit, i) => {
      addTo(buses, bit, [enable, values[i]]);
      const all = buses.get(bit) ?? [];
      const drivers = this.drivers.get(bit)?.filter((index) => this.design.cells[index].type === '$tribuf');
      if (all.length < (drivers?.length ?? 0)) return;
      const [high, low] = [0, 1].map((flip) =>
        anyOf(
          gates,
          all.map(([on, value]) => gates.and(on, value ^ flip)),
        ),
      );
      // A bus that nothing drives is unknown, and so is one whose drivers fight.
      this.drive(bit, gates.mux(gates.xor(high, low), high, undefinedBit()));
    });
  }

  private connect(cell: FlatCell, registers: readonly Register[]): void {
    const { gates } = this;
    const [d, loaded] = [this.word(cell, 'D'), this.word(cell, 'AD')];
    const [[clock = ZERO], [enable], [reset], [load], set, clear] = [
      'CLK',
      'EN',
      'ARST',
      'ALOAD',
      'SET',
      'CLR',
    ].map((port) => this.control(cell, port));
    registers.forEach((register, i) => {
      const resetValue = Number(cell.parameters.ARST_VALUE?.at(-1 - i) === '1');
      // In rising priority. A cell has only some of these inputs.
      const loads = [
        [enable, d[i]],
        [load, loaded[i]],
        [reset, resetValue],
        [set[i], ONE],
        [clear[i], ZERO],
      ];
      [register.clock, register.d] = [clock, d[i]];
      for (const [on, value] of loads.filter(([on]) => on !== undefined)) {
        register.value = register.load === ZERO ? value : gates.mux(on, value, register.value);
        register.load = gates.or(register.load, on);
      }
    });
  }

  private memoryOf({ scope, parameters }: FlatCell): Memory {
    return this.memories.get(scope + parameters.MEMID.replace(/^\\/, ''))!;
  }

  /** The row of a memory's word. Its top bit stands for all higher ones, so a row may lie past the end. */
  private address(cell: FlatCell, { offset, size }: Memory): Net[] {
    const given = this.word(cell, 'ADDR');
    const width = Math.max(given.length, 32);
    const minus = Array.from({ length: width }, (_, i) => (-offset >> Math.min(i, 31)) & 1);
    const row = add(this.gates, resized(given, width), minus).slice(0, width);
    const bits = Math.ceil(Math.log2(size));
    const beyond = anyOf(this.gates, row.slice(bits));
    return [...row.slice(0, bits), ...(beyond === ZERO ? [] : [beyond])];
  }

  private write(cell: FlatCell): void {
    const memory = this.memoryOf(cell);
    const { name, src, width, offset, initial } = memory;
    const [data, enables] = [this.word(cell, 'DATA'), this.word(cell, 'EN')];
    if (cell.type.startsWith('$memwr')) {
      if (!number(cell, 'CLK_ENABLE'))
        throw new NoNetlistError(`the memory ${name} is written without a clock`, src);
      const [clock] = this.control(cell, 'CLK');
      return void memory.writes.push({ clock, address: this.address(cell, memory), enables, data });
    }
    const address = this.word(cell, 'ADDR');
    if (
      [...address, ...enables].some((net) => net > ONE) ||
      data.some((net) => net > ONE && this.registers[this.gates.at(net).index]?.kind !== 'undefined')
    )
      throw new NoNetlistError(`the initial content of the memory ${name} is not constant`, src);
    const first = width * (address.reduceRight((sum, bit) => 2 * sum + bit, 0) - offset);
    data.forEach((net, i) => {
      if (first + i in initial && enables[i % width] !== ZERO) initial[first + i] = '01'[net] ?? 'x';
    });
  }
}

/** The source's names begin below the instance in `flitrig_router`. */
const inSource = (name: string): string => name.replace(/^router\./, '');

/**
 * Takes a `flitrig_router`, whose ports are the clock and the images of `layout`. The netlist's inputs are numbered as
 * the bits of a node's words, and its outputs as those of the output words. Throws a `NoNetlistError`.
 */
export function netlistOf(design: FlatDesign, layout: PinLayout): Netlist {
  const { clk_i: clock, inputs_i: inputImage, outputs_o: outputImage } = design.ports;
  const inputs = new Map(inputImage.map((bit) => [bit, -1]));
  const outputs = new Array<number>(32 * layout.outputs.words).fill(0);
  for (const pin of layout.pins) {
    const [image, first] = [layout.imageBit(pin), 32 * pin.word + pin.shift];
    for (let bit = 0; bit < pin.width; bit++) {
      if (pin.direction === 'in') inputs.set(inputImage[image + bit], first + bit);
      else outputs[first + bit - 32 * layout.inputs.words] = outputImage[image + bit];
    }
  }
  const builder = new Builder(design);
  builder.build(clock[0], inputs);
  const signals = design.wires
    .filter(({ hide_name: hidden, name }) => !hidden && inSource(name) !== name)
    .map((wire): Signal => {
      const named = { name: inSource(wire.name), src: wire.attributes.src };
      return {
        ...named,
        nets: wire.bits.map((bit) => builder.net(bit, named)),
        index: (place) => indexIn(wire, place),
      };
    });
  const { gates, registers, memories } = builder;
  const nets = outputs.map((bit) => builder.net(bit, { name: 'an output' }));
  gates.stopCounting();
  const modules = new Map([...design.modules].map(([scope, module]) => [inSource(scope), module]));
  return { gates, outputs: nets, registers, memories: [...memories.values()], signals, modules };
}
