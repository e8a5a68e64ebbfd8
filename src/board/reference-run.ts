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

  /** Takes a batch of the other run, and runs as many ticks, or until `done`. */
  follow(batch: TraceBatch, done: () => boolean): void {
    const { emulator, comparison } = this;
    const lead = batch.start - emulator.tick;
    const stop = (): boolean => emulator.tick + lead >= batch.end || done();
    comparison.subject.accept(batch);
    while (!stop() && !emulator.violation) this.runBatch(stop);
    comparison.match(lead);
  }

  /** Finishes a run to rest, and returns its verdict. */
  finish(settling: Settling): Failure | undefined {
    const { emulator } = this;
    while (!emulator.violation && (!settling.done() || settling.waitOutStall(false))) {
      this.runBatch(settling.done);
      this.comparison.match();
    }
    return (this.verdict = emulator.violation ?? settling.verdict());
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

  private runBatch(stop: () => boolean): void {
    const batch = this.emulator.run(stop);
    const deliveries = this.comparison.reference.accept(batch);
    for (const watch of this.watches) watch.acceptModel(batch);
    this.onBatch?.(batch, deliveries);
  }
}
