import { execFileSync } from 'node:child_process';
import { cpSync, readFileSync, writeFileSync } from 'node:fs';
import { expect, it } from 'vitest';
import { buildBitstream, planBitstream } from '../../src/hdl/bitstream.js';
import { yosysReads } from '../../src/hdl/tools.js';
import { toyDesign } from '../hdl/toy.js';
import { flitrig } from '../support/cli.js';
import { scratch } from '../support/files.js';
import { ICARUS_BAUD, playInIcarus } from './bridge-icarus.js';
import { toyScript } from './bridge-toy.js';

it('builds STARP for the iCEBreaker, and meets timing', async () => {
  const at = scratch();
  const { code, stdout, stderr } = await flitrig(
    'bitstream',
    '--chip',
    'starp',
    '--out',
    at('starp.bin'),
    '--json',
  );
  expect(code, stderr).toBe(0);
  const { timing } = JSON.parse(stdout);
  expect(timing.map(({ name }) => name)).toEqual([
    'bridge clock',
    'router clock',
    'bridge to router',
    'router to bridge',
  ]);
  expect(timing[0].ns).toBeLessThan(1000 / 12);
  execFileSync('iceunpack', [at('starp.bin'), at('starp.asc')]);
  expect(readFileSync(at('starp.asc'), 'utf8')).toContain('.device 5k');
});

it("fails on a user's board whose clock is too fast", async () => {
  const board = scratch();
  cpSync('hardware/boards/icebreaker', board(), { recursive: true });
  writeFileSync(board('board.yaml'), '{device: up5k, package: sg48, clock-mhz: 100, pads: 24}');
  await expect(buildBitstream(toyDesign(9, 12), { board: board(), packagePins: 'plain' })).rejects.toThrow(
    /timing is not met: bridge clock \(up to \d\d\.\d MHz; needs 100.0\)/,
  );
});

it("still works once it is mapped to the iCE40's cells and RAMs", () => {
  const design = toyDesign(21, 19);
  const { sources, defines } = planBitstream(design, { baud: ICARUS_BAUD });
  const script = [
    ...yosysReads(sources),
    'synth_ice40 -top board_top',
    'splitnets',
    'write_verilog -noattr netlist.v',
    'write_file cells.v +/ice40/cells_sim.v',
  ];
  const at = scratch({ ...sources, 'build.ys': script.join('\n') });
  execFileSync('yosys', ['-q', ...defines, 'build.ys'], { cwd: at() });
  const netlist = Object.fromEntries(
    ['netlist.v', 'cells.v'].map((name) => [name, readFileSync(at(name), 'utf8')]),
  );
  expect(netlist['netlist.v']).toContain('SB_SPRAM256KA');
  const { inputs, samples } = toyScript(design, 40);
  expect(
    playInIcarus(netlist, inputs, design.layout.outputs.bytes, { flags: ['-DNO_ICE40_DEFAULT_ASSIGNMENTS'] }),
  ).toEqual(samples);
});
