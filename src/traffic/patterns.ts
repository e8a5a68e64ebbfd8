import { InputError } from '../base/errors.js';
import { spelling, unknown } from '../base/text.js';
import type { Alone } from '../core/chip.js';
import type { Network } from '../core/network.js';
import { below, fraction, mix } from '../core/random.js';
import type { Topology } from '../core/topology.js';

/** Picks a packet's destination. `draw` is a random 32-bit word that belongs to the packet. */
export type Pattern = (source: number, draw: number) => number;

export interface HotSpot {
  /** Default: the node in the middle. */
  readonly node?: string;
  /** The share of all packets that go there on top of the uniform rest. Default 0.1. */
  readonly share?: number;
}

/** A pattern that sends each host's packets to the same place of another grid point. */
function permutation(topology: Topology, move: (coordinates: number[]) => number[]): Pattern {
  const targets = new Int32Array(topology.points).map((_, point) =>
    topology.nodeAt(move(topology.coordinates(point))),
  );
  return (source) => source - (source % topology.points) + targets[source % topology.points];
}

const PATTERNS: Readonly<Record<string, (topology: Topology, hotSpot: HotSpot) => Pattern>> = {
  uniform: (topology) => (_, draw) => below(draw, topology.hosts),

  transpose(topology) {
    if (topology.size.join() !== topology.size.toReversed().join()) {
      throw new InputError(
        `transpose traffic reverses the coordinates, which a ${topology.describe()} does not allow`,
      );
    }
    return permutation(topology, (coordinates) => coordinates.reverse());
  },

  'hot-spot'(topology, { node, share = 0.1 }) {
    const spot =
      node === undefined ? topology.nodeAt(topology.size.map((k) => k >> 1)) : topology.locate(node);
    if (spot >= topology.hosts) throw new InputError(`the hot spot ${topology.name(spot)} has no host`);
    return (_, draw) => (fraction(mix(draw, 0)) < share ? spot : below(draw, topology.hosts));
  },

  'bit-complement': (topology) => permutation(topology, (at) => at.map((c, d) => topology.size[d] - 1 - c)),

  tornado: (topology) =>
    permutation(topology, (at) =>
      at.map((c, d) => (c + Math.ceil(topology.size[d] / 2) - 1) % topology.size[d]),
    ),
};

const PATTERN_NAMES = Object.keys(PATTERNS);

/** The pattern of that name, however it is hyphenated. Uniform traffic includes packets to self. */
export function createPattern(name: string, topology: Topology, hotSpot: HotSpot = {}): Pattern {
  return PATTERNS[knownPattern(name)](topology, hotSpot);
}

/** The same for a router alone, whose hosts are its inputs and whose hot spot is an output. */
export function patternBetweenPorts(
  name: string,
  alone: Alone,
  { node, share = 0.1 }: HotSpot = {},
): Pattern {
  const known = knownPattern(name);
  if (known !== 'uniform' && known !== 'hot-spot')
    throw new InputError(`a router alone takes uniform or hot-spot traffic, not ${known}`);
  const outputs = alone.inputs.map((input) => alone.outputsFrom(input));
  const all = [...new Set(outputs.flat())];
  if (all.length === 0)
    throw new InputError('traffic needs channels, and a `routing` that says where packets go');
  const rivals = (output: string): number => outputs.filter((each) => each.includes(output)).length;
  const spot = spelling(node ?? all.toSorted((a, b) => rivals(b) - rivals(a))[0], all);
  if (!all.includes(spot)) throw new InputError(`--hot-spot: ${unknown('output', spot, all)}`);
  return (host, draw) => {
    const isHot = known === 'hot-spot' && fraction(mix(draw, 0)) < share && outputs[host].includes(spot);
    const output = isHot ? spot : outputs[host][below(draw, outputs[host].length)];
    return alone.destination(alone.inputs[host], output, mix(draw, 1));
  };
}

function knownPattern(name: string): string {
  const plain = (text: string): string => text.toLowerCase().replace(/[-_ ]/g, '');
  const known = PATTERN_NAMES.find((candidate) => plain(candidate) === plain(name));
  if (known === undefined) throw new InputError(unknown('traffic', name, PATTERN_NAMES));
  return known;
}

/** The same pattern, except that a host whose router cannot send to itself sends to a random other one instead. */
export function avoidingSelf(pattern: Pattern, network: Network): Pattern {
  const { hosts } = network.topology;
  const avoids = (host: number): boolean => network.routerAt(host).sendsToSelf === false;
  if (network.design.router.sendsToSelf !== false && ![...network.adapters.keys()].some(avoids))
    return pattern;
  if (hosts === 1)
    throw new InputError('chip.yaml has self: false, so a lone node has nowhere to send traffic');
  return (source, draw) => {
    const to = pattern(source, draw);
    return to === source && avoids(source) ? (source + 1 + below(mix(draw, 1), hosts - 1)) % hosts : to;
  };
}
