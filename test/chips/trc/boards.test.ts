import { describe, expect, test } from 'vitest';
import { modelBoard } from '../../../src/board/virtual/virtual-board.js';
import { trc } from '../../../src/chips/trc/index.js';
import { readPin, writePin } from '../../../src/core/pins.js';
import type { State } from '../../../src/core/state.js';
import { createNetwork, runTraffic, type Failure, type Vector } from '../../../src/index.js';
import { collect, resultOf, serve, VIRTUAL } from '../../support/runs.js';
import { drive, IDLE, received, send, torus, trcVector } from './support.js';

// Its one expectation is about an idle node, so only the harness's own rules can catch the board at 1,0.
const flow = trcVector(
  [3, 2],
  [send([0, 0], [2, 0], [0x12, 0x23]), send([0, 0], [2, 0], [0x36, 0x47]), IDLE, received([0, 1])],
  [1, 0],
);

const withFault = (vector: Vector, fault: string, options: object = {}) =>
  resultOf(vector, { ...VIRTUAL, faults: [fault], ...options });

const reportOf = (failure?: Failure) => [failure?.summary, ...(failure?.details ?? [])].join('\n');

describe('at the default level', () => {
  test.each([
    ['reorder', /left before an earlier one/],
    ['drop-flit:nth=3', /flit 3 of a packet is missing/],
    ['drop-flit:nth=10', /flit 5 of a packet is missing/],
    ['repeat-flit:nth=3,after=0', /flit 4 of a packet is extra/],
    ['repeat-flit:nth=10,after=55', /flits left that never entered/],
    ['stuck-bit:port=x+,bit=4', /bit 4 differs/],
  ])('%s fails', async (fault, summary) => {
    const { status, failure } = await withFault(flow, fault);
    expect(status).toBe('failed');
    expect(failure).toMatchObject({ node: '1,0', port: 'x+', summary: expect.stringMatching(summary) });
  });

  test.each([
    [[3, 2], 'delay'],
    [[3, 2], 'delay:cycles=25,seed=7'],
    [[2, 1, 2], 'delay:seed=3'],
  ])('a board in %j with %s passes under contention', async (size, fault) => {
    const run = runTraffic(createNetwork(torus(size)), {
      ...VIRTUAL,
      faults: [fault],
      load: 0.5,
      cycles: 40,
    });
    const { error, boards } = await collect(run);
    expect(error).toBeUndefined();
    expect(boards[0].flits).toBeGreaterThan(40);
  });
});

test('cycle by cycle, a slower board fails, and a fault that never strikes passes', async () => {
  expect((await withFault(flow, 'delay', { compare: 'cycle' })).status).toBe('failed');
  expect((await withFault(flow, 'drop-flit:nth=99', { compare: 'cycle' })).status).toBe('passed');
});

describe('the checks', () => {
  test('a board that does not wait for its neighbour to boot fails, and a slow one passes', async () => {
    const steps = [
      drive([0], { reset: 1 }),
      send([1], [2], [5]),
      { run: 30 },
      drive([0], { reset: 'release' }),
    ];
    const vector = trcVector([4], [...steps, IDLE, received([2], [5])], [1]);
    const { failure } = await withFault(vector, 'hasty-boot');
    expect(failure).toMatchObject({ node: '1', port: 'x+' });
    expect(reportOf(failure)).toMatch(/boot: a flit is sent before/);
    expect((await withFault(vector, 'delay')).status).toBe('passed');
  });

  // The board sends its first flit in cycle 7, and the next in cycle 9.
  test.each([
    ['flip-bit:pin=xout_req,bit=1,tick=8', /early REQ/, 'x+'],
    ['flip-bit:pin=xout_req,bit=0,tick=7', /both VCs use the data lines/, 'x+'],
    ['flip-bit:pin=yin_ack,bit=0,tick=5', /stray ACK/, 'y-'],
    ['flip-bit:pin=inject_ack,tick=5', /stray ACK/, 'inject'],
  ])('%s is caught', async (fault, summary, port) => {
    const { failure } = await withFault(flow, fault);
    expect(reportOf(failure)).toMatch(summary);
    expect(failure).toMatchObject({ node: '1,0', port });
  });

  test('a board whose REQ never falls hangs its neighbour, and fails', async () => {
    const { failure } = await withFault(flow, 'stuck-bit:pin=xout_req,bit=0,value=1');
    expect(failure).toMatchObject({ node: '1,0', port: 'x+' });
  });

  test('a board that delivers a packet and never acknowledges its tail fails', async () => {
    const design = trc.router({});
    const ack = design.layout.named('out').get('xin_ack')!;
    const forgetful = (pins: Int32Array, state: State) => {
      const router = design.model(1, pins, state);
      let [toggles, shown] = [0, 3n];
      const clock = () => {
        router.clock(0);
        const level = readPin(ack, pins);
        // The line's first fall and the four flits make five changes.
        if (toggles < 4 && level !== shown) [toggles, shown] = [toggles + 1, level];
        writePin(ack, shown, pins);
        return true;
      };
      return { clock };
    };
    const board = serve(modelBoard({ ...design, model: (_, pins, state) => forgetful(pins, state) }));
    const vector = trcVector([3], [send([0], [1], [5]), IDLE, received([1], [5])], [1]);
    const { failure } = await resultOf(vector, { boards: [{ port: board.path }] });
    expect(failure).toMatchObject({
      kind: 'blocked',
      node: '1',
      summary: 'at rest, the input x- vc 1 has not acknowledged a flit',
    });
  });
});
