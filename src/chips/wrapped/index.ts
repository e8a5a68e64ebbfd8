import { resolve } from 'node:path';
import { FieldError, InputError, NoVerilogError } from '../../base/errors.js';
import { unknown } from '../../base/text.js';
import { validate } from '../../base/validation.js';
import type {
  ChipOptions,
  Hdl,
  Lane,
  NetworkConfig,
  RouterDesign,
  StepCompiler,
  WireBit,
  WrappedChannel,
} from '../../core/chip.js';
import type { Chip, NetworkDesign } from '../../core/network.js';
import { directionName, Topology } from '../../core/topology.js';
import { descriptionSchema, placeValue, scalar, type Description } from './description.js';
import { faultsOf } from './faults.js';
import { Fields } from './fields.js';
import { descriptionOf, inoutPins, Interface, type Channel } from './interface.js';
import { facing, WrappedMachine } from './machine.js';
import { WrappedPorts } from './ports.js';
import { Signal } from './signal.js';
import { jobOf } from './terminals.js';

export { descriptionSchema, type Description };

function hdlOf(description: Description, folder: string, own: Hdl['parameters']): Hdl {
  const { top, clock, files, includes = [], defines, parameters = {}, systemverilog, pins } = description;
  const inouts = pins.flatMap(({ name, direction }) =>
    direction === 'inout' ? [{ port: name, ...inoutPins(name) }] : [],
  );
  return {
    top,
    clock,
    parameters: { ...parameters, ...own },
    fallsFirst: description.edge === 'falling' || undefined,
    defines,
    inouts,
    systemVerilog: systemverilog,
    files: files.map((file) => resolve(folder, file)),
    includes: includes.map((path) => resolve(folder, path)),
    port: ({ name }) => inouts.find(({ value, enable }) => name === value || name === enable)?.port ?? name,
  };
}

/** Each channel's wires, under names that two designs share if they speak the same channel. */
function channelSignals({ channels }: Interface): Map<string, readonly WireBit[]> {
  return new Map(
    channels.flatMap(({ port, direction, protocol, credits, rules, wires }) => {
      const channel = `the ${protocol} channel ${direction} at ${port}${credits > 0 ? ` with ${credits} credits` : ''}`;
      return [
        [`data of ${channel}`, wires.data.bits],
        [`${rules.keys[0]} of ${channel}`, wires.forward.bits],
        [`${rules.keys[1]} of ${channel}`, wires.back.bits],
      ] as const;
    }),
  );
}

function wiresOf({ direction, rules, wires }: Channel): WrappedChannel {
  return {
    direction,
    data: wires.data.bits,
    forward: wires.forward.bits[0],
    back: wires.back.bits[0],
    carries: (now, before) => rules.pending(now) || rules.crosses(now, before),
  };
}

/** Refuses a network whose nodes could not talk to each other. */
function checkLinks(design: Interface, fields: Fields, topology: Topology): void {
  const refuse = (reason: string): FieldError =>
    new FieldError(`${design.description.name} cannot form a ${topology.describe()}: ${reason}`, ['size']);
  topology.size.forEach((side, dimension) => {
    const directions = topology.kind === 'torus' ? [2 * dimension] : [2 * dimension, 2 * dimension + 1];
    for (const port of side > 1 ? directions.map(directionName) : []) {
      if (design.find(port, 'out') < 0 || design.find(facing(port), 'in') < 0)
        throw refuse(`chip.yaml needs a channel out at ${port} and one in at ${facing(port)}`);
    }
  });
  for (const { port, direction, protocol, credits } of design.channels) {
    const far =
      direction === 'out' && /[+-]$/.test(port)
        ? design.channels[design.find(facing(port), 'in')]
        : undefined;
    if (far && (far.protocol !== protocol || far.credits !== credits))
      throw refuse(`its channel out at ${port} does not fit the one in at ${far.port}`);
  }
  const unroutable = fields.whyUnroutable(topology);
  if (unroutable) throw refuse(unroutable);
}

function stepCompiler(design: Interface, fields: Fields, topology: Topology): StepCompiler {
  const lacks = (what: string) => (): never => {
    throw new InputError(`${design.description.name} has no ${what}`);
  };
  return {
    send({ from, to, data }) {
      if (design.description.self === false && to[0] === from)
        throw new FieldError('chip.yaml has self: false, so a node cannot send to itself', ['to']);
      if (to.length !== 1) throw new FieldError('a packet has one destination', ['to']);
      return jobOf(fields.packet(topology, to[0], data), design.flitBits, true);
    },
    inject: (flits) => jobOf(flits, design.flitBits, false),
    program: lacks('instructions; use drive or table'),
    memory: lacks('host memory'),
  };
}

