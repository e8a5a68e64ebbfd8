import { describe, expect, test } from 'vitest';
import { createNetwork } from '../../src/index.js';
import { serveMutant } from '../support/mutants.js';
import { resultsOf } from '../support/runs.js';
import { soakBoard } from '../support/soak.js';
import { directedVectors } from '../support/suites.js';
import { NOISE, PROGRAMS, REQUESTS } from './t3e-traffic.js';
import { CLEAN, lintRouter } from './verilog-lint.js';

const torus = (size: number[], options = {}) => ({ chip: 't3e', topology: 'torus' as const, size, options });
const design = createNetwork(torus([1, 1, 1])).design.router;
const vectors = directedVectors('t3e');
const CYCLES = 2000;

describe('the Verilog T3E', () => {
  test('is clean Verilog-2005', () => {
    expect(lintRouter(design.hdl())).toEqual(CLEAN);
  });

  test('passes the whole suite', async () => {
    const results = await resultsOf(vectors, { boards: [{ port: 'rtl' }], compare: 'cycle' });
    expect(results.length).toBeGreaterThanOrEqual(20);
    expect(results.filter(({ status }) => status !== 'passed')).toEqual([]);
  });

  // Coordinate 0 is the dateline, and packets that have crossed it reach coordinate 1 on the odd VCs.
  test.each([
    ['adaptive routing', { routing: 'adaptive' }, '0,1,2', REQUESTS],
    ['ordered requests', { routing: 'ordered' }, '1,2,0', REQUESTS],
    ['deterministic routing', { routing: 'deterministic' }, '2,0,1', REQUESTS],
    ['a dead link', { deadLinks: [{ node: [1, 1, 1], port: 'y+' }] }, '1,1,1', REQUESTS],
    ['barriers, maintenance and flipped bits', {}, '1,0,0', PROGRAMS],
  ])('agrees with the model under random traffic and stalls, with %s', async (_, options, node, traffic) => {
    const plan = { network: torus([4, 4, 4], options), node, cycles: CYCLES, traffic };
    const { cycles, flits, endings } = await soakBoard(plan, 'rtl');
    expect(cycles).toBeGreaterThanOrEqual(CYCLES);
    expect(flits).toBeGreaterThan(cycles);
    expect(Object.keys(endings)).toEqual(['idle']);
  });

  test('agrees with the model under noise on every input', async () => {
    const plan = { network: torus([1, 1, 1]), node: '0,0,0', cycles: 3 * CYCLES, traffic: NOISE };
    const { cycles, flits } = await soakBoard(plan, 'rtl');
    expect(cycles).toBeGreaterThanOrEqual(3 * CYCLES);
    expect(flits).toBeGreaterThan(cycles / 4);
  });
});

test('a planted bug is found: an adaptive head does not wait for room for its whole packet', async () => {
  const from = " && room >= {4'b0, front_o[27:24]}";
  const port = await serveMutant(design, { file: 't3e_buffer.v', from, to: '' });
  const node = '1,1,1';
  await expect(
    soakBoard({ network: torus([4, 4, 4]), node, cycles: CYCLES, traffic: REQUESTS }, port),
  ).rejects.toMatchObject({ failure: { kind: 'mismatch', board: port, node } });

  const names = ['VC 4 into and out of each port', 'the adaptive VC needs room for the whole packet'];
  const chosen = names.map((name) => vectors.find((vector) => vector.name === name)!);
  expect(await resultsOf(chosen, { boards: [{ port }], compare: 'cycle' })).toMatchObject([
    { status: 'passed' },
    { status: 'failed', failure: { kind: 'mismatch', node: '1,0,0' } },
  ]);
});
