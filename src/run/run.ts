/** The one way to run a network with its boards. Vectors and traffic differ only in their `script`. */
import type { Observable } from 'rxjs';
import { InconclusiveError, LinkError, RouterFailure, storedFailure, type Failure } from '../base/errors.js';
import { closing, observe } from '../base/observe.js';
import type { Board } from '../board/board.js';
import type { Network } from '../core/network.js';
import { FlowComparison } from '../trace/flow-comparison.js';
import { Recorder } from '../trace/writer.js';
import { Bench } from './bench.js';
import { atSuspect, withBoard } from './blame.js';
import { netlistNodes } from './netlist-nodes.js';
import type { RunOptions } from './options.js';
import { MisfitError, placeBoards, requireNodes, type Misfit } from './placement.js';
import { Rig, type BatchListener, type RigSetup, type RunBatch, type RunCounts } from './rig.js';
import { decide, withFlows, type Evidence, type Verdict } from './verdict.js';

export interface RunPlan extends RigSetup {
  readonly network: Network;
  /** The node for a board that names none. */
  readonly underTest: number;
  /** The stimulus drives pins or reprograms routers, so timing may decide what becomes of a packet. */
  readonly racing?: boolean;
  /** What the runs before it have left unjudged. The batch that lists its own checks lists these too. */
  readonly unjudgedBefore?: readonly string[];
  /** Applies the stimulus and makes the checks. It throws a `RouterFailure` for one that misses, and may be run again. */
  script(rig: Rig): Promise<void>;
}

/** What is special to one run on a bench. Its options replace the bench's. */
export interface RunSettings extends RunOptions {
  /** Leaves the boards out, so that their twins take their places. */
  readonly onModel?: boolean;
  readonly onBatch?: BatchListener;
  readonly recordTo?: { readonly file: string; readonly title: string };
}

const NOT_STARTED: RunCounts = { cycles: 0, boards: [], exercised: [] };

/** How a run ended. `error` is a failure of a board or its link, and says nothing about the router. */
export type RunResult = RunCounts &
  (
    | Verdict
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
      : await placeBoards(bench, network, options, underTest);
    if ('misfit' in placed) return { ...NOT_STARTED, status: 'skipped', ...placed };
    const { compare = network.design.defaultCompare, onStatus } = options;
    const netlists = await netlistNodes(network, {
      boards: settings.onModel
        ? requireNodes(network, options.boards ?? [], underTest)
        : [...placed.boards.keys()],
      driving: placed.boards.size > 0 && compare !== 'cycle',
      underTest,
      onStatus,
      onNoTwin: (message) => bench.sayOnce(message),
      signal: bench.signal,
    });
    rig = new Rig(network, placed.boards, plan, options, netlists);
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
    let stored: Failure | undefined;
    const judged = judge(plan, rig, options, bench.signal).then((decided) => {
      stored = storedFailure(decided);
      return decided;
    });
    const verdict = await closing(
      () => recorder?.close(stored),
      bench.signal,
      () => judged,
    );
    const counts = rig.counts();
    if (verdict.status === 'passed') {
      const unjudged = [...new Set([...(plan.unjudgedBefore ?? []), ...(verdict.unjudged ?? [])])];
      if (unjudged.length > 0)
        onBatch?.({ ...rig.emulator.takeBatch(), sent: 0, deliveries: [], boards: counts.boards, unjudged });
    }
    return { ...counts, ...verdict };
  } catch (error) {
    if (!(error instanceof LinkError)) throw error;
    return { ...(rig?.counts() ?? NOT_STARTED), status: 'error', reason: error.message };
  }
}

async function play(plan: RunPlan, rig: Rig, comparesFlows: boolean): Promise<Evidence> {
  try {
    await plan.script(rig);
    // Under racing stimulus a difference fails no board, and after a table a lone router cannot go on.
    if (comparesFlows && !plan.racing) await rig.runOut();
  } catch (error) {
    if (error instanceof RouterFailure || error instanceof InconclusiveError) return rig.finish(error);
    throw error;
  }
  return rig.finish();
}

/** Plays the plan on the rig, and once more with no board if the verdict needs that. */
async function judge(plan: RunPlan, rig: Rig, options: RunOptions, signal: AbortSignal): Promise<Verdict> {
  const { network } = plan;
  const { compare = network.design.defaultCompare, quietWindow, strict } = options;
  const flows =
    rig.driving && compare !== 'cycle' && !network.design.ports
      ? new FlowComparison(network, compare, ['model', 'board'], true)
      : undefined;
  if (flows) rig.listeners.push((batch) => flows.subject.accept(batch));
  let evidence = await play(plan, rig, flows !== undefined);

  let modelRun: Promise<Evidence> | undefined;
  const onModel = (): Promise<Evidence> => {
    if (modelRun) return modelRun;
    const model = new Rig(network, new Map(), plan, { quietWindow }, rig.netlists);
    model.listeners.push((batch) => {
      signal.throwIfAborted();
      flows?.reference.accept(batch);
    });
    return (modelRun = play(plan, model, flows !== undefined));
  };
  if (flows && (evidence.boards === 'different' || evidence.stuck))
    evidence = withFlows(evidence, await onModel(), flows, plan.racing);
  const verdict = await decide(evidence, onModel, strict);
  if (verdict.status !== 'failed') return verdict;
  const failure = withBoard(network, rig.slots, rig.twins.explain(verdict.failure));
  // The stimulus can break a rule at an emulated node too, and then does so with no board.
  const moved = evidence.others === 'models' ? atSuspect(network, rig.suspects, failure) : undefined;
  return { ...verdict, failure: moved && !(await onModel()).failure ? moved : failure };
}

/** What the router did wrong, if anything. Throws if the run could not tell, with the error for its exit code. */
export function failureOf(result: RunResult): Failure | undefined {
  if (result.status === 'error') throw new LinkError(result.reason);
  if (result.status === 'skipped') throw new MisfitError(result.reason);
  if (result.status === 'inconclusive')
    throw new InconclusiveError(result.reason, result.observed, result.unjudged);
  return result.status === 'failed' ? result.failure : undefined;
}

/** As `failureOf`, for a search for failures, in which an inconclusive run is just not one. */
export function provenFailure(result: RunResult): Failure | undefined {
  return result.status === 'inconclusive' ? undefined : failureOf(result);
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
