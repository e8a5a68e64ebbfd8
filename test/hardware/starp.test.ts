import { describe, expect, test } from 'vitest';
import { POSITIONS, starpSoak } from '../bench/soak.js';
import { mutate, serveMutant } from '../support/mutants.js';
import { resultsOf, starpMesh } from '../support/runs.js';
import { soakBoard } from '../support/soak.js';
import { directedVectors } from '../support/suites.js';
import { CLEAN, lintRouter } from './verilog-lint.js';

const design = starpMesh(1, 1).design.router;
const vectors = directedVectors('starp');
const suiteOn = (port: string) => resultsOf(vectors, { boards: [{ port }], compare: 'cycle' });

describe('the Verilog STARP', () => {
  test('is clean Verilog-2005', () => {
    expect(lintRouter(design.hdl())).toEqual(CLEAN);
  });

  test('passes the whole suite', async () => {
    const results = await suiteOn('rtl');
    expect(results.length).toBeGreaterThanOrEqual(20);
    expect(results.filter(({ status }) => status !== 'passed')).toEqual([]);
  });

  test.each(Object.entries(POSITIONS))('agrees with the model under random traffic: %s', async (_, node) => {
    const { cycles, busyCycles, flits } = await soakBoard(starpSoak(node, 20_000), 'rtl');
    expect(cycles).toBeGreaterThanOrEqual(20_000);
    expect(busyCycles).toBeGreaterThan(cycles / 2);
    expect(flits).toBeGreaterThan(busyCycles);
  });

  test('fails a soak whose traffic ends in a way that its plan does not allow', async () => {
    const plan = starpSoak(POSITIONS.centre, 100_000);
    const traffic = { send: plan.traffic!.send };
    await expect(soakBoard({ ...plan, traffic }, 'rtl')).rejects.toMatchObject({
      failure: { kind: 'deadlock' },
    });
  });

  test('goes on with a soak after an episode that would never end', async () => {
    // Loop-back begins in mid-multicast, so the flits in x+ circle for ever and are copied to the host.
    const node = '0,0';
    const endless = [
      { inject: { node, port: 'x+', flits: [0x20000, 0x400, 0x20081, 0x400] } },
      { run: 20 },
      { stall: { node, port: 'x+', cycles: 30 } },
      { inject: { node, port: 'x+', flits: [1, 2] } },
      { run: 20 },
      { program: { node, text: 'ROUT 400\nROUT 2ff' } },
    ];
    const extras = () => {
      const steps = [...endless];
      return () => steps.splice(0);
    };
    const network = { chip: 'starp', topology: 'mesh', size: [1, 1] } as const;
    const { cycles, endings } = await soakBoard(
      { network, node, cycles: 20_000, traffic: { extras, sends: 0 } },
      'rtl',
    );
    expect(Object.keys(endings)).toEqual(['saturation']);
    expect(endings.saturation).toBeGreaterThan(1);
    expect(cycles).toBeLessThan(40_000);
  });
});

// Each bug is confined to one port, so that there is one right answer to where it is.
const BUGS = [
  {
    bug: 'crossbar output x- has a bit stuck at 0',
    from: '(out_data[18*o+:18])',
    to: "(out_data[18*o+:18] & ~(o == 1 ? 18'h800 : 18'h0))",
    found: { port: 'x-', pin: 'xm_data_out', bits: [11] },
  },
  {
    bug: 'y- does not ask for the token ahead of its flit',
    from: 'bound[o] || bound[4+o] || bound[8+o] || bound[12+o] || bound[16+o]',
    to: 'o != 3 && (bound[o] || bound[4+o] || bound[8+o] || bound[12+o] || bound[16+o])',
    found: { port: 'y-', pin: 'ym_te_out' },
  },
  {
    // It takes two requests at once. The input's Ack falls a cycle before its header can show on an output.
    bug: 'input x+ wins every arbitration for a port',
    from: '.request_i(request)',
    to: ".request_i(o < 4 && request[0] ? 5'b1 : request)",
    found: { port: 'x+', pin: 'xp_ra_out' },
    spares: 'every dimension-order turn',
  },
  {
    bug: 'y+ keeps the token when it is asked for',
    from: '(te_in[o])',
    to: '(te_in[o] && !(o == 2 && data_oe[o]))',
    found: { port: 'y+', pin: 'yp_te_oe' },
  },
  {
    bug: 'SrIn 1 loses the flits that it refuses',
    from: '!eject1_ack_i',
    to: "1'b1",
    found: { port: 'eject', pin: 'eject1_data' },
  },
];

describe('a planted bug', () => {
  test.each(BUGS)('is found and located: $bug', async ({ from, to, found, spares }) => {
    const port = await serveMutant(design, { file: 'starp_router.v', from, to });
    const failure = { kind: 'mismatch', board: port, ...found };

    const node = POSITIONS.centre;
    await expect(soakBoard(starpSoak(node, 20_000), port)).rejects.toMatchObject({
      failure: { ...failure, node },
    });

    const results = await suiteOn(port);
    const first = results.findIndex(({ status }) => status !== 'passed');
    expect(first, 'a vector of the suite fails').toBeGreaterThanOrEqual(0);
    const { network, underTest } = vectors[first];
    expect(results[first].failure).toMatchObject({ ...failure, node: network.topology.name(underTest) });
    if (spares) expect(results.find(({ name }) => name === spares)?.status).toBe('passed');
  });

  test.each([
    ['starp_router.v', 'no such text', /0 times/],
    ['starp_router.v', 'clk_i', /times, not once/],
    ['missing.v', 'clk_i', /has no file/],
  ])('is refused if %s does not hold "%s" once', (file, from, message) => {
    expect(() => mutate(design.hdl(), { file, from, to: '' })).toThrow(message);
  });
});
