/** What the commands that judge, write and shrink suites have in common. */
import { POINT_KINDS, type CoverageReport } from '../assurance/coverage.js';
import { Runner } from '../assurance/runner.js';
import { discoverSuite, noVectorsIn } from '../vectors/files/suite-files.js';
import type { Vector } from '../vectors/vector.js';
import type { RunFlags } from './flags.js';
import { Interrupt } from './interrupt.js';
import { runOptions } from './run-options.js';
import { note, print } from './terminal.js';

/** Reports every bad file, and throws for the last. */
export function loadOrReport(paths: readonly string[]): Vector[] {
  const { vectors, errors } = discoverSuite(paths);
  const last = errors.pop();
  for (const { message } of errors) note(message);
  if (last) throw last;
  if (vectors.length === 0) throw noVectorsIn(paths);
  return vectors;
}

/** Runs `work`, and releases the boards when it ends or a signal comes. Resolves to an exit code. */
export async function withRunner(
  flags: RunFlags,
  work: (runner: Runner) => Promise<number>,
): Promise<number> {
  const runner = new Runner(runOptions(flags));
  if (!runner.hasBoards) return work(runner);
  const interrupt = new Interrupt();
  const listening = interrupt.signalled.subscribe(() => void runner.close());
  try {
    return await work(runner);
  } catch (error) {
    if (interrupt.exitCode) return interrupt.exitCode;
    throw error;
  } finally {
    listening.unsubscribe();
    await runner.close();
  }
}

/** Names such as `a[1] a[2] a[3]` as `a[3:1]`. */
export function joinBits(names: readonly string[]): string[] {
  const ranges: { name: string; low?: number; high?: number }[] = [];
  for (const text of names) {
    const [, name = text, digits] = /^(.*)\[(\d+)\]$/.exec(text) ?? [];
    const bit = digits === undefined ? undefined : Number(digits);
    const last = ranges.at(-1);
    if (bit !== undefined && last?.name === name && last.high === bit - 1) last.high = bit;
    else ranges.push({ name, low: bit, high: bit });
  }
  return ranges.map(({ name, low, high }) =>
    low === undefined ? name : `${name}[${low === high ? low : `${high}:${low}`}]`,
  );
}

export function printCoverage(report: CoverageReport): void {
  for (const kind of POINT_KINDS) {
    const { covered, total, holes } = report[kind];
    const list = holes.length > 0 ? `holes: ${joinBits(holes).join(', ')}` : '';
    if (total > 0) print(`  ${kind.padEnd(13)}${`${covered} of ${total}`.padEnd(14)}${list}`.trimEnd());
  }
}
