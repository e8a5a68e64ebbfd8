/** Every fault of a router, with the names and places that they have in its source. */
import { InputError } from '../../base/errors.js';
import { addTo } from '../../base/groups.js';
import { nearest } from '../../base/text.js';
import { namesOfBits, type PinLayout } from '../../core/pins.js';
import { nodeOf, ONE, type Named, type Net, type Node } from '../gates.js';
import type { Netlist } from '../netlist.js';
import type { GateFault } from './fault.js';
import { inputsOf, logicOf, readersOf, writeInputs, type Logic } from './logic.js';
import { resetNets, type ResetInput } from './resets.js';
import { isGate } from './ternary.js';

/** A fault as a user names it. A missing reset has no `value`. */
export interface NamedFault {
  readonly net: string;
  readonly value?: number;
  readonly src?: string;
  readonly module: string;
  readonly isPin: boolean;
}

/** The name of a node, or of its complement. */
interface Label extends Named {
  readonly inverted: number;
  /** It has no name of its own, and is one of the gates before a net that has. */
  readonly isInner?: boolean;
}

/** A cell that Yosys has made may have no line in the source, and the net's own then serves. */
const either = (...places: (string | undefined)[]): string => places.join('|');

const bitName = (name: string, width: number, index: number): string =>
  width > 1 ? `${name}[${index}]` : name;

export class FaultList {
  readonly logic: Logic;
  /** One of each class of equivalent faults. */
  readonly faults: GateFault[] = [];
  private readonly equivalents = new Map<GateFault, GateFault[]>();
  private readonly sources: readonly Node[];
  private readonly labels: (Label | undefined)[] = [];
  /** Every name of a net, and the names and places of the output bits. */
  private readonly nets = new Map<string, Net>();
  private readonly outputs = new Map<number, Named>();

  constructor(
    private readonly netlist: Netlist,
    layout: PinLayout,
    reset: ResetInput,
  ) {
    const { logic, netOf, sources } = logicOf(netlist);
    [this.logic, this.sources] = [logic, sources];
    this.label(layout, netOf);
    this.labelInnerGates();
    this.collapse();
    for (const [index, part] of resetNets(logic, reset))
      this.faults.push({ kind: 'reset', index, part, value: 0 });
    const columns = logic.memories.map(() => new Set<number>());
    for (const { kind, index, operands } of logic.nodes)
      if (kind === 'bit') columns[logic.nodes[nodeOf(operands[0])].index].add(index);
    logic.memories.forEach(({ width, size }, index) => {
      for (let part = 0; part < width * size; part++)
        if (columns[index].has(part % width))
          this.faults.push(...[0, 1].map((value) => ({ kind: 'cell' as const, index, part, value })));
    });
  }

  /** The faults that no stimulus could tell from one of `faults`, with that one first. */
  classOf(fault: GateFault): readonly GateFault[] {
    return this.equivalents.get(fault) ?? [fault];
  }

  describe({ kind, index, part, value }: GateFault): NamedFault {
    const { registers, memories, nodes } = this.logic;
    const named = ({ name, src }: Named, stuckAt?: number, scope = name): NamedFault => ({
      net: name,
      value: stuckAt,
      src,
      module: this.moduleOf(scope),
      isPin: kind === 'output' || (kind === 'node' && nodes[index].kind === 'input'),
    });
    if (kind === 'reset') return named(registers[index]);
    if (kind === 'output') return named(this.outputs.get(index)!, value);
    if (kind === 'node') {
      const label = this.labels[index]!;
      return named(label, value ^ label.inverted, this.sources[index].origin?.name);
    }
    const { name, src, width, offset } = memories[index];
    return named(
      { name: bitName(`${name}[${offset + Math.floor(part / width)}]`, width, part % width), src },
      value,
    );
  }

