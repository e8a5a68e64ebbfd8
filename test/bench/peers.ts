/** The vc router beside BookSim 2, if the BOOKSIM variable names its binary. */
import { spawnSync } from 'node:child_process';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { goal, inScratch, measure, median, report } from './support.js';

interface Workload {
  topology: 'mesh' | 'torus';
  side: number;
  vcs: number;
  length: number;
  traffic: string;
}

const EIGHT = { topology: 'mesh', side: 8, vcs: 2, length: 5, traffic: 'uniform' } as const;
const SPEEDS = [
  { workload: EIGHT, load: 0.1, cycles: 400_000, times: 5 },
  { workload: EIGHT, load: 0.3, cycles: 150_000, times: 5 },
  {
    workload: { ...EIGHT, topology: 'torus', side: 16, vcs: 4, length: 10 },
    load: 0.15,
    cycles: 60_000,
    times: 10,
  },
  { workload: { ...EIGHT, side: 32 }, load: 0.05, cycles: 20_000, times: 10 },
] as const;
/** BookSim starts at once and is slower, so it runs this share of the cycles. */
const PEER_SHARE = 0.1;
const ROUNDS = 5;

/** Loads up to 80% of BookSim's saturation, and one well past it. */
const CURVES = [
  { workload: EIGHT, loads: [0.02, 0.1, 0.2, 0.28], beyond: 0.5 },
  { workload: { ...EIGHT, traffic: 'transpose' }, loads: [0.02, 0.06, 0.1], beyond: 0.2 },
  { workload: { ...EIGHT, topology: 'torus' }, loads: [0.02, 0.1, 0.2, 0.27], beyond: 0.5 },
] as const;
const CURVE_CYCLES = 20_000;

const describe = ({ side, topology, vcs, length, traffic }: Workload) =>
  `${side}×${side} ${topology}, ${vcs} VCs, ${length} flits, ${traffic}`;

async function ours(
  folder: string,
  { topology, side, vcs, length, traffic }: Workload,
  load: number,
  cycles: number,
) {
  const file = join(folder, 'network.yaml');
  writeFileSync(
    file,
    JSON.stringify({ chip: 'vc', topology, size: [side, side], options: { vcs, buffer: 8 } }),
  );
  const flags = Object.entries({ traffic, load, length, cycles }).flatMap(([flag, value]) => [
    `--${flag}`,
    String(value),
  ]);
  const { json, cpuSeconds } = await measure('run', file, ...flags, '--json');
  return {
    speed: (side * side * json.cycles) / cpuSeconds / 1e6,
    latency: json.latency.mean,
    saturated: json.saturated,
  };
}

function peer(
  folder: string,
  { topology, side, vcs, length, traffic }: Workload,
  load: number,
  cycles: number,
) {
  const settings = {
    ...{
      topology,
      k: side,
      n: 2,
      routing_function: 'dim_order',
      num_vcs: vcs,
      vc_buf_size: 8,
      use_noc_latency: 0,
    },
    ...{ routing_delay: 1, vc_alloc_delay: 1, sw_alloc_delay: 1, st_final_delay: 1, credit_delay: 1 },
    ...{ vc_allocator: 'separable_input_first', sw_allocator: 'separable_input_first' },
    ...{ traffic, packet_size: length, injection_rate_uses_flits: 1, injection_rate: load },
    ...{
      sim_type: 'throughput',
      warmup_periods: 1,
      max_samples: 10,
      sample_period: cycles / 10,
      stopping_thres: '0.0',
      acc_stopping_thres: '0.0',
    },
  };
  const file = join(folder, 'booksim.cfg');
  writeFileSync(
    file,
    Object.entries(settings)
      .map(([key, value]) => `${key} = ${value};\n`)
      .join(''),
  );
  // Its exit code means nothing. The shell's `times` gives its CPU time.
  const { stdout } = spawnSync('sh', ['-c', '"$0" "$1"; times', process.env.BOOKSIM!, file], {
    encoding: 'utf8',
    maxBuffer: 1 << 28,
  });
  const last = (pattern: RegExp) => [...stdout.matchAll(pattern)].at(-1)?.slice(1).map(Number) ?? [];
  const [[ran], [latency], times] = [
    /Time taken is (\d+)/g,
    /Packet latency average = (\S+)/g,
    /(\d+)m([\d.]+)s (\d+)m([\d.]+)s/g,
  ].map(last);
  if (!ran) throw new Error(`BookSim did not finish:\n${stdout.slice(-500)}`);
  return { speed: (side * side * ran) / (60 * (times[0] + times[2]) + times[1] + times[3]) / 1e6, latency };
}

