import { describe, expect, test } from 'vitest';
import { resultOf, starpVector, VIRTUAL } from '../support/runs.js';

const node = [1, 0];
const before = [{ send: { from: [0, 0], to: node, data: [0x22221111] } }, { run: 'idle' }];
const onLink = { node: [0, 0], port: 'x+' };
const flits = [0x20081, 0x400, 0x1111, 0x12222];
const check = (step: object, options = {}) => resultOf(starpVector([2, 1], [...before, step], node), options);

describe.each([{}, { ...VIRTUAL, compare: 'flit' }])('with %j', (options) => {
  test.each([
    { node, received: [['0x2222xxxx']] },
    {
      ...onLink,
      flits: ['x', { value: 0x7ff, mask: 0x400 }, '0b1xxx1xxx1xxx1', '0X12222'],
      at: [6, 'x', 8, 9],
    },
    { node, port: 'eject', vc: 1, flits: [] },
    { node, address: 0x400, words: [0x22221111, 0] },
    { node, pins: { xp_data_oe: 1, xm_data_oe: 0 } },
    { node, latency: { min: 9, max: 9 } },
  ])('%j holds', async (expectation) => {
    expect(await check({ expect: expectation }, options)).toMatchObject({ status: 'passed' });
  });

  test.each([
    [{ node, received: [] }, 'expected 0 packets, found 1'],
    [{ node, received: [[0x22221111], [1]] }, 'expected 2 packets, found 1'],
    [{ node, received: [[0x22221111, 'x']] }, 'expected 2 words, found 1'],
    [{ node, received: [[0xa2221111]] }, 'packet 1, word 1 of 1: bit 31 differs'],
    [{ ...onLink, flits: flits.slice(0, 3) }, 'expected 3 flits, found 4'],
    [{ ...onLink, flits: [...flits, 'x'] }, 'expected 5 flits, found 4'],
    [{ ...onLink, flits: flits.with(2, '0x1xx2') }, 'flit 3 of 4: bits 0, 1 differ'],
    [{ ...onLink, flits, at: [6, 7, 8, 10] }, 'flit 4 of 4 was expected in cycle 10'],
    [{ node, address: 0x400, words: [0x22221111, 4] }, 'word 2 of 2: bit 2 differs'],
    [{ node, pins: { xp_data_oe: 0 } }, 'pin xp_data_oe'],
    [{ node, latency: 8 }, 'the latency is 9 cycles; expected 8'],
    [{ node, latency: { min: 10 } }, 'expected at least 10'],
    [{ node: [0, 0], latency: { max: 10 } }, 'no packet'],
  ])('%j fails', async (expectation, why) => {
    expect((await check({ expect: expectation }, options)).failure).toMatchObject({
      kind: 'expectation',
      summary: expect.stringContaining(why),
    });
  });

  test('an expected deadlock that does not come fails', async () => {
    expect((await check({ run: 'deadlock' }, options)).failure?.summary).toBe(
      'expected a deadlock, but the network went idle',
    );
  });
});

test('a deadlock that no step waits for still fails the vector', async () => {
  const doublingBack = {
    send: {
      from: [0, 0],
      to: [
        [1, 0],
        [0, 0],
        [1, 0],
      ],
      data: Array(20).fill(1),
    },
  };
  const { failure } = await resultOf(
    starpVector([2, 1], [doublingBack, { run: 1 }, { expect: { node, received: [] } }]),
  );
  expect(failure?.kind).toBe('deadlock');
});

test('a slower board may change which of two flows arrives first', async () => {
  const steps = [
    { send: { from: [0, 0], to: [2, 0], data: [0xa] } },
    { send: { from: [4, 0], to: [2, 0], data: [0xb], address: 0x800 } },
    { run: 'idle' },
  ];
  const options = { boards: [{ node: '3,0', port: 'virtual' }], faults: ['delay'], compare: 'flit' as const };
  const withOrder = (...order: number[]) =>
    starpVector([5, 1], [...steps, { expect: { node: [2, 0], received: order.map((word) => [word]) } }]);
  // On the model the two tie, and x+ has the first turn; the board delays that one.
  expect((await resultOf(withOrder(0xb, 0xa))).status).toBe('passed');
  expect((await resultOf(withOrder(0xa, 0xb))).status).toBe('failed');
  expect((await resultOf(withOrder(0xa, 0xb), options)).status).toBe('passed');
  expect((await resultOf(withOrder(0xb, 0xa), options)).status).toBe('passed');
  expect((await resultOf(withOrder(0xb, 0xb), options)).status).toBe('failed');
});
