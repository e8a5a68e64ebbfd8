import { basename } from 'node:path';
import { describe, expect, test } from 'vitest';
import { createNetwork, loadVector } from '../../src/index.js';
import { serveMutant } from '../support/mutants.js';
import { resultsOf } from '../support/runs.js';
import { soakBoard, type Episode, type Traffic } from '../support/soak.js';
import { directedVectors } from '../support/suites.js';
import { CLEAN, lintRouter } from './verilog-lint.js';

const mesh = (...size: number[]) => ({ chip: 'vc', topology: 'mesh' as const, size });
const torus = (...size: number[]) => ({ ...mesh(...size), topology: 'torus' as const });
const design = createNetwork(mesh(1, 1)).design.router;

/** Only the default router has Verilog. It suits any `delay`, which is in the wires. */
const vectors = directedVectors('vc').filter(
  ({ network }) =>
    network.config.size.length === 2 &&
    Object.keys(network.config.options ?? {}).every((option) => option === 'delay'),
);

const CYCLES = 3000;
const PORTS = ['xp', 'xm', 'yp', 'ym', 'host'];

/** From a neighbour of the board to the opposite one, which uniform traffic seldom does. */
function across({ network: { topology }, node, below, pick }: Episode) {
  const [dimension, step] = [below(2), pick([-1, 1])];
  const size = topology.size[dimension];
  const beside = (offset: number) =>
    topology
      .coordinates(topology.locate(node))
      .map((at, d) => (d === dimension ? (at + offset + size) % size : at));
  return { from: beside(-step), to: beside(step) };
}

/** From a head alone to packets that fill two FIFOs. Every one must arrive. */
const LEGAL: Traffic = {
  sends: 10,
  send: (episode) => ({
    data: episode.some(0, episode.pick([2, 8, 20]), episode.word),
    mark: episode.below(64),
    ...(episode.chance(0.3) && { vc: episode.below(2) }),
    ...(episode.chance(0.3) && across(episode)),
  }),
};

/**
 * Cycles with every input at a random value, which overfill FIFOs, return credits that are not owed and name nodes
 * outside the torus. Coordinates are mostly small, so that they often match.
 */
function noise({ node, below, chance, pick, some }: Episode) {
  const bit = (probability: number) => Number(chance(probability));
  const place = () => (chance(0.8) ? below(4) * 128 + below(4) : below(2 ** 14));
  const [flits, credits] = [pick([0.1, 0.4, 0.9]), pick([0.1, 0.5, 0.9])];
  const port = (name: string) => [
    [`${name}_flit_in`, below(256) * 2 ** 14 + place()],
    [`${name}_valid_in`, bit(flits)],
    [`${name}_vc_in`, below(2)],
    [`${name}_credit_in`, bit(credits)],
    [`${name}_credit_vc_in`, below(2)],
  ];
  const pins = () => ({
    ...Object.fromEntries(PORTS.flatMap(port)),
    address: place(),
    last: place(),
    torus: below(2),
    loopback: bit(0.2),
    reset: bit(0.005),
  });
  return some(20, 40, () => [{ drive: { node, pins: pins() } }, { run: 1 }]).flat();
}

const NOISE: Traffic = { sends: 0, extras: (episode) => () => noise(episode) };
const WRAP_AROUND = { network: torus(5, 5), node: '0,0' };

describe('the Verilog virtual-channel router', () => {
  test('is clean Verilog-2005', () => {
    expect(lintRouter(design.hdl())).toEqual(CLEAN);
  });

  test('passes every vector of the default configuration', async () => {
    const results = await resultsOf(vectors, { boards: [{ port: 'rtl' }], compare: 'cycle' });
    expect(results.length).toBeGreaterThanOrEqual(24);
    expect(results.filter(({ status }) => status !== 'passed')).toEqual([]);
  });

  test('is not blamed for a vector with other options', async () => {
    const [result] = await resultsOf([loadVector('firmware-vectors/vc/with-one-vc.yaml')], {
      boards: [{ port: 'rtl' }],
    });
    expect(result).toMatchObject({ status: 'skipped', reason: expect.stringContaining('vcs: 1') });
  });

  test.each([
    { name: 'the centre of a mesh', network: mesh(3, 3), node: '1,1' },
    { name: 'a torus, at the wrap-around', ...WRAP_AROUND },
    { name: 'a torus, at an odd node with ties', network: torus(4, 4), node: '3,1' },
  ])('agrees with the model on every pin under random traffic and stalls: $name', async (place) => {
    const plan = { ...place, cycles: CYCLES, traffic: LEGAL };
    const { cycles, busyCycles, flits, endings } = await soakBoard(plan, 'rtl');
    expect(Object.keys(endings)).toEqual(['idle']);
    expect(busyCycles).toBeGreaterThan(cycles / 2);
    expect(flits).toBeGreaterThan(cycles);
  });

  test('agrees with the model on every pin under random inputs and resets', async () => {
    const plan = { network: mesh(1, 1), node: '0,0', cycles: 1000, traffic: NOISE };
    const { cycles, flits } = await soakBoard(plan, 'rtl');
    expect(cycles).toBeGreaterThan(1000);
    expect(flits).toBeGreaterThan(cycles / 2);
  });
});

test('a planted bug is found: a packet that has wrapped round in y falls back to VC 0', async () => {
  const port = await serveMutant(design, {
    file: 'vc_routing.v',
    from: 'PORT / 2 == n ? VC == 1',
    to: 'PORT / 2 == n && n == 0 ? VC == 1',
  });
  const failure = { kind: 'mismatch', board: port, node: '0,0' };
  await expect(soakBoard({ ...WRAP_AROUND, cycles: CYCLES, traffic: LEGAL }, port)).rejects.toMatchObject({
    failure,
  });

  const files = ['torus-classes.yaml', 'torus-keeps-its-vc.yaml'];
  const chosen = vectors.filter(({ file }) => files.includes(basename(file)));
  expect(await resultsOf(chosen, { boards: [{ port }] })).toMatchObject([
    { status: 'passed' },
    { status: 'failed', failure: { ...failure, port: 'y+', pin: 'yp_vc_out' } },
  ]);
});
