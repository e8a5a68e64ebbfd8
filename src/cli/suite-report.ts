/** What `flitrig test` prints, and its exit code. */
import { basename, dirname } from 'node:path';
import { failureLines, failurePlace, inconclusiveLines } from '../base/failure-text.js';
import { plural } from '../base/text.js';
import type { CompareLevel } from '../core/chip.js';
import { describeShard, type Shard } from '../farm/shard.js';
import { describeChoice } from '../run/bench.js';
import type { BoardChoice } from '../run/options.js';
import type { VectorResult } from '../vectors/suite.js';
import { describeBoard } from './run-options.js';
import { shellPath } from './shell-path.js';
import { EXIT, note, print, printJson, printVerdict } from './terminal.js';

export interface SuiteReport {
  readonly results: readonly (VectorResult & { readonly recorded: number })[];
  /** Errors that belong to no vector. */
  readonly problems: readonly string[];
  readonly boards: readonly BoardChoice[];
  readonly quietWindow: number;
  readonly shard?: Shard;
  /** How many vectors this shard has, and all shards together. */
  readonly size: { readonly own: number; readonly all: number };
  readonly exitCode: number;
  /** The vectors are flitrig's own. */
  readonly bundled: boolean;
}

const count = (results: readonly VectorResult[], wanted: VectorResult['status']): number =>
  results.filter(({ status }) => status === wanted).length;

export function suiteExitCode(results: readonly VectorResult[], problems: readonly string[]): number {
  if (count(results, 'error') > 0) return EXIT.linkFailed;
  if (problems.length > 0) return EXIT.badInput;
  if (count(results, 'failed') > 0) return EXIT.routerWrong;
  return count(results, 'inconclusive') > 0 ? EXIT.inconclusive : EXIT.passed;
}

export function printResult(result: VectorResult, compare?: CompareLevel, diagnose?: string): void {
  const { status, name, file, failure, reason, traces, ranOn, unjudged } = result;
  const where = ranOn ? `  (board ${ranOn.port} on ${ranOn.worker})` : '';
  if (status === 'passed')
    return printVerdict(
      'PASS',
      'green',
      name + where + (unjudged ? `  (not judged: ${unjudged.join('; ')})` : ''),
    );
  if (status === 'inconclusive') {
    printVerdict(
      'INCONCLUSIVE',
      'yellow',
      `${name.padEnd(32)}  ${failurePlace(file, result.observed)}${where}`,
    );
    return print(...inconclusiveLines(result).map((line) => `  ${line}`));
  }
  if (status === 'skipped') return printVerdict('SKIP', 'yellow', `${name}: ${reason}${where}  ${file}`);
  printVerdict(
    failure ? 'FAIL' : 'LINK',
    'red',
    `${name.padEnd(40)}  ${failurePlace(file, failure)}${where}`,
  );
  print(...(failure ? failureLines(failure) : [reason ?? '']).map((line) => `  ${line}`));
  if (traces)
    print(
      `  next: flitrig diff ${shellPath(traces.model)} ${shellPath(traces.board)}${compare ? ` --compare ${compare}` : ''}`,
    );
  if (traces && diagnose) print(`  next: ${diagnose}`);
}

/** With more results than this, a failure may have left the screen. */
const SCREENFUL = 10;

function printTotals({ results, boards, quietWindow, shard, size, bundled }: SuiteReport): void {
  // A board holds one chip, so most of the bundled vectors are skipped, and a line for each would bury the rest.
  const others = bundled ? results.filter(({ forAnotherChip }) => forAnotherChip) : [];
  const chips = [...new Set(others.map(({ file }) => basename(dirname(file))))].join(', ');
  if (others.length > 0)
    printVerdict('SKIP', 'yellow', `${plural(others.length, 'vector')} for other chips: ${chips}`);
  print('');
  for (const { name, file, status, failure, observed } of results.length - others.length > SCREENFUL
    ? results
    : [])
    if (status === 'failed' || status === 'inconclusive')
      print(`${status}: ${name}  ${failurePlace(file, failure ?? observed)}`);
  boards.forEach((choice, i) =>
    print(
      `${describeChoice(choice)}: ${describeBoard(results.flatMap((result) => result.boards.at(i) ?? []))}`,
    ),
  );
  if (boards.length > 0 && count(results, 'passed') > 0)
    print(`a vector passes only after ${quietWindow} quiet cycles`);
  if (shard) print(`${describeShard(shard)}: ${size.own} of ${plural(size.all, 'vector')}`);
  const totals = (['passed', 'failed', 'skipped'] as const).map(
    (status) => `${count(results, status)} ${status}`,
  );
  const [inconclusive, errors] = [count(results, 'inconclusive'), count(results, 'error')];
  const partly = results.filter(({ status, unjudged }) => status === 'passed' && unjudged).length;
  if (partly > 0) totals[0] += ` (${partly} with checks not judged)`;
  if (inconclusive > 0) totals.push(`${inconclusive} inconclusive`);
  if (errors > 0) totals.push(plural(errors, 'link failure'));
  print(totals.join(', '));
}

/** All that follows the last vector's result. */
export function printSummary(report: SuiteReport, json?: boolean): void {
  const { results, problems, exitCode, shard, quietWindow } = report;
  const linkErrors = results.flatMap(({ status, reason }) => (status === 'error' && reason ? reason : []));
  const errors = [...problems, ...linkErrors];
  if (json) {
    printJson({
      exitCode,
      shard,
      passed: count(results, 'passed'),
      failed: count(results, 'failed'),
      inconclusive: count(results, 'inconclusive'),
      skipped: count(results, 'skipped'),
      errors,
      quietWindow,
      vectors: results.map((result) => ({ ...result, unjudged: result.unjudged ?? [] })),
    });
  } else if (results.length > 0) printTotals(report);
  errors.forEach(note);
}
