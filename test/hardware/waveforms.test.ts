import { execFileSync } from 'node:child_process';
import { readFileSync, writeFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { parse } from 'yaml';
import { runTraffic } from '../../src/index.js';
import { compareRuns } from '../../src/ui/diff/runs.js';
import { loadVector } from '../../src/vectors/files/vector-file.js';
import { importWaveform } from '../../src/vectors/import/import.js';
import { chipOf } from '../../src/waveforms/subject.js';
import { diffVcds } from '../../src/waveforms/vcd-diff.js';
import { flitrig } from '../support/cli.js';
import { scratch } from '../support/files.js';
import { resultOf, starpMesh, VIRTUAL } from '../support/runs.js';
import { traceOf } from '../support/traces.js';
import { toyChip, vcdOf } from '../waveforms/support.js';

test("our VCD survives GTKWave's vcd2fst and fst2vcd, and then imports and replays", async () => {
  const network = starpMesh(3, 3);
  const trace = await traceOf(network, runTraffic(network, { load: 0.2, cycles: 300 }));
  const [ours, path] = [vcdOf(trace), scratch()];
  execFileSync('vcd2fst', [ours, path('run.fst')]);
  execFileSync('fst2vcd', ['-o', path('back.vcd'), path('run.fst')]);
  expect(diffVcds(ours, path('back.vcd'))).toMatchObject({
    equal: true,
    signals: 9 * (network.layout.pins.length + 1),
  });
  expect(compareRuns([trace.file, path('back.vcd')]).divergence).toBeUndefined();

  expect(await flitrig('diff', ours, path('back.vcd'))).toMatchObject({ code: 0 });
  writeFileSync(path('wrong.vcd'), readFileSync(ours, 'utf8').replace('#15\n1!', '#15\nx!'));
  const wrong = await flitrig('diff', ours, path('wrong.vcd'));
  expect([wrong.code, wrong.stdout]).toEqual([
    1,
    expect.stringContaining('at 15 ns: network.node_0_0.clk differs'),
  ]);
  const monitor = await flitrig('monitor', ours);
  expect([monitor.code, monitor.stdout]).toEqual([0, expect.stringContaining('starp 3×3 mesh')]);

  // vcd2fst drops the comment that names the chip.
  importWaveform(path('back.vcd'), path('node.yaml'), { chip: chipOf(network), scope: 'network.node_1_1' });
  const vector = loadVector(path('node.yaml'));
  expect(await resultOf(vector, VIRTUAL)).toMatchObject({ status: 'passed' });
  const stuck = { ...VIRTUAL, faults: ['stuck-bit:pin=xp_data_out,bit=3,value=0'] };
  expect(await resultOf(vector, stuck)).toMatchObject({
    status: 'failed',
    failure: { pin: 'xp_data_out', bits: [3] },
  });
});

/** `peek` follows an input at once, `last` has no reset, and `bus` is driven from both sides. */
const DESIGN = `module adder (
  input clk, input rst_n, input [7:0] a, input show,
  output reg [7:0] sum, output [7:0] peek, output reg [3:0] last, inout [3:0] bus
);
  assign peek = sum ^ a;
  assign bus = show ? last : 4'bz;
  always @(posedge clk) begin
    sum <= rst_n ? sum + a : 8'd0;
    if (a == 3) last <= bus;
  end
endmodule
`;

/** Its inputs change at the clock edge's own timestamp. The edges are at 5 ns, 15 ns and so on. */
const BENCH = `\`timescale 1ns / 1ns
module tb;
  reg clk = 0, rst_n = 0;
  reg [7:0] a = 0;
  wire show = a > 5;
  wire writing = a == 3;
  wire [3:0] bus = writing ? 4'h9 : 4'bz;
  adder dut (.clk(clk), .rst_n(rst_n), .a(a), .show(show), .sum(), .peek(), .last(), .bus(bus));
  always #5 clk = !clk;
  always @(posedge clk) {rst_n, a} <= {1'b1, a + 8'd1};
  initial begin
    $dumpfile("sim.vcd");
    $dumpvars;
    #300 $finish;
  end
endmodule
`;

test('a VCD from Icarus replays on the RTL board, and fails at the right row once the design changes', async () => {
  const path = scratch({ 'adder.v': DESIGN, 'tb.v': BENCH });
  execFileSync('iverilog', ['-o', 'sim', 'tb.v', 'adder.v'], { cwd: path() });
  execFileSync('vvp', ['sim'], { cwd: path() });
  const [chip, vector] = [path('chip/chip.yaml'), path('sim.yaml')];
  const replay = () =>
    flitrig('test', vector, '--board', 'rtl', '--simulator', 'cxxrtl', '--out', path('out'));
  expect(
    await flitrig(
      'wrap',
      path('adder.v'),
      '--top',
      'adder',
      '--clock',
      'clk',
      '--reset',
      'rst_n',
      '--out',
      path('chip'),
    ),
  ).toMatchObject({ code: 0 });
  expect(
    await flitrig(
      'import',
      path('sim.vcd'),
      '--chip',
      chip,
      '--scope',
      'tb.dut',
      '--drive',
      'bus=writing',
      '--out',
      vector,
    ),
  ).toMatchObject({ code: 0, stderr: '', stdout: expect.stringContaining('30 cycles') });
  expect(await replay()).toMatchObject({ code: 0 });

  // Cycle n adds n, so the sum first passes 127 with the edge of cycle 16, and shows in cycle 17, at 175 ns.
  writeFileSync(path('adder.v'), DESIGN.replace('sum + a', "(sum + a) & 8'h7f"));
  const line =
    readFileSync(vector, 'utf8')
      .split('\n')
      .findIndex((row) => row.endsWith('// 175 ns')) + 1;
  const { code, stdout } = await replay();
  expect(code).toBe(1);
  expect(stdout).toContain(`sim.yaml:${line}`);
  expect(stdout).toMatch(/cycle 17, .*pin sum: bit 7 differs/);
});

/** A queue of one flit, whose data survives reset. It starts at 0, as in a two-state simulator. */
const QUEUE = `module queue (input clk, rst, input [7:0] a, input a_valid, output a_ready,
  output reg [7:0] y = 0, output reg y_valid = 0, input y_ready);
  assign a_ready = !y_valid;
  always @(posedge clk) begin
    if (a_valid && a_ready) y <= a;
    y_valid <= !rst && (y_valid ? !y_ready : a_valid);
  end
endmodule
module tb;
  reg clk = 0, rst = 1;
  reg [7:0] n = 0;
  queue dut (.clk(clk), .rst(rst), .a(n), .a_valid(n[2]), .y_ready(n[0]));
  always #5 clk = !clk;
  always @(negedge clk) {n, rst} <= {n + 8'd1, 1'b0};
  initial begin $dumpfile("sim.vcd"); $dumpvars; #300 $finish; end
endmodule
`;

test("what a queue keeps from an earlier run is not held against it, but a busy channel's wrong data is", async () => {
  const path = scratch({ 'both.v': QUEUE, 'queue.v': QUEUE.slice(0, QUEUE.indexOf('module tb')) });
  execFileSync('iverilog', ['-o', 'sim', 'both.v'], { cwd: path() });
  execFileSync('vvp', ['sim'], { cwd: path() });
  const chip = path('chip.yaml');
  await flitrig(
    'wrap',
    path('queue.v'),
    '--top',
    'queue',
    '--clock',
    'clk',
    '--reset',
    'rst',
    '--out',
    path(),
  );
  const replayTwice = async () => {
    const vectors = ['first.yaml', 'second.yaml'].map((name) => path(name));
    const options = { chip: toyChip(parse(readFileSync(chip, 'utf8'))), chipFile: chip };
    for (const vector of vectors) importWaveform(path('sim.vcd'), vector, options);
    const flags = ['--board', 'rtl', '--simulator', 'cxxrtl', '--out', path('out')];
    return (await flitrig('test', ...vectors, ...flags)).stdout;
  };
  expect(await replayTwice()).toMatch(/PASS first[^]*INCONCLUSIVE second[^]*from its last run[^]*pin y:/);

  writeFileSync(chip, readFileSync(chip, 'utf8').replaceAll('guess: true', 'guess: false'));
  expect(await replayTwice()).toContain('2 passed');

  writeFileSync(path('queue.v'), readFileSync(path('queue.v'), 'utf8').replace('y <= a', "y <= a & 8'hef"));
  expect(await replayTwice()).toMatch(/FAIL first[^]*pin y: bit 4 differs/);
});
