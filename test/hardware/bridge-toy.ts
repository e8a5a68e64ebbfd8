import fc from 'fast-check';
import type { RouterDesign } from '../../src/core/chip.js';

const toBytes = (value: bigint, length: number) =>
  Buffer.from(value.toString(16).padStart(2 * length, '0'), 'hex').reverse();

/** Random input images for toy.v, and the output image that each must give, as hex. */
export function toyScript({ layout }: RouterDesign, ticks: number) {
  const [inBits, , outBits] = layout.pins.map(({ width }) => BigInt(width));
  const mask = (1n << outBits) - 1n;
  const values = fc.sample(fc.noBias(fc.bigInt(0n, (1n << inBits) - 1n)), ticks);
  let sum = 0n;
  const samples = values.map((a) => {
    let y = sum;
    for (let rest = a; rest > 0n; rest >>= outBits) y ^= rest & mask;
    sum = ~((y << 1n) | (y >> (outBits - 1n))) & mask;
    return toBytes(y, layout.outputs.bytes).toString('hex');
  });
  return { inputs: values.map((a) => toBytes(a, layout.inputs.bytes)), samples };
}
