import { InputError, NoVerilogError } from '../base/errors.js';
import { failureLines } from '../base/failure-text.js';
import { groupBy } from '../base/groups.js';
import { requireVerilog } from '../board/variant.js';
import type { RouterDesign } from '../core/chip.js';
import type { Network } from '../core/network.js';
import { Bench } from '../run/bench.js';
import type { RunOptions } from '../run/options.js';
import { MisfitError, nodeUnderTest } from '../run/placement.js';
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

/** Equal for two routers that are the same Verilog. Throws a `NoVerilogError` if one has none. */
export const verilogKey = (router: RouterDesign): string =>
  JSON.stringify([router.layout.hash, router.hdl()]);

/** The chip's name, with the top module and the parameters of its Verilog where they are not the default's. */
function verilogName({ router, vector: { network } }: Recording): string {
  const [own, standard] = [router, router.chip === network.chip.name ? network.chip.router({}) : router].map(
    (each) => each.hdl(),
  );
  const marks = Object.entries(own.parameters).flatMap(([key, value]) =>
    standard.parameters[key] === value ? [] : `${key}=${value}`,
  );
  if (own.top !== standard.top) marks.unshift(own.top);
  return marks.length > 0 ? `${router.chip} (${marks.join(', ')})` : router.chip;
}

interface Grouping {
  record(vector: Vector): Promise<Recording>;
  keyOf(recording: Recording): string;
  nameOf(recording: Recording): string;
}

/** Runs each vector once, and groups them. A vector that fails is an error, since it measures nothing. */
async function recordGroups(
  vectors: readonly Vector[],
  grouping: Grouping,
): Promise<{ suites: RouterSuite[]; skipped: Skipped[] }> {
  const recordings: Recording[] = [];
  const skipped: Skipped[] = [];
  for (const vector of vectors) {
    const { file } = vector;
    try {
      recordings.push(await grouping.record(vector));
    } catch (error) {
      if (!(error instanceof MisfitError || error instanceof NoVerilogError)) throw error;
      skipped.push({ file, reason: error.reason });
      continue;
    }
    const { failure } = recordings[recordings.length - 1];
    if (failure)
      throw new InputError(`a suite must pass first: ${failureLines(failure)[0]}`, failure.place ?? { file });
  }
  const suites = [...groupBy(recordings, (each) => grouping.keyOf(each)).values()].map((own) => ({
    router: grouping.nameOf(own[0]),
    recordings: own,
  }));
  return { suites: suites.sort((a, b) => (a.router < b.router ? -1 : Number(a.router > b.router))), skipped };
}

/** By chip and pin layout. */
export function recordSuites(vectors: readonly Vector[], bench: Bench): ReturnType<typeof recordGroups> {
  return recordGroups(vectors, {
    record: (vector) => Recording.of(vector, bench),
    keyOf: ({ vector: { network } }) => `${network.chip.name} ${network.layout.hash}`,
    nameOf: ({ vector }) => routerName(vector.network),
  });
}

/** The same for the router that a board would hold, which may be one of the network's `nodes`. */
export function recordBoardSuites(vectors: readonly Vector[], bench: Bench): ReturnType<typeof recordGroups> {
  return recordGroups(vectors, {
    record: (vector) => Recording.ofTwin(vector, bench),
    keyOf: ({ router }) => `${router.chip} ${router.layout.hash}`,
    nameOf: ({ router, vector }) => (router.wrapped ? router.chip : routerName(vector.network)),
  });
}

/** By the Verilog of that router. Vectors for options that it lacks are skipped. */
export function recordVerilogSuites(
  vectors: readonly Vector[],
  bench: Bench,
): ReturnType<typeof recordGroups> {
  return recordGroups(vectors, {
    record(vector) {
      requireVerilog(vector.network.routerAt(nodeUnderTest(bench, vector.network, vector.underTest)));
      return Recording.ofTwin(vector, bench);
    },
    keyOf: ({ router }) => verilogKey(router),
    nameOf: verilogName,
  });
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
