import { describe, expect, test } from 'vitest';
import { serveMutant } from '../support/mutants.js';
import { resultsOf, VIRTUAL } from '../support/runs.js';
import type { Episode } from '../support/soak.js';
import { directedVectors } from '../support/suites.js';
import { placesOf, testAutomatonRouter } from './automaton-router.js';

const TAIL = 0x100;
const PLACES = [
  ...placesOf('mrc'),
  {
    name: 'a line with two stages a FIFO',
    network: { chip: 'mrc', topology: 'mesh' as const, size: [3], options: { stages: 2 } },
    node: '1',
  },
];

/** Flits that are mostly small offsets, with any sign and reserved bit. The tail may come within the header. */
function rawFlits({ some, pick, below }: Episode) {
  const flit = () => (below(4) << 6) | pick([0, 0, 1, 1 << below(6), below(64)]);
  return [...some(0, 5, flit), TAIL | flit()];
}

const vectors = directedVectors('mrc');
const failures = async (options: Parameters<typeof resultsOf>[1], chosen = vectors) =>
  (await resultsOf(chosen, options)).filter(({ status }) => status !== 'passed');

describe('the Verilog MRC', () => {
  testAutomatonRouter({
    chip: 'mrc',
    places: PLACES,
    rawFlits,
    bugs: [
      {
        bug: 'an output does not wait for its acknowledge',
        mutation: { file: 'mrc_output_pad.v', from: 'stage_ack_o || req_q != ack_i', to: 'stage_ack_o' },
        fails: 'a blocked header on each of the four ports',
        spares: 'every dimension-order turn',
      },
    ],
  });

  test('passes the whole suite while it drives the network', async () => {
    expect(await failures({ boards: [{ port: 'rtl' }] })).toEqual([]);
  });

  test("passes by flit, and not by cycle, with deeper FIFOs than the model's", async () => {
    const design = vectors.find(({ name }) => name === 'every dimension-order turn')!.network.design.router;
    const port = await serveMutant(design, { file: 'mrc_router.v', from: '(STAGES),', to: '(STAGES + 2),' });
    const same = vectors.filter(({ network }) => network.design.router.layout.hash === design.layout.hash);
    expect(same.length).toBeGreaterThanOrEqual(20);
    expect(await failures({ boards: [{ port }] }, same)).toEqual([]);
    expect(await failures({ boards: [{ port }], compare: 'cycle' }, same)).toHaveLength(same.length);
  });
});

test('no vector depends on the delays', async () => {
  expect(await failures({ ...VIRTUAL, faults: ['delay'] })).toEqual([]);
});
