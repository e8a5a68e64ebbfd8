import { Subscription, tap } from 'rxjs';
import { describeChoice } from '../../board/bench.js';
import { DEFAULT_QUIET_WINDOW } from '../../board/settling.js';
import { InputError } from '../../core/errors.js';
import { plural } from '../../core/text.js';
import { describeShard, inShard } from '../../farm/shard.js';
import { writeOutputFile } from '../../trace/output-file.js';
import { isInteractive, show } from '../../ui/terminal/show.js';
import { recordedSteps, updateGoldens } from '../../vectors/assurance/goldens.js';
import { Misfit, type Runner } from '../../vectors/assurance/runner.js';
import { discoverVectors } from '../../vectors/discovery.js';
import { failureLines, failurePlace } from '../../vectors/report.js';
import { discoverSuite } from '../../vectors/suite-files.js';
import { runSuite, whyNotPassed, type SuiteOptions, type VectorResult } from '../../vectors/suite.js';
import { readText } from '../../vectors/text-file.js';
import type { Vector } from '../../vectors/vector.js';
import type { FarmFlags, RunFlags, ViewFlags } from '../flags.js';
import { Interrupt } from '../interrupt.js';
import { describeBoard, farmOptions, runOptions } from '../run-options.js';
import { shellPath } from '../shell-path.js';
import { withRunner } from '../suite-setup.js';
import { EXIT, note, print, printJson, printVerdict } from '../terminal.js';

interface TestFlags extends RunFlags, ViewFlags, FarmFlags {
  readonly filter?: string;
  readonly junit?: string;
  readonly out: string;
  readonly update?: boolean;
}

function printResult(
  { status, name, file, failure, reason, traces, ranOn }: VectorResult,
  { compare }: TestFlags,
): void {
  const where = ranOn ? `  (board ${ranOn.port} on ${ranOn.worker})` : '';
  if (status === 'passed') return printVerdict('PASS', 'green', name + where);
  if (status === 'skipped') return printVerdict('SKIP', 'yellow', `${name}: ${reason}${where}`);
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
}

/** Runs the suite in its view, adding to `results`. Leaving before the end counts as an interruption. */
async function watch(
  vectors: readonly Vector[],
  options: SuiteOptions,
  flags: TestFlags,
  interrupt: Interrupt,
  results: VectorResult[],
): Promise<void> {
  const { SuiteView } = await import('../../ui/suite/suite-view.js');
  const names = inShard(vectors, options.shard).map(({ name }) => name);
  const view = new SuiteView(names, flags.compare);
  const running = new Subscription();
  const suite = runSuite(vectors, { ...options, onStatus: (status) => view.say(status) }).pipe(
    tap((result) => results.push(result)),
  );
  const onShown = (): void =>
    running.add(
      suite.subscribe({
        next: (result) => view.add(result),
        error: (error) => view.changes.error(error),
        complete: () => view.finish(),
      }),
    );
  await show(view, { ascii: flags.ascii, until: interrupt.signalled, onShown }).finally(() =>
    running.unsubscribe(),
  );
  interrupt.exitCode = results.length < names.length ? (interrupt.exitCode ?? EXIT.interrupted) : undefined;
}

const matches = ({ filter = '' }: TestFlags, name: string, file: string): boolean =>
  `${name}\n${file}`.toLowerCase().includes(filter.toLowerCase());

/** Records goldens. What it cannot update is left for the test that follows to report. */
async function update(paths: string[], flags: TestFlags, runner: Runner): Promise<number> {
  if (paths.length === 0) throw new InputError('--update needs the files or folders that it may rewrite');
  const { vectors, errors } = discoverVectors(paths);
  const blank = errors.flatMap(({ reason, place }) =>
    reason.includes('checks nothing') && place ? place.file : [],
  );
  if (blank.length < errors.length) return EXIT.passed;
  for (const { name, file } of [...vectors, ...blank.map((path) => ({ name: '', file: path }))]) {
    if (!matches(flags, name, file)) continue;
    try {
      const { changed, failure } = await updateGoldens(file, runner, blank.includes(file));
      if (changed > 0) note(`${file}: recorded ${plural(changed, 'expectation')}`);
      if (failure)
        note(`${file}: not updated, since more than a recorded value fails: ${failureLines(failure)[0]}`);
    } catch (error) {
      if (!(error instanceof Misfit)) throw error;
    }
  }
  return EXIT.passed;
}

