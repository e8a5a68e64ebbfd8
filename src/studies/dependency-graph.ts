/** The channel dependency graphs of Yen-Wen Lu's thesis, chapter 4, after Dally and Seitz, and Duato. */
import { InputError } from '../base/errors.js';
import type { Hop, RoutingFunction } from '../core/chip.js';
import { findCycle } from '../core/deadlock.js';
import type { Network } from '../core/network.js';
import { MAX_EXTENDED_GRAPH_HOSTS } from '../core/run-limits.js';

/** What the channel dependency graph shows. */
export interface DependencyCheck {
  /** No traffic can deadlock. Otherwise the graphs cannot show that; for deterministic routing, some traffic can. */
  readonly deadlockFree: boolean;
  /** The graph that decided. */
  readonly graph: 'direct' | 'extended';
  readonly channels: number;
  readonly dependencies: number;
  /** Channels that each depend on the next, and the last on the first. */
  readonly cycle?: readonly string[];
  readonly note?: string;
}

type Graph = Map<number, Set<number>>;

/** Where a packet for one destination can be, and where it can go from there. */
interface Position {
  readonly hop: Hop;
  readonly next: Position[];
}

function positionsFor(routing: RoutingFunction, hosts: number, destination: number): Position[] {
  const seen = new Map<number, Position[]>();
  const all: Position[] = [];
  const positionOf = (hop: Hop): Position => {
    const alike = seen.get(hop.channel) ?? [];
    const known = alike.find((each) => each.hop.state === hop.state && each.hop.escape === hop.escape);
    if (known) return known;
    const position = { hop, next: [] };
    all.push(position);
    seen.set(hop.channel, [...alike, position]);
    return position;
  };
  for (let source = 0; source < hosts; source++) routing.first(source, destination).forEach(positionOf);
  for (const { hop, next } of all) next.push(...routing.next(hop, destination).map(positionOf));
  return all;
}

function depend(graph: Graph, from: number, to: number): void {
  graph.set(from, (graph.get(from) ?? new Set<number>()).add(to));
}

/** The escape channels that a packet here can ask for next, at once or after any number of adaptive hops. */
function escapesFrom(start: Position): Set<number> {
  const escapes = new Set<number>();
  const reached = new Set([start]);
  for (const { next } of reached) {
    for (const position of next) {
      if (position.hop.escape) escapes.add(position.hop.channel);
      else reached.add(position);
    }
  }
  return escapes;
}

/**
 * Checks a network's routing for deadlock without running it, as `flitrig deadlock` does.
 *
 * @throws {@link InputError} if the chip does not list its routing function, or the network is too large to check.
 */
export function checkDependencies(network: Network): DependencyCheck {
  const { routing } = network.design;
  const { hosts } = network.topology;
  if (!routing)
    throw new InputError(
      `${network.chip.name} does not list its routing function, so only a run can show a deadlock`,
    );
  const verdict = (name: DependencyCheck['graph'], graph: Graph): DependencyCheck => {
    const cycle = findCycle(
      [...graph].map(([channel, on]) => ({ channel, node: -1, on: [...on], reason: '' })),
    );
    return {
      deadlockFree: !cycle,
      graph: name,
      channels: graph.size,
      dependencies: [...graph.values()].reduce((sum, on) => sum + on.size, 0),
      cycle: cycle?.map(({ channel }) => network.channelLabel(channel)),
      note: cycle && routing.caveat,
    };
  };

  const direct: Graph = new Map();
  const escapes = new Set<number>();
  let [adaptive, lacksEscape] = [false, false];
  for (let destination = 0; destination < hosts; destination++) {
    for (const { hop, next } of positionsFor(routing, hosts, destination)) {
      for (const position of next) depend(direct, hop.channel, position.hop.channel);
      if (hop.escape) escapes.add(hop.channel);
      adaptive ||= !hop.escape;
      lacksEscape ||= next.length > 0 && !next.some((position) => position.hop.escape);
    }
  }
  const first = verdict('direct', direct);
  if (first.deadlockFree || !adaptive) return first;
  if (lacksEscape)
    return {
      ...first,
      note:
        routing.caveat ?? 'some packets have no escape channel to take, so the extended graph does not apply',
    };

  if (hosts > MAX_EXTENDED_GRAPH_HOSTS) {
    throw new InputError(
      `this routing needs the extended graph, which is built for at most ${MAX_EXTENDED_GRAPH_HOSTS} nodes, not ${hosts}; check a smaller network`,
    );
  }

  // A channel that is an escape for any packet counts, also when this packet took it adaptively.
  const extended: Graph = new Map();
  for (let destination = 0; destination < hosts; destination++) {
    for (const position of positionsFor(routing, hosts, destination)) {
      const { channel } = position.hop;
      if (escapes.has(channel) && network.laneOf(channel).role === 'link')
        for (const to of escapesFrom(position)) depend(extended, channel, to);
    }
  }
  return verdict('extended', extended);
}
