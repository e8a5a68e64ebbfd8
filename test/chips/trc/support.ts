import { vectorOf } from '../../support/runs.js';

export const torus = (size: number[], rest: object = {}) => ({
  chip: 'trc',
  topology: 'torus' as const,
  size,
  ...rest,
});

export const trcVector = (size: number[], steps: object[], underTest?: number[]) =>
  vectorOf(torus(size), steps, underTest);

export const send = (from: number[], to: number[], data: number[], offset?: number[]) => ({
  send: { from, to, data, offset },
});

export const IDLE = { run: 'idle' };
export const received = (node: number[], ...payloads: number[][]) => ({
  expect: { node, received: payloads },
});
export const flits = (node: number[], port: string, values: number[], rest: object = {}) => ({
  expect: { node, port, flits: values, ...rest },
});
export const drive = (node: number[], pins: object) => ({ drive: { node, pins } });
export const pins = (node: number[], values: object) => ({ expect: { node, pins: values } });
