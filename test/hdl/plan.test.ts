import { describe, expect, it } from 'vitest';
import { chipDesign } from '../../src/cli/chip-flags.js';
import { planBitstream } from '../../src/hdl/bitstream.js';
import { assignPads, countPads } from '../../src/hdl/system.js';
import { bridgeTiming, checkTiming } from '../../src/hdl/timing.js';
import { identifier } from '../../src/hdl/verilog.js';
import { scratch } from '../support/files.js';
import { STARP } from './toy.js';

describe('the baud rate', () => {
  it.each([
    [1_000_000, 12],
    [3_000_000, 4],
    [921_600, 13],
    [115_200, 104],
  ])('%d is %d clocks of 12 MHz', (baud, clocks) => {
    expect(bridgeTiming(12, baud, 250)).toEqual({ clocksPerBit: clocks, settleClocks: 3, pulseClocks: 3 });
  });

  it.each([
    [2_500_000, 2_400_000],
    [6_000_000, 4_000_000],
  ])('%d is refused in favour of %d', (baud, nearest) => {
    expect(() => bridgeTiming(12, baud, 250)).toThrow(`the nearest rate is ${nearest}`);
  });
});

it("holds each clock, and each way between them, to the bridge's timing", () => {
  const path = (from: string, to: string, ...delays: number[]) => ({
    from,
    to,
    path: delays.map((delay) => ({ delay })),
  });
  const report = {
    utilization: {},
    fmax: { clk_i$glb_clk: { achieved: 20 }, router_clk: { achieved: 4 } },
    critical_paths: [
      path('posedge clk_i$glb_clk', 'posedge router_clk', 10, 20),
      path('posedge clk_i$glb_clk', 'negedge router_clk', 35),
      path('posedge router_clk', 'posedge clk_i$glb_clk', 300, 1),
      path('<async>', 'posedge router_clk', 999),
    ],
  };
  expect(checkTiming(report, 10, { clocksPerBit: 10, settleClocks: 3, pulseClocks: 2 })).toEqual([
    { name: 'bridge clock', ns: 50, allowedNs: 100 },
    { name: 'router clock', ns: 250, allowedNs: 400 },
    { name: 'bridge to router', ns: 35, allowedNs: 300 },
    { name: 'router to bridge', ns: 301, allowedNs: 300 },
  ]);
});

it("counts STARP's package pins", () => {
  // From docs/starp.md: a clock, 118 inputs and 128 outputs. Each of four ports shares 18 data wires and TE.
  expect(countPads(assignPads(STARP.layout, 'plain'))).toBe(247);
  expect(countPads(assignPads(STARP.layout, 'shared'))).toBe(247 - 4 * 19);
  expect(() => planBitstream(STARP, { packagePins: 'shared' })).toThrow(
    'needs 171 package pins, and the board icebreaker has 24',
  );
});

it.each([
  [{}, 'board.yaml: no such file'],
  [{ 'board.yaml': 'device: [' }, 'board.yaml: '],
  [{ 'board.yaml': '{device: up5, package: sg48, clock-mhz: 12}' }, 'did you mean "up5k"'],
  [{ 'board.yaml': '{device: up5k, package: --run, clock-mhz: 12}' }, 'board.yaml: package'],
  [{ 'board.yaml': '{device: up5k, package: sg48, clock-mhz: 12}' }, 'pins.pcf: no such file'],
])('refuses the board folder %o', (files, message) => {
  expect(() => planBitstream(STARP, { board: scratch(files)() })).toThrow(message);
});

it('keeps a name from becoming Verilog', () => {
  expect(identifier('a);$finish(')).toBe('\\a);$finish( ');
  for (const name of ['', 'a b', 'a\n', '`define', 'a/*'])
    expect(() => identifier(name)).toThrow('cannot be a name');
});

it.each([
  ['depth', 'must be KEY=VALUE'],
  ['depth=[', 'is not a YAML value'],
])('refuses --option %s', (option, message) => {
  expect(() => chipDesign({ chip: 'starp', option: [option] })).toThrow(message);
});
