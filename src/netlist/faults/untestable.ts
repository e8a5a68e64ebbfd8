/**
 * Proves faults untestable. To show a stuck net, a stimulus must give it the other value and open each gate on its only
 * way onward. If those demands contradict each other or a constant, none can (Iyer and Abramovici, FIRE: A
 * Fault-Independent Combinational Redundancy Identification Algorithm, uses such implications too).
 */
import { nodeOf, not, type Net } from '../gates.js';
import type { GateFault } from './fault.js';
import { readersOf, type Logic } from './logic.js';
import { constantsOf, type ResetInput } from './resets.js';
import { evaluate, isGate, valueOf, X, type Values } from './ternary.js';

/** A proof is given up after looking at so many gates. */
const MOST_STEPS = 300;

export class Redundancy {
  private readonly values: Values;
  private readonly readers: readonly number[][];

  constructor(
    private readonly logic: Logic,
    reset: ResetInput,
  ) {
    this.values = constantsOf(logic, reset);
    this.readers = readersOf(logic);
  }

  /** True only if no inputs at all can make the fault change an output of a router that has been reset. */
  isUntestable({ kind, index, value }: GateFault): boolean {
    if (kind === 'output') return this.contradict([this.logic.outputs[index] ^ value]);
    return kind === 'node' && this.contradict([2 * index + value, ...this.sideInputs(index)]);
  }

  /** The nets that must be high for a change of a node to get as far as its first fan-out. */
  private sideInputs(node: number): Net[] {
    const [reader, second] = this.readers[node];
    if (second !== undefined || reader <= node) return [];
    const { kind, operands } = this.logic.nodes[reader];
    const place = operands.findIndex((net) => nodeOf(net) === node);
    const cases = operands.length / 2;
    const needed =
      kind === 'and'
        ? [operands[1 - place]]
        : kind === 'mux' && place > 0
          ? [operands[0] ^ (place - 1)]
          : kind === 'choice'
            ? [operands[(place + cases) % operands.length]]
            : [];
    return isGate(this.logic.nodes[reader]) ? [...needed, ...this.sideInputs(reader)] : [];
  }

  /** Whether these nets cannot all be high. */
  private contradict(nets: readonly Net[]): boolean {
    const { values, logic, readers } = this;
    const assigned: number[] = [];
    const raise = (net: Net): boolean => {
      if (valueOf(values, net) !== X) return valueOf(values, net) === 1;
      values[nodeOf(net)] = 1 - (net & 1);
      assigned.push(nodeOf(net));
      return true;
    };
    let [holds, steps] = [nets.every(raise), 0];
    for (let i = 0; holds && i < assigned.length && steps < MOST_STEPS; i++) {
      const gates = [assigned[i], ...readers[assigned[i]].slice(0, MOST_STEPS / 10)].filter(
        (node) => node >= 0 && isGate(logic.nodes[node]),
      );
      steps += gates.length;
      holds = gates.every((gate) => this.implied(gate).every(raise));
    }
    for (const node of assigned) values[node] = X;
    return !holds;
  }

  /** The nets at a gate that must be high, from the values that the others have. */
  private implied(node: number): Net[] {
    const { values } = this;
    const gate = this.logic.nodes[node];
    const [computed, own] = [evaluate(gate, values), values[node]];
    const being = (net: Net, value: number): Net => (value ? net : not(net));
    if (computed !== X) return [being(2 * node, computed)];
    if (own === X || gate.kind === 'choice') return [];
    const [a, b, c] = gate.operands;
    const [first, second, third] = gate.operands.map((net) => valueOf(values, net));
    if (gate.kind === 'and') return own ? [a, b] : first === 1 ? [not(b)] : second === 1 ? [not(a)] : [];
    if (gate.kind === 'xor')
      return first !== X ? [being(b, own ^ first)] : second !== X ? [being(a, own ^ second)] : [];
    if (first !== X) return [being(first ? b : c, own)];
    return second === 1 - own ? [not(a)] : third === 1 - own ? [a] : [];
  }
}
