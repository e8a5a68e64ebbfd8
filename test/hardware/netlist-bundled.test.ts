/** Networks of the bundled Verilog, as netlists, against the models. */
import { describe, expect, test } from 'vitest';
import { CHIPS, findChip } from '../../src/chips/registry.js';
import { createNetwork, replayVector, runTraffic, type Network } from '../../src/index.js';
import { mutate } from '../support/mutants.js';
import { collect, contentOf, resultOf, vectorOf } from '../support/runs.js';
import { directedVectors } from '../support/suites.js';

const asVerilog = ({ config }: Network) => createNetwork({ ...config, routers: 'rtl' });

async function traceOf(network: Network, run: Parameters<typeof collect>[0]) {
  const { batches, error } = await collect(run);
  return { ...contentOf(network, batches), error: error?.message };
}

const trafficOn = (network: Network, cycles: number) =>
  traceOf(network, runTraffic(network, { load: 0.15, cycles, seed: 5 }));

describe.each(CHIPS.map(({ name }) => name))('%s with routers: rtl', (chip) => {
  test("gives the model's trace of each vector that has Verilog", async () => {
    let compared = 0;
    for (const vector of directedVectors(chip)) {
      const network = asVerilog(vector.network);
      const own = await traceOf(network, replayVector({ ...vector, network }));
      if (own.error?.includes('has Verilog only for')) continue;
      expect(own, vector.file).toEqual(await traceOf(network, replayVector(vector)));
      compared++;
    }
    expect(compared).toBeGreaterThanOrEqual(29);
  });

  test("gives the model's trace of random traffic", async () => {
    const network = createNetwork(findChip(chip).router({}).sampleNetwork);
    const own = await trafficOn(asVerilog(network), 1000);
    expect(own).toEqual(await trafficOn(network, 1000));
    expect(own.flits.length).toBeGreaterThan(500);
  });
});

test('so does a network of more than 128 nodes, also when it records nothing and runs no model', async () => {
  const network = createNetwork({ chip: 'vc', topology: 'mesh', size: [13, 11] });
  const model = await trafficOn(network, 200);
  expect(await trafficOn(asVerilog(network), 200)).toEqual(model);
  const bare = runTraffic(asVerilog(network), { load: 0.15, cycles: 200, seed: 5, tracesPins: false });
  expect((await traceOf(network, bare)).flits).toEqual(model.flits);
});

test('the netlist drives the network, so a fault planted in the Verilog changes the trace', async () => {
  const config = { chip: 'starp', topology: 'mesh', size: [3, 3] } as const;
  const network = createNetwork({ ...config, routers: 'rtl' });
  const mutation = {
    file: 'round_robin_arbiter.v',
    from: '|favoured ? favoured : request_i',
    to: 'request_i',
  };
  const hdl = mutate(network.design.router.hdl(), mutation);
  Object.assign(network.design, { router: { ...network.design.router, hdl: () => hdl } });
  expect((await trafficOn(network, 1000)).flits).not.toEqual(
    (await trafficOn(createNetwork(config), 1000)).flits,
  );
});

test('a board among netlists is compared with its own', async () => {
  const vector = vectorOf({ chip: 'starp', topology: 'mesh', size: [3, 1], routers: 'rtl' }, [
    { send: { from: [0, 0], to: [2, 0], data: [0xffff] } },
    { run: 'idle' },
    { expect: { node: [2, 0], received: [[0xffff]] } },
  ]);
  const boards = [{ node: '1,0', port: 'virtual' }];
  expect((await resultOf(vector, { boards, strict: true })).status).toBe('passed');
  expect((await resultOf(vector, { boards, faults: ['stuck-bit:bit=3'] })).failure).toMatchObject({
    node: '1,0',
    bits: [3],
  });
});

test('options that only the model has are refused', async () => {
  const network = createNetwork({
    chip: 'mrc',
    topology: 'mesh',
    size: [2, 2],
    routers: 'rtl',
    options: { padDelay: 2 },
  });
  expect((await trafficOn(network, 10)).error).toMatch(/has Verilog only for the defaults of/);
});
