import { basename, dirname, extname, join } from 'node:path';
import { defer, finalize, from, type Observable } from 'rxjs';
import { InputError, LinkError } from '../base/errors.js';
import { plural } from '../base/text.js';
import { UnfitBoards, type Executor, type FarmOptions } from '../farm/executor.js';
import { openExecutor } from '../farm/open-executor.js';
import { emptyShard, inShard } from '../farm/shard.js';
import { Bench, describeChoice, FARM } from '../run/bench.js';
import type { RunOptions } from '../run/run.js';
import { modelTask, onFarmBoard, receive } from './vector-job.js';
import { nodesFor, outcomeOf, VectorTester, type Outcome, type TraceFiles } from './vector-tester.js';
import type { Vector } from './vector.js';

export interface SuiteOptions extends RunOptions, FarmOptions {
  /** Records each run. With several vectors, each one's name goes before the extension. */
  readonly trace?: string;
  /** Where a vector that fails on a board leaves the model's trace and the board's. */
  readonly failureFolder?: string;
}

export interface VectorResult extends Outcome {
  readonly name: string;
  readonly file: string;
}

/**
 * Emits each vector's result, in order. Vectors from `loadSuite` are shared among workers. With local boards, a trace
 * or a control they are replayed in turn on one bench, and after a link failure the rest are skipped. The ports are
 * released before the end, and on unsubscribing.
 */
export function runSuite(vectors: readonly Vector[], options: SuiteOptions = {}): Observable<VectorResult> {
  return defer(() => runSuiteOn(openExecutor(options), vectors, options));
}

/** As `runSuite`, for one subscriber. It closes the executor. */
export function runSuiteOn(
  executor: Executor,
  vectors: readonly Vector[],
  options: SuiteOptions,
): Observable<VectorResult> {
  const suite = new Suite(executor, vectors, options);
  return from(suite.results()).pipe(finalize(() => void suite.stop()));
}

/** Why a suite in which nothing failed has still not passed, or nothing if it has. */
export function whyNotPassed(
  results: readonly VectorResult[],
  { boards = [] }: SuiteOptions,
): string | undefined {
  const passed = results.filter(({ status }) => status === 'passed');
  const idle = boards.find((_, i) => !passed.some(({ exercised }) => exercised[i]));
  if (idle) return `${describeChoice(idle)} was never exercised, so nothing is known about it`;
  return passed.length === 0 ? 'no vector was run' : undefined;
}

interface Entry {
  readonly vector: Vector;
  readonly files: TraceFiles;
}

/** Vectors with one name get a number. It is given before sharding, so that shards can share a folder. */
function withTraceFiles(vectors: readonly Vector[], { trace, failureFolder }: SuiteOptions): Entry[] {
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
    if (failureFolder === undefined) return { vector, files: { run } };
    const [model, board] = ['model', 'board'].map((side) => join(failureFolder, `${stem}.${side}.trace`));
    return { vector, files: { run, failure: { model, board } } };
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
  if (trace !== undefined || control)
    throw new InputError('a run on --queue cannot be recorded with --trace, or watched');
  if ((baud ?? timeoutSeconds ?? faults.at(0) ?? latency ?? simulator ?? options.powerUp) !== undefined)
    throw new InputError(
      '--baud, --timeout, --fault, --latency, --simulator and --power-up are for local boards, and so not for --queue',
    );
}

class Suite {
  private readonly entries: Entry[];
  private readonly bench: Bench;
  private readonly tester: VectorTester;

  constructor(
    private readonly executor: Executor,
    vectors: readonly Vector[],
    private readonly options: SuiteOptions,
  ) {
    const { shard } = options;
    this.entries = inShard(withTraceFiles(vectors, options), shard);
    if (shard && this.entries.length === 0) throw emptyShard(shard, plural(vectors.length, 'vector'));
    if (options.queue !== undefined) checkForQueue(options);
    this.bench = new Bench(options.queue === undefined ? options : {});
    this.tester = new VectorTester(this.bench, options);
  }

  async *results(): AsyncGenerator<VectorResult> {
    const { trace, control } = this.options;
    try {
      yield* this.bench.choices.length > 0 || trace !== undefined || control
        ? this.inTurn()
        : this.onWorkers();
    } finally {
      await this.stop();
    }
  }

  async stop(): Promise<void> {
    this.tester.stop();
    await Promise.all([this.bench.close(), this.executor.close()]);
  }

  private async *inTurn(): AsyncGenerator<VectorResult> {
    let linkFailed = false;
    for (const { vector, files } of this.entries) {
      const outcome: Outcome = linkFailed ? NOT_RUN : await this.tester.test(vector, files);
      linkFailed ||= outcome.status === 'error';
      yield { name: vector.name, file: vector.file, ...outcome };
    }
  }

  /** A failure of the farm is reported once, and the vectors that it also kept from running are skipped. */
  private async *onWorkers(): AsyncGenerator<VectorResult> {
    const pending = this.entries.map((entry) => this.submit(entry));
    for (const outcome of pending) outcome.catch(() => undefined);
    const reported = new Set<LinkError>();
    for (const [i, { vector }] of this.entries.entries()) {
      const outcome = await pending[i].catch((error: unknown) => {
        if (error instanceof UnfitBoards) return outcomeOf({ status: 'skipped', reason: error.reason });
        if (!(error instanceof LinkError)) throw error;
        if (reported.has(error)) return NOT_RUN;
        reported.add(error);
        return outcomeOf({ status: 'error', reason: error.message });
      });
      yield { name: vector.name, file: vector.file, ...outcome };
    }
  }

  private async submit({ vector, files }: Entry): Promise<Outcome> {
    const { executor, options } = this;
    const task = modelTask(vector, options, this.tester);
    const choice = options.boards?.at(0);
    if (!choice) return receive(await executor.run(task));
    const nodes = nodesFor(vector, [choice]);
    if (typeof nodes === 'string') return outcomeOf({ status: 'skipped', reason: nodes });
    const board = { node: choice.node, traces: files.failure !== undefined };
    return receive(
      await executor.run(onFarmBoard(task, vector.network.routerAt(nodes[0]), board)),
      files.failure,
    );
  }
}
