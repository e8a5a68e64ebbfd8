import type { Observable } from 'rxjs';
import { InputError, LinkError } from '../base/errors.js';
import type { PacketSource } from '../core/chip.js';
import { findCycle } from '../core/deadlock.js';
import type { Network } from '../core/network.js';
import { MAX_FLITS_UNDER_WAY, MAX_GENERATED_FLITS } from '../core/run-limits.js';
import type { State } from '../core/state.js';
import { ListedSource, type ListedPacket } from '../traffic/listed-source.js';
import { createPattern, type HotSpot } from '../traffic/patterns.js';
import { BernoulliSource, meanLength, type SourceSettings } from '../traffic/source.js';
import { loadPacketList } from './packet-list.js';
import { Rig, type RunBatch } from './rig.js';
import { chosenNodes, onOwnBench, placeBoards, type RunOptions } from './run.js';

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
  /** Loads of single hosts, by node name. */
  readonly hostLoads?: Readonly<Record<string, number>>;
  /** A second length, for a share of the packets. */
  readonly mixed?: SourceSettings['mixed'];
  /** The mean number of packets in a burst. */
  readonly burst?: number;
  /** The most packets that a host has undelivered. */
  readonly outstanding?: number;
  /** Of `cycles`, those whose packets the statistics leave out. */
  readonly warmUp?: number;
  /** A CSV file of packets, in place of random ones. `cycles` then ends with its last. */
  readonly packets?: string;
  /** Default 1. */
  readonly seed?: number;
}

export interface Traffic extends SourceSettings {
  readonly traffic: string;
  readonly listed?: readonly ListedPacket[];
}

/** Fills in the defaults, and checks the options against the network. */
export function planTraffic(network: Network, options: TrafficOptions): Traffic {
  const { traffic = 'uniform', load = 0.1, seed = 1, burst = 1, outstanding, warmUp = 0 } = options;
  const { topology, design } = network;
  const length = design.packets.length(options.length);
  const mixed = options.mixed && { ...options.mixed, length: design.packets.length(options.mixed.length) };
  const hostLoads = new Map(
    Object.entries(options.hostLoads ?? {}).map(([name, own]) => [topology.locate(name), own]),
  );
  for (const each of [load, ...hostLoads.values()]) {
    const most = burst > 1 ? 1 : meanLength({ length, mixed });
    if (each >= 0 && each <= most) continue;
    throw new InputError(
      `a load of ${each} is out of range: a host creates at most one ${burst > 1 ? 'flit a cycle in a burst' : 'packet a cycle'}`,
    );
  }
  if (outstanding !== undefined && (design.packets.answered || options.packets !== undefined)) {
    throw new InputError(
      `a limit on outstanding packets needs random traffic, on a chip whose packets get no answers`,
    );
  }
  const listed = options.packets === undefined ? undefined : loadPacketList(options.packets, network, length);
  const cycles = listed
    ? listed.reduce((last, { cycle }) => Math.max(last, cycle), 0) + 1
    : (options.cycles ?? 10_000);
  if (warmUp >= cycles)
    throw new InputError(`a warm-up of ${warmUp} cycles leaves nothing of ${cycles} to measure`);
  const pattern = createPattern(traffic, topology, options.hotSpot);
  const plan = {
    traffic: listed ? 'listed' : traffic,
    load,
    hostLoads,
    length,
    mixed,
    burst,
    outstanding,
    cycles,
    seed,
    pattern,
    listed,
  };
  checkSize(plan, topology.hosts);
  return plan;
}

/** A host sends one packet at a time, so at worst each is sending its longest. */
function longestAtOnce(listed: readonly ListedPacket[], hosts: number): number {
  const longest = new Float64Array(hosts);
  for (const { from, length } of listed) longest[from] = Math.max(longest[from], length);
  return longest.reduce((sum, length) => sum + length, 0);
}

function checkSize({ listed, length, mixed, load, cycles }: Traffic, hosts: number): void {
  const longest = Math.max(length, mixed?.length ?? 0);
  if (longest > MAX_GENERATED_FLITS)
    throw new InputError(`a packet has at most ${MAX_GENERATED_FLITS} flits, not ${longest}`);
  // Random traffic keeps a host busy for the share of the time that its load gives.
  const underWay = listed
    ? longestAtOnce(listed, hosts)
    : Math.ceil(hosts * Math.min(longest, load * Math.min(cycles, longest)));
  if (underWay > MAX_FLITS_UNDER_WAY) {
    throw new InputError(
      `this traffic can have ${underWay} flits under way at once, and the most is ${MAX_FLITS_UNDER_WAY}; use shorter packets or a lower load`,
    );
  }
}

/** Under a limit on outstanding packets, hosts learn of deliveries this often. */
const FEEDBACK_CYCLES = 4;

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
    let random: BernoulliSource | undefined;
    const source = (state: State): PacketSource =>
      plan.listed
        ? new ListedSource(network, plan.listed, plan.seed, state)
        : (random = new BernoulliSource(network, plan, state));
    const rig = new Rig(network, {
      sync,
      compare,
      quietWindow,
      control,
      tracesPins,
      boards,
      source,
      accounting: true,
    });
    const { emulator } = rig;
    const deadlocked = (): boolean =>
      emulator.tick - emulator.quietSince === STILL_CYCLES * ticksPerCycle &&
      findCycle(emulator.waits()) !== undefined;

    yield* rig.boot();
    const end = emulator.tick + plan.cycles * ticksPerCycle;
    if (plan.outstanding === undefined) yield* rig.advance(end - emulator.tick, deadlocked);
    else if (rig.reference)
      throw new InputError(
        'under a limit on outstanding packets, other timing means other traffic; use --compare cycle',
      );
    while (plan.outstanding !== undefined && emulator.tick < end && !deadlocked()) {
      const sources: number[] = [];
      for await (const batch of rig.advance(
        Math.min(end - emulator.tick, FEEDBACK_CYCLES * ticksPerCycle),
        deadlocked,
      )) {
        for (const { sent, completes } of batch.deliveries) if (sent && completes) sources.push(sent.source);
        yield batch;
      }
      for (const host of sources) {
        random?.delivered(host, emulator.tick);
        emulator.wake(host);
      }
    }
    // The backlog is finite, so a network that keeps delivering will drain, however saturated it is.
    const verdict = yield* rig.settle(Infinity);
    if (verdict) throw rig.fail(rig.judge.allowForModel(verdict));
  });
}