/** A recorded value proves only that nothing has changed, so every report says which vectors have one. */
function markRecorded(vector: Vector): Vector & { recorded: number } {
  const recorded = recordedSteps(readText(vector.file), vector.file).length;
  return { ...vector, recorded, name: recorded > 0 ? `${vector.name} [${recorded} recorded]` : vector.name };
}

export default async function test(paths: string[], flags: TestFlags): Promise<number> {
  const { shard } = flags;
  if (flags.update && shard) throw new InputError('--update rewrites whole suites, and so takes no --shard');
  const stopped = flags.update
    ? await withRunner(flags, (runner) => update(paths, flags, runner))
    : EXIT.passed;
  if (stopped !== EXIT.passed) return stopped;
  const results: VectorResult[] = [];
  const count = (status: VectorResult['status']): number =>
    results.filter((result) => result.status === status).length;
  const interrupt = new Interrupt();
  const found = discoverSuite(paths);
  const problems = found.errors.map(({ message }) => message);
  const vectors = found.vectors.filter(({ name, file }) => matches(flags, name, file)).map(markRecorded);
  const own = inShard(vectors, shard);
  let options: SuiteOptions = {};
  try {
    options = { ...runOptions(flags), ...farmOptions(flags), trace: flags.trace, failureFolder: flags.out };
    if (problems.length === 0) {
      if (vectors.length === 0)
        throw new InputError(
          found.vectors.length > 0
            ? `no vector matches "${flags.filter}"`
            : `no vectors found in ${paths.join(', ')}`,
        );
      if (isInteractive() && !flags.plain && !flags.json) {
        await watch(vectors, options, flags, interrupt, results);
        for (const result of results) printResult(result, flags);
      } else {
        await runSuite(vectors, options)
          .pipe(interrupt.ends())
          .forEach((result) => {
            results.push(result);
            if (!flags.json) printResult(result, flags);
          });
      }
      const shortfall = interrupt.exitCode
        ? `interrupted after ${results.length} of ${own.length} vectors`
        : whyNotPassed(results, options);
      if (shortfall && (interrupt.exitCode || count('failed') + count('error') === 0))
        problems.push(shortfall);
    }
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    problems.push(error.message);
  }

  const linkErrors = results.flatMap(({ status, reason }) => (status === 'error' && reason ? reason : []));
  const quietWindow = flags.quietWindow ?? DEFAULT_QUIET_WINDOW;
  let exitCode: number = EXIT.passed;
  if (count('failed') > 0) exitCode = EXIT.routerWrong;
  if (problems.length > 0) exitCode = EXIT.badInput;
  if (count('error') > 0) exitCode = EXIT.linkFailed;
  exitCode = interrupt.exitCode ?? exitCode;

  if (flags.json) {
    const counts = { passed: count('passed'), failed: count('failed'), skipped: count('skipped') };
    const marked = results.map((result, i) => ({ ...result, recorded: own[i].recorded }));
    printJson({
      exitCode,
      shard,
      ...counts,
      errors: [...problems, ...linkErrors],
      quietWindow,
      vectors: marked,
    });
  } else if (results.length > 0) {
    print('');
    options.boards?.forEach((choice, i) =>
      print(
        `${describeChoice(choice)}: ${describeBoard(results.flatMap(({ boards }) => boards.at(i) ?? []))}`,
      ),
    );
    if (options.boards?.length) print(`a vector passes only after ${quietWindow} quiet cycles`);
    if (shard) print(`${describeShard(shard)}: ${own.length} of ${plural(vectors.length, 'vector')}`);
    const errors = count('error') > 0 ? `, ${plural(count('error'), 'link failure')}` : '';
    print(`${count('passed')} passed, ${count('failed')} failed, ${count('skipped')} skipped${errors}`);
  }
  [...problems, ...linkErrors].forEach(note);
  if (flags.junit !== undefined) {
    const { junitReport } = await import('../../vectors/junit.js');
    writeOutputFile(flags.junit, [junitReport(results, problems, shard)]);
  }
  return exitCode;
}
