/**
 * What a netlist does in one tick: its inputs are applied while the clock is low, and the clock then rises and falls.
 * The clock is set to each level in turn, and the gates are rewritten for that. A gated clock so becomes an enable, a
 * latch a wire or a register, and a design of rising-edge flip-flops is left with a single edge.
 */
import { NoNetlistError } from '../base/errors.js';
import { DepthFirst } from './depth-first.js';
import { INPUTS, nodeOf, not, ONE, STATE, ZERO, type Gates, type Named, type Net } from './gates.js';
import type { Netlist } from './netlist.js';

/** Some neighbouring bits of a memory's word, from bit `low`. */
export interface Store {
  readonly memory: number;
  readonly address: readonly Net[];
  readonly enable: Net;
  readonly low: number;
  readonly data: Net[];
}

/** Changes of state that happen at once. */
export interface Edge {
  /** By the index of a register. */
  readonly next: Map<number, Net>;
  readonly stores: Store[];
}

/** Its nets depend on the inputs and the state, and no longer on the clock. */
export interface Circuit {
  readonly netlist: Netlist;
  /** The outputs, then the nets that were asked for. */
  readonly observed: readonly Net[];
  readonly edges: readonly Edge[];
  /** The indices of those that can affect what is observed. */
  readonly registers: readonly number[];
  readonly memories: readonly number[];
  readonly gateCount: number;
  /** Whether some of them are clocked as the clock rises, and some as it falls. */
  readonly clocked: readonly [rising: boolean, falling: boolean];
}

const UNKNOWN = -1;

function loopError({ signals }: Netlist, cycle: readonly number[]): NoNetlistError {
  const members = new Set(cycle);
  const named = signals.flatMap((signal) => {
    const place = signal.nets.findIndex((net) => members.has(nodeOf(net)));
    if (place < 0) return [];
    return {
      ...signal,
      name: signal.nets.length > 1 ? `${signal.name}[${signal.index(place)}]` : signal.name,
    };
  });
  const names = named.slice(0, 4).map(({ name }) => name);
  return new NoNetlistError(`it has a combinational loop through ${names.join(', ')}`, named.at(0)?.src);
}

type View = (net: Net) => Net;

/**
 * Gives each of the netlist's first `count` nodes as it is with the clock at one level. Asynchronous loads then take
 * effect, and otherwise a register has what it `held`.
 */
function atLevel(netlist: Netlist, level: Net, count: number, held: View = (q) => q): View {
  const { gates, registers } = netlist;
  const values = new Int32Array(count).fill(UNKNOWN);
  const value = (net: Net): Net =>
    values[nodeOf(net)] === UNKNOWN ? UNKNOWN : values[nodeOf(net)] ^ (net & 1);
  const operandsOf = (node: number): readonly Net[] => {
    const { kind, operands, index } = gates.nodes[node];
    const all = kind === 'state' ? [registers[index].load, registers[index].value] : operands;
    const select = kind === 'mux' || kind === 'state' ? value(all[0]) : UNKNOWN;
    return select === ZERO ? all.slice(2) : select === ONE ? [all[1]] : all;
  };
  const rewrite = (node: number): Net => {
    const { kind, index } = gates.nodes[node];
    const operands = operandsOf(node).map(value);
    const [a, b, c] = operands;
    if (kind === 'port') return gates.port(index, operands);
    if (kind === 'choice')
      return gates.choice(operands.slice(0, operands.length / 2), operands.slice(operands.length / 2));
    if (kind === 'bit') return gates.bit(a, index);
    if (operands.length < 2) return a ?? (kind === 'state' ? held(2 * node) : 2 * node);
    return kind === 'and' || kind === 'xor' ? gates[kind](a, b) : gates.mux(a, b, c ?? held(2 * node));
  };
  // Constants come first, so that a latch which this level closes breaks every loop through it.
  for (let node = 0; node < count; node++) {
    const { kind } = gates.nodes[node];
    const operands = operandsOf(node).map(value);
    if (kind === 'zero' || kind === 'clock') values[node] = kind === 'clock' ? level : ZERO;
    else if (kind === 'and' && operands.includes(ZERO)) values[node] = ZERO;
    else if (!['input', 'state', 'port', 'bit'].includes(kind) && !operands.includes(UNKNOWN))
      values[node] = rewrite(node);
  }
  const order = new DepthFirst(
    count,
    (node) => (values[node] === UNKNOWN ? operandsOf(node).map(nodeOf) : []),
    (node) => values[node] === UNKNOWN && (values[node] = rewrite(node)),
    (cycle) => {
      throw loopError(netlist, cycle);
    },
  );
  return (net) => {
    order.from(nodeOf(net));
    return value(net);
  };
}

/** The nodes that these nets depend on within a level of the clock, themselves included. */
export function coneOf(gates: Gates, nets: Iterable<Net>, seen = new Set<number>()): number[] {
  const found: number[] = [];
  const reach = (net: Net): void => {
    if (!seen.has(nodeOf(net))) found.push(nodeOf(net));
    seen.add(nodeOf(net));
  };
  for (const net of nets) reach(net);
  for (const node of found) gates.nodes[node].operands.forEach(reach);
  return found;
}

