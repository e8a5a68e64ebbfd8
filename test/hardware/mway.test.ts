import { describe, expect, test } from 'vitest';
import { createNetwork } from '../../src/index.js';
import { serveMutant } from '../support/mutants.js';
import { resultsOf } from '../support/runs.js';
import { soakBoard, type Episode, type Traffic } from '../support/soak.js';
import { directedVectors } from '../support/suites.js';
import { CLEAN, lintRouter } from './verilog-lint.js';

const mesh = (size: number[], options = {}) => ({ chip: 'mway', topology: 'mesh' as const, size, options });
const torus = (size: number[], options = {}) => ({ ...mesh(size, options), topology: 'torus' as const });
const design = createNetwork(mesh([2])).design.router;
const vectors = directedVectors('mway');

const CYCLES = 2500;

/** From one of the board's channels to any channel that is nearer to its other one. */
function across({ network, node, chance, pick }: Episode) {
  const { topology } = network;
  const board = topology.locate(node);
  const sides = network.ports(board).map((port) => topology.sharedChannel(board, port));
  const [near, far] = chance(0.5) ? sides : sides.reverse();
  const hops = (from: number, to: number) =>
    topology.size.reduce((sum, _, dimension) => sum + Math.abs(topology.offset(from, to, dimension)), 0);
  const beyond = [...Array(topology.points).keys()].filter((point) => hops(far, point) < hops(near, point));
  return { from: topology.coordinates(near), to: topology.coordinates(pick(beyond)) };
}

/** Packets and stalls alone, so every packet must arrive. */
const LEGAL: Traffic = {
  sends: 8,
  send: (episode) => ({
    buffer: episode.below(episode.network.channels(0, 'inject').length),
    ...(episode.chance(0.4) && across(episode)),
  }),
};

function randomPin({ network, below }: Episode, name: string) {
  const bits = Array.from({ length: network.layout.named('in').get(name)!.width }, () => below(2));
  return [name, `0x${BigInt(`0b${bits.join('')}`).toString(16)}`];
}

/**
 * One cycle with every input at a random value, which reaches cases that no sound neighbour or program would cause.
 * Ways, buffers and coordinates are mostly small, so that they often match.
 */
function noise(episode: Episode) {
  const { network, node, below, chance, pick, some } = episode;
  const names = [...network.layout.named('in').keys()];
  const small = (bytes: number) => some(bytes, bytes, () => `0${below(4)}`).join('');
  const side = (name: string) => ({
    [`${name}_way_in`]: below(2),
    [`${name}_buf_in`]: chance(0.9) ? below(2) : below(8),
    ...(chance(0.7) && { [`${name}_flit_in`]: `0x${below(4)}${small(16)}` }),
    ...(chance(0.9) && { [`${name}_pri_in`]: below(4) }),
  });
  const place = 0x10 + below(6);
  const [address, data] = pick([
    [0, 8 + below(8)],
    [1, `0x0${below(2)}0${below(2)}`],
    [2, below(2 ** 24)],
    [place, `0x${small(3)}`],
    [place, below(2 ** 24)],
    [place + 0x10, `0x0${below(8)}0${below(8)}`],
    [below(64), below(2 ** 24)],
  ]);
  const pins = {
    ...Object.fromEntries(names.map((name) => randomPin(episode, name))),
    ...side('lo'),
    ...side('hi'),
    reg_write: 1,
    reg_addr: address,
    reg_data: data,
    reset: Number(chance(0.005)),
  };
  return [{ drive: { node, pins } }, { run: 1 }];
}

/** A few dozen cycles of noise before each of the soak's own runs. */
const NOISE: Traffic = {
  sends: 0,
  extras: (episode) => () => episode.some(20, 40, () => noise(episode)).flat(),
};

const ADAPTIVE_RING = { network: torus([4, 4], { routing: 'adaptive-ring' }), node: '1,3/x' };
const OTHER_SIZES = {
  network: mesh([2, 2, 2, 2, 2], { buffers: 3, depth: 3, processors: 5, routing: 'adaptive' }),
  node: '0,0,0,0,0/x',
};

describe('the Verilog m-way router', () => {
  test.each([
    {},
    { BUFFERS: 1, DEPTH: 1, WAYS: 2, DIMENSIONS: 1 },
    { BUFFERS: 8, DEPTH: 16, WAYS: 32, DIMENSIONS: 12 },
  ])('is clean Verilog-2005: %o', (parameters) => {
    expect(lintRouter(design.hdl(), parameters)).toEqual(CLEAN);
  });

  test('passes the whole suite', async () => {
    const results = await resultsOf(vectors, { boards: [{ port: 'rtl' }], compare: 'cycle' });
    expect(results.length).toBeGreaterThanOrEqual(20);
    expect(results.filter(({ status }) => status !== 'passed')).toEqual([]);
  });

  test.each([
    { name: 'DOR, two processors a channel', network: mesh([4, 3], { processors: 2 }), node: '1,1/x' },
    { name: 'DOR_RING, at the wrap-around', network: torus([5, 4]), node: '4,1/x' },
    { name: 'ADAPTIVE', network: mesh([3, 3, 2], { routing: 'adaptive' }), node: '0,1,0/x' },
    { name: 'ADAPTIVE_RING', ...ADAPTIVE_RING },
    { name: 'a hypercube of routers with other parameters', ...OTHER_SIZES },
  ])('agrees with the model on every pin under random traffic and stalls: $name', async (place) => {
    const { cycles, busyCycles, endings } = await soakBoard(
      { ...place, cycles: CYCLES, traffic: LEGAL },
      'rtl',
    );
    expect(Object.keys(endings)).toEqual(['idle']);
    expect(busyCycles).toBeGreaterThan(cycles / 5);
  });

  test('agrees with the model on every pin under random inputs, register writes and resets', async () => {
    const plan = { network: mesh([2]), node: '0/x', cycles: 1000, traffic: NOISE };
    const { cycles, flits } = await soakBoard(plan, 'rtl');
    expect(cycles).toBeGreaterThan(1000);
    expect(flits).toBeGreaterThan(cycles / 50);
  });
});

test('a planted bug is found: the ring gives the high class to the other group, on - ways only', async () => {
  const port = await serveMutant(design, {
    file: 'mway_routing.v',
    from: 'minus_group != to_group ? LOW_OR_ADAPTIVE',
    to: 'minus_group != to_group ? ANY',
  });
  await expect(soakBoard({ ...ADAPTIVE_RING, cycles: CYCLES, traffic: LEGAL }, port)).rejects.toMatchObject({
    failure: { kind: 'mismatch', board: port, node: ADAPTIVE_RING.node },
  });

  const names = ['DOR_RING across the wrap-around', 'DOR_RING gives the low class until the groups match'];
  const chosen = names.map((name) => vectors.find((vector) => vector.name === name)!);
  expect(await resultsOf(chosen, { boards: [{ port }] })).toMatchObject([
    { status: 'passed' },
    { status: 'failed', failure: { board: port, node: '1/x', pin: 'lo_class_out', bits: [1] } },
  ]);
});
