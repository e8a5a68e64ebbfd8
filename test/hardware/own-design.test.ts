import { copyFileSync, readFileSync, writeFileSync } from 'node:fs';
import { execFileSync } from 'node:child_process';
import { resolve } from 'node:path';
import { expect, test } from 'vitest';
import { parse } from 'yaml';
import { findChip } from '../../src/chips/registry.js';
import { flitrig, start } from '../support/cli.js';
import { scratch } from '../support/files.js';

const EXAMPLE = 'hardware/examples/mesh-router';

/** SystemVerilog in a .v file, with a parameter, an include, a macro, an inout and a combinational output. */
const DESIGN = {
  'inc/width.vh': '`ifndef WIDTH_VH\n`define WIDTH_VH\n`define WIDER(n) ((n) + `EXTRA)\n`endif\n',
  'my rtl/acc.v': `\`include "width.vh"
module acc #(parameter int N = 2, parameter MODE = "add") (
  input logic clk, input logic aresetn, input logic talk, input logic [\`WIDER(N)-1:0] a,
  output logic [\`WIDER(N)-1:0] sum, inout wire [3:0] bus);
  logic [\`WIDER(N)-1:0] total;
  assign sum = MODE == "xor" ? total ^ a : total + a;
  assign bus = talk ? total[3:0] : 4'bz;
  always_ff @(posedge clk or negedge aresetn) if (!aresetn) total <= '0; else total <= talk ? sum : 8'(bus);
endmodule
`,
  'v.yaml': `network: { chip: chip/chip.yaml, topology: mesh, size: [1, 1] }
steps:
  - table:
      node: [0, 0]
      drive: [talk, a, bus_oe, bus_in]
      expect: [sum, bus]
      rows: |
        0 f0 1 5 : f0 5 // takes 5 from the bus
        1 f0 0 a : f5 5
        1 0f 0 0 : fa 5
        1 00 0 0 : fa a *300
`,
};

test('a design is wrapped with its parameters, includes, macros, reset and inout, and runs on both simulators', async () => {
  const path = scratch(DESIGN);
  const run = (...args: string[]) => start(args, { cwd: path() }).result;
  const wrap = [
    'wrap',
    'my rtl/acc.v',
    '--top',
    'acc',
    '--clock',
    'clk',
    '--reset',
    'aresetn',
    '-I',
    'inc',
    '-D',
    'EXTRA=3',
    '-P',
    'N=5',
    '--out',
    'chip',
  ];
  expect(await run(...wrap, '-P', 'MODE=xor')).toMatchObject({
    code: 0,
    stdout: expect.stringContaining('active low'),
  });
  expect(parse(readFileSync(path('chip/chip.yaml'), 'utf8'))).toMatchObject({
    files: ['../my rtl/acc.v'],
    combinational: true,
    pins: [
      { name: 'aresetn' },
      { name: 'talk' },
      { name: 'a', width: 8 },
      { name: 'sum', direction: 'out', width: 8 },
      { direction: 'inout', width: 4 },
    ],
  });
  for (const simulator of ['verilator', 'cxxrtl']) {
    const { code, stdout, stderr } = await run(
      'test',
      'v.yaml',
      '--board',
      'rtl',
      '--simulator',
      simulator,
      '--json',
    );
    expect(code, stdout + stderr).toBe(0);
    expect(JSON.parse(stdout).vectors[0].boards[0].roundTrips).toBeLessThan(15);
  }
  expect((await run(...wrap)).code).toBe(0);
  expect(await run('test', 'v.yaml', '--board', 'rtl')).toMatchObject({
    code: 1,
    stdout: expect.stringMatching(/v\.yaml:10\n +cycle 2.*pin sum/),
  });
  expect(await run(...wrap, '--clock', 'clock')).toMatchObject({
    code: 2,
    stderr: expect.stringContaining('--clock: unknown one-bit input "clock"'),
  });
  expect(await run('bitstream', '--chip', 'chip/chip.yaml', '--out', 'acc.bin')).toMatchObject({ code: 0 });
});

/**
 * Yosys reads no streaming operator. `smear` sets every bit below the highest, in a way that Verilator 5.006
 * optimises wrongly. `last` is never reset.
 */
const LIBRARY = {
  'top.sv': `module top #(parameter int N = 2, parameter NAME = "") (
  input logic clk, rst, input logic [N-1:0] a, output logic [N-1:0] below, last,
  output logic [1:0][N-1:0] both__ways, output logic named);
  smear #(N) part (a, below);
  assign both__ways[1] = a;
  assign both__ways[0] = {<<{a}};
  assign named = NAME == "a b";
  always_ff @(posedge clk) if (a != 0) last <= a;
endmodule
`,
  'lib/smear.sv': `module smear #(parameter N = 1) (input [N-1:0] a, output [N-1:0] y);
  wire [3:0][N-1:0] stage;
  assign stage[0] = a;
  wire [N-1:0] none = 0;
  for (genvar k = 0; k < 3; k++) begin : step
    wire [N-1:0] moved = N'({none, stage[k]} >> 2 ** k);
    assign stage[k+1] = stage[k] | moved;
  end
  assign y = stage[3];
endmodule
`,
  'v.yaml': `network: { chip: chip.yaml, topology: mesh, size: [1, 1] }
steps:
  - table:
      node: [0, 0]
      drive: [a]
      expect: [below, both__ways, named, last]
      rows: |
        00 : 00 0000 1 00
        80 : ff 8001 1 00
        14 : 1f 1428 1 80
`,
};
const PLAIN = ['--top', 'top', '--clock', 'clk', '--out', '.'];

