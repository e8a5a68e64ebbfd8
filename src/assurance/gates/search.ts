/** The search for vectors that show the faults which a suite has missed. */
import { setImmediate } from 'node:timers/promises';
import { mix } from '../../core/random.js';
import type { GateFault } from '../../netlist/faults/fault.js';
import { Redundancy } from '../../netlist/faults/untestable.js';
import type { Draft } from '../vector-text.js';
import { ticksIn, type Grader, type Test } from './grader.js';
import type { RandomVector, RandomVectors } from './random-vectors.js';

export interface Candidate extends Test {
  readonly draft: Draft;
}

/** A batch of vectors ends at so many ticks, or words of pins. The first are small, since they drop most faults. */
const [FIRST_TICKS, MOST_TICKS, MOST_WORDS] = [10_000, 300_000, 12_000_000];
/** A fault that changes the pins in so many vectors, and fails none, is taken to change only the timing. */
const MOST_PASSES = 12;
const MOST_REFUSALS = 100;

export class Search {
  /** The faults that are proved untestable, and those that no vector has shown yet. */
  readonly untestable: readonly GateFault[];
  left: readonly GateFault[];
  readonly shown = new Map<GateFault, Candidate>();
  ticks = 0;
  /** The vectors that have been tried, and the last of them that showed a fault. */
  rounds = 0;
  lastGain = 0;
  /** A user's Verilog has failed this one, which ends the search. */
  failed: RandomVector | undefined;
  /** Why no vector could be made, which ends it too. */
  refused: string | undefined;
  private draws = 0;

  constructor(
    private readonly grader: Grader,
    faults: readonly GateFault[],
    private readonly seed: number,
  ) {
    const proofs = new Redundancy(grader.faults.list.logic, grader.faults.reset);
    const untestable = new Set(faults.filter((fault) => proofs.isUntestable(fault)));
    [this.untestable, this.left] = [[...untestable], faults.filter((fault) => !untestable.has(fault))];
    grader.passes.forEach((_, fault) => grader.passes.set(fault, 0));
  }

  /** Tries batches of vectors for as long as `goesOn`, which is asked after each vector. */
  async run(
    vectors: RandomVectors,
    goesOn: (ticks: number, rounds: number) => boolean,
    onBatch: () => void,
  ): Promise<void> {
    const { grader } = this;
    this.lastGain = this.rounds;
    const open = (): GateFault[] =>
      this.left.filter((fault) => (grader.passes.get(fault) ?? 0) < MOST_PASSES);
    while (open().length > 0 && !this.failed && !this.refused && goesOn(this.ticks, this.rounds)) {
      onBatch();
      const batch = await this.batch(vectors, goesOn);
      const caught = await grader.catchers(open(), batch, MOST_PASSES / 4);
      for (const [fault, candidate] of caught) {
        this.shown.set(fault, candidate);
        this.lastGain = Math.max(this.lastGain, this.rounds + batch.indexOf(candidate) + 1);
      }
      this.left = this.left.filter((fault) => !caught.has(fault));
      this.ticks += ticksIn(batch);
      this.rounds += batch.length;
    }
  }

  private async batch(
    vectors: RandomVectors,
    goesOn: (ticks: number, rounds: number) => boolean,
  ): Promise<Candidate[]> {
    const batch: Candidate[] = [];
    const wanted = Math.min(MOST_TICKS, FIRST_TICKS + this.ticks);
    for (
      let [ticks, words, refusals] = [0, 0, 0];
      ticks < wanted && words < MOST_WORDS && goesOn(this.ticks + ticks, this.rounds + batch.length);
    ) {
      const made = await vectors.make(mix(this.seed, this.draws++));
      await setImmediate();
      if (!made && ++refusals === MOST_REFUSALS) {
        this.refused = `no vector of random traffic could be run: ${vectors.refusal}`;
        break;
      }
      if (!made) continue;
      if (made.recording.failure) {
        this.failed = made;
        break;
      }
      const test = this.grader.test(made.recording);
      batch.push({ ...test, draft: made.draft });
      [ticks, words, refusals] = [ticks + test.stimulus.ticks, words + test.stimulus.rows.length, 0];
    }
    return batch;
  }
}
