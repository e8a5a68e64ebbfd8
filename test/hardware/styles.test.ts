/** Routers in the styles that people have: sound, and with a fault planted in the Verilog of the board. */
import { readFileSync, writeFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { modelBoard } from '../../src/board/virtual/virtual-board.js';
import { netlistsOf } from '../../src/hdl/netlists.js';
import { runTraffic, type Network } from '../../src/index.js';
import { twinModel } from '../../src/netlist/twin.js';
import { collect, contentOf, serve } from '../support/runs.js';
import { style, STYLES, type Style } from '../support/styles.js';

async function traffic(network: Network, options: object) {
  const { batches, error, boards } = await collect(
    runTraffic(network, { load: 0.4, cycles: 400, ...options }),
  );
  return { error, boards, content: contentOf(network, batches), unjudged: batches.at(-1)?.unjudged };
}

describe.each(STYLES)('the sound %s router', (name) => {
  test.each(['n.yaml', 'alone.yaml'])(
    'carries traffic on every lane in %s, and Verilator agrees on every pin',
    async (file) => {
      const { load, node } = style(name);
      const network = load(file);
      const options = { boards: [{ node, port: 'rtl' }], strict: true, mixed: { length: 1, share: 0.3 } };
      const compared = await traffic(network, { ...options, compare: 'cycle' });
      expect(compared.error).toBeUndefined();
      const used = new Set(
        compared.content.flits.map((row) => Number(row.split(' ')[1]) % network.lanes.length),
      );
      const reported = network.lanes.flatMap((lane, i) =>
        lane.role !== 'edge' || network.design.alone ? i : [],
      );
      expect([...used].sort((a, b) => a - b)).toEqual(reported);
      const driving = await traffic(network, { ...options, compare: 'flit' });
      expect([driving.error, driving.content.flits]).toEqual([undefined, compared.content.flits]);
    },
  );
});

describe.each(STYLES.filter((name) => name !== 'deflecting'))('a virtual board of the %s router', (name) => {
  test('passes on a slower board, in lock-step as with prediction, and fails on one that drops a flit', async () => {
    const { load, node } = style(name);
    const options = { boards: [{ node, port: 'virtual' }], faults: ['delay'], cycles: 150 };
    const [predicted, locked] = [
      await traffic(load(), options),
      await traffic(load(), { ...options, sync: 'lockstep' }),
    ];
    expect([predicted.error, locked.content]).toEqual([undefined, predicted.content]);
    expect(predicted.boards[0].rollbacks).toBeGreaterThan(0);
    for (const fault of ['drop-flit:nth=9', 'repeat-flit:nth=9'])
      expect((await traffic(load(), { ...options, faults: [fault] })).error?.failure, fault).toMatchObject({
        node,
      });
  });
});

/** Serves the router at a node with this value of FAULT. Yosys runs once for all values. */
async function faultyBoard(network: Network, node: string, fault: number) {
  const sound = network.routerAt(network.topology.locate(node));
  const designs = [1, 2, 3, 4, 5, 6, 7, 8].map((FAULT) => ({
    ...sound,
    hdl: () => ({ ...sound.hdl(), parameters: { ...sound.hdl().parameters, FAULT } }),
  }));
  const netlist = (await netlistsOf(designs))[fault - 1];
  return serve(
    modelBoard({ ...sound, model: (count, pins, state) => twinModel(netlist, count, pins, state) }),
  ).path;
}

const MIXED = /mixed|head flit|of a packet|never entered|wrong virtual channel/;
const BUFFERED: readonly Style[] = ['lanes', 'lookahead', 'offsets', 'crossbar'];
const WITH_VCS = BUFFERED.slice(0, 3);
const FAULTS = [
  ['a wrong turn', 1, STYLES, /wrong port/],
  ['an unfair arbiter', 2, BUFFERED, /that came later .* have passed it/],
  ['a leaked credit or slot', 3, BUFFERED, /has not returned|does not take a flit|never left/],
  [
    'an overwritten buffer',
    4,
    STYLES,
    /of a packet|head flit|never left|earlier one|left twice|mixed|wrong port|data changed/,
  ],
  ['interleaving', 5, BUFFERED, MIXED],
  ['a flit on the wrong VC', 6, WITH_VCS, MIXED],
  ['a packet on the wrong VC', 7, WITH_VCS, /wrong virtual channel/],
  ['a needless deflection', 8, ['deflecting'], /deflected, though it met no other/],
] as const;

describe.each(FAULTS)('%s', (_, fault, styles, summary) => {
  const places = styles.flatMap((name) =>
    (name === 'crossbar' ? ['n.yaml'] : ['n.yaml', 'alone.yaml']).map((file) => [name, file] as const),
  );
  test.each(places)('is caught at the board of the %s router, in %s', async (name, file) => {
    const { load, node } = style(name);
    const network = load(file);
    const port = await faultyBoard(network, node, fault);
    const hot = fault === 2 && { traffic: 'hot-spot', hotSpot: { share: 1 } };
    const { error } = await traffic(network, {
      boards: [{ node, port }],
      load: fault === 8 ? 0.1 : 0.7,
      cycles: 1500,
      ...hot,
    });
    expect(error?.failure, error?.message).toMatchObject({
      node,
      board: port,
      summary: expect.stringMatching(summary),
    });
  });
});

test.each([
  ['vc-classes: 1', undefined],
  ['', [expect.stringContaining('on another VC')]],
])('a router that changes VCs passes with "%s"', async (key, unjudged) => {
  const { load } = style('lanes', [
    ['vc-classes: 2', key],
    ['FAULT: 0', 'FAULT: 7'],
  ]);
  expect(await traffic(load(), {})).toMatchObject({ error: undefined, unjudged });
});

test.each([
  ['alone.yaml', undefined],
  ['n.yaml', 0.3],
])('in %s, packets have gaps, which a router that ignores valid in mid-packet fails', async (file, stall) => {
  const { path, load } = style('crossbar');
  const example = (name: string) => readFileSync(`hardware/examples/mesh-router/${name}`, 'utf8');
  const open = `reg open_q;
      always @(posedge clk_i) if (!rst_ni) open_q <= 0; else if (push) open_q <= !in_flit_i[W*p+W-1];`;
  const text = example('mesh_router.v').replace(
    /wire push = in_valid_i\[p\]/,
    `${open}\n      wire push = (in_valid_i[p] || open_q && p == 4)`,
  );
  writeFileSync(path('mesh_router.v'), text);
  writeFileSync(path('chip.yaml'), example('chip.yaml'));
  writeFileSync(
    path(file),
    `chip: chip.yaml\ntopology: mesh\nsize: [3, 3]\n${stall ? '' : 'alone: [1, 1]'}\n`,
  );
  expect((await traffic(load(file), { stall: 0, load: 0.1 })).error).toBeUndefined();
  expect((await traffic(load(file), { stall, load: 0.1 })).error?.failure.summary).toMatch(
    /of a packet|never entered/,
  );
});

test('a crossbar gets no traffic between ports that are unconnected', async () => {
  const { load } = style('crossbar', [
    ['FAULT: 0', 'FAULT: 1'],
    ['arbitration:', 'unconnected: { s0: [m3], s1: [m3], s2: [m3] }\narbitration:'],
  ]);
  expect(await traffic(load(), { strict: true })).toMatchObject({ error: undefined });
});

test('an offset that is not stepped as its form says fails', async () => {
  const { load } = style('offsets', [['offset: twos-complement', 'offset: sign-magnitude']]);
  expect((await traffic(load(), {})).error.failure.summary).toMatch(/flit 1 of a packet: bits? \d/);
});

describe('generate and shrink', () => {
  test.each([
    ['lookahead', 'n.yaml'],
    ['lookahead', 'alone.yaml'],
    ['deflecting', 'n.yaml'],
    ['crossbar', 'n.yaml'],
  ] as const)('cover the %s router in %s with vectors that catch a fault', async (name, file) => {
    const { path, cli } = style(name);
    const { coverage } = JSON.parse((await cli(`generate ${file} --out made --patience 40 --json`)).stdout);
    expect([coverage.ports.holes, coverage.turns.holes, coverage.vcs.holes]).toEqual([[], [], []]);
    expect(coverage.vcs.total).toBe(name === 'lookahead' ? 20 : 0);
    expect(await cli('test made --strict')).toMatchObject({ code: 0 });
    writeFileSync(
      path('chip.yaml'),
      readFileSync(path('chip.yaml'), 'utf8').replace('FAULT: 0', `FAULT: ${name === 'deflecting' ? 1 : 5}`),
    );
    expect(await cli('test made')).toMatchObject({ code: 1 });
  });

  test.each([
    ['crossbar', 'n.yaml', 5, '--burst 3', 2],
    ['crossbar', 'n.yaml', 4, '--stall 0.5 --host-load s1=0.9', 2],
    ['lanes', 'alone.yaml', 5, '--second-length 2', 2],
    ['lookahead', 'n.yaml', 7, '--outstanding 2', 1],
  ] as const)(
    'cut a run of the %s router in %s with fault %i and %s to %i packets',
    async (name, file, fault, flags, most) => {
      const { cli } = style(name, [['FAULT: 0', `FAULT: ${fault}`]]);
      const { stdout, stderr } = await cli(
        `shrink ${file} --load 0.5 --cycles 500 ${flags} --out small.yaml --json`,
      );
      expect(JSON.parse(stdout).packets, stderr).toBeLessThanOrEqual(most);
      expect(await cli('test small.yaml')).toMatchObject({ code: 1 });
    },
  );
});

test('a trace knows the VCs, and opens without running the header module', async () => {
  const { path, cli } = style('lookahead');
  expect(await cli('run n.yaml --cycles 100 --trace t.trace')).toMatchObject({ code: 0 });
  writeFileSync(path('lookahead.mjs'), 'process.exit(99);');
  const flits = (await cli('export t.trace')).stdout
    .trim()
    .split('\n')
    .map((line) => JSON.parse(line));
  expect(new Set(flits.map(({ vc }) => vc))).toEqual(new Set([0, 1]));
  expect(await cli('monitor t.trace --plain')).toMatchObject({ code: 0 });
});
