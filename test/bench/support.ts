import { execFileSync } from 'node:child_process';
import { mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { CLI, start } from '../support/cli.js';

/**
 * Starts the built CLI so that it writes its CPU time and peak memory to standard error as it ends. If modules are to
 * be `preloaded`, given from the CLI's folder, the time counts from when they have loaded.
 */
function startMetered(args: string[], preloaded: string[] = [], env?: NodeJS.ProcessEnv) {
  const meter = `${preloaded.map((name) => `import ${JSON.stringify(new URL(name, pathToFileURL(CLI)))};`).join('')}
    const started = ${preloaded.length > 0 ? 'process.cpuUsage()' : 'undefined'};
    process.on('exit', () =>
      console.error('\\nUSAGE', JSON.stringify({ ...process.cpuUsage(started), ...process.resourceUsage() })));`;
  return start(args, { node: ['--import', `data:text/javascript,${encodeURIComponent(meter)}`], env });
}

/** Runs the built CLI, which must pass, and measures the whole process. */
export const measure = (...args: string[]) => usageOf(args, startMetered(args));

/** The same without the time that the command's modules take to load, which varies most. */
export function measureWork(...args: string[]) {
  const modules = ['program.js', `commands/${args[0]}.js`];
  if (args[0] === 'monitor') modules.push('../ui/terminal/components.js');
  // React chooses its build as it loads, which is now before the CLI can set this.
  return usageOf(args, startMetered(args, modules, { NODE_ENV: 'production' }));
}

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

async function usageOf(args: string[], started: ReturnType<typeof start>) {
  const { code, stdout, stderr } = await started.result;
  if (code !== 0) throw new Error(`flitrig ${args.join(' ')} exited ${code}:\n${stdout}${stderr}`);
  const usage = JSON.parse(/^USAGE (.*)/m.exec(stderr)![1]);
  return {
    json: args.includes('--json') ? JSON.parse(stdout) : undefined,
    megabytes: usage.maxRSS / 1024,
    cpuSeconds: (usage.user + usage.system) / 1e6,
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
