/** What a suite has made the router under test do. docs/suite-quality.md defines each kind of point. */
import { isHigh, wiresOf, type Wire } from '../board/virtual/faults.js';
import type { Network } from '../core/network.js';
import type { Packet } from '../trace/packets.js';
import type { Recording } from './recording.js';
import { canTurn, endsAt, type End } from './surroundings.js';

export const POINT_KINDS = ['ports', 'turns', 'vcs', 'blocked', 'instructions', 'pins'] as const;
export type PointKind = (typeof POINT_KINDS)[number];

/** Longer than a self-timed handshake takes when nothing holds it up. */
const BLOCKED_CYCLES = 8;
/** A flit that crosses this soon after a blockage was held up by it. */
const RELEASE_CYCLES = 4;

type Point = readonly [name: string, covered: boolean];

export const wireName = ({ pin, bit }: Wire): string => (pin.width === 1 ? pin.name : `${pin.name}[${bit}]`);
const portName = ({ way, port }: End): string => `${port} ${way}`;
const endName = (end: End): string =>
  end.vc === undefined ? portName(end) : `${portName(end)} vc ${end.vc}`;

const payloadKey = (network: Network, { channel, flits }: Packet): string =>
  network.design.packets.payload(flits, network.laneOf(channel)).join();

/**
 * A packet is followed through the router by its payload. While equal payloads from different ports are inside,
 * their turns are not known, and do not count.
 */
function turnsMade({ vector: { network }, packets }: Recording, ends: readonly End[]): Set<string> {
  const turns = new Set<string>();
  const inside = new Map<string, { count: number; ports: Set<string> }>();
  for (const packet of packets) {
    const [channel, key] = [packet.channel, payloadKey(network, packet)];
    for (const { way, port } of ends.filter((end) => end.channel === channel)) {
      const alike = inside.get(key);
      if (way === 'out' && alike) {
        alike.count--;
        if (alike.ports.size === 1) turns.add(`${[...alike.ports][0]} to ${port}`);
      } else if (way === 'in') {
        const earlier = alike && alike.count > 0 ? alike : { count: 0, ports: [] };
        inside.set(key, { count: earlier.count + 1, ports: new Set([...earlier.ports, port]) });
      }
    }
  }
  return turns;
}

function turnPoints(recording: Recording, ends: readonly End[]): Point[] {
  const made = turnsMade(recording, ends);
  const ports = (way: End['way']): string[] => [
    ...new Set(ends.flatMap((end) => (end.way === way ? end.port : []))),
  ];
  return ports('in').flatMap((from) =>
    ports('out')
      .filter((to) => canTurn(recording.vector.network, from, to))
      .map((to): Point => [`${from} to ${to}`, made.has(`${from} to ${to}`)]),
  );
}

/** Whether the node's pins show the channel blocked for a while, and a flit crossing as that ends. */
function wasBlocked(recording: Recording, channel: number): boolean {
  const { design, lanes } = recording.vector.network;
  const crossings = recording.packets.flatMap((packet) => (packet.channel === channel ? packet.ticks : []));
  if (crossings.length === 0) return false;
  let since: number | undefined;
  return recording.spans.some(({ start, pins }) => {
    if (design.handshake(channel % lanes.length, pins).blocked) {
      since ??= start;
      return false;
    }
    const long = (since ?? Infinity) + BLOCKED_CYCLES * design.ticksPerCycle;
    since = undefined;
    const soon = start + RELEASE_CYCLES * design.ticksPerCycle;
    return long <= start && crossings.some((tick) => tick >= long && tick <= soon);
  });
}

/** No pin shows that credits have run out, so this looks for a packet that pauses on an idle port with more to send. */
function stoppedShort({ vector: { network }, packets }: Recording, end: End, ends: readonly End[]): boolean {
  const on = (wanted: (other: End) => boolean): Packet[] =>
    packets.filter(({ channel }) => ends.some((other) => other.channel === channel && wanted(other)));
  const traffic = on((other) => portName(other) === portName(end)).flatMap(({ ticks }) => ticks);
  const pause = BLOCKED_CYCLES * network.design.ticksPerCycle;
  /** Counted from the tail, since headers may be stripped. A host has all of its packet from the start. */
  const hadArrived = (packet: Packet, fromEnd: number, by: number): boolean =>
    end.way === 'in' ||
    (on(({ way }) => way === 'in')
      .findLast(
        (other) =>
          other.ticks[0] < packet.ticks[0] && payloadKey(network, other) === payloadKey(network, packet),
      )
      ?.ticks.filter((tick) => tick >= by).length ?? Infinity) < fromEnd;
  return on((other) => other === end).some((packet) =>
    packet.ticks.some((to, i, ticks) => {
      const from = ticks[Math.max(0, i - 1)];
      if (to - from <= pause || traffic.some((tick) => tick > from && tick < to)) return false;
      return hadArrived(packet, ticks.length - i, from);
    }),
  );
}

