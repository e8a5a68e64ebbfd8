import { defer, map, type OperatorFunction } from 'rxjs';
import type { BoardReport } from '../board/board-watch.js';
import type { RunBatch } from '../board/rig.js';
import { flitRow } from '../core/batch.js';
import type { Network } from '../core/network.js';

export interface Statistics {
  /** All cycles so far: boot, injection, the drain and the quiet window. */
  readonly cycles: number;
  readonly packets: { readonly sent: number; readonly delivered: number };
  /** Cycles from a packet's creation to the delivery of its tail. */
  readonly latency: { readonly mean: number; readonly max: number };
  /** Flits delivered a node a cycle while injecting, counted as their packets were sent. */
  readonly throughput: number;
  readonly flitHops: number;
  /** The network took in clearly less than it was offered, so its hosts' queues grew. */
  readonly saturated: boolean;
  readonly boards: readonly BoardReport[];
}

export const NO_STATISTICS: Statistics = {
  cycles: 0,
  packets: { sent: 0, delivered: 0 },
  latency: { mean: 0, max: 0 },
  throughput: 0,
  flitHops: 0,
  saturated: false,
  boards: [],
};

/** A run is saturated if this share of its packets, and more than two a host, is still queued when injection ends. */
const BACKLOG_SHARE = 0.02;

/** The totals of a traffic run after each batch. `injectionCycles` is the run's `cycles`. */
export function statistics(
  network: Network,
  injectionCycles: number,
): OperatorFunction<RunBatch, Statistics> {
  const { bootTicks, ticksPerCycle, flitBits } = network.design;
  const { hosts } = network.topology;
  const injectionEnd = bootTicks + injectionCycles * ticksPerCycle;
  return (batches) =>
    defer(() => {
      let [sent, sentLate, delivered, latencySum, latencyMax, flits, flitHops] = [0, 0, 0, 0, 0, 0, 0];
      return batches.pipe(
        map((batch): Statistics => {
          sent += batch.sent;
          if (batch.start >= injectionEnd) sentLate += batch.sent;
          flitHops += batch.flits.length / flitRow(flitBits);
          for (const { sent: packet, tick, completes } of batch.deliveries) {
            if (!packet || !completes) continue;
            const latency = (tick - packet.created) / ticksPerCycle;
            delivered++;
            latencySum += latency;
            latencyMax = Math.max(latencyMax, latency);
            if (tick < injectionEnd) flits += packet.length;
          }
          const injected = (Math.min(batch.end, injectionEnd) - bootTicks) / ticksPerCycle;
          return {
            cycles: network.cycleOf(batch.end),
            packets: { sent, delivered },
            latency: { mean: delivered > 0 ? latencySum / delivered : 0, max: latencyMax },
            throughput: injected > 0 ? flits / hosts / injected : 0,
            flitHops,
            saturated: sentLate > Math.max(2 * hosts, BACKLOG_SHARE * sent),
            boards: batch.boards,
          };
        }),
      );
    });
}
