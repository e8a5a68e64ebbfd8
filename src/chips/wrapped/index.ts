import { resolve } from 'node:path';
import { z } from 'zod';
import { InputError, NoVerilogError } from '../../base/errors.js';
import { validate } from '../../base/validation.js';
import type { ChipOptions, Hdl, RouterDesign, WireBit, WrappedChannel } from '../../core/chip.js';
import type { Chip } from '../../core/network.js';
import { facing, type Channel } from './channel.js';
import { descriptionSchema, placeValue, scalar, type Description } from './description.js';
import { faultsOf } from './faults.js';
import { Fields } from './fields.js';
import { guarded } from './header-module.js';
import { inoutPins, Interface } from './interface.js';
import { networkOf, type Place } from './network.js';
import { checkPromises } from './routes.js';
import { Signal } from './signal.js';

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
    channels.flatMap(({ port, direction, protocol, credits, rules, wires: { data, forward, back } }) => {
      const channel = `the ${protocol} channel ${direction} at ${port}${credits > 0 ? ` with ${credits} credits` : ''}`;
      const signals = [
        ['data', data],
        [rules.keys[0], forward.wires],
        [rules.keys[1], back.wires],
        ['vc', forward.index],
        ['credit-vc', back.index],
      ] as const;
      return signals.flatMap(([key, signal]) =>
        key && signal ? [[`${key} of ${channel}`, signal.bits] as const] : [],
      );
    }),
  );
}

/** An index means nothing while its wire is low, just as data does. So that of a credit counts as a channel the other way. */
function wiresOf({ port, direction, rules, wires, vc }: Channel): WrappedChannel[] {
  const forward = wires.forward.wireOf(vc)!;
  const back = wires.back.wireOf(vc) ?? forward;
  const data = [...wires.data.bits, ...(wires.forward.index?.bits ?? [])];
  const flits: WrappedChannel = {
    ...{ port, direction, data, forward, back },
    carries: (now, before) => rules.pending(now) || rules.crosses(now, before),
  };
  if (!wires.back.index) return [flits];
  const credits: WrappedChannel = {
    ...{ direction: direction === 'in' ? 'out' : 'in', data: wires.back.index.bits, forward: back, back },
    carries: (now) => now.forward,
  };
  return [flits, credits];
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

/** Nothing where the turns are those of dimension order, or are not known. */
function turnsOf({ routing, deflection = [] }: Description): RouterDesign['canTurn'] {
  if (routing === 'minimal' || routing === 'any') return (from, to) => from !== to;
  if (routing === 'yx')
    return (from, to) => to === facing(from) || to[0] < from[0] || deflection.includes(to);
  return undefined;
}

/** `options` are values of `node-parameters`. The others are those of the first node, or of the one `place` that it has. */
function routerOf(
  design: Interface,
  folder: string | null,
  options: ChipOptions,
  place?: Place,
): RouterDesign {
  const { description, layout, channels, error } = design;
  const { name, reset = { pin: '', level: 1, ticks: 0 }, combinational = true } = description;
  const parameters = {
    ...nodeOptions(description, place?.node ?? 0, place?.coordinates ?? []),
    ...(options as Hdl['parameters']),
  };
  const isReady = ({ direction, protocol }: Channel): boolean =>
    direction === 'in' && protocol === 'valid-ready';
  const controlBits = ({ direction, wires }: Channel): readonly WireBit[] =>
    (direction === 'out' ? wires.forward : wires.back).wires.bits;
  const router: RouterDesign = {
    chip: name,
    layout,
    reset,
    variant: description['node-parameters'] && { options: parameters, defaults: {} },
    faults: {},
    sendsToSelf: description.self,
    canTurn: turnsOf(description),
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
      channels: channels.flatMap(wiresOf),
      hasGuesses: description.channels?.some(({ guess }) => guess),
      controls: channels.filter((each) => !isReady(each)).flatMap(controlBits),
      lateControls: [...channels.filter(isReady).flatMap(controlBits), ...(error?.bits ?? [])],
      inReset: description.reset && {
        ...Signal.parse(layout, 'in', reset.pin).bits[0],
        inverted: reset.level === 0,
      },
      faults: (model) => faultsOf(design, router, model),
      restingPins: (node, coordinates) =>
        design.restingPins(place?.node ?? node, place?.coordinates ?? coordinates),
      flitOn: (lane, pins) => channels[lane].wires.data.read(pins, 0),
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
 * another machine. Without `load`, which gives a header module's default export, a design that names one can be
 * decoded but not run. Throws a `FieldError`.
 */
export function wrappedChip(
  content: unknown,
  folder: string | null = '.',
  load?: (path: string) => { readonly file: string; readonly exported: unknown },
): Chip {
  const description = validate(descriptionSchema, content);
  const design = new Interface(description);
  const fields = new Fields(description, design.flitBits);
  checkPromises(design, fields);
  const loaded = description.header === undefined ? undefined : load?.(description.header);
  const module = loaded && guarded(loaded.exported, loaded.file, fields, design.ports('out'));
  const names = Object.keys(description['node-parameters'] ?? {});
  const routers = new Map<string, RouterDesign>();
  const router = (options: ChipOptions, place?: Place): RouterDesign => {
    const key = JSON.stringify([options, place]);
    return routers.get(key) ?? routers.set(key, routerOf(design, folder, options, place)).get(key)!;
  };
  return {
    name: description.name,
    description,
    options: Object.fromEntries(names.map((name) => [name, scalar.optional()])),
    sendExtras: { vc: z.int().min(0).optional() },
    router: (options) => router(options),
    ...(names.length > 0 && {
      nodeOptions: (node, coordinates) => nodeOptions(description, node, coordinates),
    }),
    network: (config) =>
      networkOf({ design, fields, module, router: (place) => router(config.options ?? {}, place) }, config),
  };
}
