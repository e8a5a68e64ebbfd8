/** Simulation with the values 0, 1 and unknown. What it finds to be constant is so under every stimulus. */
import { nodeOf, type Net } from '../gates.js';
import type { Gate, Logic } from './logic.js';

export const X = 2;

/** A value for each node. */
export type Values = Uint8Array;

export function valueOf(values: Values, net: Net): number {
  const value = values[nodeOf(net)];
  return value === X ? X : value ^ (net & 1);
}

export const join = (a: number, b: number): number => (a === b ? a : X);
const and = (a: number, b: number): number => (a === 0 || b === 0 ? 0 : join(a, b));

export const isGate = ({ kind }: Gate): boolean =>
  kind === 'and' || kind === 'xor' || kind === 'mux' || kind === 'choice';

export function evaluate({ kind, operands }: Gate, values: Values): number {
  const all = operands.map((net) => valueOf(values, net));
  const [a, b, c] = all;
  if (kind === 'and') return and(a, b);
  if (kind === 'xor') return a === X || b === X ? X : a ^ b;
  if (kind === 'mux') return a === X ? join(b, c) : a ? b : c;
  const cases = all.slice(0, all.length / 2).map((select, i) => and(select, all[all.length / 2 + i]));
  return cases.includes(1) ? 1 : cases.includes(X) ? X : 0;
}

/** The nodes' values, from those of the registers and of the one input that may be known. */
export function settle(
  { nodes }: Logic,
  state: ArrayLike<number>,
  input?: { bit: number; level: number },
): Values {
  const values = new Uint8Array(nodes.length).fill(X);
  nodes.forEach((node, i) => {
    if (node.kind === 'zero') values[i] = 0;
    else if (node.kind === 'state') values[i] = state[node.index];
    else if (node.kind === 'input' && node.index === input?.bit) values[i] = input.level;
    else if (isGate(node)) values[i] = evaluate(node, values);
  });
  return values;
}
