import { lastValueFrom } from 'rxjs';
import { expect, test } from 'vitest';
import { createNetwork, runTraffic, statistics, type TrafficOptions } from '../../src/index.js';
import { collect, starpMesh } from '../support/runs.js';

const mesh = starpMesh(4, 4);
const totals = (options: TrafficOptions & { cycles: number }) =>
  lastValueFrom(runTraffic(mesh, options).pipe(statistics(mesh, options.cycles)));

test('at light load the latency is that of an empty network', async () => {
  // Bit complement on 4×4 makes 4 hops on average, so 3 × 5 + 5 cycles for 6 flits.
  const { latency, packets } = await totals({ traffic: 'bit-complement', load: 0.001, cycles: 400_000 });
  expect(packets.delivered).toBe(packets.sent);
  expect(Math.abs(latency.mean - 20)).toBeLessThan(0.7);
  // The hops are 2, 4, 4 or 6.
  expect(Math.abs(latency.deviation - 3 * Math.SQRT2)).toBeLessThan(0.4);
});

test('below saturation the throughput is the load', async () => {
  const { throughput, saturated } = await totals({ load: 0.1, cycles: 10_000 });
  expect(Math.abs(throughput - 0.1)).toBeLessThan(0.008);
  expect(saturated).toBe(false);
});

test('the use of links follows from the rates and the routes', async () => {
  const use = await totals({ traffic: 'bit-complement', load: 0.1, cycles: 10_000 });
  // 16 nodes send 4 hops over 48 links, and the middle link of a row or column serves two of them.
  expect(Math.abs(use.injectionRate - 0.1)).toBeLessThan(0.008);
  expect(use.ejectionRate).toBeCloseTo(use.injectionRate, 3);
  expect(use.channelUse.mean).toBeCloseTo((use.injectionRate * 16 * 4) / 48, 2);
  expect(Math.abs(use.channelUse.max - 0.2)).toBeLessThan(0.04);
});

test.each(['uniform', 'transpose', 'hot-spot', 'bit-complement', 'tornado'])(
  'a mesh saturates under %s traffic, and does not deadlock',
  async (traffic) => {
    const { packets, saturated, throughput } = await totals({ traffic, load: 1, cycles: 600 });
    expect(packets.delivered).toBe(packets.sent);
    expect([saturated, throughput < 0.9]).toEqual([true, true]);
  },
);

test('a ring without virtual channels deadlocks, and the report goes round it', async () => {
  const ring = createNetwork({ chip: 'starp', topology: 'torus', size: [8, 1] });
  const { error, batches } = await collect(
    runTraffic(ring, { traffic: 'tornado', load: 0.5, length: 20, cycles: 50_000 }),
  );
  expect(error.failure.kind).toBe('deadlock');
  expect(error.failure.details.map((line: string) => line.split(':')[0]).sort()).toEqual(
    [0, 1, 2, 3, 4, 5, 6, 7].map((x) => `${x},0 x+ waits for ${(x + 1) % 8},0 x+`),
  );
  expect(batches.at(-1)?.end).toBeLessThan(50_000);
});

test('a run is cold: each subscription starts afresh', async () => {
  const run = runTraffic(mesh, { cycles: 200 });
  expect((await collect(run)).batches).toEqual((await collect(run)).batches);
});