  /** The member of `faults` that is, or is equivalent to, a net stuck at a value, or without one a missing reset. */
  find(name: string, value?: number): GateFault {
    const net = this.nets.get(name);
    const isWanted = (fault: GateFault): boolean => {
      if ((fault.kind === 'reset') !== (value === undefined)) return false;
      if (net === undefined || fault.kind === 'cell' || fault.kind === 'output') {
        const described = this.describe(fault);
        return described.net === name && described.value === value;
      }
      return value === undefined
        ? nodeOf(this.logic.registers[fault.index].q) === nodeOf(net)
        : fault.index === nodeOf(net) && fault.value === (value ^ (net & 1));
    };
    const found = this.faults.find((fault) => this.classOf(fault).some(isWanted));
    if (found) return found;
    if (net !== undefined)
      throw new InputError(
        value === undefined
          ? `${name} is no register that reset sets`
          : `${name} is a constant or a clock, or affects no output`,
      );
    const names = [...this.nets.keys(), ...[...this.outputs.values()].map((pin) => pin.name)];
    const guess = nearest(name, names);
    const hint = names.includes(`${name}[0]`)
      ? `; name one of its bits, such as ${name}[0]`
      : guess
        ? `; did you mean ${guess}?`
        : '';
    throw new InputError(`the router has no net ${name}${hint}`);
  }

  /**
   * The registers and memories that reach these output bits through the fewest others, nearest first. There are at
   * `least` so many, if it can, and all that are as near as the last.
   */
  stateBefore(outputs: readonly number[], least: number): Named[] {
    const { nodes, registers, memories } = this.logic;
    const [seen, found] = [new Set<number>(), new Set<Named>()];
    for (let nets = outputs.map((bit) => this.logic.outputs[bit]); nets.length > 0 && found.size < least;) {
      const behind: Net[][] = [];
      for (const net of nets) {
        if (seen.has(nodeOf(net))) continue;
        seen.add(nodeOf(net));
        const { kind, index, operands } = nodes[nodeOf(net)];
        const state =
          kind === 'port'
            ? memories[index]
            : kind === 'state' && registers[index].kind === 'register'
              ? registers[index]
              : undefined;
        nets.push(...operands);
        if (!state || found.has(state)) continue;
        found.add(state);
        behind.push('writes' in state ? writeInputs(state) : inputsOf(state));
      }
      nets = behind.flat();
    }
    return [...found];
  }

  private moduleOf(name: string): string {
    const { modules } = this.netlist;
    for (let end = name.lastIndexOf('.'); end > 0; end = name.lastIndexOf('.', end - 1)) {
      const module = modules.get(name.slice(0, end + 1));
      if (module !== undefined) return module;
    }
    return modules.get('')!;
  }

  /** A register or an input goes by its own name, and a gate by a wire of the instance that it is in, if it has one. */
  private label(layout: PinLayout, netOf: (net: Net) => Net | undefined): void {
    const { logic, labels, sources, nets, outputs } = this;
    const first = 32 * layout.inputs.words;
    const declared = new Map(this.netlist.signals.map(({ name, src }) => [name, src]));
    const pinAt = (bit: number): Named[] =>
      namesOfBits(layout, [bit]).map(({ pin, name }) => ({
        name,
        src: declared.get(pin.name) ?? declared.get(`${pin.name}_${pin.direction[0]}`),
      }));
    logic.outputs.forEach((_, index) => pinAt(first + index).forEach((pin) => outputs.set(index, pin)));
    const pins = new Set([...outputs.values()].map(({ name }) => name));
    const add = (name: string, net: Net | undefined, src: string | undefined, isBetter: boolean): void => {
      if (pins.has(name)) return;
      nets.set(name, net ?? 0);
      if (net !== undefined && net > ONE && (isBetter || !labels[nodeOf(net)]))
        labels[nodeOf(net)] = { name, src, inverted: net & 1 };
    };
    for (const { name, src, nets: bits, index } of this.netlist.signals)
      bits.forEach((bit, place) => {
        const net = netOf(bit);
        const origin = net === undefined ? undefined : sources[nodeOf(net)].origin;
        const isOwn = (text = ''): boolean =>
          text !== '' && origin?.name === text.slice(0, text.lastIndexOf('.') + 1);
        add(
          bitName(name, bits.length, index(place)),
          net,
          either(origin?.src, src),
          isOwn(name) && !isOwn(labels[nodeOf(net ?? 0)]?.name),
        );
      });
    for (const { name, q, src, kind } of logic.registers) if (kind === 'register') add(name, q, src, true);
    logic.nodes.forEach(({ kind, index }, node) => {
      if (kind === 'input') for (const { name, src } of pinAt(index)) add(name, 2 * node, src, true);
    });
  }

