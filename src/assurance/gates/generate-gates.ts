/** Writes the vectors that catch the faults inside a router which a suite misses. */
import { InputError, type Failure } from '../../base/errors.js';
import { groupBy } from '../../base/groups.js';
import { plural } from '../../base/text.js';
import { mix } from '../../core/random.js';
import type { Executor } from '../../farm/executor.js';
import { faultsOf } from '../../hdl/netlist-board.js';
import type { GateFault } from '../../netlist/faults/fault.js';
import { GROUP } from '../../netlist/faults/simulator.js';
import type { Bench } from '../../run/bench.js';
import type { Vector } from '../../vectors/vector.js';
import { recordVerilogSuites, verilogKey } from '../router-suites.js';
import { flow, vectorText, type Draft } from '../vector-text.js';
import { sampleOf, type GateOptions } from './grade-gates.js';
import { Grader } from './grader.js';
import { RandomVectors, settingsOf, type Setting } from './random-vectors.js';
import { Search, type Candidate } from './search.js';

export interface GatePlan extends GateOptions {
  readonly setting: Setting;
  /** Only this network and node may be used. */
  readonly fixed: boolean;
  /** The path of the first new file. */
  readonly file: string;
  /** The suite so far. Its vectors for other routers are left out. */
  readonly suite: readonly Vector[];
  /** The search ends when this many vectors in a row have caught nothing new. */
  readonly patience: number;
}

export interface GeneratedForGates {
  /** Those that catch the most come first. */
  readonly texts: readonly string[];
  readonly earlier: number;
  readonly faults: {
    readonly all: number;
    readonly before: number;
    readonly caught: number;
    readonly untestable: number;
    readonly unshown: number;
  };
  /** A user's Verilog failed the last text, which ended the search. */
  readonly failure?: Failure;
}

const MOST_STEPS = 32;

/** The draft with as few packets in each `traffic` step as still catch these faults. */
async function trimmed(
  grader: Grader,
  vectors: RandomVectors,
  start: Draft,
  faults: readonly GateFault[],
): Promise<Draft> {
  let draft = start;
  // One that catches very many needs nearly all its packets.
  for (const [index, step] of faults.length > GROUP ? [] : start.steps.entries()) {
    const traffic = step.traffic as { packets: number } | undefined;
    for (let [least, most] = [1, traffic?.packets ?? 0]; most - least > most / 8;) {
      const packets = (least + most) >> 1;
      const made = await vectors.record({
        ...draft,
        steps: draft.steps.with(index, { traffic: { ...traffic, packets } }),
      });
      const passes = made !== undefined && !made.recording.failure;
      if (passes && (await grader.catchers(faults, [grader.test(made.recording)])).size === faults.length)
        [draft, most] = [made.draft, packets];
      else least = packets + 1;
    }
  }
  return draft;
}

/** Of the vectors that each caught something new, as little as will catch it all. Those that catch the most come first. */
async function cover(
  grader: Grader,
  vectors: RandomVectors,
  shown: ReadonlyMap<GateFault, Candidate>,
): Promise<Draft[]> {
  // Later vectors were kept for harder faults, and mostly catch the easy ones too.
  const again = await grader.catchers([...shown.keys()], [...new Set(shown.values())].reverse());
  const gains = [...groupBy(shown.keys(), (fault) => again.get(fault) ?? shown.get(fault)!)];
  const drafts: Draft[] = [];
  for (const [{ draft }, faults] of gains.sort(([, a], [, b]) => b.length - a.length))
    drafts.push(await trimmed(grader, vectors, draft, faults));
  return drafts;
}

/** Joins the drafts for one node of one network, with a reset between them. */
function joined(drafts: readonly Draft[]): Draft[] {
  const files: Draft[] = [];
  for (const draft of drafts) {
    const fits = ({ network, underTest, steps }: Draft): boolean =>
      flow(network) === flow(draft.network) &&
      underTest === draft.underTest &&
      steps.length + draft.steps.length < MOST_STEPS;
    const at = files.findIndex(fits);
    if (at < 0) files.push(draft);
    else files[at] = { ...draft, steps: [...files[at].steps, { reset: 'all' }, ...draft.steps] };
  }
  return files;
}

export async function generateForGates(
  plan: GatePlan,
  bench: Bench,
  executor: Executor,
): Promise<GeneratedForGates> {
  const { setting, file, sample, seed = 1, patience, onProgress } = plan;
  const router = setting.network.routerAt(setting.node);
  const all = await faultsOf(router, { onStatus: plan.onStatus, signal: bench.signal });
  const faults = sampleOf(all.list.faults, sample, mix(seed, -2));
  const { suites } = await recordVerilogSuites(plan.suite, bench);
  const recordings =
    suites.find((suite) => verilogKey(suite.recordings[0].router) === verilogKey(router))?.recordings ?? [];
  const grader = new Grader(executor, all, plan);
  const tests = grader.suite(recordings);
  const before = await grader.catchers(faults, tests, undefined, (share) =>
    onProgress?.(`the suite so far: ${Math.floor(100 * share)}% of ${plural(faults.length, 'fault')}`),
  );

  const search = new Search(
    grader,
    faults.filter((fault) => !before.has(fault)),
    seed,
  );
  // The given network comes first, since its vectors can share files.
  const sources = [new RandomVectors([setting], bench, file, true)];
  if (!plan.fixed) sources.push(new RandomVectors([setting, ...settingsOf(recordings, file)], bench, file));
  for (const vectors of sources)
    await search.run(
      vectors,
      (_, rounds) => rounds - search.lastGain < patience,
      () =>
        onProgress?.(
          `${plural(search.rounds, 'vector')} tried: ${before.size + search.shown.size} of ${plural(faults.length, 'fault')} caught`,
        ),
    );
  if (search.refused && search.rounds === 0) throw new InputError(search.refused);
  const drafts = [
    ...joined(await cover(grader, sources[0], search.shown)),
    ...(search.failed ? [search.failed.draft] : []),
  ].map((draft, i) => ({
    ...draft,
    name: `${draft.name}, seed ${seed}, part ${i + 1}`,
    description: 'Written by flitrig generate --gates.',
  }));
  return {
    texts: drafts.map(vectorText),
    earlier: recordings.length,
    faults: {
      all: faults.length,
      before: before.size,
      caught: before.size + search.shown.size,
      untestable: search.untestable.length,
      unshown: search.left.length,
    },
    failure: search.failed?.recording.failure,
  };
}
