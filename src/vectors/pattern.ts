import { InputError } from '../base/errors.js';
import { hex } from '../base/text.js';
import type { PatternSpec, Value } from './files/schema.js';

/** An expected value. Only the bits of `mask` are checked. */
export interface Pattern {
  readonly value: bigint;
  readonly mask: bigint;
}

export function readValue(spec: Value, bits: number): bigint {
  const value = BigInt(typeof spec === 'string' ? spec.replaceAll('_', '') : spec);
  if (value >> BigInt(bits) !== 0n)
    throw new InputError(`${hex(value)} is out of range: it does not fit in ${bits} bits`);
  return value;
}

export function readPattern(spec: PatternSpec, bits: number): Pattern {
  const all = (1n << BigInt(bits)) - 1n;
  if (typeof spec === 'object') {
    const mask = readValue(spec.mask, bits);
    return { value: readValue(spec.value, bits) & mask, mask };
  }
  const text = String(spec).toLowerCase().replaceAll('_', '');
  if (text === 'x') return { value: 0n, mask: 0n };
  const [prefix, digits] = [text.slice(0, 2), text.slice(2)];
  if (!digits.includes('x')) return { value: readValue(text, bits), mask: all };
  const ignored = BigInt(prefix + digits.replace(/[^x]/g, '0').replaceAll('x', prefix === '0x' ? 'f' : '1'));
  return { value: readValue(prefix + digits.replaceAll('x', '0'), bits), mask: all & ~ignored };
}

/** The checked bits in which `value` differs. */
export function differingBits(pattern: Pattern, value: bigint): bigint {
  return (pattern.value ^ value) & pattern.mask;
}

export function formatPattern({ value, mask }: Pattern, bits: number): string {
  if (mask === 0n) return 'x';
  return hex(value, bits) + (mask === (1n << BigInt(bits)) - 1n ? '' : ` under mask ${hex(mask, bits)}`);
}
