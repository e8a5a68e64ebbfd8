/** Finds out which vectors catch which of a router's faults. */
import { groupBy } from '../../base/groups.js';
import { netFaultText } from '../../board/virtual/faults.js';
import { COMPARE_LEVELS, type CompareLevel } from '../../core/chip.js';
import { awaitedInOrder, type Executor, type Task } from '../../farm/executor.js';
import type { RouterFaults } from '../../hdl/netlist-board.js';
import type { GateFault } from '../../netlist/faults/fault.js';
import { ticksOfAll, type Stimulus } from '../../netlist/faults/stimulus.js';
import type { Vector } from '../../vectors/vector.js';
import type { Recording } from '../recording.js';
import { simulationTasks } from './simulation-job.js';
import { stimulusOf } from './stimuli.js';
import { trialTasks } from './trial-job.js';

/** A vector that passes, with the pins that it gives a sound router. */
export interface Test {
  readonly vector: Vector;
  readonly stimulus: Stimulus;
}

export const ticksIn = (tests: readonly Test[]): number => ticksOfAll(tests.map(({ stimulus }) => stimulus));

export class Grader {
  /** For each fault, how many vectors have passed although it changed the pins. */
  readonly passes = new Map<GateFault, number>();

  constructor(
    private readonly executor: Executor,
    readonly faults: RouterFaults,
    private readonly level: { readonly compare?: CompareLevel; readonly quietWindow?: number },
  ) {}

  test(recording: Recording): Test {
    return { vector: recording.vector, stimulus: stimulusOf(recording, this.faults) };
  }

  /** The short ones come first, so that few faults are left for the long ones. */
  suite(recordings: readonly Recording[]): Test[] {
    return recordings
      .map((recording) => this.test(recording))
      .sort((a, b) => a.stimulus.ticks - b.stimulus.ticks);
  }

  compareFor({ network }: Vector): CompareLevel {
    return this.level.compare ?? network.design.defaultCompare;
  }

  /**
   * For each fault that one of the tests catches, the first that does. Where a board drives the network, a fault is
   * tried on no more than `most` of those in which it changes the pins. `onProgress` gets the share that is done.
   */
  async catchers<T extends Test>(
    faults: readonly GateFault[],
    tests: readonly T[],
    most = tests.length,
    onProgress?: (share: number) => void,
  ): Promise<Map<GateFault, T>> {
    const { target, list } = this.faults;
    const caught = new Map<GateFault, T>();
    const levels = [...groupBy(tests, ({ vector }) => this.compareFor(vector))].sort(
      ([a], [b]) => COMPARE_LEVELS.indexOf(a) - COMPARE_LEVELS.indexOf(b),
    );
    for (const [compare, own] of levels) {
      const left = faults.filter((fault) => !caught.has(fault));
      const isExact = compare === 'cycle';
      const stimuli = own.map(({ stimulus }) => stimulus);
      const differing = await this.results(
        simulationTasks(target, left, stimuli, isExact ? 1 : most),
        isExact ? onProgress : undefined,
      );
      const shown = left.flatMap((fault, i) =>
        differing[i].length > 0 ? { fault, vectors: differing[i] } : [],
      );
      const trials = isExact
        ? []
        : shown.map(({ fault, vectors }) => ({ fault: netFaultText(list.describe(fault)), vectors }));
      const failed = await this.results(
        trialTasks(
          trials,
          own.map(({ vector }) => vector),
          { ...this.level, compare },
        ),
        onProgress,
      );
      shown.forEach(({ fault, vectors }, i) => {
        if (isExact || failed[i] >= 0) caught.set(fault, own[isExact ? vectors[0] : failed[i]]);
        else this.passes.set(fault, (this.passes.get(fault) ?? 0) + vectors.length);
      });
    }
    return caught;
  }

  private async results<Data, Item>(
    tasks: readonly Task<Data, Item[]>[],
    onProgress?: (share: number) => void,
  ): Promise<Item[]> {
    const results: Item[][] = [];
    for (const result of awaitedInOrder(tasks.map((task) => this.executor.run(task)))) {
      onProgress?.(results.length / tasks.length);
      results.push(await result);
    }
    return results.flat();
  }
}
