import { expect, test } from 'vitest';
import { readText } from '../../../src/base/text-file.js';
import { loadVector, parseVector } from '../../../src/index.js';
import { resultOf, starpVector, VIRTUAL } from '../../support/runs.js';

const nothing = { expect: { node: [0, 0], received: [] } };
const program = (node: number[], text: string) => ({ program: { node, text } });
const failureOf = async (size: number[], steps: object[], options = {}) =>
  (await resultOf(starpVector(size, [...steps, { run: 'idle' }, nothing]), options)).failure;

test.each([
  [[0x00001], 'does not start with a Header'],
  [[0x20000, 0x20000], 'not followed by a MemAdd'],
  [[0x20000, 0x10400], 'not followed by a MemAdd'],
  [[0x30000], 'Header has the tail bit'],
  [[0x20000, 0x00400, 0x00001, 0x20000], 'had no tail'],
])('the framing check refuses %j', async (flits, why) => {
  const failure = await failureOf([1, 1], [{ inject: { node: [0, 0], flits } }]);
  expect(failure).toMatchObject({
    kind: 'protocol',
    cycle: 2 + flits.length,
    port: 'inject',
    summary: expect.stringContaining(why),
  });
});

test('a program that makes a second token is caught on the model', async () => {
  expect(await failureOf([2, 1], [program([1, 0], 'ROUT 2ff')])).toMatchObject({
    kind: 'protocol',
    summary: expect.stringContaining('two tokens'),
  });
});

test.each([
  ['pin=xp_data_oe,value=0', 'no token'],
  ['pin=xm_data_oe,value=1', 'two tokens'],
  ['pin=xp_te_oe,value=1', 'both ends drive TE'],
])('a board with stuck %s breaks a check while it drives the network', async (setting, why) => {
  const options = {
    boards: [{ node: '1,0', port: 'virtual' }],
    compare: 'packet',
    faults: [`stuck-bit:${setting}`],
  };
  expect(await failureOf([3, 1], [], options)).toMatchObject({
    kind: 'protocol',
    cycle: 3,
    summary: expect.stringContaining(why),
  });
});

test('a token that is withheld on a real link holds the packet, is named as the cause, and can be given back', async () => {
  const held = [program([0, 0], 'ROUT 200'), { send: { from: [0, 0], to: [1, 0], data: [9] } }];
  const failure = await failureOf([2, 1], held);
  expect(failure).toMatchObject({ kind: 'blocked', node: '0,0', port: 'x+' });
  expect(failure?.details.at(-1)).toContain('its token is withheld');

  const steps = [
    ...held,
    { run: 40 },
    { expect: { node: [1, 0], received: [] } },
    program([0, 0], 'ROUT 20f'),
    { run: 'idle' },
  ];
  expect(
    await resultOf(starpVector([2, 1], [...steps, { expect: { node: [1, 0], received: [[9]] } }])),
  ).toMatchObject({ status: 'passed' });
});

test("the thesis's loop-back program leaves the neighbours of a middle node alone, and they wait for it", async () => {
  const steps = [
    { write: { node: [1, 1], address: 0, words: [5] } },
    program([1, 1], readText('fixtures/programs/loop-back.starp')),
    { run: 10 },
    { send: { from: [0, 1], to: [2, 1], data: [6] } },
    { run: 100 },
    { expect: { node: [1, 1], address: 0x810, words: [5] } },
    { expect: { node: [1, 0], received: [] } },
    { expect: { node: [2, 1], received: [] } },
    program([1, 1], 'ROUT 311\nROUT 20f\nROUT 500\nROUT 700'),
    { run: 'idle' },
    { expect: { node: [2, 1], received: [[6]] } },
  ];
  expect(await resultOf(starpVector([3, 3], steps))).toMatchObject({ status: 'passed' });
});

test.each([{}, VIRTUAL, { ...VIRTUAL, compare: 'flit' as const }])(
  "the thesis's second program, as printed, ends in a report (%j)",
  async (options) => {
    const { file } = loadVector('firmware-vectors/starp/thesis-multicast-deadlock.yaml');
    const { status, failure, observed } = await resultOf(
      parseVector(readText(file).replace('- run: deadlock', '- run: idle'), file),
      options,
    );
    expect(status).toBe('boards' in options ? 'inconclusive' : 'failed');
    expect(failure ?? observed).toMatchObject({ kind: 'deadlock', node: '0,0', port: 'x+' });
    expect((failure ?? observed)?.details[0]).toBe(
      '0,0 x+ waits for 0,0 x+: its header needs x+ at 0,0, which is taken',
    );
  },
);

test('a packet that circles is a livelock, and a long stall is neither that nor a deadlock', async () => {
  const circling = [
    program([0, 0], 'ROUT 500\nROUT 601'),
    { inject: { node: [0, 0], flits: [0x20081, 0x400, 0x10001] } },
  ];
  expect(await failureOf([1, 1], circling)).toMatchObject({ kind: 'livelock' });
  const stalled = (cycles: number) => [
    { stall: { node: [0, 0], port: 'x+', cycles } },
    { send: { from: [0, 0], to: [1, 0], data: [1] } },
  ];
  expect(await failureOf([2, 1], stalled(5000))).toBeUndefined();
  expect(await failureOf([2, 1], stalled(2_000_000))).toMatchObject({
    kind: 'saturation',
    summary: expect.stringContaining('stall'),
  });
});

test('a packet without a tail is reported, not taken for idle', async () => {
  const failure = await failureOf([2, 1], [{ inject: { node: [0, 0], flits: [0x20081, 0x400, 1] } }]);
  expect(failure?.kind).toBe('blocked');
  expect(failure?.details.join()).toMatch(/no tail|rest of its packet/);
});
