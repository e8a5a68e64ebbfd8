import type { Hop, RoutingFunction } from '../../core/chip.js';
import type { Topology } from '../../core/topology.js';
import { header } from './flit.js';
import { decodeHeader, NO_PRESET } from './header-decoder.js';
import { INJECT_LANE, LANE_COUNT, PORTS } from './pins.js';

/** The routes of unicast packets, from the header decoder itself. A hop's state is the packet's Header. */
export function routingFunction(topology: Topology): RoutingFunction {
  const hop = (node: number, lane: number, state: number): Hop[] => [
    { channel: node * LANE_COUNT + lane, state, escape: true },
  ];
  return {
    first: (source, destination) => hop(source, INJECT_LANE, header(topology, source, destination)),
    next({ channel, state }) {
      const [from, lane] = [Math.floor(channel / LANE_COUNT), channel % LANE_COUNT];
      if (lane >= PORTS && lane !== INJECT_LANE) return [];
      const node = lane === INJECT_LANE ? from : topology.neighbour(from, lane);
      return hop(node, decodeHeader(state, header(topology, node, node), NO_PRESET), state);
    },
  };
}
