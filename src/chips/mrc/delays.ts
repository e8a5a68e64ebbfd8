import { z } from 'zod';
import { below, mix } from '../../core/random.js';
import type { State } from '../../core/state.js';

export const TIMING_OPTIONS = {
  stages: z.int().min(2).max(16).multipleOf(2).default(4).describe('Stages in each FIFO'),
  stageDelay: z.int().min(1).max(16).default(1).describe('Cycles that a stage takes to switch'),
  padDelay: z.int().min(0).max(64).default(0).describe('Cycles by which each req_out and ack_out lags'),
  jitter: z.int().min(0).max(16).default(0).describe('The most that a delay grows at random'),
  seed: z.int32().min(0).default(1).describe('Chooses the random delays'),
};

export type Timing = z.infer<z.ZodObject<typeof TIMING_OPTIONS>>;

/**
 * Timers for gates that are about to switch, `gates` for each router. In a self-timed circuit such a gate stays
 * so until it has switched, so a timer is never cancelled. Delays do not depend on the node: a board, which does
 * not know its place, draws the same as its twin.
 */
export class Delays {
  private readonly remaining: Int32Array;
  private readonly draws: Int32Array;

  constructor(
    private readonly timing: Timing,
    private readonly gates: number,
    count: number,
    state: State,
  ) {
    const instant = timing.stageDelay === 1 && timing.padDelay === 0 && timing.jitter === 0;
    this.remaining = state.int32(instant ? 0 : count * gates);
    this.draws = state.int32(count);
  }

  /** Whether a gate that takes `ticks`, and is about to switch, does so at this edge. */
  elapsed(node: number, gate: number, ticks: number): boolean {
    const { jitter, seed } = this.timing;
    if (ticks === 1 && jitter === 0) return true;
    const at = node * this.gates + gate;
    if (this.remaining[at] === 0)
      this.remaining[at] = ticks + below(mix(seed, this.draws[node]++), jitter + 1);
    return --this.remaining[at] === 0;
  }

  reset(node: number): void {
    this.remaining.fill(0, node * this.gates, (node + 1) * this.gates);
    this.draws[node] = 0;
  }
}
