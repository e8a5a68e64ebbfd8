import { onTestFinished } from 'vitest';
import { writeOutputFile } from '../../src/base/output-file.js';
import { wrappedChip } from '../../src/chips/registry.js';
import { exportTrace, type TraceReader } from '../../src/index.js';
import { PinMap } from '../../src/waveforms/pin-map.js';
import type { Recording } from '../../src/waveforms/recording.js';
import { readVcdRun } from '../../src/waveforms/vcd-run.js';
import { scratch } from '../support/files.js';

const pin = (name: string, direction: string, width: number) => ({ name, direction, width });

export const TOY = {
  name: 'toy',
  top: 'toy',
  files: ['toy.v'],
  clock: 'clk',
  reset: { pin: 'rst', level: 1, ticks: 2 },
  pins: [pin('rst', 'in', 1), pin('a', 'in', 4), pin('y', 'out', 8)],
};
export const TOY_WITH_BUS = { ...TOY, pins: [...TOY.pins, pin('bus', 'inout', 2)] };

export function toyChip(description: object = TOY) {
  const chip = wrappedChip(description);
  return { chip, design: chip.router({}) };
}

export const toyMap = (description?: object) => new PinMap(toyChip(description).design);

export const fileOf = (name: string, content: string | Uint8Array) => scratch({ [name]: content })(name);

export const TOY_VARS =
  '$var wire 1 c clk $end $var wire 1 r rst $end $var wire 4 a a $end $var wire 8 y y [7:0] $end';

export const toyVcd = (body: string, vars = TOY_VARS) =>
  `$timescale 1ns $end $scope module tb $end $scope module dut $end ${vars} $upscope $end $upscope $end $enddefinitions $end\n${body}\n`;

/** A cycle for each list of changes, which come as the clock falls. The edges are at 5 ns, 15 ns and so on. */
export const clocked = (...cycles: string[]) =>
  cycles.map((changes, i) => `#${10 * i} 0c ${changes}\n#${10 * i + 5} 1c`).join('\n');

/** Each row's pins in binary, with "look" after one that has no clock edge. */
export function rowsOf(recording: Recording): string[] {
  return Array.from(recording.rows(), ({ bits, clocked }) => {
    const pins = recording.map.spans.map(({ pin, offset }) =>
      Array.from(bits.subarray(offset, offset + pin.width), (level) => '01x'[level])
        .reverse()
        .join(''),
    );
    return pins.join(' ') + (clocked ? '' : ' look');
  });
}

export function vcdOf(trace: TraceReader, nodes?: number[]) {
  const file = scratch()('run.vcd');
  writeOutputFile(file, exportTrace(trace.network, trace.batches(), 'vcd', nodes));
  return file;
}

export function runOf(...args: Parameters<typeof readVcdRun>) {
  const run = readVcdRun(...args);
  onTestFinished(() => run.trace.close());
  return run;
}
