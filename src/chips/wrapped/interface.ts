import { FieldError, InputError } from '../../base/errors.js';
import type { Path } from '../../base/validation.js';
import type { RouterDesign } from '../../core/chip.js';
import { PinLayout, writePin, type PinSpec } from '../../core/pins.js';
import { placeValue, type ChannelDescription, type Description } from './description.js';
import { PROTOCOL_RULES, type Protocol } from './protocols.js';
import { Signal } from './signal.js';

/** A channel of the design. Its number is its lane. */
export interface Channel extends Pick<ChannelDescription, 'port' | 'direction' | 'protocol'> {
  readonly rules: Protocol;
  readonly credits: number;
  readonly hold: boolean;
  readonly wires: { readonly data: Signal; readonly forward: Signal; readonly back: Signal };
}

/** The names of the input pins through which the harness drives an inout port. The output has the port's name. */
export const inoutPins = (port: string): { value: string; enable: string } => ({
  value: `${port}_in`,
  enable: `${port}_oe`,
});

function at<T>(path: Path, read: () => T): T {
  try {
    return read();
  } catch (error) {
    throw error instanceof InputError && !(error instanceof FieldError)
      ? new FieldError(error.reason, path)
      : error;
  }
}

function layoutOf({ pins, channels = [] }: Description): PinLayout {
  const mentions = (text: string | string[] | undefined, pin: string): boolean =>
    [text ?? []].flat().some((part) => part.replace(/^!|\[[\d:]+\]$/g, '').trim() === pin);
  const spec = (name: string, width: number): PinSpec => {
    const users = channels.filter((c) =>
      [c.data, c.valid, c.ready, c.credit, c.req, c.ack].some((text) => mentions(text, name)),
    );
    const port =
      users.length > 0 && users.every((user) => user.port === users[0].port) ? users[0].port : undefined;
    return { name, width, port, data: users.some(({ data }) => mentions(data, name)) };
  };
  const inputs = pins.flatMap(({ name, direction, width }) => {
    if (direction !== 'inout') return direction === 'in' ? [spec(name, width)] : [];
    return [spec(inoutPins(name).value, width), spec(inoutPins(name).enable, 1)];
  });
  const outputs = pins.flatMap(({ name, direction, width }) =>
    direction === 'in' ? [] : [spec(name, width)],
  );
  const names = [...inputs, ...outputs].map(({ name }) => name);
  const twice = names.find((name, i) => names.indexOf(name) < i);
  if (twice !== undefined) throw new FieldError(`there are two pins named ${twice}`, ['pins']);
  if (inputs.length === 0 || outputs.length === 0)
    throw new FieldError('a design needs an input besides its clock, and an output', ['pins']);
  return new PinLayout([inputs], [outputs]);
}

/** A design's pins and channels, checked. */
export class Interface {
  readonly layout: PinLayout;
  readonly channels: readonly Channel[];
  readonly flitBits: number;
  readonly error: Signal | undefined;

  constructor(readonly description: Description) {
    const { channels = [], reset, pins } = description;
    this.layout = layoutOf(description);
    this.channels = channels.map((channel, index) => this.channel(channel, ['channels', index]));
    this.flitBits = this.channels.at(0)?.wires.data.bits.length ?? 1;
    this.channels.forEach(({ port, direction, wires }, index) => {
      const refuse = (reason: string): FieldError => new FieldError(reason, ['channels', index]);
      if (wires.data.bits.length !== this.flitBits)
        throw refuse(`its data has ${wires.data.bits.length} bits, and the first channel's ${this.flitBits}`);
      if (this.find(port, direction) < index) throw refuse(`there are two channels ${direction} at ${port}`);
      if (port === (direction === 'in' ? 'eject' : 'inject')) throw refuse('inject goes in, and eject out');
    });
    if (reset && this.layout.named('in').get(reset.pin)?.width !== 1)
      throw new FieldError(`${reset.pin} is no one-bit input`, ['reset', 'pin']);
    pins.forEach(({ name, direction, width, tie }, index) => {
      if (tie !== undefined && direction !== 'in')
        throw new FieldError(`${name} is no input, so it cannot be tied`, ['pins', index, 'tie']);
      if (typeof tie === 'number' && tie >= 2 ** width)
        throw new FieldError(`${tie} does not fit in ${name}`, ['pins', index, 'tie']);
    });
    this.checkDrivers();
    const { error } = description;
    this.error =
      error === undefined ? undefined : at(['error'], () => Signal.parse(this.layout, 'out', error));
  }

