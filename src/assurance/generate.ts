/** Searches seeded rounds of packets for those that close a suite's holes. */
import { InconclusiveError, InputError, type Failure } from '../base/errors.js';
import type { NetworkConfig } from '../core/chip.js';
import type { Network } from '../core/network.js';
import { mix } from '../core/random.js';
import type { Bench } from '../run/bench.js';
import { hasModel } from '../run/placement.js';
import { parseVector } from '../vectors/files/vector-file.js';
import { Coverage, POINT_KINDS, type CoverageReport } from './coverage.js';
import type { FaultJob } from './fault-jobs.js';
import { findCatcher, jobsFor } from './grade.js';
import { Recording } from './recording.js';
import { randomRound, stepsOfRounds, type Round } from './rounds.js';
import { vectorText } from './vector-text.js';

export interface GeneratePlan {
  readonly network: Network;
  /** The network as the new files are to give it. */
  readonly config: NetworkConfig;
  /** The path of the first new file. Paths in `config` start at its folder. */
  readonly file: string;
  readonly node: number;
  readonly seed: number;
  /** The search ends when this many rounds in a row have added nothing. */
  readonly patience: number;
  /** Also aim at the faults that the suite misses. */
  readonly faults?: boolean;
  /** The suite so far. */
  readonly existing: readonly Recording[];
  readonly onRound?: (progress: SearchProgress) => void;
}

export interface SearchProgress {
  readonly rounds: number;
  /** How many of the last ones have added nothing. */
  readonly idle: number;
  readonly coverage: CoverageReport;
}

export interface Generated {
  readonly texts: readonly string[];
  /** Of the existing suite and the new vectors together. */
  readonly coverage: CoverageReport;
  readonly missed: readonly FaultJob[];
  /** A board or a user's Verilog failed the last text, which ended the search. */
  readonly failure?: Failure;
}

const ROUNDS_PER_VECTOR = 8;

class Search {
  private readonly coverage: Coverage;
  private missed: FaultJob[] = [];
  private readonly vectors: Round[][] = [];

  constructor(
    private readonly plan: GeneratePlan,
    private readonly bench: Bench,
  ) {
    this.coverage = new Coverage(plan.existing);
  }

  async run(): Promise<Generated> {
    const { network, node, seed, patience, faults, existing } = this.plan;
    if (faults) {
      const jobs = (await jobsFor(network, node, this.bench.options)).filter(
        ({ unobservable }) => !unobservable,
      );
      this.missed = await this.uncaught(jobs, existing);
    }
    let failure: Failure | undefined;
    for (let index = 0, idle = 0; idle < patience && !failure && !this.complete(); index++, idle++) {
      const round = randomRound(network, node, mix(seed, index));
      this.plan.onRound?.({ rounds: index, idle, coverage: this.coverage.report() });
      if (round.packets === 0) continue;
      const outcome = await this.consider(round);
      if (outcome === 'kept') idle = -1;
      else if (outcome !== 'dropped') failure = outcome;
    }
    if (this.coverage.report().pins.total === 0 && !failure)
      throw new InputError(
        `no round of send steps both ran and reached the router in this ${network.describe()}`,
      );
    const texts = this.vectors.map((rounds, index) => this.text(rounds, index));
    return { texts, coverage: this.coverage.report(), missed: this.missed, failure };
  }

  /** Packets cannot close a hole among the instructions. */
  private complete(): boolean {
    const report = this.coverage.report();
    const open = POINT_KINDS.some((kind) => kind !== 'instructions' && report[kind].holes.length > 0);
    return report.pins.total > 0 && this.missed.length === 0 && !open;
  }

  /** Tries a round alone, which is cheap, and then behind the rounds that it would follow in a file. */
  private async consider(round: Round): Promise<'kept' | 'dropped' | Failure> {
    const { vectors, coverage } = this;
    const open = vectors.at(-1) ?? [];
    const joins = open.length > 0 && open.length < ROUNDS_PER_VECTOR;
    let missed = this.missed;
    for (const rounds of joins ? [[round], [...open, round]] : [[round]]) {
      const vector = parseVector(this.text(rounds, 0), this.plan.file);
      const recording = await Recording.of(vector, this.bench).catch((error: unknown) => {
        if (!(error instanceof InconclusiveError)) throw error;
      });
      // A correct network may deadlock, so a round that it cannot finish is no test.
      if (!recording || (recording.failure && !this.isSuspect(recording.failure))) return 'dropped';
      if (recording.failure) {
        vectors.push(rounds);
        return recording.failure;
      }
      missed = await this.uncaught(this.missed, [recording]);
      if (coverage.gain(recording).length === 0 && missed.length === this.missed.length) return 'dropped';
      if (joins && rounds.length === 1) continue;
      coverage.add(recording);
    }
    this.missed = missed;
    if (joins) open.push(round);
    else vectors.push([round]);
    return 'kept';
  }

  /** Whether a failure is held against a board or a user's Verilog. With no board, a sound network's jam fails too. */
  private isSuspect({ kind }: Failure): boolean {
    return (
      this.bench.choices.length > 0 ||
      this.plan.network.design.alone !== undefined ||
      (!hasModel(this.plan.network) && !['blocked', 'deadlock'].includes(kind))
    );
  }

  private async uncaught(jobs: readonly FaultJob[], recordings: readonly Recording[]): Promise<FaultJob[]> {
    const left: FaultJob[] = [];
    for (const job of jobs)
      if (!(await findCatcher(job, recordings, this.bench.options.quietWindow))) left.push(job);
    return left;
  }

  private text(rounds: readonly Round[], index: number): string {
    const { network, config, node, seed } = this.plan;
    const underTest = network.topology.name(node);
    return vectorText({
      name: `generated packets through ${network.design.alone ? network.describe() : `${underTest} of a ${network.topology.describe()}`}, seed ${seed}, part ${index + 1}`,
      description: `Written by flitrig generate. ${network.design.alone ? 'The scoreboard judges each packet' : 'Each host must receive the payloads that were sent to it'}.`,
      network: config,
      underTest,
      steps: stepsOfRounds(network, rounds),
    });
  }
}

/** Runs only choose which rounds to keep. No expected value comes from one. */
export function generateVectors(plan: GeneratePlan, bench: Bench): Promise<Generated> {
  return new Search(plan, bench).run();
}
