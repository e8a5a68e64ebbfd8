import { defer, map, type OperatorFunction } from 'rxjs';
import { flitRow } from '../core/batch.js';
import type { Network } from '../core/network.js';
import type { BoardReport } from '../run/board-monitor.js';
import type { RunBatch } from '../run/rig.js';
import { ChannelUse } from './channel-use.js';

/** The figures that `flitrig run` prints. */
export interface Statistics {
  /** All cycles so far: boot, injection, the drain and the quiet window. */
  readonly cycles: number;
  readonly packets: { readonly sent: number; readonly delivered: number };
  /** Cycles from a packet's creation to the delivery of its tail. */
  readonly latency: { readonly mean: number; readonly max: number; readonly deviation: number };
  /** Flits/node/cycle delivered while injecting. A packet counts with the length at which it was sent. */
  readonly throughput: number;
  /** Flits/cycle on a physical channel while injecting: the mean of all channels, and the busiest. */
  readonly channelUse: { readonly mean: number; readonly max: number };
  /** Flits/node/cycle that entered the network while injecting, and that left it. */
  readonly injectionRate: number;
  readonly ejectionRate: number;
  readonly flitHops: number;
  /** The network took in clearly less than it was offered, so its hosts' queues grew. */
  readonly saturated: boolean;
  readonly boards: readonly BoardReport[];
}

export const NO_STATISTICS: Statistics = {
  cycles: 0,
  packets: { sent: 0, delivered: 0 },
  latency: { mean: 0, max: 0, deviation: 0 },
  throughput: 0,
  channelUse: { mean: 0, max: 0 },
  injectionRate: 0,
  ejectionRate: 0,
  flitHops: 0,
  saturated: false,
  boards: [],
};

/** A run is saturated if this share of its packets, and more than two per host, is still queued when injection ends. */
const BACKLOG_SHARE = 0.02;

/**
 * An operator that gives the totals of a traffic run after each batch. `injectionCycles` is the run's `cycles`, and
 * the first `warmUp` of them are left out of the means.
 */
export function statistics(
  network: Network,
  injectionCycles: number,
  warmUp = 0,
): OperatorFunction<RunBatch, Statistics> {
  const { bootTicks, ticksPerCycle, flitBits } = network.design;
  const { hosts } = network;
  const injectionEnd = bootTicks + injectionCycles * ticksPerCycle;
  const measuredFrom = bootTicks + warmUp * ticksPerCycle;
  return (batches) =>
    defer(() => {
      let [sent, sentLate, delivered, latencySum, latencyMax, flits, flitHops] = [0, 0, 0, 0, 0, 0, 0];
      let [measured, latencySquares] = [0, 0];
      const use = new ChannelUse(network);
      return batches.pipe(
        map((batch): Statistics => {
          sent += batch.sent;
          if (batch.start >= injectionEnd) sentLate += batch.sent;
          flitHops += batch.flits.length / flitRow(flitBits);
          use.add(batch, injectionEnd, measuredFrom);
          for (const { sent: packet, tick, completes } of batch.deliveries) {
            if (!packet || !completes) continue;
            const latency = network.cycleOf(tick) - network.cycleOf(packet.created);
            delivered++;
            if (tick >= measuredFrom && tick < injectionEnd) flits += packet.length;
            if (packet.created < measuredFrom) continue;
            measured++;
            latencySum += latency;
            latencySquares += latency ** 2;
            latencyMax = Math.max(latencyMax, latency);
          }
          const injected = (Math.min(batch.end, injectionEnd) - measuredFrom) / ticksPerCycle;
          const rate = (count: number, places: number): number =>
            injected > 0 && places > 0 ? count / places / injected : 0;
          const mean = latencySum / Math.max(1, measured);
          const variance = latencySquares / Math.max(1, measured) - mean ** 2;
          return {
            cycles: network.cycleOf(batch.end),
            packets: { sent, delivered },
            latency: { mean, max: latencyMax, deviation: Math.sqrt(Math.max(0, variance)) },
            throughput: rate(flits, hosts),
            channelUse: { mean: rate(use.total, use.count), max: rate(use.most, 1) },
            injectionRate: rate(use.injected, hosts),
            ejectionRate: rate(use.ejected, hosts),
            flitHops,
            saturated: sentLate > Math.max(2 * hosts, BACKLOG_SHARE * sent),
            boards: batch.boards,
          };
        }),
      );
    });
}
