import type { Command } from 'commander';
import { Subscription, tap } from 'rxjs';
import { recordedSteps } from '../../assurance/goldens.js';
import { InputError, messageOf } from '../../base/errors.js';
import { readText } from '../../base/text-file.js';
import { inShard } from '../../farm/shard.js';
import { DEFAULT_QUIET_WINDOW } from '../../run/settling.js';
import { isInteractive, show } from '../../ui/terminal/show.js';
import { discoverVectors, listBundledVectors, noVectorsIn } from '../../vectors/files/discovery.js';
import { runListed, whyNotPassed, type SuiteOptions, type VectorResult } from '../../vectors/suite.js';
import { listVector, type ListedVector, type Vector } from '../../vectors/vector.js';
import { noteSuspects } from '../description-note.js';
import type { FarmFlags, RunFlags, ViewFlags } from '../flags.js';
import { Interrupt } from '../interrupt.js';
import { reportUnfinished, writeReport } from '../junit-file.js';
import { diagnosisOf } from '../next-step.js';
import { farmOptions, runOptions } from '../run-options.js';
import { printResult, printSummary, suiteExitCode } from '../suite-report.js';
import { withBench } from '../suite-setup.js';
import { updateSuite } from '../suite-update.js';
import { EXIT } from '../terminal.js';

interface TestFlags extends RunFlags, ViewFlags, FarmFlags {
  readonly filter?: string;
  readonly junit?: string;
  readonly out: string;
  readonly update?: boolean;
}

interface SuiteRun {
  readonly vectors: readonly ListedVector[];
  readonly options: SuiteOptions;
  readonly flags: TestFlags;
  readonly command: Command;
  readonly interrupt: Interrupt;
  /** Each result is added as it comes, so an error or an interruption keeps those before it. */
  readonly results: VectorResult[];
}

/** Runs the suite in its view. Leaving before the end counts as an interruption. */
async function watch({ vectors, options, flags, interrupt, results }: SuiteRun): Promise<void> {
  const { SuiteView } = await import('../../ui/suite/suite-view.js');
  const names = inShard(vectors, options.shard).map(({ name }) => name);
  const view = new SuiteView(names, flags.compare);
  const running = new Subscription();
  const suite = runListed(vectors, { ...options, onStatus: (status) => view.say(status) }).pipe(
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

/** Runs the suite and prints each result. Resolves to the reason why it has not passed, if no result gives one. */
async function runAndPrint(run: SuiteRun, bundled: boolean): Promise<string | undefined> {
  const { vectors, options, flags, interrupt, results } = run;
  const list = (result: VectorResult): void => {
    if (!flags.json && !(bundled && result.forAnotherChip))
      printResult(result, flags.compare, diagnosisOf(result.file, run.command));
  };
  if (isInteractive() && !flags.plain && !flags.json) {
    await watch(run);
    // The failures come last, where they stay on the screen.
    results.toSorted((a, b) => Number(a.status === 'failed') - Number(b.status === 'failed')).forEach(list);
  } else {
    await runListed(vectors, options)
      .pipe(interrupt.ends())
      .forEach((result) => {
        results.push(result);
        list(result);
      });
  }
  if (interrupt.exitCode)
    return `interrupted after ${results.length} of ${inShard(vectors, options.shard).length} vectors`;
  return suiteExitCode(results, []) === EXIT.passed ? whyNotPassed(results, options) : undefined;
}

/** A recorded value proves only that nothing has changed, so every report says which vectors have one. */
function markRecorded(listed: ListedVector): ListedVector & { recorded: number } {
  const recorded = recordedSteps(readText(listed.file), listed.file).length;
  const name = recorded > 0 ? `${listed.name} [${recorded} recorded]` : listed.name;
  return { ...listed, recorded, name, load: () => ({ ...listed.load(), name }) };
}

/** What the JUnit report needs. It is filled in as the run goes, so an error keeps what came before it. */
interface Progress {
  readonly results: VectorResult[];
  readonly problems: string[];
  /** Every vector that was found, and those of them that pass the filter and belong to the shard. */
  all: readonly ListedVector[];
  own: readonly ListedVector[];
  /** Why the run did not reach its end. */
  unfinished?: string;
}

async function runTests(
  paths: string[],
  flags: TestFlags,
  command: Command,
  progress: Progress,
): Promise<number> {
  const { results, problems } = progress;
  const { shard, filter = '', quietWindow = DEFAULT_QUIET_WINDOW } = flags;
  const wanted = ({ name, file }: Pick<Vector, 'name' | 'file'>): boolean =>
    `${name}\n${file}`.toLowerCase().includes(filter.toLowerCase());
  if (flags.update) {
    if (shard) throw new InputError('--update rewrites whole suites, and so takes no --shard');
    const code = await withBench(flags, (bench) => updateSuite(paths, wanted, bench).then(() => EXIT.passed));
    if (code !== EXIT.passed) {
      progress.unfinished = '--update was interrupted';
      return code;
    }
  }
  const interrupt = new Interrupt();
  const bundled = paths.length === 0;
  const found = bundled ? undefined : discoverVectors(paths);
  for (const { message } of found?.errors ?? []) problems.push(message);
  const listed = found?.vectors.map(listVector) ?? listBundledVectors();
  const all = listed.map(markRecorded);
  const vectors = all.filter((_, i) => wanted(listed[i]));
  const own = inShard(vectors, shard);
  Object.assign(progress, { all, own });
  let options: SuiteOptions = {};
  try {
    options = { ...runOptions(flags), ...farmOptions(flags), trace: flags.trace, failureFolder: flags.out };
    if (problems.length === 0) {
      if (listed.length === 0) throw noVectorsIn(paths);
      if (vectors.length === 0) throw new InputError(`no vector matches "${filter}"`);
      const shortfall = await runAndPrint({ vectors, options, flags, command, interrupt, results }, bundled);
      if (shortfall) problems.push(shortfall);
    }
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    problems.push(error.message);
  }

  const exitCode = interrupt.exitCode ?? suiteExitCode(results, problems);
  const report = {
    results: results.map((result, i) => ({ ...result, recorded: own[i].recorded })),
    problems,
    boards: options.boards ?? [],
    quietWindow,
    shard,
    size: { own: own.length, all: vectors.length },
    exitCode,
    bundled,
  };
  printSummary(report, flags.json);
  const failed = own[results.findIndex(({ status }) => status === 'failed')] as ListedVector | undefined;
  const loaded = found?.vectors.find(({ file }) => file === failed?.file);
  if (loaded && !interrupt.exitCode) await noteSuspects(loaded.network.chip);
  return exitCode;
}

export default async function test(paths: string[], flags: TestFlags, command: Command): Promise<number> {
  const { junit: file, shard } = flags;
  const progress: Progress = { results: [], problems: [], all: [], own: [] };
  if (file === undefined) return runTests(paths, flags, command, progress);
  await reportUnfinished(file);
  const { junitReport, uniqueNames } = await import('../../vectors/junit.js');
  try {
    return await runTests(paths, flags, command, progress);
  } catch (error) {
    progress.unfinished = messageOf(error);
    throw error;
  } finally {
    const { results, problems, all, own, unfinished } = progress;
    // A case is named among all the vectors, so that it has the same name in every shard and under every filter.
    const names = new Map(uniqueNames(all).map((name, i) => [all[i], name]));
    const cases = results.map((result, i) => ({ ...result, name: names.get(own[i]) ?? result.name }));
    writeReport(file, junitReport(cases, problems, shard, unfinished));
  }
}
