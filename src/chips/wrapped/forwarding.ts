/** What chip.yaml promises of the packets that enter a user's design. */
import type { Exit, Forwarding } from '../../core/ports.js';
import { axisName, directionName, type Topology } from '../../core/topology.js';
import type { Description } from './description.js';
import { Fields } from './fields.js';
import type { Interface } from './interface.js';

const UNSTATED_PORT = 'the link by which a packet leaves the board, since chip.yaml has no `routing`';
const UNSTATED_BITS =
  'flit bits outside the known fields that the board changed, since chip.yaml has no `routing`';
/** The exits for so many addresses are remembered. Raw flits may have any number of them. */
const REMEMBERED = 256;

/** An exit, less what depends on more than a packet's address. With `lenient`, only the known fields must stay. */
type Route = Omit<Exit, 'flits' | 'masks'> & { readonly lenient: boolean };

/** The directions that bring a packet closer that is `offset` short in one dimension: none, one, or on a torus perhaps both. */
function closer(design: Interface, topology: Topology, dimension: number, offset: number): number[] {
  if (offset === 0) return [];
  const [plus, minus] = [2 * dimension, 2 * dimension + 1];
  if (topology.kind === 'mesh') return [offset > 0 ? plus : minus];
  if (design.find(directionName(minus), 'out') < 0) return [plus];
  const side = topology.size[dimension];
  const twiceForward = 2 * ((offset + side) % side);
  return twiceForward === side ? [plus, minus] : [twiceForward < side ? plus : minus];
}

/** The first output lane that does so, or −1. */
export function laneTowards(
  design: Interface,
  topology: Topology,
  dimension: number,
  offset: number,
): number {
  const lanes = closer(design, topology, dimension, offset).map((way) =>
    design.find(directionName(way), 'out'),
  );
  return lanes.find((lane) => lane >= 0) ?? -1;
}

/** The output lanes that `routing` allows at a node, for a packet to these coordinates. */
function allowedOutputs(
  design: Interface,
  topology: Topology,
  node: number,
  to: readonly number[],
  routing: NonNullable<Description['routing']>,
): number[] {
  const here = topology.coordinates(node);
  const ways = here
    .map((from, d) => closer(design, topology, d, to[d] - from))
    .filter(({ length }) => length > 0);
  const links = Array.from({ length: 2 * here.length }, (_, direction) => direction);
  const directions = {
    xy: ways.at(0) ?? [],
    yx: ways.at(-1) ?? [],
    minimal: ways.flat(),
    any: links.filter((direction) => topology.neighbour(node, direction) >= 0),
  }[routing];
  const ports = [...(ways.length === 0 ? ['eject'] : []), ...directions.map(directionName)];
  return ports.map((port) => design.find(port, 'out')).filter((lane) => lane >= 0);
}

/**
 * The description is that of the design at this node. With `reconfigured`, a vector has changed an input that may steer
 * packets.
 */
export function forwarding(
  design: Interface,
  fields: Fields,
  topology: Topology,
  node: number,
  { routing, self, rewrites = [], fields: own }: Description,
  reconfigured = false,
): Forwarding {
  const alone = topology.nodes === 1;
  const everyOutput = design.channels.flatMap(({ direction }, lane) => (direction === 'out' ? lane : []));
  const kept = ~new Fields(own, design.flitBits).masks(rewrites);

  const destinationOf = (header: bigint): number[] =>
    topology.size.map((_, d) => fields.get(axisName(d), header));

  function ways(input: number, header: bigint): Pick<Exit, 'outputs' | 'optional' | 'unjudged'> {
    const to = destinationOf(header);
    if (reconfigured)
      return {
        outputs: everyOutput,
        unjudged: 'the ports by which packets leave a board whose settings the vector drives',
      };
    if (alone && routing === 'any') return { outputs: everyOutput };
    const outside = to.some((coordinate, d) => coordinate >= topology.size[d]);
    const arrived = !outside && topology.nodeAt(to) === node;
    const toSelf = arrived && self === false && design.channels[input].port === 'inject';
    const inLackingAxis = (header & fields.masks('xyz'.slice(to.length))) !== 0n;
    const lacksEject = arrived && design.find('eject', 'out') < 0;
    const unreachable =
      toSelf || inLackingAxis || lacksEject || (outside && !(alone && topology.kind === 'mesh'));
    const outputs = unreachable ? [] : allowedOutputs(design, topology, node, to, routing ?? 'any');
    if (outputs.length === 0)
      return {
        outputs: everyOutput,
        optional: true,
        unjudged: 'what becomes of a packet for a node that it cannot reach',
      };
    return { outputs };
  }

  function routesOf(input: number, header: bigint): Route[] {
    const { outputs, optional, unjudged: open } = ways(input, header);
    const destination = header & fields.masks('xyz');
    const mayErr = routing === undefined && open === undefined;
    const direct = mayErr
      ? allowedOutputs(design, topology, node, destinationOf(header), 'minimal')
      : outputs;
    return outputs.flatMap((output) => {
      const isLink = design.channels[output].port !== 'eject';
      const strict = {
        outputs: [output],
        queue: `${output} ${destination}`,
        optional,
        detour: !direct.includes(output),
        unjudged: open ?? (routing === undefined && isLink ? UNSTATED_PORT : undefined),
        lenient: false,
      };
      return routing === undefined
        ? [strict, { ...strict, unjudged: UNSTATED_BITS, lenient: true }]
        : [strict];
    });
  }

  const addressBits = fields.axes.reduce((bits, { mask }) => bits | mask, 0n);
  const [knownFirst, knownLater] = [fields.knownBits(0), fields.knownBits(1)];
  const keptLater = kept | knownLater;
  const remembered = design.channels.map(() => new Map<bigint, Route[]>());
  return (input, flits) => {
    const address = flits[0] & addressBits;
    let routes = remembered[input].get(address);
    if (!routes) {
      routes = routesOf(input, address);
      if (remembered[input].size < REMEMBERED) remembered[input].set(address, routes);
    }
    const exits = routes.map(({ outputs, queue, optional, detour, unjudged, lenient }) => {
      const [first, later] = lenient ? [knownFirst, knownLater] : [kept, keptLater];
      const masks = flits.map((_, i) => (i === 0 ? first : later));
      return { outputs, queue, optional, detour, unjudged, flits, masks };
    });
    return [exits];
  };
}
