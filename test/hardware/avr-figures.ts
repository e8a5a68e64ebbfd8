/** Prints the figures of docs/firmware.md: `npx tsx test/hardware/avr-figures.ts`. */
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { lastValueFrom } from 'rxjs';
import { serveOnPseudoTerminal } from '../../src/board/virtual/virtual-board.js';
import { runTraffic } from '../../src/run/traffic-run.js';
import { nonconformities, notPassed, STARP, starpVectors, WiredRouter } from '../board/firmware/support.js';
import { starpMesh } from '../support/runs.js';
import { buildForUno, Uno } from './avr-board.js';
import { shiftRegisters } from './avr-wiring.js';

const traffic = (load: number) => async (port: string) => {
  await lastValueFrom(runTraffic(starpMesh(4, 4), { load, cycles: 3000, boards: [{ node: '1,1', port }] }));
  return [];
};

/** Each resolves to what went wrong. */
const WORK: Record<string, (port: string) => Promise<unknown[]>> = {
  'STARP suite': (port) => notPassed(starpVectors(), port),
  'load 0': traffic(0),
  'load 0.1': traffic(0.1),
  'load 0.3': traffic(0.3),
  conformance: (port) => nonconformities(port, STARP),
};

const folder = mkdtempSync(join(tmpdir(), 'flitrig-avr-'));
try {
  for (const baud of [1_000_000, 115_200]) {
    const image = await buildForUno(STARP, folder, `BAUD=${baud}`);
    console.log(`${baud} baud: flash ${image.flash} bytes, RAM ${image.ram} bytes`);
    for (const [name, work] of Object.entries(WORK)) {
      const router = new WiredRouter(STARP);
      const uno = new Uno(image, shiftRegisters(router));
      const board = serveOnPseudoTerminal(uno.logic);
      const problems = await work(board.path).finally(() => board.close());
      if (problems.length > 0) throw new Error(`${name}: ${JSON.stringify(problems)}`);
      const rate = Math.round(router.edges / uno.seconds);
      console.log(
        `  ${name}: ${router.edges} ticks, ${rate} a second; stack ${uno.stack} bytes, ${uno.overruns} overruns`,
      );
    }
  }
} finally {
  rmSync(folder, { recursive: true });
}
