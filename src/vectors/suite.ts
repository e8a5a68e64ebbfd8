import { basename, dirname, extname, join } from 'node:path';
import { defer, type Observable } from 'rxjs';
import { InputError, LinkError } from '../base/errors.js';
import { plural } from '../base/text.js';
import {
  awaitedInOrder,
  observeOnFarm,
  UnfitBoards,
  type Executor,
  type FarmOptions,
} from '../farm/executor.js';
import { openExecutor } from '../farm/open-executor.js';
import { emptyShard, inShard } from '../farm/shard.js';
import { Bench, describeChoice, FARM } from '../run/bench.js';
import type { RunOptions } from '../run/options.js';
import { chooseNodes } from '../run/placement.js';
import { boardOptionsFor } from './files/discovery.js';
import { modelTask, onFarmBoard, receive } from './vector-job.js';
import { outcomeOf, testVector, type Outcome, type TraceFiles } from './vector-test.js';
import { listVector, type ListedVector, type Vector } from './vector.js';

/** The flags of `flitrig test`. */
export interface SuiteOptions extends RunOptions, FarmOptions {
  /** Records each run. With several vectors, each one's name goes before the extension. */
  readonly trace?: string;
  /** Where a vector that fails on a board leaves the model's trace and the board's. */
  readonly failureFolder?: string;
}

/** One vector's verdict, as `flitrig test --json` lists it. */
export interface VectorResult extends Outcome {
  readonly name: string;
  readonly file: string;
}

/**
 * Tests vectors as `flitrig test` does, and emits each one's result, in order. A wrong router or a failed link is a
 * result, not an error; ask {@link whyNotPassed} too before you call the suite a pass.
 *
 * Vectors from {@link loadSuite} are shared among workers. With local boards or a trace they are replayed one after
 * another, and after a link failure the rest are skipped. The ports are released before the end, and on unsubscribing.
 *
 * It fails with an {@link InputError} for bad options, or for a step that proves impossible.
 *
 * @example
 * const results = await lastValueFrom(runSuite(loadSuite(['vectors']), { boards }).pipe(toArray()));
 * const passed = results.every(({ status }) => status === 'passed') && !whyNotPassed(results, { boards });
 */
export function runSuite(vectors: readonly Vector[], options: SuiteOptions = {}): Observable<VectorResult> {
  return runListed(vectors.map(listVector), options);
}

/** As `runSuite`, for vectors that may not be loaded yet. */
export function runListed(vectors: readonly ListedVector[], options: SuiteOptions): Observable<VectorResult> {
  return defer(() => runSuiteOn(openExecutor(options), vectors, options));
}

/** As `runListed`, for one subscriber. It closes the executor. */
export function runSuiteOn(
  executor: Executor,
  vectors: readonly ListedVector[],
  options: SuiteOptions,
): Observable<VectorResult> {
  return observeOnFarm(executor, async (emit, signal) => {
    const { shard, queue, trace, control } = options;
    const entries = inShard(withTraceFiles(vectors, options), shard);
    if (shard && entries.length === 0) throw emptyShard(shard, plural(vectors.length, 'vector'));
    if (queue !== undefined) checkForQueue(options);
    await new Bench(queue === undefined ? options : {}).use(async (bench) => {
      const local = bench.choices.length > 0 || trace !== undefined || control;
      const outcomeAt = local
        ? inTurn(bench, options, entries)
        : onWorkers(bench, options, executor, entries);
      for (const [index, { name, file }] of entries.entries()) {
        emit({ name, file, ...(await outcomeAt(index)) });
        signal.throwIfAborted();
      }
    }, signal);
  });
}

/** Why a suite in which nothing failed has still not passed, such as an unexercised board. Nothing if it has. */
export function whyNotPassed(
  results: readonly VectorResult[],
  { boards = [] }: SuiteOptions,
): string | undefined {
  const passed = results.filter(({ status }) => status === 'passed');
  const idle = boards.find((_, i) => !passed.some(({ exercised }) => exercised[i]));
  if (idle) return `${describeChoice(idle)} was never exercised, so nothing is known about it`;
  return passed.length === 0 ? 'no vector was run' : undefined;
}