function networkOf(
  design: Interface,
  fields: Fields,
  router: RouterDesign,
  config: NetworkConfig,
): NetworkDesign {
  const topology = new Topology(config.topology, config.size, config.loopback);
  checkLinks(design, fields, topology);
  for (const [name, values] of Object.entries(design.description['node-parameters'] ?? {})) {
    if (Array.isArray(values) && values.length < topology.nodes)
      throw new FieldError(
        `chip.yaml lists ${name} for ${values.length} nodes, and this network has ${topology.nodes}`,
        ['size'],
      );
  }
  const lanes = design.channels.map(({ port, direction }): Lane => {
    const role = port === 'inject' || port === 'eject' ? port : direction === 'out' ? 'link' : 'edge';
    return { port, vc: 0, role };
  });
  return {
    topology,
    router,
    lanes,
    flitBits: design.flitBits,
    ticksPerCycle: 1,
    bootTicks: 0,
    defaultCompare: config.routers === 'rtl' ? 'cycle' : 'flit',
    packets: fields.format(topology),
    steps: stepCompiler(design, fields, topology),
    ports: (listener, node, placed) =>
      new WrappedPorts(design, fields, topology, node, descriptionOf(placed, design), listener),
    handshake(lane, pins) {
      const { rules, wires } = design.channels[lane];
      const blocked = rules.pending({
        forward: wires.forward.isHigh(pins, 0),
        back: wires.back.isHigh(pins, 0),
      });
      return { blocked, note: blocked ? `waits for ${rules.keys[1]}` : '' };
    },
    build(fabric) {
      if (fabric.source && (design.find('inject', 'in') < 0 || design.find('eject', 'out') < 0)) {
        throw new InputError(
          `traffic needs the channels inject and eject in ${design.description.name}'s chip.yaml`,
        );
      }
      return new WrappedMachine(fabric, design, fields);
    },
  };
}

/** The values of `node-parameters` at a node. */
function nodeOptions(
  description: Description,
  node: number,
  coordinates: readonly number[],
): Hdl['parameters'] {
  const entries = Object.entries(description['node-parameters'] ?? {});
  return Object.fromEntries(
    entries.map(([name, given]) => {
      const value = Array.isArray(given) ? given.at(node) : placeValue(given, node, coordinates);
      if (value === undefined)
        throw new InputError(`${description.name}'s chip.yaml lists no ${name} for node ${node}`);
      return [name, value];
    }),
  );
}

/** `options` are values of `node-parameters`. The others are those of the first node. */
function routerOf(design: Interface, folder: string | null, options: ChipOptions): RouterDesign {
  const { description, layout, channels, error } = design;
  const { name, reset = { pin: '', level: 1, ticks: 0 }, combinational = true } = description;
  const parameters = { ...nodeOptions(description, 0, []), ...(options as Hdl['parameters']) };
  const controls = channels.map(({ direction, wires }) => (direction === 'out' ? wires.forward : wires.back));
  const router: RouterDesign = {
    chip: name,
    layout,
    reset,
    variant: description['node-parameters'] && { options: parameters, defaults: {} },
    faults: {},
    sendsToSelf: description.self,
    sampleNetwork: {
      chip: name,
      topology: 'mesh',
      size: [1, 1],
      ...(Object.keys(options).length > 0 && { options }),
    },
    wrapped: {
      description,
      combinational,
      signals: channelSignals(design),
      channels: channels.map(wiresOf),
      controls: [...controls, error].flatMap((signal) => signal?.bits ?? []),
      inReset: description.reset && {
        ...Signal.parse(layout, 'in', reset.pin).bits[0],
        inverted: reset.level === 0,
      },
      faults: (model) => faultsOf(design, router, model),
      restingPins: (node, coordinates) => design.restingPins(node, coordinates),
    },
    hdl() {
      if (folder === null) throw new NoVerilogError(`a job does not carry the Verilog of ${name}`);
      return hdlOf(description, folder, parameters);
    },
    model() {
      throw new InputError(`${name} has no model but its netlist, which has not been made`);
    },
  };
  return router;
}

/**
 * A user's design, from the content of its chip.yaml. Paths in it start at `folder`, which is null if they belong to
 * another machine. Throws a `FieldError`.
 */
export function wrappedChip(content: unknown, folder: string | null = '.'): Chip {
  const description = validate(descriptionSchema, content);
  const design = new Interface(description);
  const fields = new Fields(description.fields, design.flitBits);
  const { own } = fields;
  description.rewrites?.forEach((field, i) => {
    if (!own.includes(field)) throw new FieldError(unknown('field of your own', field, own), ['rewrites', i]);
  });
  const names = Object.keys(description['node-parameters'] ?? {});
  const routers = new Map<string, RouterDesign>();
  const router = (options: ChipOptions): RouterDesign => {
    const key = JSON.stringify(options);
    return routers.get(key) ?? routers.set(key, routerOf(design, folder, options)).get(key)!;
  };
  return {
    name: description.name,
    description,
    options: Object.fromEntries(names.map((name) => [name, scalar.optional()])),
    sendExtras: {},
    router,
    ...(names.length > 0 && {
      nodeOptions: (node, coordinates) => nodeOptions(description, node, coordinates),
    }),
    network: (config) => networkOf(design, fields, router(config.options ?? {}), config),
  };
}
