import { isDeepStrictEqual } from 'node:util';
import fc from 'fast-check';
import { describe, expect, test, vi } from 'vitest';
import { CHIPS } from '../../src/chips/registry.js';
import type { TraceBatch } from '../../src/core/batch.js';
import { Emulator } from '../../src/core/emulator.js';
import { createNetwork, type Network } from '../../src/index.js';
import { planTraffic } from '../../src/run/traffic-plan.js';
import { BernoulliSource } from '../../src/traffic/source.js';
import { contentOf, starpMesh } from '../support/runs.js';

function emulatorOf(network: Network, seed: number, load: number) {
  const plan = planTraffic(network, { seed, load });
  return new Emulator(network, (state) => new BernoulliSource(network, plan, state));
}

function run(emulator: Emulator, ticks: number) {
  for (let i = 0; i < ticks; i++) emulator.step();
  return emulator.takeBatch();
}

/** `toEqual` takes seconds over a run's rows, so it is left to say where two runs differ. */
function expectSameRun(network: Network, first: TraceBatch[], second: TraceBatch[]) {
  const same = isDeepStrictEqual(first, second);
  if (!same) expect(contentOf(network, first)).toEqual(contentOf(network, second));
  expect(same).toBe(true);
}

describe.each(CHIPS)('$name', (chip) => {
  const network = createNetwork(chip.router({}).sampleNetwork);
  const stallable = network.lanes.flatMap((lane, index) => (lane.role === 'edge' ? [] : [index]));

  test('skipping idle nodes changes nothing', () => {
    const stalls = fc.array(
      fc.tuple(fc.nat(network.topology.nodes - 1), fc.constantFrom(...stallable), fc.nat(60)),
      {
        minLength: 8,
        maxLength: 8,
      },
    );
    fc.assert(
      fc.property(fc.nat(), fc.constantFrom(0.01, 0.1, 0.4), stalls, (seed, load, stalls) => {
        const [sleeping, awake] = [false, true].map((keptAwake) => {
          const emulator = emulatorOf(network, seed, load);
          if (keptAwake) for (let node = 0; node < network.topology.nodes; node++) emulator.keepAwake(node);
          return stalls.map(([node, lane, ticks]) => {
            emulator.stall(node * network.lanes.length + lane, ticks);
            return run(emulator, 50);
          });
        });
        expectSameRun(network, sleeping, awake);
      }),
      { numRuns: 12 },
    );
  });

  test('a run repeats exactly from a checkpoint', () => {
    const emulator = emulatorOf(network, 5, 0.2);
    run(emulator, 150);
    const checkpoint = emulator.checkpoint();
    const first = run(emulator, 200);
    run(emulator, 77);
    emulator.restore(checkpoint);
    expect(first.flits.length).toBeGreaterThan(100);
    expectSameRun(network, [run(emulator, 200)], [first]);
  });
});

test.each(['starp', 'vc'])('%s: a network that is busy at times moves as if it never slept', (chip) => {
  const network = createNetwork({ chip, topology: 'mesh', size: [7, 7] });
  const plan = planTraffic(network, { load: 0.08, burst: 4, cycles: 1500 });
  const [sleeping, awake] = [false, true].map((keptAwake) => {
    const emulator = new Emulator(network, (state) => new BernoulliSource(network, plan, state), false);
    if (keptAwake) for (let node = 0; node < 49; node++) emulator.keepAwake(node);
    return [run(emulator, 2500)];
  });
  expectSameRun(network, sleeping, awake);
});

test('the work of a tick follows the traffic, not the size of the network', () => {
  const [small, large] = [4, 40].map((side) => {
    const network = starpMesh(side, side);
    const build = vi.spyOn(network.design, 'build');
    const emulator = new Emulator(network);
    run(emulator, 20);
    const clocks = vi.spyOn(build.mock.results[0].value.routers, 'clock');
    emulator.queue(
      network.channels(0, 'inject')[0],
      network.design.steps.send({ from: 0, to: [2], data: [1n], extras: {} }),
    );
    run(emulator, 1000);
    return clocks.mock.calls.length;
  });
  expect(small).toBeLessThan(60);
  expect(large).toBe(small);
});
