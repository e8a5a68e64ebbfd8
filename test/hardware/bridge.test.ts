import { expect, it, onTestFinished } from 'vitest';
import { runConformance } from '../../src/board/conformance/suite.js';
import { Tester } from '../../src/board/conformance/tester.js';
import { openPort } from '../../src/board/ports/open.js';
import type { RouterDesign } from '../../src/core/chip.js';
import { rtlBoard, type RtlBoardOptions } from '../../src/hdl/rtl-board.js';
import { STARP, toyDesign } from '../hdl/toy.js';
import { flitrig } from '../support/cli.js';
import { scratch } from '../support/files.js';
import { serve } from '../support/runs.js';
import { directedFiles } from '../support/suites.js';
import { toyScript } from './bridge-toy.js';

const LINK = { baud: 1_000_000, timeoutSeconds: 30 };

async function portOf(design: RouterDesign, options: RtlBoardOptions) {
  const board = await rtlBoard(design, options);
  onTestFinished(() => board.close());
  return serve(board.logic).path;
}

async function expectConformance(...args: Parameters<typeof runConformance>) {
  const results = await runConformance(...args);
  expect(results.filter(({ problem }) => problem)).toEqual([]);
  expect(results.length).toBeGreaterThan(10);
}

it("passes STARP's suite and conforms under Verilator", async () => {
  const { code, stdout } = await flitrig(
    'test',
    ...directedFiles('starp'),
    '--board',
    'rtl',
    '--simulator',
    'verilator',
  );
  expect(stdout).toContain('passed, 0 failed, 0 skipped');
  expect(code).toBe(0);
  await expectConformance(await portOf(STARP, { simulator: 'verilator', baudError: 0.02 }), STARP, LINK);
});

/** Checks the toy's outputs on random inputs, and returns what the conformance suite needs. */
async function expectToy(inBits: number, outBits: number, ticks: number, options: RtlBoardOptions) {
  const design = toyDesign(inBits, outBits);
  const { inputs, samples } = toyScript(design, ticks);
  const path = await portOf(design, options);
  const tester = new Tester(await openPort(path, LINK), design, LINK);
  try {
    await tester.hello();
    expect(tester.greeting).toMatchObject({
      chip: design.chip,
      layout: design.layout.hash,
      requestRoom: 4096,
      replySlots: 16,
    });
    await tester.reset();
    expect(await tester.play(inputs)).toEqual(samples);
  } finally {
    await tester.close();
  }
  return [path, design, { ...LINK, inputs }] as const;
}

it.each([
  [21, 5],
  [635, 637],
])('conforms with %d inputs and %d combinational outputs', async (inBits, outBits) => {
  await expectConformance(...(await expectToy(inBits, outBits, 200, { simulator: 'verilator' })));
});

it('settles combinational outputs under CXXRTL too', async () => {
  await expectToy(299, 267, 50, { simulator: 'cxxrtl' });
});

it('carries all 1,024 bytes that the protocol allows', async () => {
  await expectToy(3999, 4187, 20, { simulator: 'verilator' });
});

it.each([
  ['module toy;\n  wire wire;\nendmodule\n', /does not compile.*toy.v:2/],
  [
    'module toy #(parameter IN = 1, OUT = 1) (input clk_i, reset_i, a_i, output [4:0] y_o);\nendmodule\n',
    /port connection 'a_i' expects 1 bits/,
  ],
])("gives Verilator's words on bad Verilog", async (text, message) => {
  const design = toyDesign(21, 5, scratch({ 'toy.v': text })('toy.v'));
  await expect(rtlBoard(design, { simulator: 'verilator' })).rejects.toThrow(message);
});
