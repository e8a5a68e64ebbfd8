import { expect, test } from 'vitest';
import { loadVector, type RunOptions } from '../../src/index.js';
import { flitrig } from '../support/cli.js';
import { scratch } from '../support/files.js';
import { resultOf } from '../support/runs.js';

/** Reset clears `cleared` and forgets `forgotten`. `preset` has an initial value. */
const DESIGN = {
  'top.v': `module top (input clk, input rst, input up, output reg [31:0] cleared, output reg [31:0] forgotten,
            output [31:0] preset);
  reg [31:0] preset_q = 0;
  assign preset = preset_q;
  always @(posedge clk) begin
    cleared <= rst ? 0 : cleared + up;
    forgotten <= forgotten + up;
    preset_q <= preset_q + up;
  end
endmodule
`,
  'chip.yaml': JSON.stringify({
    name: 'top',
    files: ['top.v'],
    top: 'top',
    clock: 'clk',
    reset: { pin: 'rst', level: 1, ticks: 2 },
    combinational: false,
    pins: [
      ...['rst', 'up'].map((name) => ({ name, direction: 'in', width: 1 })),
      ...['cleared', 'forgotten', 'preset'].map((name) => ({ name, direction: 'out', width: 32 })),
    ],
  }),
  ...Object.fromEntries(
    ['cleared', 'forgotten', 'preset'].map((pin) => [
      `${pin}.yaml`,
      JSON.stringify({
        network: { chip: 'chip.yaml', topology: 'mesh', size: [1, 1] },
        steps: [{ table: { node: [0, 0], drive: ['up'], expect: [pin], rows: '1 : 0\n1 : 1' } }],
      }),
    ]),
  ),
};

test('a missing reset shows when registers power up as ones or at random', async () => {
  const path = scratch(DESIGN);
  const failureOf = async (pin: string, powerUp: RunOptions['powerUp']) => {
    const options = { boards: [{ port: 'rtl' }], simulator: 'verilator', powerUp } as const;
    const { status, failure } = await resultOf(loadVector(path(`${pin}.yaml`)), options);
    expect(status).toBe(failure ? 'failed' : 'passed');
    return failure;
  };
  expect(await failureOf('forgotten', undefined)).toBeUndefined();
  expect((await failureOf('forgotten', 'ones'))?.bits).toHaveLength(32);
  const bits = [];
  for (const seed of [1, 1, 2]) bits.push((await failureOf('forgotten', seed))!.bits);
  expect(bits[1]).toEqual(bits[0]);
  expect(bits[2]).not.toEqual(bits[0]);
  for (const pin of ['cleared', 'preset'])
    for (const powerUp of ['ones', 1] as const) expect(await failureOf(pin, powerUp)).toBeUndefined();

  expect(await flitrig('test', path('forgotten.yaml'), '--board', 'rtl', '--power-up', 'ones')).toMatchObject(
    {
      code: 1,
      stdout: expect.stringContaining('found     0xffffffff'),
    },
  );
});

test.each([
  [{ boards: [{ port: 'virtual' }], powerUp: 'ones' }, 'needs --board rtl'],
  [{ boards: [{ port: 'rtl' }], powerUp: 'ones', simulator: 'cxxrtl' }, 'needs --simulator verilator'],
  [{ boards: [{ port: 'rtl' }], powerUp: 0 }, 'a seed from 1'],
] as const)('a power-up that cannot be had is refused (%j)', async (options, why) => {
  await expect(resultOf(loadVector('firmware-vectors/starp/turns.yaml'), options)).rejects.toThrow(why);
});
