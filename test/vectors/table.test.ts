import { expect, test } from 'vitest';
import { parseVector } from '../../src/index.js';
import { resultOf, VIRTUAL } from '../support/runs.js';

const vector = (rows: string[]) =>
  parseVector(`network: { chip: starp, topology: mesh, size: [1, 1] }
steps:
  - table:
      node: [0, 0]
      drive: [inject_req, inject_data]
      expect: [eject0_req, eject0_data]
      rows: |
${rows.map((row) => `        ${row}`).join('\n')}`);

// A packet for the node itself takes 3 cycles.
const ROWS = [
  '1 20000 : 0 x',
  '1 00400 : 0 0',
  '',
  '1 1abcd : 0 0 // the tail',
  '0 0 : 1 2xxxx',
  '0 0 : 1 400/fff',
  '0 0 : 1 1abcd',
  '0 0 : 0 0 *500',
];

test.each([{}, VIRTUAL, { ...VIRTUAL, compare: 'flit' as const }])(
  'a table passes, and fails at its row (%j)',
  async (options) => {
    const passed = await resultOf(vector(ROWS), options);
    expect(passed).toMatchObject({ status: 'passed', cycles: 509 });
    expect(passed.boards.filter(({ roundTrips }) => roundTrips > 20)).toEqual([]);
    const { failure } = await resultOf(vector(ROWS.with(6, '0 0 : 1 1abcf')), options);
    expect(failure).toMatchObject({
      kind: 'expectation',
      cycle: 8,
      pin: 'eject0_data',
      bits: [1],
      place: { line: 14 },
    });
  },
);

test.each([
  ['1 0 0 : 0 0', 'a row is 2 values to drive'],
  ['1 x : 0 0', '"x" is no value for inject_data'],
  ['2 0 : 0 0', 'does not fit in 1 bits'],
  ['1 0 : 0 0x12345', 'without 0x'],
  ['1 0 : 0 0 *0', 'cannot stand 0 times'],
])('the row %s is refused at its line', (row, why) => {
  expect(() => vector(['0 0 : 0 0', row])).toThrow(new RegExp(`:9: .*${why}`));
});

test("a table of don't-cares checks nothing", () => {
  expect(() => vector(['0 0 : x x'])).toThrow('checks nothing');
});
