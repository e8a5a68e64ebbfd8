import { describe, expect, test } from 'vitest';
import { modelBoard } from '../../src/board/virtual/virtual-board.js';
import { diagnose, loadSuite, resolveChip } from '../../src/index.js';
import { DESIGNS } from '../diagnosis/designs.js';
import { injected, planted } from '../diagnosis/trials.js';
import { flitrig } from '../support/cli.js';
import { serve, VIRTUAL } from '../support/runs.js';

const WALKING = 'firmware-vectors/starp/walking-bits.yaml';
const CELL = 'stuck-net:net=inputs[2].fifo.entries_q[1][7],value=1';

describe.each(['mosaic', 'the wrapped example'])(
  'in %s, the true fault is among the first five suspects',
  (name) => {
    test.each([
      ['on a virtual board', injected],
      ['when it is in the text, under Verilator', planted],
    ])('%s', async (_, trials) => {
      const ranks = (await trials(DESIGNS[name], 4, 6)).map(({ rank }) => rank);
      expect(ranks).toHaveLength(4);
      expect(Math.max(...ranks)).toBeLessThanOrEqual(5);
    });
  },
);

test('a failure offers the command, which names the net and its line', async () => {
  const failed = await flitrig(
    'test',
    WALKING,
    '--board',
    'virtual',
    '--fault',
    CELL,
    '--compare',
    'flit',
    '--out',
    'flitrig-out',
  );
  expect(failed.stdout).toContain(`next: flitrig diagnose ${WALKING} --board virtual --fault '${CELL}'\n`);
  const { code, stdout } = await flitrig(
    'diagnose',
    WALKING,
    '--board',
    'virtual',
    '--fault',
    CELL,
    '--json',
  );
  expect(code).toBe(1);
  expect(JSON.parse(stdout).suspects[0]).toMatchObject({
    net: 'inputs[2].fifo.entries_q[1][7]',
    value: 1,
    file: expect.stringMatching(/flit_fifo.v$/),
    line: 22,
  });
});

test('further stimuli tell apart the faults that one short vector cannot', async () => {
  const faults = [CELL];
  const { suspects, furtherStimuli } = await diagnose(
    loadSuite(['firmware-vectors/starp/three-cycles-a-hop.yaml']),
    { ...VIRTUAL, faults },
  );
  expect(suspects.map(({ fault }) => fault)).toEqual(faults);
  expect(furtherStimuli).toBeGreaterThan(0);
});

test.each([
  ['two stuck nets', [CELL, 'stuck-net:net=inputs[1].fifo.entries_q[0][3],value=0']],
  ['two swapped wires', ['swap-pins:port=x+']],
  ['a bit that flips once', ['flip-bit:port=x+']],
])('no single fault is offered for %s, but the nearest registers are', async (_, faults) => {
  const { differing, suspects, nearest } = await diagnose(loadSuite([WALKING]), { ...VIRTUAL, faults });
  expect([differing, suspects]).toEqual([1, []]);
  expect(nearest[0]).toMatchObject({ net: expect.stringMatching(/fifo\.entries_q$/), line: 22 });
});

test('no fault is offered for a failure that does not come again, though many would not show either', async () => {
  const sound = resolveChip('starp').router({});
  const pin = sound.layout.named('out').get('xp_data_out')!;
  let edges = 0;
  const model: typeof sound.model = (count, pins, state) => {
    const routers = sound.model(count, pins, state);
    const clock = (node: number) => {
      routers.clock(node);
      if (++edges === 40) pins[pin.word] ^= 1 << pin.shift;
      return true;
    };
    return { clock };
  };
  const { path } = serve(modelBoard({ ...sound, model }, {}));
  const { code, stdout } = await flitrig('diagnose', WALKING, '--board', path);
  expect([code, stdout]).toEqual([1, expect.stringMatching(/did not happen again[^]*no single one of/)]);
});

test('a stuck pin of a board on a port may be a bad wire, and vectors for other chips are left out', async () => {
  const { path } = serve(
    modelBoard(resolveChip('starp').router({}), { faults: ['stuck-bit:port=x+,bit=4'] }),
  );
  const { stdout } = await flitrig(
    'diagnose',
    WALKING,
    'firmware-vectors/mosaic/reset.yaml',
    '--board',
    path,
  );
  expect(stdout).toMatch(
    /1 of 1 vector[^]*1\. +xp_data_out\[4\] stuck at 0[^]*check the wiring of xp_data_out\[4\]/,
  );
});

test.each([
  ['a sound board', [WALKING, '--board', 'rtl'], 0, 'does what the Verilog of starp does'],
  [
    'a slower board of a chip that allows one',
    ['firmware-vectors/mrc/back-to-back.yaml', '--board', 'virtual', '--fault', 'delay'],
    4,
    'a sound board with other timing',
  ],
  ['no board', [WALKING], 2, 'needs one --board'],
  [
    'an unknown net',
    [WALKING, '--board', 'virtual', '--fault', 'stuck-net:net=status.xq[1]'],
    2,
    'did you mean status.x_q[1]?',
  ],
  [
    'a fault of the model beside one of a net',
    [WALKING, '--board', 'virtual', '--fault', CELL, '--fault', 'delay'],
    2,
    'cannot be combined',
  ],
])('%s', async (_, args, code, text) => {
  const result = await flitrig('diagnose', ...args);
  expect([result.code, result.stdout + result.stderr]).toEqual([code, expect.stringContaining(text)]);
});

test('a board without a clock is refused', async () => {
  const { path } = serve(modelBoard(resolveChip('mrc').router({}), { clockless: true }));
  await expect(
    diagnose(loadSuite(['firmware-vectors/mrc/back-to-back.yaml']), { boards: [{ port: path }] }),
  ).rejects.toThrow('without a clock');
});
