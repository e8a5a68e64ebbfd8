import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { basename, dirname, extname, join } from 'node:path';
import {
  catchError,
  concat,
  defer,
  finalize,
  from,
  identity,
  ignoreElements,
  lastValueFrom,
  Observable,
  of,
  Subject,
  takeUntil,
} from 'rxjs';
import { Bench, describeChoice } from '../board/bench.js';
import type { BoardReport } from '../board/board-watch.js';
import type { Board } from '../board/board.js';
import { chosenNodes, placeBoards, type RunOptions } from '../board/run.js';
import {
  InputError,
  LinkError,
  NoVerilogError,
  messageOf,
  RouterFailure,
  type Failure,
} from '../core/errors.js';
import { record } from '../trace/operators.js';
import { copyOutputFile } from '../trace/output-file.js';
import { Replay } from './replay.js';
import type { Vector } from './vector.js';

export interface SuiteOptions extends RunOptions {
  /** Records each run. With several vectors, each one's name goes before the extension. */
  readonly trace?: string;
  /** Where a vector that fails on a board leaves the model's trace and the board's. */
  readonly failureFolder?: string;
}

export interface VectorResult {
  readonly name: string;
  readonly file: string;
  /** `error` is a failure of the board or the link. */
  readonly status: 'passed' | 'failed' | 'skipped' | 'error';
  readonly cycles: number;
  readonly seconds: number;
  readonly boards: readonly BoardReport[];
  /** For each board, whether a flit or an expectation reached it. */
  readonly exercised: readonly boolean[];
  readonly failure?: Failure;
  /** Why it was skipped, or what went wrong with the link. */
  readonly reason?: string;
  readonly traces?: { readonly model: string; readonly board: string };
}

/**
 * Replays vectors in turn on one bench, and emits each one's result. After a link failure the rest are skipped.
 * The ports are released before the end, and on unsubscribing.
 */
export function runSuite(vectors: readonly Vector[], options: SuiteOptions = {}): Observable<VectorResult> {
  return defer(() => {
    const suite = new Suite(vectors, options);
    return from(suite.results()).pipe(finalize(() => suite.stop()));
  });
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

class Suite {
  private readonly bench: Bench;
  private readonly stopped = new Subject<void>();
  private readonly stems: string[];
  private scratch: string | undefined;

  constructor(
    private readonly vectors: readonly Vector[],
    private readonly options: SuiteOptions,
  ) {
    this.bench = new Bench(options);
    const taken = new Map<string, number>();
    this.stems = vectors.map(({ file }) => {
      const stem = basename(file, extname(file));
      const count = (taken.get(stem) ?? 0) + 1;
      taken.set(stem, count);
      return count === 1 ? stem : `${stem}.${count}`;
    });
  }

  async *results(): AsyncGenerator<VectorResult> {
    let linkFailed = false;
    try {
      for (const [index, vector] of this.vectors.entries()) {
        const started = performance.now();
        const outcome: Outcome = linkFailed
          ? { status: 'skipped', reason: 'not run, since the link failed' }
          : await this.test(vector, index);
        linkFailed ||= outcome.status === 'error';
        const seconds = (performance.now() - started) / 1000;
        yield {
          name: vector.name,
          file: vector.file,
          cycles: 0,
          seconds,
          boards: [],
          exercised: [],
          ...outcome,
        };
      }
    } finally {
      await this.bench.close();
    }
  }

  stop(): void {
    this.stopped.next();
    void this.bench.close();
    if (this.scratch) rmSync(this.scratch, { recursive: true, force: true });
  }

  private async test(vector: Vector, index: number): Promise<Outcome> {
    const { bench, options } = this;
    let nodes: number[];
    try {
      nodes = chosenNodes(vector.network, bench.choices, vector.underTest);
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      return { status: 'skipped', reason: error.reason };
    }
    let boards: Map<number, Board> | string;
    let replay: Replay;
    try {
      boards = await placeBoards(bench, vector.network, nodes);
      if (typeof boards === 'string') return { status: 'skipped', reason: boards };
      replay = new Replay(vector, boards, options);
    } catch (error) {
      if (error instanceof NoVerilogError) return { status: 'skipped', reason: error.reason };
      if (!(error instanceof LinkError)) throw error;
      return { status: 'error', reason: error.message };
    }

    const keepsTraces = boards.size > 0 && options.failureFolder !== undefined;
    const scratchFile = keepsTraces
      ? join((this.scratch ??= mkdtempSync(join(tmpdir(), 'flitrig-'))), 'board.trace')
      : undefined;
    const traceFile = this.traceFile(index) ?? scratchFile;
    const error = await this.play(vector, replay, boards, traceFile);
    const { rig } = replay;
    const counts = { cycles: rig.cycles, boards: rig.reports(), exercised: rig.exercised() };
    if (error instanceof LinkError) return { ...counts, status: 'error', reason: error.message };
    if (error)
      return {
        ...counts,
        status: 'failed',
        ...(boards.size > 0 && !vector.network.design.router.wrapped
          ? await this.consultModel(vector, index, error.failure, traceFile)
          : { failure: error.failure }),
      };
    if (boards.size > 0 && !counts.exercised.includes(true))
      return { ...counts, status: 'skipped', reason: 'no flit or checked pin reaches a board' };
    return { ...counts, status: 'passed' };
  }

  private traceFile(index: number): string | undefined {
    const { trace } = this.options;
    if (trace === undefined || this.vectors.length === 1) return trace;
    return join(dirname(trace), `${basename(trace, extname(trace))}.${this.stems[index]}${extname(trace)}`);
  }

  /** Runs a replay to its end, and returns what ended it early. */
  private play(
    vector: Vector,
    replay: Replay,
    boards: ReadonlyMap<number, Board>,
    file?: string,
  ): Promise<RouterFailure | LinkError | undefined> {
    const { network, name } = vector;
    const info = {
      title: name,
      boards: [...boards].map(([node, { port }]) => ({ node: network.topology.name(node), port })),
    };
    const run = from(replay.run()).pipe(
      file === undefined ? identity : record(file, network, info),
      ignoreElements(),
    );
    const verdict = concat(run, of(undefined)).pipe(
      catchError((error: unknown) => {
        if (error instanceof RouterFailure || error instanceof LinkError) return of(error);
        throw error;
      }),
    );
    return lastValueFrom(verdict.pipe(takeUntil(this.stopped)));
  }

  /** Runs a vector that failed on a board on the model alone, so that a wrong vector is not blamed on the board. */
  private async consultModel(
    vector: Vector,
    index: number,
    failure: Failure,
    recorded?: string,
  ): Promise<Pick<VectorResult, 'failure' | 'traces'>> {
    const { failureFolder } = this.options;
    const details = [...failure.details];
    let traces: VectorResult['traces'];
    if (failureFolder !== undefined && recorded !== undefined) {
      const [model, board] = ['model', 'board'].map((side) =>
        join(failureFolder, `${this.stems[index]}.${side}.trace`),
      );
      try {
        copyOutputFile(recorded, board);
        traces = { model, board };
      } catch (error) {
        details.push(`the traces could not be saved: ${messageOf(error)}`);
      }
    }
    const alone = await this.play(
      vector,
      new Replay(vector, new Map(), this.options),
      new Map(),
      traces?.model,
    );
    if (alone)
      details.push(
        `this vector fails on the model alone too (${alone.message}), so the board may not be at fault`,
      );
    return { failure: { ...failure, details }, traces };
  }
}

type Outcome = Pick<VectorResult, 'status'> & Partial<VectorResult>;
