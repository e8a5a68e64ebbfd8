/** A user's design set up for one network. */
import { FieldError, InputError } from '../../base/errors.js';
import type { Lane, NetworkConfig, RouterDesign, StepCompiler } from '../../core/chip.js';
import type { NetworkDesign } from '../../core/network.js';
import { directionName, Topology } from '../../core/topology.js';
import { Addresses } from './addresses.js';
import { aloneAt, LoneTopology } from './alone.js';
import { at, controlWires, facing, isLink, type Channel } from './channel.js';
import type { Description } from './description.js';
import type { Fields } from './fields.js';
import { nextPacket, type Hosts } from './generator.js';
import type { HeaderModule } from './header-module.js';
import { descriptionOf, type Interface } from './interface.js';
import { WrappedMachine } from './machine.js';
import { Packets } from './packets.js';
import { WrappedPorts } from './ports.js';
import { canImitate } from './stand-in.js';
import { jobOf } from './terminals.js';

export interface Place {
  readonly node: number;
  readonly coordinates: readonly number[];
}

/** A checked chip.yaml. Where it names a header module, that may not have been loaded, as for a trace. */
export interface Design {
  readonly design: Interface;
  readonly fields: Fields;
  readonly module: HeaderModule | undefined;
  /** Its router, with the ties and parameters of this node if it is to stand alone. */
  readonly router: (place?: Place) => RouterDesign;
}

function misfit(out: Channel, far: Channel): string | undefined {
  const traits = ({ protocol, credits, vcs, wires }: Channel) => ({
    protocol,
    credits,
    vcs,
    width: wires.data.bits.length,
    'number of ready wires': wires.back.isShared,
  });
  const theirs = Object.values(traits(far));
  return Object.entries(traits(out)).find(([, value], i) => value !== theirs[i])?.[0];
}

/** Why the design's nodes could not talk to each other in this topology, if they could not. */
function whyUnconnected({ design, module }: Design, addresses: Addresses): string | undefined {
  const { description, channels } = design;
  const { topology } = addresses;
  if (typeof description.routing === 'object')
    return topology.nodes > 1 ? 'its routing is a map, so it stands alone, with size: [1]' : undefined;
  for (const [dimension, side] of topology.size.entries()) {
    const directions = topology.kind === 'torus' ? [2 * dimension] : [2 * dimension, 2 * dimension + 1];
    for (const port of side > 1 ? directions.map(directionName) : []) {
      if (design.find(port, 'out') < 0 || design.find(facing(port), 'in') < 0)
        return `chip.yaml needs a channel out at ${port} and one in at ${facing(port)}`;
    }
  }
  for (const out of channels.filter(({ port, direction }) => direction === 'out' && isLink(port))) {
    const far: Channel | undefined = channels[design.find(facing(out.port), 'in')];
    const difference = far && misfit(out, far);
    if (difference)
      return `its channel out at ${out.port} does not fit the one in at ${far.port}: they differ in ${difference}`;
  }
  const readsItself = description.header !== undefined && (!module || module.destination !== undefined);
  return readsItself ? undefined : addresses.whyUnroutable();
}

function stepCompiler(design: Interface, packets: Packets, hosts: Hosts): StepCompiler {
  const { name, self } = design.description;
  const { vcs = 1 } = design.channels[design.find('inject', 'in')] ?? {};
  const lacks = (what: string) => (): never => {
    throw new InputError(`${name} has no ${what}`);
  };
  return {
    send({ from, to, data, extras }) {
      const vc = Number(extras.vc ?? 0);
      if (self === false && to[0] === from)
        throw new FieldError('chip.yaml has self: false, so a node cannot send to itself', ['to']);
      if (to.length !== 1) throw new FieldError('a packet has one destination', ['to']);
      if (vc >= vcs) throw new FieldError(`inject has no vc ${vc}; its last is ${vcs - 1}`, ['vc']);
      const flits = packets.carrying(data, { at: hosts.placeOf(from), to: hosts.placeOf(to[0]), vc });
      return jobOf(flits, design.flitBits, true, vc);
    },
    vary: (send, dice) => ({ ...send, extras: { vc: dice.below(vcs) } }),
    inject: (flits) => jobOf(flits, design.flitBits, false),
    program: lacks('instructions; use drive or table'),
    memory: lacks('host memory'),
  };
}

/** Whether timing may decide a packet's links. A trace runs no header module, so the keys alone must tell. */
function mayAdapt({ routing, deflection }: Description): boolean {
  return routing === 'minimal' || routing === 'any' || deflection !== undefined;
}

