import { truncateSync } from 'node:fs';
import { expect, test } from 'vitest';
import { YamlSource } from '../../src/base/yaml/source.js';
import { countTokens } from '../../src/base/yaml/syntax.js';
import { loadVector, parseVector } from '../../src/index.js';
import { scratch } from '../support/files.js';

const read = (text: string) => new YamlSource(text, 'f.yaml').value;
const nested = (depth: number, inner = '1') => '['.repeat(depth) + inner + ']'.repeat(depth);

test('nesting is refused past 64, also where aliases add it up', () => {
  expect(JSON.stringify(read(nested(64)))).toBe(nested(64));
  for (const text of [nested(65), nested(65, ''), '- '.repeat(65), `[&a ${nested(40)}, ${nested(24, '*a')}]`])
    expect(() => read(text)).toThrow('f.yaml:1: lists and mappings are nested more than 64 deep');
  expect(read(`[&a ${nested(40)}, ${nested(23, '*a')}]`)).toHaveLength(2);
});

test('aliases may stand for a million values and no more', () => {
  // A list of 999 numbers is 1,000 values.
  const uses = (count: number) => `- &a [${'1, '.repeat(999)}]\n${'- *a\n'.repeat(count)}`;
  expect(read(uses(1000))).toHaveLength(1001);
  expect(() => read(uses(1001))).toThrow('f.yaml:1002: the aliases stand for more than 1,000,000 values');
  expect(() => read(`- &a ${'z'.repeat(100_000)}\n${'- *a\n'.repeat(161)}`)).toThrow(
    'f.yaml:162: the aliases stand for more than 16,000,000 characters',
  );
});

test.each(['&a [*a]', '&a { <<: *a }'])('%s is refused as endless', (text) => {
  expect(() => read(text)).toThrow('*a stands within &a');
});

test('tokens are keys, values, marks, comments and line ends', () => {
  // a : [ 1 , 2 ] #c ⏎ b : | ⏎ and the block
  expect(countTokens('a: [1, 2] # c\nb: |\n  1 2\n  3 4\n')).toBe(14);
});

test.each([
  ['run: 1000000001', 'the most is 1000000000'],
  ['run: 99999999999999999999', 'expected a number of cycles'],
  ['stall: { node: [0, 0], port: eject, cycles: 1000000001 }', 'the most is 1000000000'],
  [
    'stall: { node: [0, 0], port: eject, cycles: 99999999999999999999 }',
    '99999999999999999999 is out of range',
  ],
  [
    'table: { node: [0, 0], drive: [], expect: [loopback], rows: ": 0 *1000000001" }',
    'only 1 to 1,000,000,000',
  ],
  [`inject: { node: [0, 0], flits: [${'9'.repeat(20_001)}] }`, 'at most 20,000 digits'],
])('an absurd count is refused at its line (%#)', (step, why) => {
  const text = `network: { chip: starp, topology: mesh, size: [1, 1] }\nsteps:\n  - ${step}`;
  expect(() => parseVector(text)).toThrow(new RegExp(`:3: .*${why}`));
});

test('a long list is read whole, and a misfit far into it is refused at its line', () => {
  const text = (last: string) =>
    `network: { chip: vc, topology: mesh, size: [2] }\nsteps:\n- run: 1\n- expect: { node: [0], port: x+, flits: [${'X, '.repeat(1500)}\n   ${last}, 7] }`;
  expect(parseVector(text('6')).steps[1]).toHaveProperty('expectation.flits.1501.value', 7n);
  expect(() => parseVector(text('-6'))).toThrow(':5: flits: -6 is out of range');
});

test('a file that is too large is refused by its size', () => {
  const file = scratch({ 'v.yaml': '' })('v.yaml');
  truncateSync(file, 500 * 2 ** 20 + 1);
  expect(() => loadVector(file)).toThrow('larger than 500 MiB');
});
