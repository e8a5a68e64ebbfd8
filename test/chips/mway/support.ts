import type { NetworkConfig } from '../../../src/core/chip.js';
import { createNetwork } from '../../../src/index.js';
import { vectorOf } from '../../support/runs.js';

type Options = Record<string, unknown>;

export const mesh = (size: number[], options: Options = {}): NetworkConfig => ({
  chip: 'mway',
  topology: 'mesh',
  size,
  options,
});

export const torus = (size: number[], options: Options = {}): NetworkConfig => ({
  ...mesh(size, options),
  topology: 'torus',
});

export const gridOf = (config: NetworkConfig) => createNetwork(config).topology;

/** A vector that ends with an expectation which always holds, for tests that look at the run itself. */
export const scenario = (config: NetworkConfig, steps: object[]) =>
  vectorOf(config, [...steps, { expect: { node: config.size.map(() => 0), pins: { lo_oe: 0 } } }]);

const flit = (tag: number, data: number) => `0x${((BigInt(tag) << 128n) | BigInt(data)).toString(16)}`;
export const head = (x: number) => flit(2, x << 8);
export const body = (data: number) => flit(0, data);
export const tail = (data: number) => flit(1, data);
