import { spawnSync } from 'node:child_process';
import { expect, it } from 'vitest';
import { CHIPS } from '../../src/chips/registry.js';
import { planBitstream } from '../../src/hdl/bitstream.js';
import { assignPads, countPads, systemWithPads } from '../../src/hdl/system.js';
import { verilogOf } from '../../src/hdl/tools.js';
import { bridgeSources, routerSources, type Sources } from '../../src/hdl/verilog.js';
import { STARP, toyDesign } from '../hdl/toy.js';
import { scratch } from '../support/files.js';

const TIMING = { clocksPerBit: 12, settleClocks: 1, pulseClocks: 1 };
const GLOBAL_BUFFER = {
  'SB_GB.v': `module SB_GB (input wire USER_SIGNAL_TO_GLOBAL_BUFFER, output wire GLOBAL_BUFFER_OUTPUT);
  assign GLOBAL_BUFFER_OUTPUT = USER_SIGNAL_TO_GLOBAL_BUFFER;
endmodule
`,
};
const CLEAN = { status: 0, stderr: '' };

function lint(top: string, sources: Sources, ...args: string[]) {
  const flags = [
    '--lint-only',
    '-Wall',
    '--default-language',
    '1364-2005',
    '--relative-includes',
    '--top-module',
    top,
  ];
  const { status, stderr } = spawnSync('verilator', [...flags, ...args, ...verilogOf(sources)], {
    cwd: scratch(sources)(),
    encoding: 'utf8',
  });
  return { status, stderr };
}

it.each(CHIPS.map((chip) => [chip.name, chip] as const))(
  '%s is clean, with the bridge in the board top',
  (_, chip) => {
    const { sources, defines } = planBitstream(chip.router({}));
    expect(lint('board_top', { ...sources, ...GLOBAL_BUFFER }, ...defines)).toEqual(CLEAN);
  },
);

it.each([
  [1, 1],
  [100, 256],
  [635, 637],
  [7, 8184],
])('the bridge is clean for %d inputs and %d outputs', (inBits, outBits) => {
  expect(lint('flitrig_bridge', bridgeSources(toyDesign(inBits, outBits), TIMING))).toEqual(CLEAN);
});

it('the bridge is clean with the least room', () => {
  const least = ['-GREPLY_SLOTS=1', '-GREPLY_ROOM=128', '-GREQUEST_ROOM=256'];
  expect(lint('bridge', bridgeSources(STARP, TIMING), ...least)).toEqual(CLEAN);
});

it.each(['plain', 'shared'] as const)('the board top is clean with %s package pins', (wiring) => {
  const pads = assignPads(STARP.layout, wiring);
  const sources = { ...systemWithPads(STARP, TIMING, pads), ...planBitstream(STARP).board.sources };
  // Verilator takes the images and the pads each as one signal, and so sees a loop through a shared wire.
  const flags = [`-DFLITRIG_PADS=${countPads(pads)}`, '-Wno-UNOPTFLAT'];
  expect(lint('board_top', sources, ...flags)).toEqual(CLEAN);
});

it('finds a planted mistake', () => {
  expect(lint('flitrig_router', routerSources(toyDesign(3, 5))).stderr).toContain('%Warning-WIDTH');
});
