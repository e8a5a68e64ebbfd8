import { execFileSync } from 'node:child_process';
import { mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { start } from '../support/cli.js';

/** Makes a process write its peak memory and CPU time to standard error as it ends. */
const METER = `data:text/javascript,process.on('exit',()=>console.error('\\nUSAGE '+JSON.stringify(process.resourceUsage())))`;

/** Runs the built CLI, which must pass, and measures the whole process. */
export const measure = (...args: string[]) => usageOf(args, startMetered(args));

/** Measures commands as they take turns on one CPU, so that a change in the machine's speed meets them alike. */
export function measureTogether(...commands: string[][]) {
  const cpu = /Cpus_allowed_list:\s*(\d+)/.exec(readFileSync('/proc/self/status', 'utf8'))![1];
  return Promise.all(
    commands.map((args) => {
      const started = startMetered(args);
      execFileSync('taskset', ['--all-tasks', '--pid', '--cpu-list', cpu, String(started.child.pid)]);
      return usageOf(args, started);
    }),
  );
}

const startMetered = (args: string[]) => start(args, { node: ['--import', METER] });

async function usageOf(args: string[], started: ReturnType<typeof start>) {
  const { code, stdout, stderr } = await started.result;
  if (code !== 0) throw new Error(`flitrig ${args.join(' ')} exited ${code}:\n${stdout}${stderr}`);
  const usage = JSON.parse(/^USAGE (.*)/m.exec(stderr)![1]);
  return {
    json: args.includes('--json') ? JSON.parse(stdout) : undefined,
    megabytes: usage.maxRSS / 1024,
    cpuSeconds: (usage.userCPUTime + usage.systemCPUTime) / 1e6,
  };
}

export function report(name: string, value: string) {
  console.log(`  ${name.padEnd(58)} ${value}`);
}

/** Reports a figure against its goal. A miss makes the benchmarks exit 1. */
export function goal(name: string, value: string, wanted: string, met: boolean) {
  report(name, `${value.padEnd(12)} goal ${wanted}: ${met ? 'met' : 'MISSED'}`);
  if (!met) process.exitCode = 1;
}

export const median = (values: number[]) => values.toSorted((a, b) => a - b)[values.length >> 1];

/** Runs a benchmark with a folder that is removed afterwards. */
export async function inScratch<T>(use: (folder: string) => Promise<T>) {
  const folder = mkdtempSync(join(tmpdir(), 'flitrig-bench-'));
  try {
    return await use(folder);
  } finally {
    rmSync(folder, { recursive: true });
  }
}