  /** The lane of a channel, or −1. */
  find(port: string, direction: Channel['direction']): number {
    return this.channels.findIndex((channel) => channel.port === port && channel.direction === direction);
  }

  /** A node's words with its ties set, reset inactive, and every other input at 0. */
  restingPins(node: number, coordinates: readonly number[]): Int32Array {
    const { layout, description } = this;
    const words = new Int32Array(layout.words);
    for (const pin of layout.named('in').values()) {
      const tie = description.pins.find(({ name }) => name === pin.name)?.tie ?? 0;
      const value = typeof tie === 'number' ? tie : placeValue(tie, node, coordinates);
      if (value >= 2 ** pin.width)
        throw new InputError(
          `${description.name}'s pin ${pin.name} is tied to ${tie}, and cannot hold ${value}`,
        );
      writePin(pin, BigInt(pin.name === description.reset?.pin ? 1 - description.reset.level : value), words);
    }
    return words;
  }

  /** A slip in a slice would feed the design nonsense, and it would be blamed. */
  private checkDrivers(): void {
    const drivers = new Map<number, string>();
    const { pins, reset } = this.description;
    for (const { name, tie } of pins) {
      if ((tie === undefined && name !== reset?.pin) || !this.layout.named('in').has(name)) continue;
      for (const { at } of Signal.parse(this.layout, 'in', name).bits)
        drivers.set(at, tie === undefined ? 'the reset' : `the tie of ${name}`);
    }
    this.channels.forEach(({ port, direction, rules, wires }, index) => {
      const driven =
        direction === 'in'
          ? { data: wires.data, [rules.keys[0]]: wires.forward }
          : { [rules.keys[1]]: wires.back };
      for (const [key, { bits }] of Object.entries(driven)) {
        for (const { at } of bits) {
          if (drivers.has(at))
            throw new FieldError(`${key} drives an input bit that ${drivers.get(at)} drives too`, [
              'channels',
              index,
              key,
            ]);
          drivers.set(at, `${key} of the channel ${direction} at ${port}`);
        }
      }
    });
  }

  private channel(given: ChannelDescription, path: Path): Channel {
    const { port, direction, protocol, credits, hold = true } = given;
    const rules = PROTOCOL_RULES[protocol];
    const allowed: string[] = [...rules.keys, ...(protocol === 'credit' ? ['credits'] : [])];
    for (const key of ['valid', 'ready', 'credit', 'credits', 'req', 'ack'] as const) {
      if (allowed.includes(key) === (given[key] !== undefined)) continue;
      throw new FieldError(
        `a ${protocol} channel has ${allowed.join(' and ')}${given[key] === undefined ? `; ${key} is missing` : `, not ${key}`}`,
        [...path, key],
      );
    }
    const signal = (key: 'data' | Protocol['keys'][number], side: Channel['direction']): Signal =>
      at([...path, key], () => {
        const parsed = Signal.parse(this.layout, side, given[key] ?? []);
        if (key !== 'data' && parsed.bits.length !== 1)
          throw new InputError(`${key} must be one bit, not ${parsed.bits.length}`);
        return parsed;
      });
    const wires = {
      data: signal('data', direction),
      forward: signal(rules.keys[0], direction),
      back: signal(rules.keys[1], direction === 'in' ? 'out' : 'in'),
    };
    return { port, direction, protocol, rules, credits: credits ?? 0, hold, wires };
  }
}

/** A channel's `hold` in the description of one node, which a network's `nodes` may have replaced. */
export function holdsOffers({ channels }: Description, { port, direction, hold }: Channel): boolean {
  const own = channels?.find((each) => each.port === port && each.direction === direction);
  return own ? own.hold !== false : hold;
}

/** The description of the design at a node. */
export const descriptionOf = ({ wrapped }: RouterDesign, fallback: Interface): Description =>
  (wrapped?.description as Description | undefined) ?? fallback.description;
