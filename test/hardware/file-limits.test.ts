/** Files past the limits, given to the CLI with a small heap. Running out of it would end the process with a signal. */
import { expect, test } from 'vitest';
import { start } from '../support/cli.js';
import { scratch } from '../support/files.js';

const capped = (...args: string[]) => start(args, { node: ['--max-old-space-size=160'] }).result;

const HEAD = 'network: { chip: starp, topology: mesh, size: [1, 1] }\nsteps:\n';
const TABLE = '  - table:\n      node: [0, 0]\n      drive: []\n      expect: [loopback]\n      rows: |\n';
const WIDE_PINS = Array.from({ length: 7 }, (_, i) => `{ name: q${i}, direction: out, width: 8192 }`);
const laughs = Array.from({ length: 30 }, (_, i) => `- &a${i + 1} [${`*a${i}, `.repeat(9)}]\n`).join('');

test('each is refused with its cause', async () => {
  const cases: Record<string, [string, string]> = {
    laughs: [`- &a0 lol\n${laughs}`, 'the aliases stand for more than'],
    brackets: ['['.repeat(1_900_000), 'nested more than 64 deep'],
    line: ['a'.repeat(20_000_000), 'more than 16,000,000 characters'],
    lines: [HEAD + TABLE + '\n'.repeat(20_000_000), 'more than 4,000,000 lines'],
    tokens: [`${HEAD}  - inject: { flits: [${'1,'.repeat(5_000_000)}] }`, 'more than 2,000,000 keys'],
    zeros: [`${HEAD}  - program: { node: [0, 0], file: /dev/zero }`, '/dev/zero: this is not a text file'],
    rows: [
      HEAD.replace('starp', '../wide.yaml') +
        TABLE.replace('loopback', 'q0') +
        '        : 0\n'.repeat(80_000),
      "a table of this router's pins has at most",
    ],
  };
  const path = scratch({
    ...Object.fromEntries(Object.entries(cases).map(([name, [text]]) => [`bad/${name}.yaml`, text])),
    'wide.yaml': `{ name: w, top: w, files: [w.v], clock: c, pins: [{ name: a, direction: in, width: 1 }, ${WIDE_PINS.join(', ')}] }`,
  });
  const { code, stderr } = await capped('test', path('bad'));
  for (const [name, [, why]] of Object.entries(cases))
    expect(stderr).toMatch(new RegExp(`${name}\\.yaml.*${why}`));
  expect(code).toBe(2);
});

test('so is an endless packet list', async () => {
  const { code, stderr } = await capped(
    'run',
    'fixtures/networks/starp-mesh-4x4.yaml',
    '--packets',
    '/dev/zero',
  );
  expect([code, stderr]).toEqual([2, expect.stringContaining('this is not a text file')]);
});

test('a table of 200,000 rows is within that heap', async () => {
  const path = scratch({
    'v.yaml': HEAD + TABLE + '        : 0 // a row\n'.repeat(199_999) + '        : z\n',
  });
  const { stderr } = await capped('test', path('v.yaml'));
  expect(stderr).toContain('v.yaml:200007: "z" is no value');
});
