/** The ports by which chip.yaml lets a packet leave a router. */
import { FieldError } from '../../base/errors.js';
import { unknown } from '../../base/text.js';
import { directionName } from '../../core/topology.js';
import { splitWords, wordsFor } from '../../core/words.js';
import type { Addresses } from './addresses.js';
import { portSpelling, type Description } from './description.js';
import type { Fields } from './fields.js';
import type { Interface } from './interface.js';

export type RoutingRule = Extract<Description['routing'], string>;

/** An output of a crossbar, and values of the field `node` that it takes. */
export interface Range {
  readonly port: string;
  readonly low: number;
  readonly high: number;
}

/** Nothing unless `routing` is a map. */
export function rangesOf({ routing }: Description): Range[] | undefined {
  if (typeof routing !== 'object') return undefined;
  return Object.entries(routing).flatMap(([port, given]) => {
    const ranges = typeof given === 'number' ? [[given, given]] : Array.isArray(given[0]) ? given : [given];
    return (ranges as number[][]).map(([low, high]) => ({ port: portSpelling(port), low, high }));
  });
}

export function isConnected({ unconnected = {} }: Description, input: string, output: string): boolean {
  return !Object.entries(unconnected).some(
    ([port, outputs]) => portSpelling(port) === input && outputs.includes(output),
  );
}

/** Throws a `FieldError` for a promise that does not fit the design's channels and fields. */
export function checkPromises(design: Interface, fields: Fields): void {
  const { description, channels } = design;
  const { rewrites, deflection, 'vc-classes': classes = 1 } = description;
  const outputs = design.ports('out');
  rewrites?.forEach((field, i) => {
    if (!fields.own.includes(field))
      throw new FieldError(unknown('field of your own', field, fields.own), ['rewrites', i]);
  });
  deflection?.forEach((port, i) => {
    if (!outputs.includes(port)) throw new FieldError(unknown('output', port, outputs), ['deflection', i]);
  });
  for (const [input, ports] of Object.entries(description.unconnected ?? {})) {
    const stranger = ports.find((port) => !outputs.includes(port));
    if (design.find(portSpelling(input), 'in') < 0)
      throw new FieldError(unknown('input', input, design.ports('in')), ['unconnected', input]);
    if (stranger) throw new FieldError(unknown('output', stranger, outputs), ['unconnected', input]);
  }
  const uneven = channels.find(({ vcs }) => vcs > 1 && vcs % classes !== 0);
  if (uneven)
    throw new FieldError(`the ${uneven.vcs} VCs at ${uneven.port} are no ${classes} equal classes`, [
      'vc-classes',
    ]);
  for (const { port, low, high } of rangesOf(description) ?? []) {
    const refuse = (reason: string): FieldError => new FieldError(reason, ['routing', port]);
    if (!outputs.includes(port)) throw refuse(unknown('output', port, outputs));
    if (!fields.node) throw refuse('a map of outputs needs the field node, and no x, y or z');
    if (low > high) throw refuse(`write the range as [${high}, ${low}]`);
    if (high >= 2 ** fields.node.width) throw refuse(`${high} does not fit in the field node`);
  }
  for (const { port, direction, wires, entry } of channels) {
    const { length } = wires.data.bits;
    const payload = fields.buildable ? fields.data.mask : 0n;
    const needed = fields.framingBits | payload | (direction === 'in' ? fields.addressBits : 0n);
    const lacking = fields.having((needed >> BigInt(length)) << BigInt(length));
    if (lacking.length > 0)
      throw new FieldError(
        `the data ${direction} at ${port} has ${length} bits, and so lacks the field ${lacking[0]}`,
        ['channels', entry, 'data'],
      );
  }
}

/** The ports that a rule allows, or else the header module or the description's map. None if the packet has no way. */
export function allowedPorts(
  design: Interface,
  addresses: Addresses,
  rule: RoutingRule | readonly Range[],
  at: number,
  header: bigint,
): readonly string[] {
  const { topology, module, fields } = addresses;
  const words = splitWords(header, wordsFor(fields.flitBits));
  const to = addresses.destination(words, at);
  if (module.outputs)
    return module.outputs(header, { at: topology.coordinates(at), to, size: topology.size });
  if (typeof rule === 'object') {
    const value = fields.node?.value(words, 0) ?? -1;
    return [...new Set(rule.flatMap(({ port, low, high }) => (value >= low && value <= high ? port : [])))];
  }
  const ways = addresses.ways(words, at).filter(({ length }) => length > 0);
  const links = Array.from({ length: 2 * to.length }, (_, direction) => direction);
  const directions = {
    xy: ways.at(0) ?? [],
    yx: ways.at(-1) ?? [],
    minimal: ways.flat(),
    any: links.filter((direction) => topology.neighbour(at, direction) >= 0),
  }[rule];
  const ports = [...(ways.length === 0 ? ['eject'] : []), ...directions.map(directionName)];
  return ports.filter((port) => design.find(port, 'out') >= 0);
}

/** The direction of a port in a network of these dimensions, or −1. */
export function directionOf(port: string, size: readonly number[]): number {
  return Array.from({ length: 2 * size.length }, (_, direction) => directionName(direction)).indexOf(port);
}