/** BookSim has only square meshes. */
export const bookSimSpeed = (folder: string, load: number) => peer(folder, EIGHT, load, 15_000).speed;

function peerNamed() {
  if (!process.env.BOOKSIM) report('BOOKSIM names no binary, so nothing is compared with it', '');
  return Boolean(process.env.BOOKSIM);
}

export const peerSpeed = () =>
  inScratch(async (folder) => {
    console.log(`vc router: million router-cycles a CPU second, whole process, median of ${ROUNDS}`);
    const compared = peerNamed();
    for (const { workload, load, cycles, times } of SPEEDS) {
      const [own, theirs] = [[], []];
      for (let round = 0; round < ROUNDS; round++) {
        own.push((await ours(folder, workload, load, cycles)).speed);
        if (compared) theirs.push(peer(folder, workload, load, cycles * PEER_SHARE).speed);
      }
      report(
        `${describe(workload)}, load ${load}`,
        `${median(own).toFixed(2)}${compared ? `, BookSim ${median(theirs).toFixed(2)}` : ''}`,
      );
      // Each round is compared by itself, since the machine's speed drifts.
      const ratios = own.map((speed, round) => speed / theirs[round]);
      const range = `${Math.min(...ratios).toFixed(1)} to ${Math.max(...ratios).toFixed(1)}`;
      if (compared)
        goal(
          `  against BookSim (${range})`,
          `${median(ratios).toFixed(1)}×`,
          `${times}×`,
          median(ratios) >= times,
        );
    }
  });

/** The load at which the mean latency passes three times that at zero load, by bisection. */
async function knee(
  latencyAt: (load: number) => Promise<number>,
  zeroLoad: number,
  low: number,
  high: number,
) {
  for (let step = 0; step < 5; step++) {
    const middle = (low + high) / 2;
    if ((await latencyAt(middle)) > 3 * zeroLoad) high = middle;
    else low = middle;
  }
  return (low + high) / 2;
}

export const peerLatency = () =>
  inScratch(async (folder) => {
    console.log(`vc router: mean packet latency over ${CURVE_CYCLES} cycles, ours and BookSim's`);
    const compared = peerNamed();
    for (const { workload, loads, beyond } of CURVES) {
      const sides = [ours, ...(compared ? [peer] : [])].map(
        (run) => async (load: number) => (await run(folder, workload, load, CURVE_CYCLES)).latency,
      );
      const show = (name: string, [own, theirs]: number[], digits: number, share: number) =>
        compared
          ? goal(
              name,
              `${own.toFixed(digits)}, ${theirs.toFixed(digits)}`,
              `within ${100 * share}%`,
              Math.abs(own / theirs - 1) <= share,
            )
          : report(name, own.toFixed(digits));
      const rows = [];
      for (const load of loads) {
        rows.push(await Promise.all(sides.map((latencyAt) => latencyAt(load))));
        show(`${describe(workload)}, load ${load}`, rows.at(-1), 1, 0.05);
      }
      show(
        '  saturates at',
        await Promise.all(
          sides.map((latencyAt, side) => knee(latencyAt, rows[0][side], loads.at(-1)!, beyond)),
        ),
        3,
        0.1,
      );
    }
  });
