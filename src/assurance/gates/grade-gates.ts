/** Which faults inside a router would a suite pass? */
import { defer, type Observable } from 'rxjs';
import { InputError } from '../../base/errors.js';
import { failureLines } from '../../base/failure-text.js';
import { groupBy } from '../../base/groups.js';
import { plural } from '../../base/text.js';
import type { CompareLevel } from '../../core/chip.js';
import { mix } from '../../core/random.js';
import { observeOnFarm, type Executor, type FarmOptions } from '../../farm/executor.js';
import { openExecutor } from '../../farm/open-executor.js';
import { emptyShard, inShard } from '../../farm/shard.js';
import { faultsOf } from '../../hdl/netlist-board.js';
import type { GateFault } from '../../netlist/faults/fault.js';
import { Bench } from '../../run/bench.js';
import type { Vector } from '../../vectors/vector.js';
import type { GradeOptions } from '../grade.js';
import { recordVerilogSuites, type RouterSuite, type Skipped } from '../router-suites.js';
import { Grader, ticksIn } from './grader.js';
import { RandomVectors, settingsOf } from './random-vectors.js';
import { netFault, type NetFault } from './report.js';
import { Search } from './search.js';

export interface GateOptions extends GradeOptions, FarmOptions {
  /** Take only so many of each router's faults, at random. */
  readonly sample?: number;
  /** Of the sample and the search. Default 1. */
  readonly seed?: number;
  readonly onProgress?: (text: string) => void;
}

/** The flags of `flitrig grade --gates`. */
export interface GateGradeOptions extends GateOptions {
  /** The search is so many times as long as the suite. Default 10. With 0, every fault that may be testable is missed. */
  readonly search?: number;
  /** Is told of each vector whose router has no Verilog. */
  readonly onSkipped?: (skipped: Skipped) => void;
}

/** The four kinds add up to `faults`. */
export interface ModuleGrade {
  readonly module: string;
  readonly faults: number;
  readonly caught: number;
  readonly missed: number;
  readonly untestable: number;
  readonly unshown: number;
}

/** How many of the faults inside one router a suite catches. Equivalent faults count as one. */
export interface GateGrade {
  readonly router: string;
  readonly compare: CompareLevel;
  readonly vectors: number;
  /** The lengths of the suite and of the search. */
  readonly ticks: number;
  readonly searchTicks: number;
  /** Why the search ended early, if it did. Every fault that may be testable is then missed. */
  readonly searchError?: string;
  /** All the router's faults, and those of the sample and the shard. */
  readonly allFaults: number;
  readonly faults: number;
  readonly caught: number;
  /** A vector of the search catches each of these. */
  readonly missed: readonly NetFault[];
  /** These are proved never to change an output. */
  readonly untestable: readonly NetFault[];
  /** No vector of the search catches these either. One that `changesPins` did so in runs that passed at this level. */
  readonly unshown: readonly (NetFault & { readonly changesPins: boolean })[];
  readonly modules: readonly ModuleGrade[];
}

const DEFAULT_SEARCH = 10;
/** In ticks. A search that is short because the suite is would show too little. */
const SHORTEST_SEARCH = 20_000;
/** Grading so many faults takes many minutes, by simulation or else by running a board for each. */
const [MANY_FAULTS, MANY_RUNS] = [50_000, 1000];

/** They stay in their order. */
export function sampleOf(
  faults: readonly GateFault[],
  size: number | undefined,
  seed: number,
): readonly GateFault[] {
  if (size === undefined || size >= faults.length) return faults;
  const draws = faults.map((_, index) => mix(seed, index));
  const limit = draws.toSorted((a, b) => a - b)[size];
  return faults.filter((_, index) => draws[index] < limit);
}

