import type { Failure } from '../base/errors.js';
import { bitsOf, describeBits, hex } from '../base/text.js';
import type { Network } from '../core/network.js';
import { readPin, type Pin } from '../core/pins.js';
import type { SideNames } from './flow-comparison.js';

/** One node's pins in one tick, in the reference and in the run under test. */
export interface PinMismatch {
  readonly tick: number;
  readonly node: number;
  readonly expected: Int32Array;
  readonly found: Int32Array;
}

/** Extra words for a report, from someone who has seen the run so far. */
export interface MismatchContext {
  /** What a value on a data pin would mean. */
  meaning(pin: Pin, value: bigint): string;
  /** What earlier values of that pin suggest about the differing bits. */
  history(pin: Pin, bits: readonly number[], found: bigint): string;
}

/** Names the first pin that differs, outputs before inputs, and lists the others. */
export function describeMismatch(
  network: Network,
  mismatch: PinMismatch,
  names: SideNames,
  context?: MismatchContext,
): Failure {
  const differing = network.layout.pins
    .map((pin) => ({ pin, values: [readPin(pin, mismatch.expected), readPin(pin, mismatch.found)] }))
    .filter(({ values }) => values[0] !== values[1])
    .sort((a, b) => Number(b.pin.direction === 'out') - Number(a.pin.direction === 'out'));
  const show = (pin: Pin, value: bigint): string => (pin.width === 1 ? String(value) : hex(value, pin.width));
  const [{ pin, values }, ...others] = differing;
  const bits = bitsOf(values[0] ^ values[1]);
  const width = Math.max(...names.map((name) => name.length));
  const details = values.map((value, side) =>
    `${names[side].padEnd(width)}  ${show(pin, value)}  ${(pin.data && context?.meaning(pin, value)) || ''}`.trimEnd(),
  );
  const history = context?.history(pin, bits, values[1]);
  if (history) details.push(history);
  for (const other of others) {
    details.push(
      `also ${other.pin.name}: ${other.values.map((value, side) => `${names[side]} ${show(other.pin, value)}`).join(', ')}`,
    );
  }
  return {
    kind: 'mismatch',
    summary: pin.width === 1 ? `pin ${pin.name} differs` : `pin ${pin.name}: ${describeBits(bits)}`,
    cycle: network.cycleOf(mismatch.tick),
    node: network.topology.name(mismatch.node),
    port: pin.port,
    pin: pin.name,
    bits,
    details,
  };
}