interface Entry extends ListedVector {
  readonly files: TraceFiles;
}

/** Vectors with one name get a number. It is given before sharding, so that shards can share a folder. */
function withTraceFiles(vectors: readonly ListedVector[], { trace, failureFolder }: SuiteOptions): Entry[] {
  const taken = new Map<string, number>();
  return vectors.map((vector) => {
    const name = basename(vector.file, extname(vector.file));
    const count = (taken.get(name) ?? 0) + 1;
    taken.set(name, count);
    const stem = count === 1 ? name : `${name}.${count}`;
    const run =
      trace === undefined || vectors.length === 1
        ? trace
        : join(dirname(trace), `${basename(trace, extname(trace))}.${stem}${extname(trace)}`);
    if (failureFolder === undefined) return { ...vector, files: { run } };
    const [model, board] = ['model', 'board'].map((side) => join(failureFolder, `${stem}.${side}.trace`));
    return { ...vector, files: { run, failure: { model, board } } };
  });
}

const NOT_RUN = outcomeOf({ status: 'skipped', reason: 'not run, since the link failed' });

/** Refuses what a queue's workers would otherwise ignore. */
function checkForQueue(options: SuiteOptions): void {
  const { boards = [], trace, control, baud, timeoutSeconds, faults = [], latency, simulator } = options;
  if (boards.length > 1 || boards.some(({ port }) => port !== FARM))
    throw new InputError(
      "with --queue the boards are the workers' own: ask for one with --board farm or --board x,y=farm",
    );
  if (options.boardOptions && boards.length === 0) throw new InputError('--board-option needs --board farm');
  if (trace !== undefined || control)
    throw new InputError('a run on --queue cannot be recorded with --trace, or watched');
  if ((baud ?? timeoutSeconds ?? faults.at(0) ?? latency ?? simulator ?? options.powerUp) !== undefined)
    throw new InputError(
      '--baud, --timeout, --fault, --latency, --simulator and --power-up are for local boards, and so not for --queue',
    );
}

/** Tests each vector when its outcome is asked for. */
function inTurn(
  bench: Bench,
  options: SuiteOptions,
  entries: readonly Entry[],
): (index: number) => Promise<Outcome> {
  let linkFailed = false;
  return async (index) => {
    const { load, file, files } = entries[index];
    const boardOptions = boardOptionsFor(file, options);
    const outcome = linkFailed
      ? NOT_RUN
      : await testVector(bench, load(), { ...options, boardOptions }, files);
    linkFailed ||= outcome.status === 'error';
    return outcome;
  };
}

/** Submits every vector at once. A failure of the farm is reported once, and the other vectors that it hit are skipped. */
function onWorkers(
  bench: Bench,
  options: SuiteOptions,
  executor: Executor,
  entries: readonly Entry[],
): (index: number) => Promise<Outcome> {
  const pending = awaitedInOrder(entries.map((entry) => submit(bench, options, executor, entry)));
  const reported = new Set<LinkError>();
  return (index) =>
    pending[index].catch((error: unknown) => {
      if (error instanceof UnfitBoards) return outcomeOf({ status: 'skipped', reason: error.reason });
      if (!(error instanceof LinkError)) throw error;
      if (reported.has(error)) return NOT_RUN;
      reported.add(error);
      return outcomeOf({ status: 'error', reason: error.message });
    });
}

async function submit(
  bench: Bench,
  options: SuiteOptions,
  executor: Executor,
  entry: Entry,
): Promise<Outcome> {
  const choice = options.boards?.at(0);
  if (!choice) return receive(await executor.run(modelTask(bench, entry, options)));
  const vector = entry.load();
  const chosen = chooseNodes(vector.network, [choice], vector.underTest);
  if ('misfit' in chosen) return outcomeOf({ status: 'skipped', reason: chosen.reason });
  const { failure } = entry.files;
  const board = {
    node: choice.node,
    options: boardOptionsFor(vector.file, options),
    traces: failure !== undefined,
  };
  const task = modelTask(bench, listVector(vector), options);
  return receive(
    await executor.run(onFarmBoard(task, vector.network.routerAt(chosen.nodes[0]), board)),
    failure,
  );
}
