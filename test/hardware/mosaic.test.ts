import { readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { parseVector } from '../../src/index.js';
import { resultOf, resultsOf, VIRTUAL } from '../support/runs.js';
import type { Episode } from '../support/soak.js';
import { directedVectors } from '../support/suites.js';
import { placesOf, testAutomatonRouter } from './automaton-router.js';

const PLACES = [
  ...placesOf('mosaic'),
  {
    name: 'a mesh of five-bit flits',
    network: { chip: 'mosaic', topology: 'mesh' as const, size: [3, 3], options: { flitBits: 5 } },
    node: '0,1',
  },
];

/** Short fields of any digits, with a sign or leading zero missing or doubled now and then, and fillers in the body. */
function rawFlits({ network, some, pick, below, chance }: Episode) {
  const radix = 2 ** (network.design.flitBits - 1);
  const [zero, plus, minus, tail] = [0, 1, 2, 3].map((code) => radix + code);
  const digit = () => pick([0, 1, below(radix)]);
  const field = () => [
    ...(chance(0.8) ? [pick([plus, minus])] : []),
    ...some(0, pick([0, 1, 3]), digit),
    ...some(0, 2, () => zero),
  ];
  return [...some(1, 3, field).flat(), ...some(0, 6, () => pick([zero, digit(), digit()])), tail];
}

describe('the Verilog Mosaic router', () => {
  testAutomatonRouter({
    chip: 'mosaic',
    places: PLACES,
    rawFlits,
    bugs: [
      {
        bug: 'the acknowledge switch of the first silicon',
        mutation: { file: 'mosaic_automaton.v', from: '(ack_i),', to: "({TRACKS + 1{1'b1}})," },
        fails: 'each port blocks in the middle of a body',
        spares: 'two cycles a hop',
      },
      {
        bug: 'a merge always favours the + track',
        mutation: { file: 'automaton_switch.v', from: ".advance_i(1'b1)", to: ".advance_i(1'b0)" },
        fails: "three inputs take turns at the x automaton's next output",
        spares: 'every dimension-order turn',
      },
    ],
  });

  const table = readFileSync('firmware-vectors/mosaic/thesis-table.yaml', 'utf8');
  test.each(['0,0', '1,0', '2,0', '3,0', '4,0', '5,0', '6,0', '6,1', '6,2', '6,3'])(
    'gives the table of section 1.2 as node %s',
    async (node) => {
      const result = await resultOf(parseVector(table), { boards: [{ node, port: 'rtl' }] });
      expect(result.status).toBe('passed');
    },
  );
});

test('the suite catches the fault ack-switch, but not with vectors that never block', async () => {
  const vectors = directedVectors('mosaic');
  const results = await resultsOf(vectors, { ...VIRTUAL, faults: ['ack-switch'] });
  const statusOf = (name: string) => results.find((result) => result.name === name)?.status;
  expect(statusOf('a blocked header on each of the four ports')).toBe('failed');
  expect(statusOf('loop-back with eject blocked')).toBe('failed');
  expect(statusOf('the header table of section 1.2')).toBe('passed');
  expect(statusOf('every data bit at 0 and 1 through every port')).toBe('passed');
});
