import type { Observable } from 'rxjs';
import { Rig, type RunBatch } from '../board/rig.js';
import { chosenNodes, onOwnBench, placeBoards, type RunOptions } from '../board/run.js';
import { findCycle } from '../core/deadlock.js';
import { InputError, LinkError } from '../core/errors.js';
import type { Network } from '../core/network.js';
import type { State } from '../core/state.js';
import { createPattern, type HotSpot } from '../traffic/patterns.js';
import { BernoulliSource, type SourceSettings } from '../traffic/source.js';

export interface TrafficOptions {
  /** Default `uniform`. */
  readonly traffic?: string;
  readonly hotSpot?: HotSpot;
  /** Flits a node a cycle. Default 0.1. */
  readonly load?: number;
  /** Flits a packet, headers included. It is rounded up to one that the chip allows. */
  readonly length?: number;
  /** Cycles in which packets are created. Default 10,000. */
  readonly cycles?: number;
  /** Default 1. */
  readonly seed?: number;
}

export interface Traffic extends SourceSettings {
  readonly traffic: string;
}

/** Fills in the defaults, and checks the options against the network. */
export function planTraffic(network: Network, options: TrafficOptions): Traffic {
  const { traffic = 'uniform', load = 0.1, cycles = 10_000, seed = 1 } = options;
  const length = network.design.packets.length(options.length);
  if (!(load >= 0 && load <= length))
    throw new InputError(`a load of ${load} is out of range: a host creates at most one packet a cycle`);
  return {
    traffic,
    load,
    length,
    cycles,
    seed,
    pattern: createPattern(traffic, network.topology, options.hotSpot),
  };
}

/** A still network is searched for a deadlock after this many cycles. */
const STILL_CYCLES = 64;

/**
 * Seeded traffic as a cold run: it injects for `cycles`, then drains. It completes when every packet has been
 * delivered, and otherwise fails with a `RouterFailure` or a `LinkError`.
 */
export function runTraffic(
  network: Network,
  options: TrafficOptions & RunOptions = {},
): Observable<RunBatch> {
  return onOwnBench(options, async function* (bench) {
    const plan = planTraffic(network, options);
    const { sync, compare, quietWindow, control, tracesPins } = options;
    const { ticksPerCycle } = network.design;
    const boards = await placeBoards(
      bench,
      network,
      chosenNodes(network, bench.choices, network.topology.firstRouter),
    );
    if (typeof boards === 'string') throw new LinkError(boards);
    const source = (state: State): BernoulliSource => new BernoulliSource(network, plan, state);
    const rig = new Rig(network, { sync, compare, quietWindow, control, tracesPins, boards, source, accounting: true });
    const { emulator } = rig;
    const deadlocked = (): boolean =>
      emulator.tick - emulator.quietSince === STILL_CYCLES * ticksPerCycle &&
      findCycle(emulator.waits()) !== undefined;

    yield* rig.boot();
    yield* rig.advance(plan.cycles * ticksPerCycle, deadlocked);
    // The backlog is finite, so a network that keeps delivering will drain, however saturated it is.
    const verdict = yield* rig.settle(Infinity);
    if (verdict) throw rig.fail(verdict);
  });
}
