/** The part of a netlist that can affect its outputs, as plain data that a job can carry. */
import { DepthFirst } from '../depth-first.js';
import { nodeOf, type Net, type Node } from '../gates.js';
import type { Memory, Netlist, Register } from '../netlist.js';

export type Gate = Pick<Node, 'kind' | 'index'> & { readonly operands: readonly Net[] };

export interface Logic {
  /** Node 0 is the constant. A node's operands come before it, except round a loop that the clock breaks. */
  readonly nodes: readonly Gate[];
  readonly outputs: readonly Net[];
  readonly registers: readonly Register[];
  readonly memories: readonly Memory[];
}

/** The nets that decide a register's next value. */
export const inputsOf = ({ clock, d, load, value }: Register): Net[] => [clock, d, load, value];

/** The nets that all the writes of a memory read. */
export const writeInputs = ({ writes }: Memory): Net[] =>
  writes.flatMap(({ clock, address, enables, data }) => [clock, ...address, ...enables, ...data]);

/** The same logic with each of its nets replaced. */
export function mapRegister(register: Register, map: (net: Net) => Net): Register {
  const [clock, d, load, value] = inputsOf(register).map(map);
  return { ...register, clock, d, load, value };
}

export function mapWrites({ writes }: Memory, map: (net: Net) => Net): Memory['writes'] {
  return writes.map(({ clock, address, enables, data }) => ({
    clock: map(clock),
    address: address.map(map),
    enables: enables.map(map),
    data: data.map(map),
  }));
}

/** `netOf` gives what became of a net of the netlist, or nothing if it affects no output. `sources` leads back. */
export function logicOf({ gates, outputs, registers, memories }: Netlist): {
  logic: Logic;
  netOf: (net: Net) => Net | undefined;
  sources: readonly Node[];
} {
  const resolve = (net: Net): Net => {
    const { kind, operands } = gates.at(net);
    return kind === 'wire' && operands.length > 0 ? resolve(operands[0]) ^ (net & 1) : net;
  };
  const numbers = new Int32Array(gates.nodes.length).fill(-1);
  const sources: Node[] = [];
  const roots = [0, ...outputs];
  const visit = (node: number): void => {
    const { kind, index, operands } = gates.nodes[node];
    numbers[node] = sources.push(gates.nodes[node]) - 1;
    if (kind === 'state') roots.push(...inputsOf(registers[index]));
    // Only the columns that are read need their data.
    for (const write of kind === 'bit' ? memories[gates.at(operands[0]).index].writes : [])
      roots.push(write.clock, ...write.address, write.enables[index], write.data[index]);
  };
  const needs = (node: number): number[] => gates.nodes[node].operands.map((net) => nodeOf(resolve(net)));
  const order = new DepthFirst(gates.nodes.length, needs, visit);
  for (const root of roots) order.from(nodeOf(resolve(root)));

  const netOf = (given: Net): Net | undefined => {
    const net = resolve(given);
    return numbers[nodeOf(net)] < 0 ? undefined : 2 * numbers[nodeOf(net)] + (net & 1);
  };
  const kept = (net: Net): Net => netOf(net) ?? 0;
  const [liveRegisters, liveMemories] = [[] as Register[], new Map<number, number>()];
  const nodes = sources.map(({ kind, index, operands }): Gate => {
    if (kind === 'state') {
      const register = { ...mapRegister(registers[index], kept), q: kept(registers[index].q) };
      index = liveRegisters.push(register) - 1;
    } else if (kind === 'port')
      index = liveMemories.get(index) ?? liveMemories.set(index, liveMemories.size).size - 1;
    return { kind, index, operands: operands.map(kept) };
  });
  const logic = {
    nodes,
    outputs: outputs.map(kept),
    registers: liveRegisters,
    memories: [...liveMemories.keys()].map((index) => ({
      ...memories[index],
      writes: mapWrites(memories[index], kept),
    })),
  };
  return { logic, netOf, sources };
}

/** What reads each node: the number of a gate, or −1 for a register, a memory or an output. */
export function readersOf({ nodes, outputs, registers, memories }: Logic): number[][] {
  const readers = nodes.map((): number[] => []);
  nodes.forEach(({ operands }, node) => operands.forEach((net) => readers[nodeOf(net)].push(node)));
  for (const nets of [outputs, ...registers.map(inputsOf), ...memories.map(writeInputs)])
    for (const net of nets) readers[nodeOf(net)].push(-1);
  return readers;
}
