/** Compiles a circuit to WebAssembly. Each net is a vector of 128 bits, so each gate is one instruction for 128 lanes. */
import { wordsFor } from '../core/words.js';
import { coneOf, type Circuit, type Store } from './circuit.js';
import { INPUTS, nodeOf, not, ZERO, type Net } from './gates.js';
import {
  LANES,
  readPort,
  SLOT_BYTES,
  SPARE_ROWS,
  transposition,
  writePort,
  type PortShape,
} from './routines.js';
import { scheduleOf, type Step } from './schedule.js';
import { Code, encodeModule } from './wasm.js';

/** V8's register allocation takes more than linear time, so a long sequence is cut into functions of so many steps. */
const FUNCTION_STEPS = 400;

/** How many words a node has, and how many of them are its inputs. A `PinLayout` is one. */
export interface WordLayout {
  readonly words: number;
  readonly inputs: { readonly words: number };
}

/** A compiled circuit, and the numbers of its slots. Those of a node's words come first, 32 for each. */
export interface Program {
  readonly circuit: Circuit;
  readonly layout: WordLayout;
  readonly module: WebAssembly.Module;
  /** The first slot of each register and memory, by its index in the netlist. */
  readonly registers: ReadonlyMap<number, number>;
  readonly memories: ReadonlyMap<number, number>;
  /** Where the words of 128 nodes stand for `gather` and `scatter`. It ends the slots. */
  readonly words: number;
  /** A node's words, with the bits set that a combinational path from an input to an output begins or ends at. */
  readonly immediate: Int32Array;
}

/** Where a computed value is. An `inverted` one holds the complement of its node, which saves most inverters. */
interface Value {
  inverted: boolean;
  slot?: number;
  local?: { readonly of: Code; readonly index: number };
}

/** One function of a sequence, and the slots that are free after it. */
interface Place {
  readonly sequence: number;
  readonly spent: number[];
}

class Compiler {
  readonly functions: Code[] = [];
  readonly registers = new Map<number, number>();
  readonly memories = new Map<number, number>();
  slots: number;
  private readonly routines = new Map<string, number>();
  /** Where ports take their operands. */
  private readonly operands: number;
  /** By node, or by −1 − register for a value that is held. */
  private values = new Map<number, Value>();
  /** By the same keys, the last function that reads a value. */
  private lastUse = new Map<number, Place>();
  private place: Place = { sequence: 0, spent: [] };
  /** Slots whose values are no longer needed. Using them again keeps the data in the processor's cache. */
  private readonly spare: number[] = [];
  private code = new Code();
  /** The locals that hold slots which the present function has loaded. */
  private loaded = new Map<number, number>();

  constructor(
    private readonly circuit: Circuit,
    private readonly layout: WordLayout,
  ) {
    const { netlist, observed, registers, memories } = circuit;
    this.slots = 32 * (layout.inputs.words + wordsFor(observed.length));
    for (const index of registers) this.registers.set(index, this.allocate(1));
    let widest = 0;
    for (const index of memories) {
      const { width, size } = netlist.memories[index];
      this.memories.set(index, this.allocate(width * (size + SPARE_ROWS)));
      widest = Math.max(widest, width);
    }
    this.operands = this.allocate(32 + 1 + widest);
  }

  add(code: Code): number {
    return this.functions.push(code) - 1;
  }

  /** Compiles sequences of which each may use the values of those before it. Returns each one's functions. */
  sequences(sequences: readonly (readonly Step[])[]): number[][] {
    const pieces = sequences.map((steps) =>
      Array.from({ length: Math.ceil(steps.length / FUNCTION_STEPS) }, (_, i) =>
        steps.slice(i * FUNCTION_STEPS, (i + 1) * FUNCTION_STEPS),
      ),
    );
    [this.values, this.lastUse] = [new Map<number, Value>(), new Map<number, Place>()];
    const places = pieces.map((each, sequence) => each.map((): Place => ({ sequence, spent: [] })));
    pieces.forEach((each, sequence) =>
      each.forEach((piece, i) => {
        for (const step of piece)
          for (const key of step.kind === 'commit' ? [-1 - step.register] : step.reads.map(nodeOf))
            this.lastUse.set(key, places[sequence][i]);
      }),
    );
    return pieces.map((each, sequence) =>
      each.map((piece, i) => {
        [this.code, this.loaded, this.place] = [new Code(), new Map<number, number>(), places[sequence][i]];
        for (const step of piece) this.step(step);
        this.spare.push(...this.place.spent);
        return this.add(this.code);
      }),
    );
  }

