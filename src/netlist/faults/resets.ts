/** Which registers reset sets, and which nets never change after that. */
import { nodeOf, not, ONE, type Net } from '../gates.js';
import type { Register } from '../netlist.js';
import type { Logic } from './logic.js';
import { isGate, join, settle, valueOf, X, type Values } from './ternary.js';

/** Holding the input `bit` at `level` for `ticks` resets the design. A design without a reset has the bit −1. */
export interface ResetInput {
  readonly bit: number;
  readonly level: number;
  readonly ticks: number;
}

/** For each node, whether it follows from the reset input alone: that input, and the registers that only delay it. */
function resetTree({ nodes, registers }: Logic, { bit }: ResetInput): Uint8Array {
  const inTree = new Uint8Array(nodes.length);
  const follow = (nets: readonly Net[]): boolean =>
    nets.some((net) => inTree[nodeOf(net)]) && nets.every((net) => net <= ONE || inTree[nodeOf(net)]);
  for (let grown = true; grown;) {
    grown = false;
    nodes.forEach((node, i) => {
      const register = node.kind === 'state' ? registers[node.index] : undefined;
      const nets = register ? [register.d, register.load, register.value] : isGate(node) ? node.operands : [];
      if (inTree[i] || !(node.kind === 'input' ? node.index === bit : follow(nets))) return;
      inTree[i] = 1;
      grown = true;
    });
  }
  return inTree;
}

/** A register's value after a pulse of the clock, or with `mayHold` at any time from now on. */
function next(
  { nodes }: Logic,
  { q, d, clock, load, value }: Register,
  values: Values,
  mayHold = false,
): number {
  const [held, taken, loads, loaded] = [q, d, load, value].map((net) => valueOf(values, net));
  const isPulsed = nodes[nodeOf(clock)].kind === 'clock' && !mayHold;
  const clocked = clock <= ONE ? held : isPulsed ? taken : join(held, taken);
  return loads === 0 ? clocked : loads === 1 && !mayHold ? loaded : join(clocked, loaded);
}

/** The nodes' values after so many ticks of reset from an unknown state. Only the registers that `count` become known. */
function inReset(
  logic: Logic,
  reset: ResetInput,
  count: (register: Register) => boolean,
): { state: number[]; values: Values } {
  let state = logic.registers.map(() => X);
  let values = settle(logic, state, reset);
  for (let tick = 0, changed = true; tick < reset.ticks && changed; tick++) {
    const after = logic.registers.map((register) => (count(register) ? next(logic, register, values) : X));
    changed = after.some((value, i) => value !== state[i]);
    [state, values] = [after, settle(logic, after, reset)];
  }
  return { state, values };
}

/** For each register that reset sets to a constant, by its index: the net that is high while it does. */
export function resetNets(logic: Logic, reset: ResetInput): Map<number, Net> {
  const inTree = resetTree(logic, reset);
  const { values } = inReset(logic, reset, ({ q }) => inTree[nodeOf(q)] === 1);
  const sourceOf = (net: Net): Net | undefined => {
    const value = valueOf(values, net);
    if (value === X || net <= ONE) return undefined;
    if (inTree[nodeOf(net)]) return value ? net : not(net);
    return logic.nodes[nodeOf(net)].operands.reduce<Net | undefined>(
      (found, each) => found ?? sourceOf(each),
      undefined,
    );
  };
  return new Map(
    logic.registers.flatMap(({ q, clock, d, load }, index) => {
      const source = valueOf(values, load) === 1 ? sourceOf(load) : clock > ONE ? sourceOf(d) : undefined;
      return source === undefined || inTree[nodeOf(q)] ? [] : [[index, source] as const];
    }),
  );
}

/** The value of each node that keeps one from the end of a reset on, whatever the inputs do. */
export function constantsOf(logic: Logic, reset: ResetInput): Values {
  let { state } = inReset(logic, reset, () => true);
  for (;;) {
    const values = settle(logic, state);
    const after = logic.registers.map((register) => next(logic, register, values, true));
    if (after.every((value, i) => value === state[i])) return values;
    state = after;
  }
}
