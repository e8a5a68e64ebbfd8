/** Turns the entries of chip.yaml's `channels`, each of which may stand for several ports, into one for each port. */
import { FieldError } from '../../base/errors.js';
import { plural } from '../../base/text.js';
import {
  PORT_HELP,
  PORT_NAME,
  portSpelling,
  type ChannelDescription,
  type Description,
} from './description.js';
import { splitSlice } from './signal.js';

export const WIRE_KEYS = ['data', 'valid', 'ready', 'credit', 'req', 'ack', 'vc', 'credit-vc'] as const;
export type WireKey = (typeof WIRE_KEYS)[number];

export interface PortChannel extends Omit<ChannelDescription, 'port'> {
  readonly port: string;
  /** Its place in `channels`. */
  readonly entry: number;
}

/** A slice within the `index`th of `count` equal parts of its pin, as a slice of the whole pin. */
function withinPart(text: string, index: number, count: number, { pins }: Description): string | Error {
  const { not, name, range } = splitSlice(text);
  const pin = pins.find((each) => each.name === name);
  if (!pin) return text;
  const width = pin.width / count;
  if (!Number.isInteger(width))
    return new Error(`${name} has ${plural(pin.width, 'bit')}, which ${count} ports cannot share`);
  const [high, low] = range ?? [width - 1, 0];
  if (low > high || high >= width)
    return new Error(`${text} is not within a port's bits of ${name}, ${width - 1} to 0`);
  return `${not}${name}[${index * width + high}:${index * width + low}]`;
}

function expand(given: ChannelDescription, entry: number, description: Description): PortChannel[] {
  const { port: ports } = given;
  if (typeof ports === 'string') return [{ ...given, port: ports, entry }];
  const refuse = (reason: string, key: string): FieldError =>
    new FieldError(reason, ['channels', entry, key]);
  const named = Array.isArray(ports) ? ports.map((port) => [port, ''] as const) : Object.entries(ports);
  if (named.length === 0) throw refuse('port: this must not be empty', 'port');
  return named.map(([port, name], index) => {
    if (!PORT_NAME.test(port)) throw refuse(`port: ${PORT_HELP}, found "${port}"`, 'port');
    const own = (text: string, key: string): string => {
      if (!Array.isArray(ports) && text.includes('*')) return text.replaceAll('*', () => String(name));
      const slice = withinPart(text, index, named.length, description);
      if (slice instanceof Error) throw refuse(slice.message, key);
      return slice;
    };
    const wires = WIRE_KEYS.filter((key) => given[key] !== undefined).map(
      (key) => [key, [given[key] ?? []].flat().map((text) => own(text, key))] as const,
    );
    const constants = Object.entries(given.constant ?? {}).map(
      ([text, value]) => [own(text, 'constant'), value] as const,
    );
    return {
      ...given,
      ...Object.fromEntries(wires),
      constant: Object.fromEntries(constants),
      port: portSpelling(port),
      entry,
    };
  });
}

const lists = new WeakMap<Description, readonly PortChannel[]>();

/** Throws a `FieldError`. */
export function channelList(description: Description): readonly PortChannel[] {
  const list =
    lists.get(description) ??
    (description.channels ?? []).flatMap((given, entry) => expand(given, entry, description));
  lists.set(description, list);
  return list;
}

/** Whether the sender must keep up an offer. One with several VCs usually turns to another when it is refused. */
export const mustHold = ({ hold, vcs = 1 }: PortChannel): boolean => hold ?? vcs === 1;
