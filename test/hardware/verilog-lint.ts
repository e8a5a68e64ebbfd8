import { spawnSync } from 'node:child_process';
import type { Hdl } from '../../src/core/chip.js';

export const CLEAN = { status: 0, stderr: '' };

/** What Verilator says of a router as Verilog-2005, with every warning on. */
export function lintRouter({ top, files }: Hdl, parameters: object = {}) {
  const flags = ['--lint-only', '-Wall', '--default-language', '1364-2005', '--top-module', top];
  const values = Object.entries(parameters).map(([name, value]) => `-G${name}=${value}`);
  const { status, stderr } = spawnSync('verilator', [...flags, ...values, ...files], { encoding: 'utf8' });
  return { status, stderr };
}
