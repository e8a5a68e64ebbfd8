import type { Observable } from 'rxjs';
import { InputError, RouterFailure } from '../base/errors.js';
import type { PacketSource } from '../core/chip.js';
import { findCycle } from '../core/deadlock.js';
import type { Network } from '../core/network.js';
import type { State } from '../core/state.js';
import { ListedSource } from '../traffic/listed-source.js';
import { BernoulliSource } from '../traffic/source.js';
import type { Bench } from './bench.js';
import type { RunOptions } from './options.js';
import type { Rig, RunBatch } from './rig.js';
import { observeRun, runOn, type RunResult, type RunSettings } from './run.js';
import { planTraffic, type Traffic, type TrafficOptions } from './traffic-plan.js';

/** Under a limit on outstanding packets, hosts learn of deliveries this often. */
const FEEDBACK_CYCLES = 4;

/** A still network is searched for a deadlock after this many cycles. */
const STILL_CYCLES = 64;

export function sourceOf(network: Network, plan: Traffic, state: State): ListedSource | BernoulliSource {
  return plan.listed
    ? new ListedSource(network, plan.listed, plan.seed, state)
    : new BernoulliSource(network, plan, state);
}

/** Injects the planned traffic for its `cycles`, and then drains the network. Every packet must be delivered. */
export function playTraffic(
  bench: Bench,
  network: Network,
  plan: Traffic,
  settings?: RunSettings,
): Promise<RunResult> {
  const { ticksPerCycle } = network.design;
  let latest: ListedSource | BernoulliSource | undefined;
  const source = (state: State): PacketSource => (latest = sourceOf(network, plan, state));
  const tell = (host: number, tick: number): unknown =>
    latest instanceof BernoulliSource && latest.delivered(host, tick);

  async function script(rig: Rig): Promise<void> {
    const { emulator } = rig;
    const deadlocked = (): boolean =>
      emulator.tick - emulator.quietSince === STILL_CYCLES * ticksPerCycle &&
      findCycle(emulator.waits()) !== undefined;
    await rig.boot();
    const end = emulator.tick + plan.cycles * ticksPerCycle;
    if (plan.outstanding === undefined) await rig.advance(end - emulator.tick, deadlocked);
    else await injectWithFeedback(rig, end, deadlocked, (host) => tell(host, emulator.tick));
    // The backlog is finite, so a network that keeps delivering will drain, however saturated it is.
    const verdict = await rig.settle(Infinity);
    if (verdict) throw new RouterFailure(verdict);
  }
  const { tracesPins } = { ...bench.options, ...settings };
  const underTest = network.topology.firstRouter;
  return runOn(bench, { network, underTest, source, accounting: true, tracesPins, script }, settings);
}

/** Injects until tick `end`, and every few cycles tells each host of its packets that have been delivered. */
async function injectWithFeedback(
  rig: Rig,
  end: number,
  deadlocked: () => boolean,
  tell: (host: number) => void,
): Promise<void> {
  const { emulator, network, listeners } = rig;
  if (rig.driving && !network.design.ports)
    throw new InputError(
      'under a limit on outstanding packets, other timing means other traffic; use --compare cycle',
    );
  const sources: number[] = [];
  listeners.push(({ deliveries }) => {
    for (const { sent, completes } of deliveries) if (sent && completes) sources.push(sent.source);
  });
  while (emulator.tick < end && !deadlocked()) {
    await rig.advance(
      Math.min(end - emulator.tick, FEEDBACK_CYCLES * network.design.ticksPerCycle),
      deadlocked,
    );
    for (const host of sources.splice(0)) {
      tell(host);
      emulator.wake(host);
    }
  }
  listeners.pop();
}

/**
 * Seeded traffic as a cold run, as `flitrig run` makes it. It injects for `cycles`, drains the network, and completes
 * when every packet has been delivered. Unsubscribing stops it and releases its ports.
 *
 * It fails with a {@link RouterFailure} if the router is wrong, an {@link InconclusiveError} if the run cannot tell, a
 * {@link LinkError} if a board or its link fails, and an {@link InputError} for bad options.
 *
 * @example
 * const run = runTraffic(network, { load: 0.1, cycles: 2000, boards: [{ node: '1,1', port: 'virtual' }] });
 * const { latency } = await lastValueFrom(run.pipe(statistics(network, 2000)));
 */
export function runTraffic(
  network: Network,
  options: TrafficOptions & RunOptions = {},
): Observable<RunBatch> {
  return observeRun(options, (bench, settings) =>
    playTraffic(bench, network, planTraffic(network, options), settings),
  );
}