function instructionPoints({ vector: { network, steps }, node }: Recording): Point[] {
  const { instructions } = network.design.steps;
  if (!instructions) return [];
  const issued = steps.flatMap((step) =>
    step.kind === 'program' && network.nodeOf(step.channel) === node ? instructions.of(step.job) : [],
  );
  return instructions.names.map((name) => [name, issued.includes(name)]);
}

/** For each wire, its level at the start of the first run. A strap toggles by starting another run differently. */
type Levels = Map<string, boolean>;

function pinPoints(recording: Recording, levels: Levels): Point[] {
  const { layout, design } = recording.vector.network;
  const live = wiresOf(layout, 'out').filter(({ pin, bit }) => !design.router.inertBit?.(pin, bit));
  return [...wiresOf(layout, 'in'), ...live].map((wire) => {
    const [name, level] = [wireName(wire), isHigh(wire, recording.spans[0].pins)];
    if (!levels.has(name)) levels.set(name, level);
    return [name, recording.toggles(wire) > 0 || levels.get(name) !== level];
  });
}

function pointsOf(recording: Recording, levels: Levels): Record<PointKind, Point[]> {
  const { vector, node, packets } = recording;
  const ends = endsAt(vector.network, node);
  const used = new Set(packets.map(({ channel }) => channel));
  // Only its driver's pins are sure to show that a link is blocked.
  const own = ends.filter(({ channel, way }) =>
    vector.network.laneOf(channel).role === 'link'
      ? way === 'out'
      : vector.network.laneOf(channel).role !== 'edge',
  );
  return {
    ports: ends.map((end) => [portName(end), used.has(end.channel)]),
    turns: turnPoints(recording, ends),
    vcs: ends.filter(({ vc }) => vc !== undefined).map((end) => [endName(end), used.has(end.channel)]),
    blocked: own
      .filter(({ channel }) => !vector.network.laneOf(channel).unstoppable)
      .map((end) => [endName(end), wasBlocked(recording, end.channel) || stoppedShort(recording, end, ends)]),
    instructions: instructionPoints(recording),
    pins: pinPoints(recording, levels),
  };
}

export type CoverageReport = Record<PointKind, { covered: number; total: number; holes: string[] }>;

/** The points of one router, over any number of runs. */
export class Coverage {
  private readonly points = new Map(POINT_KINDS.map((kind) => [kind, new Map<string, boolean>()]));
  private readonly levels: Levels = new Map();

  constructor(recordings: readonly Recording[] = []) {
    for (const recording of recordings) this.add(recording);
  }

  add(recording: Recording): void {
    const found = pointsOf(recording, this.levels);
    for (const [kind, known] of this.points)
      for (const [name, covered] of found[kind]) known.set(name, covered || known.get(name) === true);
  }

  /** The points that this run covers and no added one does. */
  gain(recording: Recording): string[] {
    const found = pointsOf(recording, new Map(this.levels));
    const fresh = [...this.points].flatMap(([kind, known]) =>
      found[kind].flatMap(([name, covered]) => (covered && !known.get(name) ? `${kind} ${name}` : [])),
    );
    return [...new Set(fresh)];
  }

  report(): CoverageReport {
    const entries = [...this.points].map(([kind, known]) => {
      // Options may leave the same pins with one VC, which is then no further point.
      const points = [...known].filter(([name]) => !known.has(`${name} vc 0`));
      const holes = points.flatMap(([name, covered]) => (covered ? [] : name));
      return [kind, { covered: points.length - holes.length, total: points.length, holes }];
    });
    return Object.fromEntries(entries) as CoverageReport;
  }
}
