import { DAMAGE, ROUTINGS, saturate } from '../chips/t3e/support.js';
import { goal, measure, report } from './support.js';

const LARGEST = 'fixtures/networks/t3e-torus-8x32x8.yaml';

async function costOf(load: number, cycles: number) {
  const { json, cpuSeconds, megabytes } = await measure(
    'run',
    LARGEST,
    '--load',
    `${load}`,
    '--cycles',
    `${cycles}`,
    '--json',
  );
  const rate = json.flitHops / cpuSeconds / 1e6;
  report(
    `load ${load}, ${cycles} cycles: flit-hops, CPU time, rate`,
    `${(json.flitHops / 1e6).toFixed(1)} million, ${cpuSeconds.toFixed(1)} s, ${rate.toFixed(2)} million a second`,
  );
  return { rate, megabytes };
}

async function speed() {
  console.log('T3E 8×32×8, uniform puts, whole process');
  const [short, long] = [await costOf(0.1, 750), await costOf(0.1, 3000)];
  const others = [await costOf(0.01, 4000), await costOf(0.4, 300)];
  const megabytes = Math.max(...[short, long, ...others].map((run) => run.megabytes));
  goal('peak memory', `${megabytes.toFixed(0)} MB`, 'under 500 MB', megabytes < 500);
  goal('million flit-hops a CPU second, load 0.1', long.rate.toFixed(2), 'at least 1', long.rate >= 1);
  const ratio = short.rate / long.rate;
  goal('cost of a flit-hop with four times the traffic', `${ratio.toFixed(2)}×`, 'under 1.2×', ratio < 1.2);
}

/** A deadlock or a lost packet throws. */
async function saturation() {
  const cycles = 10_000;
  console.log(`T3E 3×8×3, all kinds of request at load 1 for ${cycles} cycles, then drained`);
  for (const routing of ROUTINGS) {
    for (const [state, damage] of Object.entries({ sound: {}, 'dead parts': DAMAGE })) {
      const { packets, overtaken, saturated } = await saturate(
        [3, 8, 3],
        { routing, kind: 'mixed', ...damage },
        { cycles },
      );
      goal(
        `${routing}, ${state}: delivered, puts overtaken`,
        `${packets.delivered} of ${packets.sent}, ${overtaken}`,
        routing === 'adaptive' ? 'all' : 'all, in order',
        saturated && packets.delivered === packets.sent && (routing === 'adaptive' || overtaken === 0),
      );
    }
  }
}

export async function t3e() {
  await speed();
  await saturation();
}