/** Whether the packets from one host to another may overtake each other on one VC of a channel. */
function mayReorder({ description, channels }: Interface): boolean {
  const { 'vc-classes': classes = 1 } = description;
  // A channel without VCs carries every class.
  const mixesClasses = classes > 1 && channels.some(({ vcs }) => vcs === 1);
  return mayAdapt(description) || mixesClasses || channels.some(({ vcs }) => vcs > classes);
}

function lanesOf({ channels, description }: Interface, isAlone: boolean): Lane[] {
  return channels.map(({ port, direction, protocol, vc, vcs }): Lane => {
    const outward = port === 'eject' || isAlone ? 'eject' : 'link';
    const classes = description['vc-classes'] ?? 1;
    return {
      port,
      vc,
      role: direction === 'out' ? outward : port === 'inject' ? 'inject' : 'edge',
      ...(vcs > classes && { pooled: true, vcClass: Math.floor((vc * classes) / vcs) }),
      ...(protocol === 'valid' && { unstoppable: true }),
    };
  });
}

/** The node that stands alone, if one does. */
function loneNode(
  { description }: Interface,
  whole: Topology,
  { alone, loopback }: NetworkConfig,
): number | undefined {
  if (alone && loopback) throw new FieldError('a router alone has no links to loop back', ['loopback']);
  if (alone) return at(['alone'], () => whole.locate(alone));
  return typeof description.routing === 'object' ? 0 : undefined;
}

export function networkOf(chip: Design, config: NetworkConfig): NetworkDesign {
  const { design, fields, module } = chip;
  const { description, channels } = design;
  const whole = new Topology(config.topology, config.size, config.loopback);
  const addresses = new Addresses(design, fields, whole, module);
  const reason = whyUnconnected(chip, addresses);
  if (reason)
    throw new FieldError(`${description.name} cannot form a ${whole.describe()}: ${reason}`, ['size']);
  for (const [name, values] of Object.entries(description['node-parameters'] ?? {})) {
    if (Array.isArray(values) && values.length < whole.nodes)
      throw new FieldError(
        `chip.yaml lists ${name} for ${values.length} nodes, and this network has ${whole.nodes}`,
        ['size'],
      );
  }
  const packets = new Packets(addresses);
  const place = loneNode(design, whole, config);
  const alone = place === undefined ? undefined : aloneAt(design, packets, place);
  const hosts: Hosts = {
    hostAt: (node, port) => alone?.inputs.indexOf(port) ?? (port === 'inject' ? node : -1),
    placeOf: (node) => place ?? node,
  };
  return {
    topology: place === undefined ? whole : new LoneTopology(whole, place),
    router: chip.router(
      place === undefined ? undefined : { node: place, coordinates: whole.coordinates(place) },
    ),
    lanes: lanesOf(design, alone !== undefined),
    flitBits: design.flitBits,
    ticksPerCycle: 1,
    bootTicks: 0,
    defaultCompare: config.routers === 'rtl' ? 'cycle' : 'flit',
    unordered: mayReorder(design),
    // The links of a network of one node are its ways out.
    adaptive: mayAdapt(description) && (whole.nodes > 1 || alone !== undefined),
    hasStandIns: !alone && canImitate(design, fields),
    alone,
    packets: packets.format(
      alone !== undefined,
      !description.header || module !== undefined || fields.addressBits !== 0n,
      ({ port, role }) =>
        channels[design.find(port, role === 'link' || role === 'eject' ? 'out' : 'in')].wires.data.bits
          .length,
    ),
    steps: stepCompiler(design, packets, hosts),
    nextPacket(source, host) {
      const [node, lane] = [alone ? 0 : host, design.find(alone?.inputs[host] ?? 'inject', 'in')];
      const content = nextPacket(source, host, hosts.placeOf(node), channels[lane].vcs);
      return { channel: node * channels.length + lane + content.vc, flits: packets.flits(content) };
    },
    ports: (listener, node, placed) =>
      new WrappedPorts(design, addresses, hosts.placeOf(node), descriptionOf(placed, design), listener),
    handshake(lane, pins) {
      const { rules } = channels[lane];
      const blocked = rules.pending(controlWires(channels[lane], pins, 0));
      return { blocked, note: blocked ? `waits for ${rules.keys[1]}` : '' };
    },
    build(fabric) {
      if (description.header && !module)
        throw new InputError(`the header module of ${description.name} has not been loaded`);
      if (fabric.source && !alone && (design.find('inject', 'in') < 0 || design.find('eject', 'out') < 0))
        throw new InputError(
          `traffic needs the channels inject and eject in ${description.name}'s chip.yaml, or a router that is alone`,
        );
      return new WrappedMachine(fabric, design, packets, hosts);
    },
  };
}