  private allocate(count: number): number {
    return (this.slots += count) - count;
  }

  private step(step: Step): void {
    const { code } = this;
    const [net] = step.reads;
    if (step.kind === 'gate') this.gate(step.node);
    else if (step.kind === 'choices') this.choose(step.nodes);
    else if (step.kind === 'store') this.store(step.store);
    else if (step.kind === 'observe') this.put(32 * this.layout.inputs.words + step.index, net);
    else if (step.kind === 'hold') {
      this.push(net);
      this.define(-1 - step.register, false);
    } else {
      code.i32(0);
      this.fetch(this.values.get(-1 - step.register)!);
      code.store(this.registers.get(step.register)! * SLOT_BYTES);
    }
  }

  private gate(node: number): void {
    const { code } = this;
    const { kind, operands, index } = this.circuit.netlist.gates.nodes[node];
    if (kind === 'port') return this.read(node, index, operands);
    const [a, b, c] = operands;
    const [first, second, third] = operands.map((net) => this.isInverted(net));
    const stored = (...nets: Net[]): void => nets.forEach((net) => this.fetch(this.valueOf(net)));
    if (kind === 'mux') {
      const [high, low] = first ? [c, b] : [b, c];
      const inverted = second && third;
      for (const net of [high, low]) this.push(inverted ? not(net) : net);
      stored(a);
      code.op('bitselect');
      return this.define(node, inverted);
    }
    stored(...(first ? [b, a] : [a, b]));
    code.op(kind === 'xor' ? 'xor' : first !== second ? 'andnot' : first ? 'or' : 'and');
    this.define(node, kind === 'xor' ? first !== second : first && second);
  }

  /** A case costs only a test unless some lane selects it. */
  private choose(nodes: readonly number[]): void {
    const { code } = this;
    const all = nodes.map((node) => this.circuit.netlist.gates.nodes[node].operands);
    const [first, cases, select] = [this.allocate(nodes.length), all[0].length / 2, code.local()];
    const zero = code.local();
    nodes.forEach((node, bit) => {
      code
        .i32(0)
        .get(zero)
        .store((first + bit) * SLOT_BYTES);
      this.values.set(node, { inverted: false, slot: first + bit });
    });
    for (let i = 0; i < cases; i++) {
      this.push(all[0][i]);
      code.tee(select).op('any_true');
      this.conditionally(() =>
        all.forEach((operands, bit) => {
          if (operands[cases + i] === ZERO) return;
          code.i32(0).get(select);
          this.fetch(this.valueOf(operands[cases + i]));
          code.op(this.isInverted(operands[cases + i]) ? 'andnot' : 'and');
          code
            .i32(0)
            .load((first + bit) * SLOT_BYTES)
            .op('or')
            .store((first + bit) * SLOT_BYTES);
        }),
      );
    }
  }

  /** Takes the condition from the stack. */
  private conditionally(emit: () => void): void {
    const { loaded } = this;
    this.loaded = new Map();
    this.code.op('if');
    emit();
    this.code.op('end');
    this.loaded = loaded;
  }

  private read(node: number, memory: number, address: readonly Net[]): void {
    const { width } = this.circuit.netlist.memories[memory];
    const slot = this.allocate(width);
    this.callPort(readPort, memory, address.length, width, address, [
      this.memories.get(memory)!,
      this.operands,
      slot,
    ]);
    this.values.set(node, { inverted: false, slot });
  }

  private store({ memory, address, enable, low, data }: Store): void {
    this.push(enable);
    this.code.op('any_true');
    const places = [this.memories.get(memory)! + low, this.operands];
    this.conditionally(() =>
      this.callPort(writePort, memory, address.length, data.length, [...address, enable, ...data], places),
    );
  }

  private callPort(
    routine: (shape: PortShape) => Code,
    memory: number,
    addressBits: number,
    width: number,
    operands: readonly Net[],
    slots: readonly number[],
  ): void {
    const { width: rowBits, size: rows } = this.circuit.netlist.memories[memory];
    const shape = { addressBits, width, rowBits, rows };
    const key = JSON.stringify([routine === readPort, shape]);
    const index = this.routines.get(key) ?? this.add(routine(shape));
    this.routines.set(key, index);
    operands.forEach((net, i) => this.put(this.operands + i, net));
    for (const slot of slots) this.code.i32(slot * SLOT_BYTES);
    this.code.call(index);
  }

