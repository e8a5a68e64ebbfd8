/** What the commands that judge, write and shrink suites have in common. */
import { POINT_KINDS, type CoverageReport } from '../assurance/coverage.js';
import { Bench } from '../run/bench.js';
import type { RunFlags } from './flags.js';
import { interruptible } from './interrupt.js';
import { runOptions } from './run-options.js';
import { print } from './terminal.js';

/** Runs `work`, and releases the boards when it ends or a signal comes. Resolves to an exit code. */
export async function withBench(flags: RunFlags, work: (bench: Bench) => Promise<number>): Promise<number> {
  const bench = new Bench(runOptions(flags));
  if (bench.choices.length === 0) return work(bench);
  const close = (): Promise<void> => bench.close();
  return interruptible(close, () => work(bench)).finally(close);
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
