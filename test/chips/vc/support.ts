import { Emulator } from '../../../src/core/emulator.js';
import { createNetwork, replayVector, type RunOptions } from '../../../src/index.js';
import { observe } from '../../papers/figure.js';
import { collect, vectorOf } from '../../support/runs.js';

export const IDLE = { run: 'idle' };

const shaped =
  (topology: 'mesh' | 'torus') =>
  (size: number[], options = {}) => ({ chip: 'vc', topology, size, options });
export const mesh = shaped('mesh');
export const torus = shaped('torus');
export type Config = ReturnType<typeof mesh>;

/** The steps as a vector. It expects only that reset worked, so what else it catches, the harness caught. */
function blindVector(network: Config, steps: object[], underTest?: number[]) {
  const expect = { node: network.size.map(() => 0), pins: { host_valid_out: 0 } };
  return vectorOf(network, [{ expect }, ...steps], underTest);
}

export const watch = (network: Config, steps: object[]) => observe(blindVector(network, steps));

export async function failureOf(
  network: Config,
  steps: object[],
  underTest?: number[],
  options?: RunOptions,
) {
  const { error } = await collect(replayVector(blindVector(network, steps, underTest), options));
  if (error && !error.failure) throw error;
  return error?.failure;
}

export const send = (from: number[], to: number[] | number[][], flits: number, extras = {}) => ({
  send: { from, to, data: Array.from({ length: flits - 1 }, (_, i) => 100 * flits + i), ...extras },
});

/** The latency of each packet, sent alone. */
export async function latencies(network: Config, sends: object[]) {
  const { deliveries } = await watch(
    network,
    sends.flatMap((step) => [step, IDLE]),
  );
  return deliveries.map(({ tick, sent }) => tick - sent!.created);
}

export const emulatorOf = (config: Config) => new Emulator(createNetwork(config));