  /** Any other gate is `NAME#1`, `NAME#2` and so on, after a net that it leads to. */
  private labelInnerGates(): void {
    const { logic, labels, sources, nets } = this;
    const roots: (readonly [Named, readonly Net[]])[] = [
      ...logic.nodes.flatMap(({ operands }, node) =>
        labels[node] ? [[labels[node], operands] as const] : [],
      ),
      ...logic.registers.map((register) => [register, inputsOf(register)] as const),
      ...logic.memories.map((memory) => [memory, writeInputs(memory)] as const),
      ...[...this.outputs].map(([index, pin]) => [pin, [logic.outputs[index]]] as const),
    ];
    const counts = new Map<string, number>();
    for (const [{ name: root, src }, operands] of roots) {
      const pending = [...operands];
      for (const net of pending) {
        const node = nodeOf(net);
        if (node === 0 || labels[node]) continue;
        const name = `${root}#${counts.set(root, (counts.get(root) ?? 0) + 1).get(root)}`;
        const { kind, index } = logic.nodes[node];
        labels[node] = {
          name,
          src: either((kind === 'state' ? logic.registers[index] : sources[node].origin)?.src, src),
          inverted: 0,
          isInner: true,
        };
        nets.set(name, 2 * node);
        pending.push(...logic.nodes[node].operands);
      }
    }
  }

  /** A net that only one AND gate reads is, when stuck low, that gate stuck low. One that only an output shows is that output. */
  private collapse(): void {
    const { nodes, outputs, registers } = this.logic;
    const readers = readersOf(this.logic);
    const isClock = nodes.map(() => false);
    nodes.forEach(
      ({ kind, operands }, node) =>
        (isClock[node] = kind === 'clock' || operands.some((net) => isClock[nodeOf(net)])),
    );
    const shown = new Map([...this.outputs.keys()].map((index) => [nodeOf(outputs[index]), index]));
    const classOf = (node: number, value: number): string => {
      const [reader, second] = readers[node];
      const [output, gate] = second === undefined ? [shown.get(node), nodes[reader]] : [];
      if (output !== undefined) return `output ${output} ${value ^ (outputs[output] & 1)}`;
      const isLow =
        gate?.kind === 'and' && reader > node && !isClock[reader] && gate.operands.includes(2 * node + value);
      return isLow ? classOf(reader, 0) : `${node} ${value}`;
    };
    const classes = new Map<string, GateFault[]>();
    for (const value of [0, 1])
      for (const index of this.outputs.keys())
        addTo(classes, `output ${index} ${value}`, { kind: 'output', index, part: 0, value });
    nodes.forEach((node, index) => {
      const isSite =
        isGate(node) ||
        node.kind === 'input' ||
        node.kind === 'bit' ||
        (node.kind === 'state' && registers[node.index].kind === 'register');
      if (isSite && !isClock[index])
        for (const value of [0, 1])
          addTo(classes, classOf(index, value), { kind: 'node', index, part: 0, value });
    });
    const rank = ({ kind, index }: GateFault): number =>
      kind === 'output' || nodes[index].kind === 'input'
        ? 0
        : nodes[index].kind === 'state'
          ? 1
          : this.labels[index]?.isInner
            ? 3
            : 2;
    for (const members of classes.values()) {
      members.sort((a, b) => rank(a) - rank(b));
      this.faults.push(members[0]);
      this.equivalents.set(members[0], members);
    }
  }
}