test('a design that only Verilator reads is wrapped, with a module from a folder, and simulated faithfully', async () => {
  const path = scratch(LIBRARY);
  const run = (...args: string[]) => start(args, { cwd: path() }).result;
  const wrap = ['wrap', 'top.sv', ...PLAIN, '--reset', 'rst', '-P', 'N=8', '-P', 'NAME=a b'];
  expect(await run(...wrap)).toMatchObject({
    code: 2,
    stderr: expect.stringMatching(/Yosys: .*syntax error.*Verilator: .*smear/),
  });
  expect(await run(...wrap, '-I', 'lib')).toMatchObject({
    code: 0,
    stderr: expect.stringContaining('only Verilator reads'),
  });
  const written = parse(readFileSync(path('chip.yaml'), 'utf8'));
  expect(written).toMatchObject({ files: ['top.sv', 'lib/smear.sv'], reset: { ticks: 4, wait: 4 } });
  expect(written.combinational).not.toBe(false);

  copyFileSync(path('v.yaml'), path('w.yaml'));
  expect((await run('test', 'v.yaml', 'w.yaml', '--board', 'rtl')).stdout).toMatch(
    /PASS v[^]*FAIL w[^]*pin last[^]*left from an earlier run/,
  );

  const edited = { reset: { ...written.reset, ticks: 9, wait: 1 }, combinational: false };
  writeFileSync(path('chip.yaml'), JSON.stringify({ ...written, ...edited }));
  expect((await run(...wrap, '-I', 'lib')).code).toBe(0);
  expect(parse(readFileSync(path('chip.yaml'), 'utf8'))).toMatchObject(edited);
});

test.each([
  [
    'inout [3:0] a [2], output [3:0] y); assign y = a[1];',
    2,
    'top.sv:1: the inout port a is an unpacked array',
  ],
  ['input slow, a, output logic y); always @(posedge slow) y <= a;', 0, 'slow is a clock too'],
])('wrap names what it cannot drive in "%s"', async (text, code, words) => {
  const path = scratch({ 'top.sv': `module top (input clk, ${text} endmodule\n` });
  expect(await start(['wrap', 'top.sv', ...PLAIN], { cwd: path() }).result).toMatchObject({
    code,
    stderr: expect.stringContaining(words),
  });
});

test('the worked example is lint-clean, is what wrap reads, passes its vectors and carries traffic', async () => {
  execFileSync('verilator', ['--lint-only', '-Wall', `${EXAMPLE}/mesh_router.v`]);
  const path = scratch();
  for (const file of ['chip.yaml', 'mesh_router.v', 'mesh-3x3.yaml'])
    copyFileSync(`${EXAMPLE}/${file}`, path(file));
  expect(
    (
      await flitrig(
        'wrap',
        path('mesh_router.v'),
        '--top',
        'mesh_router',
        '--clock',
        'clk_i',
        '--reset',
        'rst_ni',
        '--out',
        path(),
      )
    ).code,
  ).toBe(0);
  expect(parse(readFileSync(path('chip.yaml'), 'utf8'))).toEqual(
    parse(readFileSync(`${EXAMPLE}/chip.yaml`, 'utf8')),
  );

  expect(await flitrig('test', EXAMPLE, '--board', 'rtl')).toMatchObject({
    code: 0,
    stdout: expect.stringContaining('3 passed'),
  });
  const traffic = ['run', path('mesh-3x3.yaml'), '--load', '0.3', '--cycles', '600', '--board', '1,1=rtl'];
  expect(await flitrig(...traffic, '--board', '1,0=rtl')).toMatchObject({ code: 0 });

  const text = readFileSync(path('chip.yaml'), 'utf8');
  writeFileSync(path('chip.yaml'), text.replace('combinational: false', 'combinational: true'));
  expect(await flitrig(...traffic, '--board', '1,0=rtl')).toMatchObject({
    code: 2,
    stderr: expect.stringContaining('combinational path is refused'),
  });
  writeFileSync(path('chip.yaml'), text.replace('tie: y', 'tie: 0'));
  expect(await flitrig(...traffic)).toMatchObject({ code: 1 });

  // The sound design, as another chip among those wrongly tied stand-ins.
  writeFileSync(
    path('mesh-3x3.yaml'),
    `nodes: [{ node: [1, 1], chip: ${resolve(EXAMPLE, 'chip.yaml')} }]\n`,
    { flag: 'a' },
  );
  expect(await flitrig(...traffic)).toMatchObject({ code: 0 });
});

test("a user's Verilog of a bundled chip stands among that chip's models, and is compared with them", async () => {
  const path = scratch({
    'net.yaml': 'chip: starp\ntopology: mesh\nsize: [3, 3]\nnodes: [{ node: [1, 1], chip: chip.yaml }]\n',
  });
  const { files } = findChip('starp').router({}).hdl();
  expect(
    (
      await flitrig(
        'wrap',
        ...files,
        '--top',
        'starp_router',
        '--clock',
        'clk_i',
        '--reset',
        'reset_i',
        '--out',
        path(),
      )
    ).code,
  ).toBe(0);
  const { code, stdout } = await flitrig(
    'run',
    path('net.yaml'),
    '--cycles',
    '2000',
    '--board',
    '1,1=rtl',
    '--json',
  );
  expect([code, JSON.parse(stdout).boards[0].checkedPins > 200_000]).toEqual([0, true]);
  const alone = JSON.parse((await flitrig('run', path('net.yaml'), '--cycles', '2000', '--json')).stdout);
  expect([alone.exitCode, alone.latency]).toEqual([0, JSON.parse(stdout).latency]);
});
