import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { inTerminal } from '../support/terminal.js';
import { goal, inScratch, measure, report } from './support.js';

const NETWORK = 'fixtures/networks/starp-mesh-8x8.yaml';
const SIZE = { columns: 200, rows: 50 };

/** Runs the CLI to its end in a terminal. */
async function timed(args: string[]) {
  const started = performance.now();
  const session = inTerminal(args, SIZE);
  const memory: number[] = [];
  const sampler = setInterval(
    () =>
      memory.push(
        Number(/VmRSS:\s*(\d+)/.exec(readFileSync(`/proc/${session.pty.pid}/status`, 'utf8'))?.[1]) / 1024,
      ),
    250,
  );
  const code = await session.exited.finally(() => clearInterval(sampler));
  if (code !== 0) throw new Error(session.text());
  return { seconds: (performance.now() - started) / 1000, memory: memory.filter(Number.isFinite) };
}

export const monitor = () =>
  inScratch(async (folder) => {
    console.log('The monitor in a 200×50 terminal, on a STARP 8×8 mesh at load 0.1');
    const cycles = ['--cycles', '300000'];
    const [bare, watched] = [
      await timed(['run', NETWORK, ...cycles]),
      await timed(['monitor', NETWORK, ...cycles, '--exit']),
    ];
    const ratio = bare.seconds / watched.seconds;
    goal('speed against `run`, whole process', `${(100 * ratio).toFixed(0)}%`, '70%', ratio >= 0.7);
    const half = watched.memory.length >> 1;
    const [early, late] = [watched.memory.slice(0, half), watched.memory.slice(half)].map((samples) =>
      Math.max(...samples),
    );
    report('peak memory in the first half, and the second', `${early.toFixed(0)} MB, ${late.toFixed(0)} MB`);
    goal('  growth', `${(late / early).toFixed(2)}×`, '1.1×', late <= 1.1 * early);

    const trace = join(folder, 'long.trace');
    const { json } = await measure('run', NETWORK, '--cycles', '220000', '--trace', trace, '--json');
    report('a recording of', `${(json.flitHops / 1e6).toFixed(1)} million flits`);
    const started = performance.now();
    const session = inTerminal(['monitor', trace, '--at', '110000'], SIZE);
    await session.sees('cycle 110000 of');
    const opening = (performance.now() - started) / 1000;
    goal('  from the command to the first picture', `${opening.toFixed(2)} s`, '1 s', opening <= 1);
    let slowest = 0;
    for (const cycle of [219_000, 7, 150_000, 60_000]) {
      const asked = performance.now();
      session.press(`:${cycle}\r`);
      await session.sees(`cycle ${cycle} of`);
      slowest = Math.max(slowest, (performance.now() - asked) / 1000);
    }
    goal('  the slowest of four jumps', `${slowest.toFixed(2)} s`, '1 s', slowest <= 1);
    session.press('q');
    await session.exited;
  });
