/** The one way to run a network with its boards. Vectors and traffic differ only in their `script`. */
import type { Observable } from 'rxjs';
import { LinkError, RouterFailure, type Failure } from '../base/errors.js';
import { closing, observe } from '../base/observe.js';
import type { Board } from '../board/board.js';
import type { Network } from '../core/network.js';
import { Recorder } from '../trace/writer.js';
import { Bench } from './bench.js';
import type { RunOptions } from './options.js';
import { MisfitError, placeBoards, type Misfit } from './placement.js';
import { Rig, type BatchListener, type RigSetup, type RunBatch, type RunCounts } from './rig.js';

export interface RunPlan extends RigSetup {
  readonly network: Network;
  /** The node for a board that names none. */
  readonly underTest: number;
  /** Applies the stimulus and makes the checks. It throws a `RouterFailure` if the router is wrong. */
  script(rig: Rig): Promise<void>;
}

/** What is special to one run on a bench. Its options replace the bench's. */
export interface RunSettings extends RunOptions {
  /** Leaves the boards out, so that every node is the model. */
  readonly onModel?: boolean;
  readonly onBatch?: BatchListener;
  readonly recordTo?: { readonly file: string; readonly title: string };
}

const NOT_STARTED: RunCounts = { cycles: 0, boards: [], exercised: [] };

/** How a run ended. `error` is a failure of a board or its link, and says nothing about the router. */
export type RunResult = RunCounts &
  (
    | { readonly status: 'passed' }
    | { readonly status: 'failed'; readonly failure: Failure }
    | { readonly status: 'error'; readonly reason: string }
    | ({ readonly status: 'skipped' } & Misfit)
  );

/** Rejects only for bad input, or because the bench was closed. */
export async function runOn(bench: Bench, plan: RunPlan, settings: RunSettings = {}): Promise<RunResult> {
  const { network, underTest } = plan;
  const options = { ...bench.options, ...settings };
  let rig: Rig | undefined;
  try {
    const placed = settings.onModel
      ? { boards: new Map<number, Board>() }
      : await placeBoards(bench, network, options.boards ?? [], underTest);
    if ('misfit' in placed) return { ...NOT_STARTED, status: 'skipped', ...placed };
    rig = new Rig(network, placed.boards, plan, options);
    const { onBatch, recordTo } = settings;
    const boards = [...placed.boards].map(([node, { port }]) => ({
      node: network.topology.name(node),
      port,
    }));
    const recorder = recordTo && new Recorder(recordTo.file, network, { title: recordTo.title, boards });
    rig.listeners.push((batch) => {
      bench.signal.throwIfAborted();
      recorder?.write(batch);
      onBatch?.(batch);
      bench.signal.throwIfAborted();
    });
    const running = plan.script(rig).catch((error: unknown) => {
      recorder?.close(error);
      throw error;
    });
    await closing(
      () => recorder?.close(),
      bench.signal,
      () => running,
    );
    return { ...rig.counts(), status: 'passed' };
  } catch (error) {
    const counts = rig?.counts() ?? NOT_STARTED;
    if (error instanceof RouterFailure) return { ...counts, status: 'failed', failure: error.failure };
    if (error instanceof LinkError) return { ...counts, status: 'error', reason: error.message };
    throw error;
  }
}

/** What the router did wrong, if anything. Throws a `LinkError` or a `MisfitError` if the run could not tell. */
export function failureOf(result: RunResult): Failure | undefined {
  if (result.status === 'error') throw new LinkError(result.reason);
  if (result.status === 'skipped') throw new MisfitError(result.reason);
  return result.status === 'failed' ? result.failure : undefined;
}

/** A run as the library gives it: a cold observable with a bench of its own. */
export function observeRun(
  options: RunOptions,
  run: (bench: Bench, settings: RunSettings) => Promise<RunResult>,
): Observable<RunBatch> {
  return observe(async (onBatch, signal) => {
    const result = await new Bench(options).use((bench) => run(bench, { onBatch }), signal);
    if (result.status === 'skipped' && result.misfit !== 'node') throw new LinkError(result.reason);
    const failure = failureOf(result);
    if (failure) throw new RouterFailure(failure);
  });
}