async function gradeRouter(
  executor: Executor,
  bench: Bench,
  { router, recordings }: RouterSuite,
  options: GateGradeOptions,
): Promise<GateGrade> {
  const { sample, seed = 1, shard, search: times = DEFAULT_SEARCH, onProgress } = options;
  const all = await faultsOf(recordings[0].router, { onStatus: options.onStatus, signal: bench.signal });
  const faults = inShard(sampleOf(all.list.faults, sample, seed), shard);
  if (shard && faults.length === 0) throw emptyShard(shard, plural(all.list.faults.length, 'fault'));
  if (faults.length > MANY_FAULTS)
    options.onStatus?.(`${router} has ${plural(faults.length, 'fault')}; a --sample of them is quicker`);
  const grader = new Grader(executor, all, options);
  const compare = grader.compareFor(recordings[0].vector);
  if (compare !== 'cycle' && faults.length > MANY_RUNS)
    options.onStatus?.(
      `at --compare ${compare}, the vectors are run for each of ${plural(faults.length, 'fault')}; --compare cycle or a --sample is much quicker`,
    );
  const tests = grader.suite(recordings);
  const caught = await grader.catchers(faults, tests, undefined, (share) =>
    onProgress?.(`${router}: ${Math.floor(100 * share)}% of ${plural(faults.length, 'fault')}`),
  );

  const file = 'search.yaml';
  const vectors = new RandomVectors(settingsOf(recordings, file), bench, file);
  const search = new Search(
    grader,
    faults.filter((fault) => !caught.has(fault)),
    mix(seed, -1),
  );
  const limit = times && Math.max(times * ticksIn(tests), SHORTEST_SEARCH);
  await search.run(
    vectors,
    (ticks) => ticks < limit,
    () =>
      onProgress?.(
        `${router}: ${Math.floor((100 * search.ticks) / limit)}% of the search; it has shown ${search.shown.size} more`,
      ),
  );
  const { failure } = search.failed?.recording ?? {};
  const searchError = failure
    ? `the Verilog fails under random traffic, which flitrig generate --gates would save: ${failureLines(failure)[0]}`
    : search.refused;
  const kinds = new Map<GateFault, string>();
  for (const fault of search.left) kinds.set(fault, times === 0 || searchError ? 'missed' : 'unshown');
  for (const fault of search.shown.keys()) kinds.set(fault, 'missed');
  for (const fault of search.untestable) kinds.set(fault, 'untestable');
  const kindOf = (fault: GateFault): string => kinds.get(fault) ?? 'caught';
  const ofKind = (kind: string, some = faults): GateFault[] => some.filter((fault) => kindOf(fault) === kind);
  const modules = [...groupBy(faults, (fault) => all.list.describe(fault).module)].map(([module, own]) => {
    const [caught, missed, untestable, unshown] = ['caught', 'missed', 'untestable', 'unshown'].map(
      (kind) => ofKind(kind, own).length,
    );
    return { module, faults: own.length, caught, missed, untestable, unshown };
  });
  return {
    router,
    compare,
    vectors: tests.length,
    ticks: ticksIn(tests),
    searchTicks: search.ticks,
    searchError,
    allFaults: all.list.faults.length,
    faults: faults.length,
    caught: caught.size,
    missed: ofKind('missed').map((fault) => netFault(all, fault)),
    untestable: ofKind('untestable').map((fault) => netFault(all, fault)),
    unshown: ofKind('unshown').map((fault) => ({
      ...netFault(all, fault),
      changesPins: grader.passes.has(fault),
    })),
    modules: modules.sort((a, b) => (a.module < b.module ? -1 : 1)),
  };
}

/**
 * Grades the vectors against stuck-at faults and missing resets in the Verilog of each router that they test, as
 * `flitrig grade --gates` does, and emits each router's grade in the order of their names.
 *
 * It fails with an {@link InputError} if a vector does not pass or a design cannot be a netlist, and with a
 * {@link LinkError} if a queue fails.
 *
 * @example
 * gradeGates(loadSuite(['vectors']), { sample: 1000 }).subscribe(({ caught, faults }) => console.log(caught / faults));
 */
export function gradeGates(
  vectors: readonly Vector[],
  options: GateGradeOptions = {},
): Observable<GateGrade> {
  return defer(() => {
    const executor = openExecutor(options);
    return observeOnFarm<GateGrade>(executor, (emit, signal) =>
      new Bench({
        compare: options.compare,
        quietWindow: options.quietWindow,
        onStatus: options.onStatus,
      }).use(async (bench) => {
        const { suites, skipped } = await recordVerilogSuites(vectors, bench);
        if (suites.length === 0)
          throw new InputError(skipped.at(0)?.reason ?? 'there are no vectors to grade');
        for (const each of skipped) options.onSkipped?.(each);
        for (const suite of suites) emit(await gradeRouter(executor, bench, suite, options));
      }, signal),
    );
  });
}
