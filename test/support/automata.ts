/** For tests of Mosaic and the MRC. */
import { replayVector, type RunOptions } from '../../src/index.js';
import { observe } from '../papers/figure.js';
import { collect, vectorOf, VIRTUAL } from './runs.js';

export type Config = { chip: string; size: number[] };

export const IDLE = { run: 'idle' };

export const mesh = (chip: string, size: number[], options = {}) => ({
  chip,
  topology: 'mesh',
  size,
  options,
});

/** The steps as a vector. It expects only that reset worked, so what else it catches, the harness caught. */
export function blindVector(network: Config, steps: object[], underTest?: number[]) {
  const pins = { inject_ack_out: Number(network.chip === 'mosaic') };
  return vectorOf(network, [{ expect: { node: network.size.map(() => 0), pins } }, ...steps], underTest);
}

/** Runs the steps, which must pass. */
export const watch = (network: Config, steps: object[]) => observe(blindVector(network, steps));

/** How the steps fail, or nothing if they pass. */
export async function failureOf(
  network: Config,
  steps: object[],
  underTest?: number[],
  options?: RunOptions,
) {
  const vector = blindVector(network, steps, underTest);
  const { error } = await collect(replayVector(vector, underTest && { ...VIRTUAL, ...options }));
  if (error && !error.failure) throw error;
  return error?.failure;
}

/** Mosaic's symbols, as the thesis writes them. */
const symbolsOf = (flitBits: number) => [...'0123456789ABCDEF'.slice(0, 2 ** (flitBits - 1)), ...'.+-T'];

export const encode = (text: string, flitBits = 3) =>
  [...text.replaceAll(' ', '')].map((symbol) => symbolsOf(flitBits).indexOf(symbol));

export const spell = (flits: { value: bigint }[], flitBits = 3) =>
  flits.map(({ value }) => symbolsOf(flitBits)[Number(value)]).join('');
