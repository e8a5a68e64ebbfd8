/** What routing automata hold, for a deadlock's report and for the monitor. */
import { ON_THE_PINS, type FlitBuffer, type Routers, type Wait } from '../../core/chip.js';
import type { Merges } from './merges.js';
import { NONE, type Shape } from './shape.js';
import type { Wiring } from './wiring.js';

export interface Automata extends Routers {
  readonly shape: Shape;
  readonly merges: Merges;
  /** Flits that an input's FIFO can hold. */
  readonly capacity: number;
  /** The FIFO's flits, front first. */
  flitsAt(node: number, input: number): number[];
  /** The output that an unconnected input requests, or NONE. */
  wanted(node: number, input: number): number;
}

function targetOf(routers: Automata, node: number, input: number): number {
  const route = routers.merges.route[node * routers.shape.elements + input];
  return route === NONE ? routers.wanted(node, input) : route;
}

export function inspectAutomata(routers: Automata, node: number): FlitBuffer[] {
  const { shape, merges, capacity } = routers;
  return Array.from({ length: shape.elements }, (_, input) => {
    const target = targetOf(routers, node, input);
    const waits = merges.route[node * shape.elements + input] === NONE ? 'waits for ' : '';
    return {
      name: shape.inputName(input),
      capacity,
      flits: routers.flitsAt(node, input).map(BigInt),
      connection: target === NONE ? '' : waits + shape.outputName(target),
    };
  });
}

/**
 * The wait-for graph of a network that stands still. `refusal` says why the receiver of a channel leaves a flit
 * waiting, as the pins show, or is empty if none waits. A modelled receiver adds which channel it needs in turn.
 */
export function automataWaits(
  routers: Automata,
  wiring: Wiring,
  refusal: (channel: number) => string,
): Wait[] {
  const { topology, lanes } = wiring.network;
  const waits = unfinished(routers, wiring);
  for (let channel = 0; channel < topology.nodes * lanes.length; channel++) {
    const reason = refusal(channel);
    if (reason) waits.push({ channel, node: ON_THE_PINS, on: [], reason });
  }
  for (let node = 0; node < topology.nodes; node++) {
    for (let track = 0; track < wiring.shape.tracks; track++) {
      const wait = inputWait(routers, wiring, node, track);
      if (wait) waits.push(wait);
    }
  }
  return waits;
}

/** Packets from hosts and edges that hold an output. Unless something else holds them up, they lack a tail. */
function unfinished(routers: Automata, wiring: Wiring): Wait[] {
  const { tracks, elements } = wiring.shape;
  return [...wiring.incoming].flatMap((channel, slot) => {
    const [node, input] = [Math.floor(slot / tracks), slot % tracks];
    const open = wiring.upstream[slot] === NONE && routers.merges.route[node * elements + input] !== NONE;
    return open ? [{ channel, node, on: [], reason: 'its packet has no tail yet' }] : [];
  });
}

function inputWait(routers: Automata, wiring: Wiring, node: number, track: number): Wait | undefined {
  const { shape, merges } = routers;
  const channel = wiring.incoming[node * shape.tracks + track];
  if (routers.flitsAt(node, track).length === 0) return undefined;
  // Whoever holds the way to the next automaton, it is the packet at the front of that one's FIFO that must move.
  let input = track;
  let output = targetOf(routers, node, input);
  let own = merges.route[node * shape.elements + input] !== NONE;
  while (output !== NONE && shape.pinsOf(output) === NONE) {
    input = output + 1;
    output = targetOf(routers, node, input);
    own &&= merges.route[node * shape.elements + input] !== NONE;
  }
  const name = wiring.network.topology.name(node);
  if (output === NONE) return { channel, node, on: [], reason: `a packet at ${name} has no tail yet` };
  const on = [wiring.outgoing[node * shape.tracks + shape.pinsOf(output)]];
  const reason = own
    ? 'its packet goes on there'
    : `its header is held up at ${name}, where the way is taken`;
  return { channel, node, on, reason };
}
