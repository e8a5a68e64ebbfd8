import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { isDeepStrictEqual } from 'node:util';
import {
  catchError,
  concat,
  from,
  identity,
  ignoreElements,
  lastValueFrom,
  of,
  ReplaySubject,
  takeUntil,
} from 'rxjs';
import {
  InputError,
  LinkError,
  messageOf,
  NoVerilogError,
  RouterFailure,
  type Failure,
} from '../base/errors.js';
import { copyOutputFile } from '../base/output-file.js';
import { holdsAnotherChip, type Board } from '../board/board.js';
import type { Bench, BoardChoice } from '../run/bench.js';
import type { BoardReport } from '../run/board-monitor.js';
import { chosenNodes, placeBoards, type RunOptions } from '../run/run.js';
import { record } from '../trace/operators.js';
import { Replay } from './replay.js';
import type { Vector } from './vector.js';

export interface TracePair {
  readonly model: string;
  readonly board: string;
}

export interface Outcome {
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
  /** It was skipped because a board holds another chip. */
  readonly forAnotherChip?: true;
  readonly traces?: TracePair;
  /** Whose board it ran on, if that was a farm's. */
  readonly ranOn?: { readonly worker: string; readonly port: string };
}

export interface TraceFiles {
  /** Records the run. */
  readonly run?: string;
  /** For a failure on a board. */
  readonly failure?: TracePair;
}

type Verdict = Pick<Outcome, 'status'> & Partial<Outcome>;

export function outcomeOf(verdict: Verdict, seconds = 0): Outcome {
  return { cycles: 0, seconds, boards: [], exercised: [], ...verdict };
}

/** The nodes that these boards replace, or why the vector has no place for them. */
export function nodesFor({ network, underTest }: Vector, choices: readonly BoardChoice[]): number[] | string {
  try {
    return chosenNodes(network, choices, underTest);
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    return error.reason;
  }
}

/** Their cycles may differ, since a board that drives the network has its own timing. */
function isAlike(a: Failure, b: Failure): boolean {
  const gist = ({ kind, summary, node, port, place }: Failure): unknown[] => [
    kind,
    summary,
    node,
    port,
    place,
  ];
  return isDeepStrictEqual(gist(a), gist(b)) && a.details.every((line) => b.details.includes(line));
}

/** Gives vectors their verdicts, one at a time. `options.boards` say at which nodes the bench's boards stand. */
export class VectorTester {
  private readonly stopped = new ReplaySubject<void>(1);
  private scratch: string | undefined;

  constructor(
    private readonly bench: Bench,
    private readonly options: RunOptions,
  ) {}

  async test(vector: Vector, files: TraceFiles = {}): Promise<Outcome> {
    const started = performance.now();
    const verdict = await this.judge(vector, files);
    return outcomeOf(verdict, (performance.now() - started) / 1000);
  }

  /** A path in a temporary folder, which lasts until `stop`. */
  scratchFile(name: string): string {
    return join((this.scratch ??= mkdtempSync(join(tmpdir(), 'flitrig-'))), name);
  }

  /** Makes a running `test` fail. The bench stays open. */
  stop(): void {
    this.stopped.next();
    if (this.scratch) rmSync(this.scratch, { recursive: true, force: true });
  }

  private async judge(vector: Vector, files: TraceFiles): Promise<Verdict> {
    const { bench, options } = this;
    const nodes = nodesFor(vector, options.boards ?? []);
    if (typeof nodes === 'string') return { status: 'skipped', reason: nodes };
    let boards: Map<number, Board> | string;
    let replay: Replay;
    try {
      boards = await placeBoards(bench, vector.network, nodes);
      if (typeof boards === 'string') return await this.misfit(vector, nodes, boards);
      replay = new Replay(vector, boards, options);
    } catch (error) {
      if (error instanceof NoVerilogError) return { status: 'skipped', reason: error.reason };
      if (!(error instanceof LinkError)) throw error;
      return { status: 'error', reason: error.message };
    }

    const traceFile =
      files.run ?? (boards.size > 0 && files.failure ? this.scratchFile('run.trace') : undefined);
    const error = await this.play(vector, replay, boards, traceFile);
    const { rig } = replay;
    const counts = { cycles: rig.cycles, boards: rig.reports(), exercised: rig.exercised() };
    if (error instanceof LinkError) return { ...counts, status: 'error', reason: error.message };
    if (error)
      return {
        ...counts,
        status: 'failed',
        ...(boards.size > 0 && !vector.network.design.router.wrapped
          ? await this.consultModel(vector, error.failure, traceFile, files.failure)
          : { failure: error.failure }),
      };
    if (boards.size > 0 && !counts.exercised.includes(true))
      return { ...counts, status: 'skipped', reason: 'no flit or checked pin reaches a board' };
    return { ...counts, status: 'passed' };
  }

  /** The verdict on a vector that the bench's boards do not fit. */
  private async misfit({ network }: Vector, nodes: readonly number[], reason: string): Promise<Verdict> {
    const routers = nodes.map((node) => network.routerAt(node));
    const boards = await this.bench.boardsFor(...routers);
    return boards.some(({ connection }, i) => holdsAnotherChip(connection.greeting, routers[i]))
      ? { status: 'skipped', reason, forAnotherChip: true }
      : { status: 'skipped', reason };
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
    failure: Failure,
    recorded?: string,
    wanted?: TracePair,
  ): Promise<Pick<Outcome, 'failure' | 'traces'>> {
    const details = [...failure.details];
    let traces: TracePair | undefined;
    if (wanted && recorded !== undefined) {
      try {
        copyOutputFile(recorded, wanted.board);
        traces = wanted;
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
    if (alone instanceof RouterFailure && isAlike(alone.failure, failure)) {
      details.push('this vector fails on the model alone too, and in the same way: check the vector first');
      return { failure: { ...failure, details } };
    }
    if (alone) details.push(`this vector fails on the model alone too, but in another way: ${alone.message}`);
    return { failure: { ...failure, details }, traces };
  }
}
