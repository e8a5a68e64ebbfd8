import { describe, expect, test } from 'vitest';
import { buildBitstream } from '../../src/hdl/bitstream.js';
import { createNetwork } from '../../src/index.js';
import { serveMutant } from '../support/mutants.js';
import { resultsOf } from '../support/runs.js';
import { soakBoard, type Episode, type Traffic } from '../support/soak.js';
import { directedVectors } from '../support/suites.js';
import { CLEAN, lintRouter } from './verilog-lint.js';

const torus = (...size: number[]) => ({ chip: 'trc', topology: 'torus' as const, size });
const design = createNetwork(torus(4, 4)).design.router;
const cascade = createNetwork(torus(3, 3, 3, 3)).design.router;
const vectors = directedVectors('trc');

const payload = ({ some, between }: Episode) => some(0, 8, () => between(1, 255));

/** Any bytes at all, with many zeros and few long ways. */
function rawBytes({ node, some, pick, below }: Episode) {
  return [{ inject: { node, flits: [...some(1, 6, () => pick([0, 1, 2, below(256)])), 0] } }];
}

/** Holds one input at any value for a few cycles. At the start of an episode this disturbs the boot. */
function glitch({ network, node, pick, below, between }: Episode) {
  const links = [...'xyzw'.slice(0, network.topology.coordinates(0).length)];
  const [pin, bits] = pick<[string, number]>([
    [`${pick(links)}in_req`, 2],
    [`${pick(links)}out_ack`, 2],
    [`${pick(links)}in_data`, 8],
    ['inject_req', 1],
    ['eject_ack', 1],
    ['dateline', links.length],
    ['further', 3],
    ['reset', 1],
  ]);
  return [
    { drive: { node, pins: { [pin]: below(2 ** bits) } } },
    { run: between(1, 8) },
    { drive: { node, pins: { [pin]: 'release' } } },
  ];
}

/** Packets and stalls alone, so every packet must arrive. */
const LEGAL: Traffic = { send: (episode) => ({ data: payload(episode) }) };

const UNRULY: Traffic = {
  ...LEGAL,
  extras(episode) {
    const { chance, pick } = episode;
    let rounds = 0;
    const extra = pick([glitch, glitch, rawBytes]);
    return () => (rounds++ === 0 || chance(0.2) ? extra(episode) : []);
  },
};

describe('the Verilog TRC', () => {
  test.each([design.hdl(), cascade.hdl()])('is clean Verilog-2005: $top', (hdl) => {
    expect(lintRouter(hdl)).toEqual(CLEAN);
  });

  test.each(['cycle', 'flit'] as const)('passes the whole suite, compared by %s', async (compare) => {
    const results = await resultsOf(vectors, { boards: [{ port: 'rtl' }], compare });
    expect(results.length).toBeGreaterThanOrEqual(20);
    expect(results.filter(({ status }) => status !== 'passed')).toEqual([]);
  });

  // VC0 leaves coordinate 0, and passes through coordinate 1.
  describe.each([
    { network: torus(4, 4), node: '0,1' },
    { network: torus(4, 4), node: '1,0' },
    { network: torus(3, 3, 3, 3), node: '0,1,0,1' },
  ])('agrees with the model on every pin at $node', (place) => {
    test('under random traffic and stalls', async () => {
      const { cycles, flits } = await soakBoard({ ...place, cycles: 6000, traffic: LEGAL }, 'rtl');
      expect(cycles).toBeGreaterThanOrEqual(6000);
      expect(flits).toBeGreaterThan(cycles / 4);
    });

    test('under stray bytes, glitches and resets', async () => {
      const { cycles, flits } = await soakBoard({ ...place, cycles: 6000, traffic: UNRULY }, 'rtl');
      expect(cycles).toBeGreaterThanOrEqual(6000);
      expect(flits).toBeGreaterThan(cycles / 20);
    });
  });

  test('builds to an iCE40 bitstream that meets timing', async () => {
    const { bytes, use } = await buildBitstream(design);
    expect(bytes.includes(Buffer.from('7eaa997e', 'hex')), 'the iCE40 preamble').toBe(true);
    // Five latches and three ports of 8 bits are the least that the router can hold.
    expect(use.find(({ name }) => name === 'logic cells')?.used).toBeGreaterThan(64);
  });
});

const BUGS = [
  {
    bug: 'an input reads the data lines after the other VC has taken them',
    mutation: { file: 'trc_input.v', from: 'req_i != req_q ? data_i : latch_q', to: 'data_i' },
    fails: 'a blocked x VC0 does not block VC1',
    spares: 'one packet round a corner',
  },
  {
    bug: 'a packet keeps VC0 when it turns',
    mutation: { file: 'trc_router.v', from: 'y_vc0 = n == Y0', to: 'y_vc0 = n == X0 || n == Y0' },
    fails: 'from x VC0 to each output',
    spares: 'from x VC1 to each output',
  },
];

describe('a planted bug', () => {
  test.each(BUGS)('is found: $bug', async ({ mutation, fails, spares }) => {
    const port = await serveMutant(design, mutation);
    const soak = soakBoard({ network: torus(4, 4), node: '1,1', cycles: 6000, traffic: LEGAL }, port);
    await expect(soak).rejects.toMatchObject({ failure: { kind: 'mismatch', board: port, node: '1,1' } });

    // The default level, which lets the timing differ, must find it too.
    const chosen = [spares, fails].map((name) => vectors.find((vector) => vector.name === name)!);
    const results = await resultsOf(chosen, { boards: [{ port }] });
    expect(results.map(({ status }) => status)).toEqual(['passed', 'failed']);
  });
});
