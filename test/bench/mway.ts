import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { goal, measure, report } from './support.js';

const TORUS = 'fixtures/networks/mway-torus-8x8x8.yaml';

const run = (file: string, load: number, cycles: number) =>
  measure('run', file, '--load', `${load}`, '--cycles', `${cycles}`, '--json');

async function speed() {
  console.log('m-way 8×8×8 torus, uniform traffic; CPU time without start-up');
  const idle = await run(TORUS, 0, 1);
  const cost = async (load: number, cycles: number) => {
    const { json, cpuSeconds, megabytes } = await run(TORUS, load, cycles);
    const rate = json.flitHops / (cpuSeconds - idle.cpuSeconds);
    report(`load ${load}, ${cycles} cycles: flit-hops a second`, rate.toFixed(0));
    return { rate, megabytes };
  };
  const [short, long] = [await cost(0.12, 2000), await cost(0.12, 8000)];
  await cost(0.01, 8000);
  goal('peak memory', `${long.megabytes.toFixed(0)} MB`, 'under 500 MB', long.megabytes < 500);
  goal('flit-hops a second', long.rate.toFixed(0), '1,000,000 or more', long.rate >= 1e6);
  const ratio = short.rate / long.rate;
  goal('cost of a flit-hop with 4 times the traffic', `${ratio.toFixed(2)}×`, 'under 1.2×', ratio < 1.2);
}

/** `measure` throws unless the run passes, which it does only if every packet arrives once and intact. */
async function saturation(folder: string) {
  console.log('m-way networks offered 0.5 flits a node a cycle for 10,000 cycles, then drained');
  for (const [topology, size, options] of [
    ['mesh', [5, 5], { routing: 'dor', buffers: 1 }],
    ['mesh', [5, 5], { routing: 'adaptive', buffers: 2 }],
    ['mesh', [2, 2, 2, 2, 2], { routing: 'adaptive', processors: 2 }],
    ['torus', [8, 5], { routing: 'dor-ring', buffers: 2 }],
    ['torus', [8, 5], { routing: 'adaptive-ring', buffers: 3 }],
    ['torus', [4, 4, 4], { routing: 'adaptive-ring' }],
  ] as const) {
    const file = join(folder, 'network.yaml');
    writeFileSync(file, JSON.stringify({ chip: 'mway', topology, size, options }));
    const { packets, saturated, cycles } = (await run(file, 0.5, 10_000)).json;
    goal(
      `${size.join('×')} ${topology}, ${options.routing}, ${cycles} cycles`,
      `${packets.delivered} of ${packets.sent}`,
      'all, saturated',
      saturated && packets.delivered === packets.sent,
    );
  }
}

export async function mway() {
  await speed();
  const folder = mkdtempSync(join(tmpdir(), 'flitrig-bench-'));
  try {
    await saturation(folder);
  } finally {
    rmSync(folder, { recursive: true });
  }
}