class Unrolling {
  /** The clock's rise and fall, and what latches hold once the inputs change again. */
  readonly edges: Edge[] = [0, 1, 2].map(() => ({ next: new Map<number, Net>(), stores: [] }));
  readonly levels: readonly View[];
  /** The other level, just after the clock has left each of those. A latch that has closed has kept what it passed. */
  private readonly following: readonly View[];
  /** For each clock net, something that it clocks. */
  readonly clocks = new Map<Net, Named>();

  constructor(private readonly netlist: Netlist) {
    const { length } = netlist.gates.nodes;
    this.levels = [ZERO, ONE].map((level) => atLevel(netlist, level, length));
    this.following = this.levels.map((view, level) => atLevel(netlist, 1 - level, length, view));
  }

  /** Whether a clock net rises as the clock leaves a level. */
  fires(clock: Net, level: number): Net {
    return this.netlist.gates.and(not(this.levels[level](clock)), this.following[level](clock));
  }

  /** Returns the nets that the register needs. */
  addRegister(index: number): Net[] {
    const { gates, registers } = this.netlist;
    const register = registers[index];
    const { q, d, clock, load, value } = register;
    const [low, high] = this.levels;
    this.clocks.set(clock, register);
    const support = (net: Net): number => gates.at(net).support;
    const isFromInputs = (net: Net): boolean => low(net) === high(net) && !(support(low(net)) & STATE);
    // A load that only the inputs control has had all its effect with the first edge.
    const isSettled = load === ZERO || (isFromInputs(load) && isFromInputs(value));
    const next = this.levels.map((view, level) => {
      const takes = gates.and(this.fires(clock, level), not(view(load)));
      const held = level === 1 && isSettled ? q : view(q);
      return takes === ZERO ? held : gates.mux(takes, view(d), held);
    });
    next.push(!isSettled && support(low(load)) & INPUTS ? low(q) : q);
    next.forEach((net, edge) => net !== q && this.edges[edge].next.set(index, net));
    return next;
  }

  /** Returns the nets that the memory needs. */
  addMemory(memory: number): Net[] {
    const { gates, memories } = this.netlist;
    return memories[memory].writes.flatMap(({ clock, address, enables, data }) =>
      this.levels.flatMap((view, level) => {
        this.clocks.set(clock, memories[memory]);
        const fires = this.fires(clock, level);
        const stores: Store[] = [];
        enables.forEach((net, low) => {
          const enable = fires === ZERO ? ZERO : gates.and(fires, view(net));
          const last = stores.at(-1);
          if (enable === ZERO) return;
          const written = (net: Net): Net => gates.assuming(view(net), enable);
          if (last?.enable === enable && last.low + last.data.length === low)
            last.data.push(written(data[low]));
          else
            stores.push({ memory, address: address.map(written), enable, low, data: [written(data[low])] });
        });
        this.edges[level].stores.push(...stores);
        return stores.flatMap(({ address, enable, data }) => [...address, enable, ...data]);
      }),
    );
  }

  /** A clock net may change only with the clock: it rests at one level, and its gate is steady during the other. */
  checkClock(clock: Net, { name, src }: Named): void {
    const { gates, registers, memories } = this.netlist;
    const isSteady = (level: number): boolean =>
      coneOf(gates, [this.levels[level](clock)]).every((node) => {
        const { kind, index } = gates.nodes[node];
        const changers =
          kind === 'state' ? [registers[index]] : kind === 'port' ? memories[index].writes : [];
        return (
          !(kind === 'input' && level === 0) &&
          changers.every((each) => this.fires(each.clock, 1 - level) === ZERO)
        );
      });
    if (this.levels.some((view) => view(clock) <= ONE) && isSteady(0) && isSteady(1)) return;
    throw new NoNetlistError(`${name} has a second clock, or one whose gate can make it glitch`, src);
  }
}

/** Leaves out all that affects neither the outputs nor `watched`. Throws a `NoNetlistError`. */
export function circuitOf(netlist: Netlist, watched: readonly Net[] = []): Circuit {
  const { gates } = netlist;
  const unrolling = new Unrolling(netlist);
  const observed = [...netlist.outputs, ...watched].map(unrolling.levels[0]);
  const [seen, registers, memories] = [new Set<number>(), [] as number[], new Set<number>()];
  let gateCount = 0;
  for (const needs = [observed]; needs.length > 0;) {
    for (const node of coneOf(gates, needs.pop() ?? [], seen)) {
      const { kind, index } = gates.nodes[node];
      if (kind === 'state') {
        registers.push(index);
        needs.push(unrolling.addRegister(index));
      } else if (kind === 'port' && !memories.has(index)) {
        memories.add(index);
        needs.push(unrolling.addMemory(index));
      } else if (kind === 'and' || kind === 'xor' || kind === 'mux') gateCount++;
      else if (kind === 'choice') gateCount += gates.nodes[node].operands.length - 1;
    }
  }
  for (const [clock, user] of unrolling.clocks) unrolling.checkClock(clock, user);
  const clockedAt = (level: number): boolean =>
    [...unrolling.clocks.keys()].some((clock) => unrolling.fires(clock, level) !== ZERO);
  return {
    netlist,
    observed,
    // The first edge stays, since it alone may use what was computed for the outputs.
    edges: unrolling.edges.filter(({ next, stores }, edge) => edge === 0 || next.size + stores.length > 0),
    registers: registers.sort((a, b) => a - b),
    memories: [...memories],
    gateCount,
    clocked: [clockedAt(0), clockedAt(1)],
  };
}
