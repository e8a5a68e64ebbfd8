/** Builds faults into a design's logic. Each has a bit of state that switches it on, so lanes can have different ones. */
import { groupBy } from '../../base/groups.js';
import type { Routers } from '../../core/chip.js';
import type { State } from '../../core/state.js';
import { circuitOf } from '../circuit.js';
import { compile, type Program, type WordLayout } from '../compile.js';
import { Gates, nodeOf, not, ZERO, type Net } from '../gates.js';
import { Lanes, SLOT_WORDS } from '../lanes.js';
import type { Memory, Register } from '../netlist.js';
import { initialValue, twinModel } from '../twin.js';
import type { GateFault } from './fault.js';
import { mapRegister, mapWrites, type Logic } from './logic.js';

/** All that it takes to simulate a router. */
export interface FaultTarget {
  readonly logic: Logic;
  readonly layout: WordLayout;
  /** A node's words during reset, and for how many ticks. */
  readonly resetPins: Int32Array;
  readonly resetTicks: number;
}

class Injector {
  readonly gates = new Gates();
  readonly registers: Register[];
  readonly memories: Memory[];
  readonly outputs: Net[];
  /** For each fault, the register or else the memory that switches it on. */
  readonly switches = new Map<GateFault, number>();
  private readonly nets: (Net | undefined)[] = [];
  private readonly bySite: Map<string, GateFault[]>;
  /** By the index of a memory and a stuck value: another memory, with a 1 in each cell that is stuck so. */
  private readonly masks = new Map<string, number>();

  constructor(
    private readonly logic: Logic,
    faults: readonly GateFault[],
  ) {
    this.gates.stopCounting();
    this.bySite = groupBy(faults, ({ kind, index }) => `${kind} ${index}`);
    [this.registers, this.memories] = [[...logic.registers], [...logic.memories]];
    for (const fault of faults.filter(({ kind }) => kind === 'cell'))
      this.switches.set(fault, this.maskFor(fault));
    logic.nodes.forEach((_, node) => this.define(node, this.stuck('node', node, this.copy(node))));
    logic.registers.forEach((register, index) => {
      const copy = { ...mapRegister(register, this.net), q: this.registers[index].q };
      const [fault] = this.bySite.get(`reset ${index}`) ?? [];
      this.registers[index] = fault ? this.withoutReset(copy, fault) : copy;
    });
    logic.memories.forEach(
      (memory, index) => (this.memories[index] = { ...memory, writes: mapWrites(memory, this.net) }),
    );
    this.outputs = logic.outputs.map((net, index) => this.stuck('output', index, this.net(net)));
  }

  private readonly net = (net: Net): Net => (this.nets[nodeOf(net)] ??= this.gates.leaf('wire')) ^ (net & 1);

  private define(node: number, net: Net): void {
    const wire = this.nets[node];
    if (wire !== undefined) this.gates.at(wire).operands.push(net);
    this.nets[node] = net;
  }

  private copy(node: number): Net {
    const { gates, logic, registers } = this;
    const { kind, index, operands: given } = logic.nodes[node];
    const operands = given.map(this.net);
    const [a, b, c] = operands;
    if (kind === 'zero' || kind === 'wire') return ZERO;
    if (kind === 'clock' || kind === 'input') return gates.leaf(kind, index);
    if (kind === 'state') return (registers[index] = { ...registers[index], q: gates.leaf(kind, index) }).q;
    if (kind === 'port') return gates.port(index, operands);
    if (kind === 'choice')
      return gates.choice(operands.slice(0, operands.length / 2), operands.slice(operands.length / 2));
    if (kind !== 'bit') return kind === 'mux' ? gates.mux(a, b, c) : gates[kind](a, b);
    const port = gates.at(a);
    return [0, 1].reduce(
      (bit, value) => {
        const mask = this.masks.get(`${port.index} ${value}`);
        return mask === undefined
          ? bit
          : gates.mux(gates.bit(gates.port(mask, port.operands), index), value, bit);
      },
      gates.bit(a, index),
    );
  }

  private maskFor({ index, value }: GateFault): number {
    const key = `${index} ${value}`;
    const memory = this.logic.memories[index];
    if (!this.masks.has(key))
      this.masks.set(
        key,
        this.memories.push({ ...memory, initial: memory.initial.map(() => '0'), writes: [] }) - 1,
      );
    return this.masks.get(key)!;
  }

  private stuck(kind: GateFault['kind'], index: number, sound: Net): Net {
    const faults = this.bySite.get(`${kind} ${index}`) ?? [];
    return faults.reduce((net, fault) => this.gates.mux(this.switchFor(fault), fault.value, net), sound);
  }

  private withoutReset(register: Register, fault: GateFault): Register {
    const { gates } = this;
    const holds = gates.and(this.switchFor(fault), this.net(fault.part));
    return {
      ...register,
      d: gates.mux(holds, register.q, register.d),
      load: gates.and(not(holds), register.load),
    };
  }

  private switchFor(fault: GateFault): Net {
    const index = this.registers.length;
    const q = this.gates.leaf('state', index);
    this.registers.push({
      name: 'a fault',
      q,
      clock: ZERO,
      d: ZERO,
      load: ZERO,
      value: ZERO,
      initial: '0',
      kind: 'parameter',
    });
    this.switches.set(fault, index);
    return q;
  }
}

/** A router that can have any of some faults. */
export class FaultyRouter {
  readonly program: Program;
  /**
   * The slots of a sound router that has been reset. A faulty one powers up with these values, which are the least
   * likely to give a missing reset away.
   */
  readonly atReset: Int32Array;
  private readonly switches: ReadonlyMap<GateFault, number>;

  constructor({ logic, layout, resetPins, resetTicks }: FaultTarget, faults: readonly GateFault[]) {
    const { gates, outputs, registers, memories, switches } = new Injector(logic, faults);
    const netlist = { gates, outputs, registers, memories, signals: [], modules: new Map<string, string>() };
    this.program = compile(circuitOf(netlist), layout);
    this.switches = switches;
    const lanes = new Lanes(this.program);
    lanes.powerUp((bit) => -initialValue(bit, 0));
    lanes.broadcast(resetPins);
    for (let tick = 0; tick < resetTicks; tick++) lanes.clock();
    lanes.broadcast(new Int32Array(layout.words));
    this.atReset = lanes.slots.slice();
  }

  /** The slot whose lanes have the fault, or nothing if it has turned out to affect no output. */
  slotOf(fault: GateFault): number | undefined {
    const index = this.switches.get(fault)!;
    const slot = this.program[fault.kind === 'cell' ? 'memories' : 'registers'].get(index);
    return slot === undefined || fault.kind !== 'cell' ? slot : slot + fault.part;
  }

  /** As the model of a virtual board that has all of these faults. */
  model(faults: readonly GateFault[], count: number, pins: Int32Array, state: State): Routers {
    const on = faults.map((fault) => this.slotOf(fault));
    return twinModel({ program: this.program, variant: 0 }, count, pins, state, ({ slot }) =>
      on.includes(slot) ? -1 : this.atReset[slot * SLOT_WORDS],
    );
  }
}
