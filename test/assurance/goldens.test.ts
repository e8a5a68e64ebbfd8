import { readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { updateGoldens } from '../../src/assurance/goldens.js';
import { Bench } from '../../src/run/bench.js';
import { flitrig } from '../support/cli.js';
import { scratch } from '../support/files.js';

// By docs/starp.md the flits are Header, MemAdd and two halves. They are sent from cycle 3 and take 3 cycles a router.
const START = `# A comment.
network: { chip: starp, topology: mesh, size: [1, 1] }
steps:
  - send: { from: [0, 0], to: [0, 0], data: [0x22221111] }   # spaced out
  - run: idle
`;

async function updated(text: string, blank = false) {
  const file = scratch({ 'a.yaml': text })('a.yaml');
  return { ...(await updateGoldens(file, new Bench(), blank)), text: readFileSync(file, 'utf8') };
}

describe('recording goldens', () => {
  test('changes the recorded values and nothing else', async () => {
    const form = (
      ...values: string[]
    ) => `${START}  - expect: { node: [0, 0], port: eject, flits: ${values[0]}, at: ${values[1]}, recorded: true } # one
  - expect:
      node: [0, 0]
      recorded: true
      port: inject
      flits:
        - x # a don't-care stays
        - { value: 0x400, mask: 0xf00 }
        - 4369
        - ${values[2]} # the tail
  - expect: { node: [0, 0], address: 0x400, words: [${values[3]}], recorded: true }
  - expect: { node: [0, 0], pins: { xp_data_oe: ${values[4]} }, recorded: true }
  - expect: { node: [0, 0], latency: ${values[5]}, recorded: true }
  - expect: { node: [0, 0], latency: { max: 9 }, recorded: true }
`;
    const text = form(
      '[0x20000, 0x00400, 0x01111, 0x12222]',
      '[6, 7, 8, 9]',
      '0x12222',
      '0x22221111',
      '1',
      '6',
    );
    expect(await updated(form('[]', '[]', '0', '0', '0', '0'))).toEqual({ changed: 5, text });
    expect(await updated(text)).toEqual({ changed: 0, text });
  });

  test('keeps the comments of a list that changes length, and CRLF', async () => {
    const step = '  - expect:\n      node: [0, 0]\n      recorded: true\n';
    const crlf = (text: string) => (START + step + text).replaceAll('\n', '\r\n');
    const { text } = await updated(crlf('      received:\n      - [1] # first\n      - [2]\n# end\n'));
    expect(text).toBe(crlf('      # first\n      received: [[0x22221111]]\n# end\n'));
  });

  test('finds its keys in any letter case, and refuses values that a merge key brings', async () => {
    const form = (word: string, latency: number) =>
      `${START.replace('steps', 'Steps')}  - EXPECT: { Node: 0,0, Received: [[${word}]], Recorded: Yes }
  - Expect: { node: [0, 0], Latency: ${latency}, RECORDED: on }
  - Expect: { node: [0, 0], received: [[{ Value: 0X11, MASK: 0b1111_1111 }]], recorded: true }
`;
    expect(await updated(form('0', 0))).toEqual({ changed: 2, text: form('0x22221111', 6) });
    const merged = `${START}  - expect: { <<: { latency: 0 }, node: [0, 0], recorded: true }\n`;
    await expect(updated(merged)).rejects.toThrow('write it out');
  });

  const stale = '  - expect: { node: [0, 0], received: [], recorded: true }\n';
  const wrong = '  - expect: { node: [0, 0], received: [[7]] }\n';
  test.each([stale + wrong, wrong + stale])(
    'leaves a file alone if a derived expectation fails',
    async (steps) => {
      const text = START + steps;
      expect(await updated(text)).toMatchObject({ changed: 0, failure: { kind: 'expectation' }, text });
    },
  );

  test('refuses a value that another step shares', async () => {
    const shared = `${START}  - expect: { node: [0, 0], received: &a [[7]], recorded: true }\n  - expect: { node: [0, 0], received: *a }\n`;
    await expect(updated(shared)).rejects.toThrow(/anchor/);
  });

  test('gives a vector its first expectations, and the report says that they are recorded', async () => {
    const file = scratch({ 'a.yaml': START })('a.yaml');
    const { code, stdout } = await flitrig('test', '--update', file, '--json');
    expect(JSON.parse(stdout).vectors).toMatchObject([
      { name: 'a [5 recorded]', recorded: 5, status: 'passed' },
    ]);
    expect(code).toBe(0);
    const text = readFileSync(file, 'utf8');
    expect(text.startsWith(START)).toBe(true);
    expect(text).toContain('port: eject, flits: [0x20000, 0x00400, 0x01111, 0x12222], recorded: true');
  });
});
