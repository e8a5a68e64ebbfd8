/** The size of the routers that are too large for the UP5K, from the system's Yosys. Nothing is placed or routed. */
import { mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { findChip } from '../../src/chips/registry.js';
import { runTool, writeSources, YOSYS_FLAGS, yosysReads } from '../../src/hdl/tools.js';
import { routerSources } from '../../src/hdl/verilog.js';
import { report } from './support.js';

const YOSYS = { command: 'yosys', remedy: 'on Debian, apt install yosys' };

/** The cells that `synth_ecp5` makes of a chip's router, with its default options and without the bridge. */
async function cellsOf(chip: string): Promise<Record<string, number>> {
  const sources = routerSources(findChip(chip).router({}));
  const script = [
    ...yosysReads(sources),
    // Wide multiplexers cost LUTs to gain speed, which a clock stepped by the host does not need.
    'synth_ecp5 -nowidelut -top flitrig_router -run :check',
    'check -assert',
    'tee -o cells.txt stat',
  ];
  const folder = mkdtempSync(join(tmpdir(), 'flitrig-'));
  try {
    writeSources(folder, { ...sources, 'build.ys': script.join('\n') });
    await runTool(YOSYS, [...YOSYS_FLAGS, 'build.ys'], `synthesis of ${chip} failed`, { folder });
    const lines = readFileSync(join(folder, 'cells.txt'), 'utf8').matchAll(/^ +(\S+) +(\d+)$/gm);
    const cells = Object.fromEntries([...lines].map(([, cell, count]) => [cell, Number(count)]));
    if (!cells.LUT4) throw new Error(`Yosys reported no LUTs for ${chip}`);
    return cells;
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
}

export async function synthesis(chips: readonly string[] = ['t3e', 'mway']) {
  console.log('Routers synthesised for the ECP5');
  for (const chip of chips) {
    const started = performance.now();
    const cells = await cellsOf(chip);
    for (const [cell, count] of Object.entries(cells)) report(`${chip}, ${cell}`, String(count));
    // A carry cell takes two LUTs, and a 16×4 RAM four and two more for its write port.
    const { LUT4, CCU2C = 0, TRELLIS_DPR16X4 = 0 } = cells;
    report(`${chip}, LUT sites in all`, String(LUT4 + 2 * CCU2C + 6 * TRELLIS_DPR16X4));
    report(`${chip}, time`, `${((performance.now() - started) / 1000).toFixed(0)} s`);
  }
}
