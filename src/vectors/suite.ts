import { basename, dirname, extname, join } from 'node:path';
import { defer, finalize, from, type Observable } from 'rxjs';
import { Bench, describeChoice } from '../board/bench.js';
import type { RunOptions } from '../board/run.js';
import { plural } from '../core/text.js';
import { runAll, type Executor, type FarmOptions } from '../farm/executor.js';
import { openExecutor } from '../farm/open-executor.js';
import { emptyShard, inShard } from '../farm/shard.js';
import { vectorTask } from './vector-job.js';
import { outcomeOf, VectorTester, type Outcome, type TraceFiles } from './vector-tester.js';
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
 * Emits each vector's result, in order. Vectors from `loadSuite` are shared among workers. With boards, a trace or
 * a control they are replayed in turn on one bench, and after a link failure the rest are skipped. The ports are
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
    this.bench = new Bench(options);
    this.tester = new VectorTester(this.bench, options);
  }

  async *results(): AsyncGenerator<VectorResult> {
    const { boards = [], trace, control } = this.options;
    try {
      yield* boards.length > 0 || trace !== undefined || control ? this.inTurn() : this.onWorkers();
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

  private async *onWorkers(): AsyncGenerator<VectorResult> {
    const { entries, options, tester } = this;
    const replies = runAll(
      this.executor,
      entries.map(({ vector }) => vectorTask(vector, options, tester)),
    );
    for (const [i, { vector }] of entries.entries())
      yield { name: vector.name, file: vector.file, ...(await replies[i]).outcome };
  }
}

const NOT_RUN = outcomeOf({ status: 'skipped', reason: 'not run, since the link failed' });
