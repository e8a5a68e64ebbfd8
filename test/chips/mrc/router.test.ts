import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { createNetwork, runTraffic, type NetworkConfig } from '../../../src/index.js';
import { fitLatency } from '../../papers/latency-fit.js';
import { blindVector, failureOf, IDLE, mesh, watch } from '../../support/automata.js';
import { collect, VIRTUAL } from '../../support/runs.js';

const values = (flits: { value: bigint }[]) => flits.map(({ value }) => Number(value));

test('leaving by a link decrements the offset, and keeps the sign and the reserved bit', async () => {
  const headers = [...Array(256).keys()].filter((flit) => flit % 64 > 0);
  const inject = { node: [0], flits: headers.flatMap((flit) => [flit, 0x100 + flit]) };
  const { on } = await watch(mesh('mrc', [1]), [{ inject }, IDLE]);
  const leaving = (minus: boolean) =>
    headers.filter((flit) => flit >= 128 === minus).flatMap((flit) => [flit - 1, 0x100 + flit]);
  expect([values(on('0 x+')), values(on('0 x-'))]).toEqual([leaving(false), leaving(true)]);
});

test.each([2, 4, 8])('with %i stages, latency is (stages + 2)D + 4L + n(stages + 1) − 3', async (stages) => {
  const routes = ['000', '300', '011', '311'].map((place) => [...place].map(Number));
  expect(await fitLatency(mesh('mrc', [4, 2, 2], { stages }), routes, [1, 6])).toEqual({
    perHop: stages + 2,
    perFlit: 4,
    constant: 3 * (stages + 1) - 3,
    error: 0,
  });
});

test('what each flow delivers does not depend on the delays', async () => {
  const run = async (options: object) => {
    const network = createNetwork(mesh('mrc', [3, 2], options) as NetworkConfig);
    const { batches, error } = await collect(runTraffic(network, { load: 0.5, cycles: 100 }));
    const deliveries = batches.flatMap((batch) => batch.deliveries);
    const flows: Record<string, string[]> = {};
    for (const { sent, node, payload } of deliveries)
      (flows[`${sent?.source} ${node}`] ??= []).push(payload.join());
    return { error, flows, ticks: deliveries.map(({ tick }) => tick) };
  };
  const plain = await run({});
  expect([plain.error, plain.ticks.length > 30]).toEqual([undefined, true]);
  const delays = fc.record({
    stages: fc.constantFrom(2, 4, 6),
    stageDelay: fc.integer({ min: 1, max: 3 }),
    padDelay: fc.nat(6),
    jitter: fc.integer({ min: 1, max: 5 }),
    seed: fc.nat(1000),
  });
  const property = fc.asyncProperty(delays, async (options) => {
    const { error, flows, ticks } = await run(options);
    expect([error, flows]).toEqual([undefined, plain.flows]);
    expect(ticks).not.toEqual(plain.ticks);
  });
  await fc.assert(property, { numRuns: 10 });
  expect((await run({ jitter: 2, seed: 1 })).ticks).not.toEqual((await run({ jitter: 2, seed: 2 })).ticks);
});

test('the slowest routers on a long way are neither quiet nor livelocked', async () => {
  const slowest = mesh('mrc', [12], { stages: 16, stageDelay: 16, padDelay: 64, jitter: 16 });
  const { deliveries } = await watch(slowest, [{ send: { from: [0], to: [11], data: [1] } }, IDLE]);
  expect(deliveries[0].tick).toBeGreaterThan(12 * 16 * 16);
});

test('a packet without a tail is reported', async () => {
  const failure = await failureOf(mesh('mrc', [1]), [{ inject: { node: [0], flits: [0, 0x11] } }, IDLE]);
  expect(failure).toMatchObject({ kind: 'blocked', details: [expect.stringContaining('no tail')] });
});

test.each([
  [{}, { program: { node: [0], text: 'NOP' } }, 'no instructions'],
  [{}, { write: { node: [0], address: 0, words: [1] } }, 'no memory'],
  [{ stages: 3 }, IDLE, 'stages'],
])('bad input is refused: %#', (options, step, message) => {
  expect(() => blindVector(mesh('mrc', [1], options), [step])).toThrow(message);
});

describe('a board', () => {
  const line = mesh('mrc', [3]);
  const send = (from: number, to: number, ...data: number[]) => ({ send: { from: [from], to: [to], data } });
  const steps = [send(0, 1, 1, 2, 3), send(0, 1, 4, 5, 6), IDLE];

  test.each([1, 9])('that is %i cycles slower passes under contention', async (cycles) => {
    const network = createNetwork(mesh('mrc', [3, 2], { jitter: cycles % 3 }) as NetworkConfig);
    const options = { boards: [{ node: '1,0', port: 'virtual' }], faults: [`delay:cycles=${cycles}`] };
    const { error, boards } = await collect(runTraffic(network, { ...options, load: 0.5, cycles: 30 }));
    expect([error, boards[0].flits > 30]).toEqual([undefined, true]);
  });

  test('that is slower fails by cycle', async () => {
    expect((await failureOf(line, steps, [1], { faults: ['delay'], compare: 'cycle' })).kind).toBe(
      'mismatch',
    );
  });

  test('draws the same random delays as its twin', async () => {
    expect(
      await failureOf(mesh('mrc', [3], { jitter: 3 }), steps, [1], { compare: 'cycle' }),
    ).toBeUndefined();
  });

  test.each([
    ['reorder', 'a packet from x- left before an earlier one'],
    ['drop-flit:nth=2', 'flit 2 of a packet is missing'],
    ['drop-flit:nth=6', 'flit 3 of a packet is missing'],
    ['repeat-flit:nth=6,after=50', 'flits left that never entered'],
    ['stuck-bit:port=eject,bit=7,value=1', 'bit 7 differs'],
  ])('with %s fails', async (fault, summary) => {
    expect(await failureOf(line, steps, [1], { faults: [fault] })).toMatchObject({
      node: '1',
      summary: expect.stringContaining(summary),
    });
  });

  test('may interleave different flows in another order', async () => {
    const twoFlows = [send(0, 1, 1, 2), send(2, 1, 3, 4), IDLE];
    expect(await failureOf(line, twoFlows, [1], { faults: ['reorder'] })).toBeUndefined();
  });

  test('that never acknowledges the last flit fails', async () => {
    const faults = ['stuck-bit:pin=inject_ack_out,value=0'];
    const inject = { node: [1], flits: [0x101] };
    expect((await failureOf(line, [{ inject }, IDLE], [1], { ...VIRTUAL, faults })).summary).toBe(
      'at rest, the input inject has not acknowledged a flit',
    );
  });

  test.each([
    ['eject_req_out', 'req toggled while a flit was pending'],
    ['eject_data_out', 'data changed while a flit was pending'],
    ['xp_ack_out', 'ack toggled while no flit was pending'],
  ])('with a glitch on %s breaks the protocol', async (pin, summary) => {
    const stall = { stall: { node: [1], port: 'eject', cycles: 60 } };
    const failure = await failureOf(line, [stall, ...steps], [1], {
      faults: [`flip-bit:pin=${pin},tick=40`],
    });
    expect(failure).toMatchObject({ kind: 'protocol', node: '1', cycle: 40, summary });
  });
});
