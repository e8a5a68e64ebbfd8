import { readFileSync, writeFileSync } from 'node:fs';
import { parse } from 'yaml';
import { wrappedChip } from '../../src/chips/registry.js';
import { start } from '../support/cli.js';
import { scratch } from '../support/files.js';

export const BOARD_SIMULATORS = ['verilator', 'cxxrtl'];
export const SIMULATORS = [...BOARD_SIMULATORS, 'netlist'];

/**
 * A folder with a design `top`, whose pins are the bytes `a` and `y`. All such designs share one bridge, so each
 * builds only its router.
 */
export function project(files: Record<string, string>, env: NodeJS.ProcessEnv = {}) {
  const path = scratch({ ...files, 'elsewhere/.keep': '' });
  const run = (args: string[], cwd = path()) => start(args, { cwd, env }).result;
  const description = () => parse(readFileSync(path('chip/chip.yaml'), 'utf8'));
  return {
    path,
    run,
    description,
    design: () => wrappedChip(description(), path('chip')).router({}),
    wrap: (...args: string[]) => run(['wrap', ...args, '--top', 'top', '--clock', 'clk', '--out', 'chip']),
    /**
     * Replays pairs of `a` and `y`, from another folder than the design's. An undefined `y` is not checked. The
     * simulator `netlist` is no board.
     */
    replay(simulator: string, rows: readonly (readonly [number, number?])[]) {
      const lines = rows.map(([a, y]) => `${a.toString(16)} : ${y?.toString(16) ?? 'x'}`);
      const table = { node: [0, 0], drive: ['a'], expect: ['y'], rows: lines.join('\n') };
      const network = { chip: 'chip/chip.yaml', topology: 'mesh', size: [1, 1] };
      writeFileSync(path('v.yaml'), JSON.stringify({ network, steps: [{ table }] }));
      const board = simulator === 'netlist' ? [] : ['--board', 'rtl', '--simulator', simulator];
      return run(['test', '../v.yaml', ...board], path('elsewhere'));
    },
  };
}

/** A command's result, in a form that shows its output if the code is wrong. */
export const outcome = ({ code, stdout, stderr }: { code: number | null; stdout: string; stderr: string }) =>
  code === 0 ? 'passed' : `exit ${code}: ${stdout}${stderr}`;

/** Every byte once, in an order in which neighbours differ in many bits. */
export const BYTES = Array.from({ length: 256 }, (_, index) => (index * 77 + 5) & 255);
