import { InputError } from '../base/errors.js';
import { spelling, unknown } from '../base/text.js';
import type { Network } from '../core/network.js';
import { MAX_FLITS_UNDER_WAY, MAX_GENERATED_FLITS } from '../core/run-limits.js';
import type { ListedPacket } from '../traffic/listed-source.js';
import { avoidingSelf, createPattern, patternBetweenPorts, type HotSpot } from '../traffic/patterns.js';
import { meanLength, type SourceSettings } from '../traffic/source.js';
import { loadPacketList } from './packet-list.js';

/** The traffic flags of `flitrig run`. */
export interface TrafficOptions {
  /** Default `uniform`. */
  readonly traffic?: string;
  readonly hotSpot?: HotSpot;
  /** Flits/node/cycle. Default 0.1. */
  readonly load?: number;
  /** Flits per packet, headers included. It is rounded up to one that the chip allows. */
  readonly length?: number;
  /** Cycles in which packets are created. Default 10,000. */
  readonly cycles?: number;
  /** Loads of single hosts, by node name, or for a router alone by input. */
  readonly hostLoads?: Readonly<Record<string, number>>;
  /** A second length, for a share of the packets. */
  readonly mixed?: SourceSettings['mixed'];
  /** The mean number of packets in a burst. */
  readonly burst?: number;
  /** The most packets that a host has undelivered. */
  readonly outstanding?: number;
  /** For a user's design: the share of the time that each way out is stalled. Default 0.25 for a router alone, else 0. */
  readonly stall?: number;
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

const DEFAULT_STALL = 0.25;

/** An input of a router alone at which no packet could arrive has none. */
function hostLoadsOf(
  { design: { alone }, topology }: Network,
  { hostLoads = {} }: TrafficOptions,
): Map<number, number> {
  if (!alone) return new Map(Object.entries(hostLoads).map(([name, load]) => [topology.locate(name), load]));
  const given = Object.entries(hostLoads).map(([name, load]) => {
    const host = alone.inputs.indexOf(spelling(name, alone.inputs));
    if (host < 0) throw new InputError(`--host-load: ${unknown('input', name, alone.inputs)}`);
    if (load > 0 && alone.outputsFrom(alone.inputs[host]).length === 0)
      throw new InputError(`--host-load: no packet can arrive at ${name} of this node`);
    return [host, load] as const;
  });
  const silent = alone.inputs.flatMap((input, host) =>
    alone.outputsFrom(input).length === 0 ? [[host, 0] as const] : [],
  );
  return new Map([...given, ...silent]);
}

/** Fills in the defaults, and checks the options against the network. */
export function planTraffic(network: Network, options: TrafficOptions): Traffic {
  const { traffic = 'uniform', load = 0.1, seed = 1, burst = 1, outstanding, warmUp = 0 } = options;
  const { topology, design } = network;
  const length = design.packets.length(options.length);
  const mixed = options.mixed && { ...options.mixed, length: design.packets.length(options.mixed.length) };
  const { alone } = design;
  const hostLoads = hostLoadsOf(network, options);
  if (alone && (outstanding !== undefined || options.packets !== undefined))
    throw new InputError('a router alone takes neither a list of packets nor a limit on outstanding ones');
  if (!design.router.wrapped && options.stall !== undefined)
    throw new InputError('random stalls are only for a design of your own');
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
  const pattern = alone
    ? patternBetweenPorts(traffic, alone, options.hotSpot)
    : avoidingSelf(createPattern(traffic, topology, options.hotSpot), network);
  const plan = {
    traffic: listed ? 'listed' : traffic,
    load,
    hostLoads,
    length,
    mixed,
    burst,
    outstanding,
    stall: options.stall ?? (alone && DEFAULT_STALL),
    cycles,
    seed,
    pattern,
    listed,
  };
  checkSize(plan, network.hosts);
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
