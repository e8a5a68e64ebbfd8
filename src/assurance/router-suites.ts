import { InputError } from '../base/errors.js';
import { failureLines } from '../base/failure-text.js';
import type { Network } from '../core/network.js';
import { Bench } from '../run/bench.js';
import type { RunOptions } from '../run/options.js';
import { MisfitError } from '../run/placement.js';
import type { Vector } from '../vectors/vector.js';
import { Coverage, type CoverageReport } from './coverage.js';
import { Recording } from './recording.js';

/** The vectors that one board could run: those for one chip with one pin layout. */
export interface RouterSuite {
  /** The chip's name, with what sets this layout apart from its default. */
  readonly router: string;
  readonly recordings: Recording[];
}

export interface Skipped {
  readonly file: string;
  readonly reason: string;
}

export const sameRouter = (a: Network, b: Network): boolean =>
  a.chip.name === b.chip.name && a.layout.hash === b.layout.hash;

export function routerName(network: Network): string {
  const { chip, design, layout } = network;
  const standard = chip.router({});
  if (standard.layout.hash === layout.hash) return chip.name;
  const { options = {}, size } = design.router.sampleNetwork;
  const own = Object.entries(options).filter(
    ([key, value]) => standard.sampleNetwork.options?.[key] !== value,
  );
  const marks = own.map(([key, value]) => `${key}: ${String(value)}`);
  return `${chip.name} (${marks.join(', ') || `${size.length} dimensions`})`;
}

/** Runs each vector once, and groups them by router. A vector that fails is an error, since it measures nothing. */
export async function recordSuites(
  vectors: readonly Vector[],
  bench: Bench,
): Promise<{ suites: RouterSuite[]; skipped: Skipped[] }> {
  const suites: RouterSuite[] = [];
  const skipped: Skipped[] = [];
  for (const vector of vectors) {
    const { file, network } = vector;
    let recording: Recording;
    try {
      recording = await Recording.of(vector, bench);
    } catch (error) {
      if (!(error instanceof MisfitError)) throw error;
      skipped.push({ file, reason: error.reason });
      continue;
    }
    const { failure } = recording;
    if (failure)
      throw new InputError(`a suite must pass first: ${failureLines(failure)[0]}`, failure.place ?? { file });
    const suite = suites.find(({ recordings }) => sameRouter(recordings[0].vector.network, network));
    if (suite) suite.recordings.push(recording);
    else suites.push({ router: routerName(network), recordings: [recording] });
  }
  const byName = (a: RouterSuite, b: RouterSuite): number =>
    a.router < b.router ? -1 : Number(a.router > b.router);
  return { suites: suites.sort(byName), skipped };
}

/** For each router that a suite tests: the points that it covers, and the holes. */
export interface SuiteCoverage {
  readonly routers: readonly (CoverageReport & { readonly router: string; readonly vectors: number })[];
  /** The vectors that did not fit the board. */
  readonly skipped: readonly Skipped[];
}

export async function coverageOf(vectors: readonly Vector[], bench: Bench): Promise<SuiteCoverage> {
  const { suites, skipped } = await recordSuites(vectors, bench);
  const routers = suites.map(({ router, recordings }) => ({
    router,
    vectors: recordings.length,
    ...new Coverage(recordings).report(),
  }));
  return { routers, skipped };
}

/**
 * What the vectors make each router do, and what they leave out, as `flitrig coverage` reports it.
 *
 * @throws {@link InputError} if a vector does not pass.
 * @throws {@link LinkError} if a board or its link fails.
 */
export async function measureCoverage(
  vectors: readonly Vector[],
  options: RunOptions = {},
): Promise<SuiteCoverage> {
  return new Bench(options).use((bench) => coverageOf(vectors, bench));
}
