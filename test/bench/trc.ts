import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { goal, measure, report } from './support.js';

/** Both networks carry about this many flit-hops, in packets of this length. */
const FLIT_HOPS = 8e6;
const LENGTH = 8;
const CYCLES = 200_000;

/** The cost of a torus with no traffic, which is its start-up, and what light traffic adds to that. */
async function costOf(side: number, folder: string) {
  const file = join(folder, `${side}.yaml`);
  writeFileSync(file, JSON.stringify({ chip: 'trc', topology: 'torus', size: [side, side] }));
  const run = (load: number, cycles: number) =>
    measure(
      'run',
      file,
      '--load',
      load.toFixed(12),
      '--length',
      `${LENGTH}`,
      '--cycles',
      `${cycles}`,
      '--json',
    );
  // A uniform packet makes side − 1 hops on average.
  const load = FLIT_HOPS / (side + 1) / side ** 2 / CYCLES;
  const [idle, busy] = [await run(0, CYCLES), await run(load, CYCLES)];
  const { packets, flitHops } = busy.json;
  const nanoseconds = ((busy.cpuSeconds - idle.cpuSeconds) / flitHops) * 1e9;
  report(`${side}×${side}, no traffic: CPU time of the whole process`, `${idle.cpuSeconds.toFixed(2)} s`);
  report(
    `${side}×${side}, ${packets.delivered} of ${packets.sent} packets: further CPU time a flit-hop`,
    `${nanoseconds.toFixed(0)} ns`,
  );
  return { nanoseconds, megabytes: busy.megabytes };
}

export async function trc() {
  console.log(`TRC tori, ${CYCLES} cycles, the same number of flit-hops in each`);
  const folder = mkdtempSync(join(tmpdir(), 'flitrig-bench-'));
  try {
    const [small, large] = [await costOf(32, folder), await costOf(256, folder)];
    goal('256×256: peak memory', `${large.megabytes.toFixed(0)} MB`, 'under 1024 MB', large.megabytes < 1024);
    // Cache misses may cost something; visiting every node would cost 64 times as much.
    const ratio = large.nanoseconds / small.nanoseconds;
    goal('cost of a flit-hop with 64 times the nodes', `${ratio.toFixed(2)}×`, 'under 2×', ratio < 2);
  } finally {
    rmSync(folder, { recursive: true });
  }
}
