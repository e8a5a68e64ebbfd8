/** Runs each page's commands in order, in a new project. A simulated board stands in for each device that they name. */
import { execFileSync } from 'node:child_process';
import {
  appendFileSync,
  copyFileSync,
  cpSync,
  mkdirSync,
  readFileSync,
  symlinkSync,
  writeFileSync,
} from 'node:fs';
import { resolve } from 'node:path';
import { afterAll, beforeAll, expect, onTestFinished, test } from 'vitest';
import { flitrig, start, startBoard } from '../support/cli.js';
import { scratch } from '../support/files.js';
import { commandsOf, PAGES } from '../support/manual.js';
import { isRandom } from '../support/suites.js';
import { inTerminal } from '../support/terminal.js';

type Path = ReturnType<typeof scratch>;

/** These are only parsed, by test/manual.test.ts. The test file that is named runs their like. */
const RUN_ELSEWHERE = {
  'bitstream.test.ts': /^bitstream --chip starp/,
  'own-design.test.ts': /^bitstream --chip chip\//,
  'farm.test.ts': /--queue /,
};

const OWN_DESIGN = {
  'rtl/fifo.v': `module fifo (input clk, input rst_n, input [3:0] d, output reg [3:0] q);
  always @(posedge clk) q <= rst_n ? d : 4'd0;
endmodule
`,
  'rtl/router.v': `module router #(parameter DEPTH = 2) (input clk, input rst_n, input [3:0] a, input ready, output [3:0] y);
  fifo stage (clk, rst_n, a, y);
endmodule
`,
  'tb.v': `module tb;
  reg clk = 0, rst_n = 0;
  reg [3:0] a = 0;
  router dut (clk, rst_n, a, 1'b1, );
  always #5 clk = !clk;
  always @(negedge clk) a <= a + 3;
  initial begin $dumpfile("sim.vcd"); $dumpvars; #40 rst_n = 1; #200 $finish; end
endmodule
`,
};

const OWN_CHANNELS = `channels:
  - { port: eject, direction: out, protocol: valid-ready, data: 'y[3:1]', valid: 'y[0]', ready: ready }
`;

/** The examples of a check that finds something. */
const FAILS = /^(deadlock|diagnose|grade .*--gates) /;

async function inProject(path: Path, command: string) {
  const { code, stdout, stderr } = await start(command.replaceAll("'", '').split(' '), { cwd: path() })
    .result;
  expect(code, `flitrig ${command}\n${stdout}${stderr}`).toBe(Number(FAILS.test(command)));
}

function simulate(path: Path) {
  execFileSync('iverilog', Object.keys(OWN_DESIGN), { cwd: path() });
  execFileSync('vvp', ['a.out'], { cwd: path() });
}

/** The example router under the names that the README gives it, with its channels already described. */
function exampleAsOwn(path: Path) {
  const renamed = (file: string) =>
    readFileSync(`hardware/examples/mesh-router/${file}`, 'utf8')
      .replaceAll('mesh_router', 'router')
      .replaceAll('clk_i', 'clk')
      .replaceAll('rst_ni', 'rst_n');
  mkdirSync(path('chip'));
  writeFileSync(path('rtl/router.v'), renamed('mesh_router.v'));
  writeFileSync(path('chip/chip.yaml'), renamed('chip.yaml'));
}

const record = (path: Path) => inProject(path, 'run network.yaml --cycles 6000 --trace run.trace');
const ownBoard = (path: Path) => ['--chip', path('chip/chip.yaml'), '--rtl'];

/** What a page takes the reader to have already, and the board on its desk if that is no sound STARP. */
const SETTINGS: Record<string, { prepare?: (path: Path) => unknown; board?: (path: Path) => string[] }> = {
  'README.md': { prepare: exampleAsOwn },
  'docs/own-design.md': { prepare: simulate, board: ownBoard },
  'docs/verilog.md': {
    prepare(path) {
      mkdirSync(path('rtl/lib'));
      copyFileSync(path('rtl/fifo.v'), path('rtl/lib/fifo.v'));
      writeFileSync(path('router.f'), 'rtl/router.v\n-y rtl/lib\n');
    },
  },
  'docs/waveforms.md': {
    async prepare(path) {
      simulate(path);
      for (const name of ['old', 'new', 'icarus', 'verilator'])
        copyFileSync(path('sim.vcd'), path(`${name}.vcd`));
      await inProject(path, commandsOf('docs/own-design.md')[0]);
      appendFileSync(path('chip/chip.yaml'), OWN_CHANNELS);
    },
    board: ownBoard,
  },
  'docs/suite-quality.md': {
    prepare: (path) => copyFileSync(path('vectors/first.yaml'), path('vectors/failing.yaml')),
    board: () => ['--chip', 'starp', '--fault', 'drop-flit:nth=2'],
  },
  'docs/terminal.md': { prepare: record },
  'docs/traces.md': { prepare: record },
};

/** Long runs are cut short. */
function shortened(command: string) {
  const more = { sweep: ' --cycles 300 --seeds 1', generate: ' --patience 1' }[command.split(' ')[0]] ?? '';
  return command.replace(/--cycles \d{5,}/, '--cycles 1000') + more;
}

async function watch(path: Path, command: string) {
  const session = inTerminal(command.split(' '), { cwd: path() });
  await session.sees(/cycle +\d/);
  session.press('q');
  expect(await session.exited, session.text()).toBe(0);
}

async function serve(args: string[]) {
  const board = await startBoard(...args);
  onTestFinished(async () => void (await board.stop()));
  return board.path;
}

const commandsToRun = (page: string) =>
  commandsOf(page).filter((command) => !Object.values(RUN_ELSEWHERE).some((kind) => kind.test(command)));

const template = scratch(OWN_DESIGN, afterAll);
beforeAll(async () => {
  await flitrig('init', template());
  for (const folder of ['fixtures', 'hardware']) symlinkSync(resolve(folder), template(folder));
  cpSync('firmware-vectors', template('firmware-vectors'), {
    recursive: true,
    filter: (file) => !isRandom(file),
  });
});

test.each(PAGES.filter((page) => commandsToRun(page).length > 0))('%s', async (page) => {
  const path = scratch();
  cpSync(template(), path(), { recursive: true });
  const { prepare, board = () => ['--chip', 'starp'] } = SETTINGS[page] ?? {};
  await prepare?.(path);
  let device: string | undefined;
  for (const written of commandsToRun(page)) {
    if (written.includes('/dev/')) device ??= await serve(board(path));
    const command = shortened(written).replace(/\/dev\/\w+/g, device!);
    if (command.startsWith('monitor ')) await watch(path, command);
    else if (command.startsWith('board '))
      expect(await serve(command.replaceAll("'", '').split(' ').slice(1))).toMatch(/^\/dev\//);
    else await inProject(path, command);
  }
});
