import { mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { goal, inScratch, measureWork } from './support.js';

/** Ten times the job may take this many times the time or memory. The margin is for caches and the collector. */
const MOST = 13;

/** Makes the files of a job of `size`, and returns its command line. */
type Job = (size: number, folder: string) => string[];

const STARP = { chip: 'starp', topology: 'mesh', size: [4, 4] };

function put(folder: string, name: string, text: string) {
  writeFileSync(join(folder, name), text);
  return join(folder, name);
}

const starp = (folder: string) => put(folder, 'starp.yaml', JSON.stringify(STARP));
const traffic = (cycles: number, folder: string) => ['run', starp(folder), '--cycles', String(cycles)];
const times = (count: number, line: (i: number) => string) =>
  Array.from({ length: count }, (_, i) => line(i));

/** Each three steps send a packet across the mesh and check it. */
const vector = (steps: number) =>
  `network: ${JSON.stringify(STARP)}\nsteps:\n${times(
    Math.ceil(steps / 3),
    (i) => `  - send: { from: [0, ${i & 3}], to: [3, 3], address: 0x400, data: [${i}] }
  - run: idle
  - expect: { node: [3, 3], address: 0x400, words: [${i}] }\n`,
  ).join('')}`;

/** Each host sends as many packets to its neighbour, so the work of a node does not grow with the network. */
function neighbourTraffic(nodes: number, folder: string) {
  const size = [32, nodes / 32];
  const network = put(folder, 'vc.yaml', JSON.stringify({ chip: 'vc', topology: 'mesh', size }));
  const rows = times(nodes, (i) => `0,${i & 31} ${i >> 5},${(i & 31) ^ 1} ${i >> 5},128\n`.repeat(12));
  return ['run', network, '--packets', put(folder, 'nodes.csv', `cycle,from,to,length\n${rows.join('')}`)];
}

/** The trace that the job `cycles, recorded` has left. */
const traceOf = (cycles: number, folder: string) => join(folder, `${cycles}.trace`);
const TRACE_CYCLES = 20_000;

const JOBS: [name: string, usual: number, job: Job][] = [
  ['nodes', 256, neighbourTraffic],
  ['cycles', 100_000, traffic],
  ['cycles, saturated', 5000, (cycles, folder) => [...traffic(cycles, folder), '--load', '1']],
  ['cycles, in the monitor', 30_000, (cycles, folder) => traffic(cycles, folder).with(0, 'monitor')],
  [
    'cycles, recorded',
    TRACE_CYCLES,
    (cycles, folder) => [...traffic(cycles, folder), '--trace', traceOf(cycles, folder)],
  ],
  [
    'cycles exported as CSV',
    TRACE_CYCLES,
    (cycles, folder) => ['export', traceOf(cycles, folder), '--format', 'csv', '--out', '/dev/null'],
  ],
  [
    'cycles exported as VCD',
    TRACE_CYCLES,
    (cycles, folder) => ['export', traceOf(cycles, folder), '--format', 'vcd', '--out', '/dev/null'],
  ],
  ...['cycle', 'flit'].map((level): (typeof JOBS)[number] => [
    `cycles in diff --compare ${level}`,
    TRACE_CYCLES,
    (cycles, folder) => ['diff', traceOf(cycles, folder), traceOf(cycles, folder), '--compare', level],
  ]),
  ['steps of a vector', 1500, (steps, folder) => ['test', put(folder, 'steps.yaml', vector(steps))]],
  [
    'steps in test --update',
    300,
    (steps, folder) => {
      const stale = vector(steps).replace(/words: \[\d+\]/g, 'words: [0], recorded: true');
      return ['test', put(folder, 'stale.yaml', stale), '--update'];
    },
  ],
  [
    'vectors',
    100,
    (count, folder) => {
      const suite = join(folder, `suite-${count}`);
      mkdirSync(suite);
      for (let i = 0; i < count; i++) put(suite, `${i}.yaml`, vector(6));
      return ['test', suite, '--junit', join(folder, 'report.xml')];
    },
  ],
  [
    'rows of a packet list',
    10_000,
    (rows, folder) => {
      const row = (i: number) => `${4 * i},${i & 3} ${(i >> 2) & 3},${(i >> 4) & 3} ${(i >> 6) & 3}\n`;
      return [
        'run',
        starp(folder),
        '--packets',
        put(folder, 'rows.csv', `cycle,from,to\n${times(rows, row).join('')}`),
      ];
    },
  ],
];

/** Ratios of a run at the usual size and one at ten times it. Memory is the whole process's peak. */
export const scaling = () =>
  inScratch(async (folder) => {
    console.log('Ten times the job: CPU seconds after start-up, and peak megabytes');
    for (const [name, usual, job] of JOBS) {
      const small = await measureWork(...job(usual, folder));
      const large = await measureWork(...job(10 * usual, folder));
      const [time, memory] = [large.cpuSeconds / small.cpuSeconds, large.megabytes / small.megabytes];
      const seconds = `${small.cpuSeconds.toFixed(2)} → ${large.cpuSeconds.toFixed(2)} s, ${time.toFixed(1)}×`;
      const megabytes = `${small.megabytes.toFixed(0)} → ${large.megabytes.toFixed(0)} MB, ${memory.toFixed(1)}×`;
      goal(`${usual} ${name}`, `${seconds}; ${megabytes}`, `${MOST}×`, time <= MOST && memory <= MOST);
    }
  });
