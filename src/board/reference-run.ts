import type { TraceBatch } from '../core/batch.js';
import type { CompareLevel } from '../core/chip.js';
import { Emulator } from '../core/emulator.js';
import type { Failure } from '../core/errors.js';
import type { SourceFactory } from '../core/fabric.js';
import type { Network } from '../core/network.js';
import { FlowComparison } from '../trace/flow-comparison.js';
import type { Delivery } from '../trace/packets.js';
import type { BoardWatch } from './board-watch.js';
import { Settling, type SettlingLimits } from './settling.js';

export type BatchListener = (batch: TraceBatch, deliveries: readonly Delivery[]) => void;

/** The all-model run that a run with driving boards is held to. It is kept about level with that run. */
export class ReferenceRun {
  readonly emulator: Emulator;
  readonly comparison: FlowComparison;
  onBatch: BatchListener | undefined;
  /** That of its latest run to rest. */
  verdict: Failure | undefined;

  constructor(
    network: Network,
    level: Exclude<CompareLevel, 'cycle'>,
    source: SourceFactory | undefined,
    private readonly watches: readonly BoardWatch[],
  ) {
    this.emulator = new Emulator(network, source);
    this.comparison = new FlowComparison(network, level, ['model', 'board']);
  }

  /** Runs `ticks` more, or until `done`. */
  follow(ticks: number, done: () => boolean): void {
    const { emulator } = this;
    const end = emulator.tick + ticks;
    const stop = (): boolean => emulator.tick >= end || done();
    while (!stop() && !emulator.violation) {
      const batch = emulator.run(stop);
      const deliveries = this.comparison.reference.accept(batch);
      for (const watch of this.watches) watch.acceptModel(batch);
      this.onBatch?.(batch, deliveries);
    }
  }

  /** Finishes a run to rest, and returns its verdict. */
  finish(settling: Settling): Failure | undefined {
    do this.follow(Infinity, settling.done);
    while (!this.emulator.violation && settling.waitOutStall(false));
    return (this.verdict = this.emulator.violation ?? settling.verdict());
  }

  /** After the other run has failed: a difference in content that may be the cause. */
  explain(limits: SettlingLimits): Failure | undefined {
    const verdict = this.finish(new Settling(this.emulator, limits));
    return this.difference(true, verdict === undefined);
  }

  /** As the comparison's. Once this run has deadlocked, it lacks packets that other timing may have let through. */
  difference(cutShort: boolean, idle = false): Failure | undefined {
    const difference = this.comparison.difference(cutShort, idle);
    if (!difference || this.verdict?.kind !== 'deadlock') return difference;
    const note =
      'the all-model run deadlocks, and timing decides which packets get how far, so the board may not be at fault';
    return { ...difference, details: [...difference.details, note] };
  }
}
