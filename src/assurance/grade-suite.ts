import { defer, type Observable } from 'rxjs';
import { InputError } from '../base/errors.js';
import { plural } from '../base/text.js';
import type { CompareLevel } from '../core/chip.js';
import { awaitedInOrder, observeOnFarm, type Executor, type FarmOptions } from '../farm/executor.js';
import { openExecutor } from '../farm/open-executor.js';
import { emptyShard, inShard } from '../farm/shard.js';
import { Bench } from '../run/bench.js';
import type { Vector } from '../vectors/vector.js';
import type { FaultJob } from './fault-jobs.js';
import { gradeTasks } from './grade-job.js';
import { jobsFor, type GradeOptions } from './grade.js';
import { recordBoardSuites, type RouterSuite } from './router-suites.js';

/** How many of one router's faults a suite catches. No vector could catch the `unobservable` ones. */
export interface Grade {
  readonly router: string;
  readonly compare: CompareLevel;
  readonly vectors: number;
  readonly faults: number;
  readonly caught: number;
  readonly missed: readonly Pick<FaultJob, 'fault' | 'description'>[];
  readonly unobservable: readonly (Pick<FaultJob, 'fault' | 'description'> & { readonly reason: string })[];
}

/**
 * Injects every fault into each router that the vectors test, as `flitrig grade` does, and emits each router's grade
 * in the order of their names. A shard takes its share of each router's faults.
 *
 * It fails with an {@link InputError} if a vector does not pass on the model, and with a
 * {@link LinkError} if a queue fails.
 *
 * @example
 * gradeSuite(loadSuite(['vectors'])).subscribe(({ router, missed }) => console.log(router, missed));
 */
export function gradeSuite(
  vectors: readonly Vector[],
  options: GradeOptions & FarmOptions = {},
): Observable<Grade> {
  return defer(() => gradeSuiteOn(openExecutor(options), vectors, options));
}

/** As `gradeSuite`, for one subscriber. It closes the executor. */
export function gradeSuiteOn(
  executor: Executor,
  vectors: readonly Vector[],
  options: GradeOptions & FarmOptions,
): Observable<Grade> {
  return observeOnFarm(executor, async (emit) => {
    if (vectors.length === 0) throw new InputError('there are no vectors to grade');
    const { suites } = await recordBoardSuites(
      vectors,
      new Bench({ compare: options.compare, quietWindow: options.quietWindow, onStatus: options.onStatus }),
    );
    const pending = (await shareFaults(suites, options)).map(({ suite, jobs }) =>
      gradeRouter(executor, suite, jobs, options),
    );
    for (const grade of awaitedInOrder(pending)) emit(await grade);
  });
}

async function shareFaults(
  suites: readonly RouterSuite[],
  options: GradeOptions & FarmOptions,
): Promise<{ suite: RouterSuite; jobs: FaultJob[] }[]> {
  const { shard } = options;
  const all = await Promise.all(
    suites.map(async (suite) => ({
      suite,
      jobs: await jobsFor(suite.recordings[0].vector.network, suite.recordings[0].node, options),
    })),
  );
  const shares = all
    .map(({ suite, jobs }) => ({ suite, jobs: inShard(jobs, shard) }))
    .filter(({ jobs }) => jobs.length > 0);
  if (shard && shares.length === 0)
    throw emptyShard(shard, plural(Math.max(...all.map(({ jobs }) => jobs.length)), 'fault'));
  return shares;
}

/** A fault that its chip calls unobservable is not tried. */
async function gradeRouter(
  executor: Executor,
  { router, recordings }: RouterSuite,
  jobs: readonly FaultJob[],
  { quietWindow }: GradeOptions,
): Promise<Grade> {
  const tried = jobs.filter(({ unobservable }) => unobservable === undefined);
  const replies = await Promise.all(
    gradeTasks(tried, recordings, quietWindow).map((task) => executor.run(task)),
  );
  const caught = new Set(replies.flatMap((reply) => reply.caught));
  const missed = tried.filter(({ fault }) => !caught.has(fault));
  return {
    router,
    compare: jobs[0].compare,
    vectors: recordings.length,
    faults: jobs.length,
    caught: tried.length - missed.length,
    missed: missed.map(({ fault, description }) => ({ fault, description })),
    unobservable: jobs.flatMap(({ fault, description, unobservable: reason }) =>
      reason === undefined ? [] : { fault, description, reason },
    ),
  };
}
