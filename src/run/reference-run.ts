import type { Failure } from '../base/errors.js';
import type { TraceBatch } from '../core/batch.js';
import type { CompareLevel } from '../core/chip.js';
import { Emulator } from '../core/emulator.js';
import type { Network, SourceFactory } from '../core/network.js';
import { FlowComparison } from '../trace/flow-comparison.js';
import type { Delivery } from '../trace/packets.js';
import type { BoardMonitor } from './board-monitor.js';
import type { Settling } from './settling.js';

/** The all-model run that a run with driving boards is held to. It is kept about level with that run. */
export class ReferenceRun {
  readonly emulator: Emulator;
  readonly comparison: FlowComparison;
  onBatch: ((batch: TraceBatch, deliveries: readonly Delivery[]) => void) | undefined;
  /** That of its latest run to rest. */
  verdict: Failure | undefined;

  constructor(
    network: Network,
    level: Exclude<CompareLevel, 'cycle'>,
    { source, accounting }: { readonly source?: SourceFactory; readonly accounting: boolean },
    private readonly monitors: readonly BoardMonitor[],
  ) {
    this.emulator = new Emulator(network, source);
    this.comparison = new FlowComparison(network, level, ['model', 'board'], accounting);
  }

  /** Runs as many ticks as a batch that `comparison.subject` has accepted, or until `done`. */
  follow(batch: TraceBatch, done: () => boolean): void {
    const { emulator, comparison } = this;
    const lead = batch.start - emulator.tick;
    const stop = (): boolean => emulator.tick + lead >= batch.end || done();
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

  private runBatch(stop: () => boolean): void {
    const batch = this.emulator.run(stop);
    const deliveries = this.comparison.reference.accept(batch);
    for (const monitor of this.monitors) monitor.balance.accept('model', batch);
    this.onBatch?.(batch, deliveries);
  }
}