  /** Names the value on the stack. */
  private define(key: number, inverted: boolean): void {
    const { code } = this;
    const local = { of: code, index: code.local() };
    const last = this.lastUse.get(key) ?? this.place;
    const isBrief = last.sequence === this.place.sequence;
    const slot =
      last === this.place ? undefined : ((isBrief ? this.spare.pop() : undefined) ?? this.allocate(1));
    if (slot !== undefined && isBrief) last.spent.push(slot);
    code.set(local.index);
    if (slot !== undefined)
      code
        .i32(0)
        .get(local.index)
        .store(slot * SLOT_BYTES);
    this.values.set(key, { inverted, local, slot });
  }

  private valueOf(net: Net): Value {
    const { kind, index, operands } = this.circuit.netlist.gates.at(net);
    if (kind === 'bit') return { inverted: false, slot: this.valueOf(operands[0]).slot! + index };
    if (kind === 'state') return { inverted: false, slot: this.registers.get(index) };
    if (kind === 'input') return { inverted: false, slot: index };
    return kind === 'zero' ? { inverted: false } : this.values.get(nodeOf(net))!;
  }

  private isInverted(net: Net): boolean {
    return this.valueOf(net).inverted !== (net % 2 === 1);
  }

  private fetch({ local, slot }: Value): void {
    const { code } = this;
    if (local?.of === code) code.get(local.index);
    else if (slot === undefined) code.splat(0);
    else if (this.loaded.has(slot)) code.get(this.loaded.get(slot)!);
    else
      code
        .i32(0)
        .load(slot * SLOT_BYTES)
        .tee(this.loaded.set(slot, code.local()).get(slot)!);
  }

  private push(net: Net): void {
    this.fetch(this.valueOf(net));
    if (this.isInverted(net)) this.code.op('not');
  }

  private put(slot: number, net: Net): void {
    this.code.i32(0);
    this.push(net);
    this.code.store(slot * SLOT_BYTES);
  }
}

/** The circuit's inputs are numbered as the bits of `layout`'s words, and its outputs follow on from them. */
export function compile(circuit: Circuit, layout: WordLayout): Program {
  const { gates, outputs } = circuit.netlist;
  const compiler = new Compiler(circuit, layout);
  const schedule = scheduleOf(circuit);
  const [first, ...later] = schedule.edges;
  const [present, respond, edge] = compiler.sequences([schedule.present, schedule.respond, first]);
  const edges = [edge, ...later.flatMap((steps) => compiler.sequences([steps]))].flat();
  const calling = (functions: readonly number[]): number =>
    compiler.add(functions.reduce((code, index) => code.call(index), new Code()));
  const words = compiler.slots;
  const transposing = (toSlots: boolean, from: number, to: number): number => {
    const [routine, code] = [compiler.add(transposition(4 * layout.words, toSlots)), new Code()];
    for (let word = from; word < to; word++)
      code
        .i32(words * SLOT_BYTES + 4 * word)
        .i32(32 * word * SLOT_BYTES)
        .call(routine);
    return compiler.add(code);
  };
  const named = {
    present: calling(present),
    respond: calling(respond),
    clock: calling([...edges, ...present, ...respond]),
    gather: transposing(true, 0, layout.inputs.words),
    scatter: transposing(false, layout.inputs.words, layout.words),
  };
  const bytes = encodeModule(compiler.functions, named, words * SLOT_BYTES + LANES * 4 * layout.words);

  const immediate = new Int32Array(layout.words);
  circuit.observed.slice(0, outputs.length).forEach((net, i) => {
    if (gates.at(net).support & INPUTS) immediate[layout.inputs.words + (i >> 5)] |= 1 << i;
  });
  for (const { kind, index } of coneOf(gates, circuit.observed).map((node) => gates.nodes[node]))
    if (kind === 'input') immediate[index >> 5] |= 1 << index;
  const { registers, memories } = compiler;
  return { circuit, layout, module: new WebAssembly.Module(bytes), registers, memories, words, immediate };
}
