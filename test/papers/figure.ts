import { lastValueFrom } from 'rxjs';
import {
  replayVector,
  runTraffic,
  statistics,
  type Network,
  type RunOptions,
  type TrafficOptions,
  type Vector,
} from '../../src/index.js';
import { flitsOf } from '../../src/trace/flits.js';
import { collect } from '../support/runs.js';

/** One figure of a paper beside ours. `ours` is always computed from a run. */
export interface Figure {
  /** What it is, with the paper's section or table. */
  what: string;
  paper: string;
  ours: string;
  agrees: boolean;
  /** Why a figure that does not agree is known to differ. Without one, it fails `npm run papers`. */
  gap?: string;
}

export interface Paper {
  /** Author and title. */
  citation: string;
  figures(): Promise<Figure[]>;
}

export const exact = (what: string, paper: string | number, ours: string | number): Figure => ({
  what,
  paper: String(paper),
  ours: String(ours),
  agrees: paper === ours,
});

/** Replays a vector, which must pass, and returns its deliveries and a function from channel labels to flits. */
export async function observe(vector: Vector, options: RunOptions = {}) {
  const { batches, error } = await collect(replayVector(vector, options));
  if (error) throw error;
  const flits = batches.flatMap((batch) => flitsOf(vector.network, batch));
  return {
    deliveries: batches.flatMap((batch) => batch.deliveries),
    on: (label: string) => flits.filter(({ channel }) => vector.network.channelLabel(channel) === label),
  };
}

export const totalsOf = (network: Network, options: TrafficOptions & { cycles: number }) =>
  lastValueFrom(runTraffic(network, options).pipe(statistics(network, options.cycles)));
