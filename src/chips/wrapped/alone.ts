/** One router of a network by itself, with a host at each input and a sink at each output. */
import { InputError } from '../../base/errors.js';
import type { Alone } from '../../core/chip.js';
import { below, mix } from '../../core/random.js';
import { Topology } from '../../core/topology.js';
import { facing, isLink } from './channel.js';
import { statesRouting } from './forwarding.js';
import type { Interface } from './interface.js';
import type { Packets } from './packets.js';
import { allowedPorts, directionOf, isConnected, rangesOf, type Range } from './routes.js';

/** A network of one node, which keeps the name that it has in the `whole`. */
export class LoneTopology extends Topology {
  constructor(
    private readonly whole: Topology,
    private readonly place: number,
  ) {
    super(
      'mesh',
      whole.size.map(() => 1),
    );
  }

  override address(): number[] {
    return this.whole.coordinates(this.place);
  }

  override name(): string {
    return this.whole.name(this.place);
  }

  override locate(name: readonly number[] | string): number {
    if (this.whole.locate(name) !== this.place)
      throw new InputError(`only ${this.name()} is there, since it is alone`);
    return 0;
  }

  override describe(): string {
    return this.whole.nodes === 1 ? 'alone' : `alone, as ${this.name()} of a ${this.whole.describe()}`;
  }
}

/** The destinations that a packet at this input may have, by the output that each then takes. */
function destinationsAt(design: Interface, packets: Packets, place: number, input: string): Range[] {
  const { addresses, fields } = packets;
  const { description } = design;
  const { topology } = addresses;
  const { routing, deflection = [], self } = description;
  if (typeof routing === 'object') return rangesOf(description) ?? [];
  const portsAt = (at: number, to: number): readonly string[] => {
    const [header] = packets.flits({ at, to, vc: 0, length: fields.shortest, seed: 0, word: () => 0 });
    return allowedPorts(design, addresses, routing ?? 'minimal', at, header);
  };
  const direction = directionOf(input, topology.size);
  const sender = direction < 0 ? -1 : topology.neighbour(place, direction);
  const arrives = (to: number): boolean =>
    !isLink(input)
      ? to !== place || self !== false
      : sender >= 0 && [...portsAt(sender, to), ...deflection].includes(facing(input));
  return Array.from({ length: topology.nodes }, (_, to) => to)
    .filter(arrives)
    .flatMap((to) => {
      const ports = portsAt(place, to);
      // Without `routing`, only these are sure to be turns that the design can make.
      const isSure = sender < 0 || ports.every((port) => port === 'eject' || port === facing(input));
      if (!isSure && !statesRouting(description, addresses)) return [];
      // Under a turn model, no packet comes this way that would need the missing turn at a later router.
      if (routing === 'minimal' && ports.some((port) => !isConnected(description, input, port))) return [];
      return ports.map((port) => ({ port, low: to, high: to }));
    });
}

export function aloneAt(design: Interface, packets: Packets, place: number): Alone {
  let destinations: ReadonlyMap<string, readonly Range[]> | undefined;
  /** Only traffic needs them, and a design that cannot build packets still takes raw flits. */
  const at = (input: string): readonly Range[] => {
    destinations ??= new Map(
      design.ports('in').map((port) => [port, destinationsAt(design, packets, place, port)]),
    );
    return (destinations.get(input) ?? []).filter(({ port }) => isConnected(design.description, input, port));
  };
  return {
    inputs: design.ports('in'),
    outputsFrom: (input) => [...new Set(at(input).map(({ port }) => port))],
    destination(input, output, draw) {
      const ranges = at(input).filter(({ port }) => port === output);
      const { low, high } = ranges[below(draw, ranges.length)];
      // A decoder most often goes wrong at the ends of a range.
      return [low, high].at(below(mix(draw, 1), 4)) ?? low + below(mix(draw, 2), high - low + 1);
    },
    flits: ({ to, vc, length, seed }) =>
      packets.flits({ at: place, to, vc, length, seed, word: (i) => mix(seed, i) }),
  };
}
