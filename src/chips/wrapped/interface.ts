import { FieldError, InputError } from '../../base/errors.js';
import type { RouterDesign } from '../../core/chip.js';
import { PinLayout, writePin, type PinSpec } from '../../core/pins.js';
import { wordsFor } from '../../core/words.js';
import { channelList, mustHold, WIRE_KEYS, type PortChannel } from './channel-list.js';
import { at, lanesOf, type Channel } from './channel.js';
import { placeValue, type Description } from './description.js';
import { Signal, splitSlice } from './signal.js';

/** The names of the input pins through which the harness drives an inout port. The output has the port's name. */
export const inoutPins = (port: string): { value: string; enable: string } => ({
  value: `${port}_in`,
  enable: `${port}_oe`,
});

function layoutOf(description: Description): PinLayout {
  const { pins } = description;
  const channels = channelList(description);
  const mentions = (text: PortChannel['valid'], pin: string): boolean =>
    [text ?? []].flat().some((part) => splitSlice(part).name === pin);
  const spec = (name: string, width: number): PinSpec => {
    const users = channels.filter((channel) => WIRE_KEYS.some((key) => mentions(channel[key], name)));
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
  /** By lane. */
  readonly channels: readonly Channel[];
  /** Of the widest channel. */
  readonly flitBits: number;
  readonly error: Signal | undefined;

  constructor(readonly description: Description) {
    const { reset, pins, error } = description;
    const layout = (this.layout = layoutOf(description));
    const list = channelList(description);
    this.flitBits = Math.max(1, ...list.map((given) => lanesOf(given, layout)[0].wires.data.bits.length));
    this.channels = list.flatMap((given) => lanesOf(given, layout, wordsFor(this.flitBits)));
    this.channels.forEach(({ port, direction, vc, entry }, lane) => {
      const refuse = (reason: string): FieldError => new FieldError(reason, ['channels', entry]);
      if (this.find(port, direction) < lane - vc)
        throw refuse(`there are two channels ${direction} at ${port}`);
      if (port === (direction === 'in' ? 'eject' : 'inject')) throw refuse('inject goes in, and eject out');
    });
    if (reset && layout.named('in').get(reset.pin)?.width !== 1)
      throw new FieldError(`${reset.pin} is no one-bit input`, ['reset', 'pin']);
    pins.forEach(({ name, direction, width, tie }, index) => {
      const refuse = (reason: string): FieldError => new FieldError(reason, ['pins', index, 'tie']);
      if (tie !== undefined && direction !== 'in') throw refuse(`${name} is no input, so it cannot be tied`);
      if (typeof tie === 'number' && tie >= 2 ** width) throw refuse(`${tie} does not fit in ${name}`);
      if (Array.isArray(tie) && width % tie.length !== 0)
        throw refuse(`${name} has ${width} bits, which are no ${tie.length} equal parts`);
    });
    this.checkDrivers();
    this.error = error === undefined ? undefined : at(['error'], () => Signal.parse(layout, 'out', error));
  }

  /** The first lane of a channel, or −1. */
  find(port: string, direction: Channel['direction']): number {
    return this.channels.findIndex((channel) => channel.port === port && channel.direction === direction);
  }

  /** The ports that have a channel in this direction. */
  ports(direction: Channel['direction']): string[] {
    return this.channels.flatMap((each) => (each.direction === direction && each.vc === 0 ? each.port : []));
  }

  /** A node's words with its ties and constants set, reset and the channels' control wires inactive, and every other input at 0. */
  restingPins(node: number, coordinates: readonly number[]): Int32Array {
    const { layout, description } = this;
    const words = new Int32Array(layout.words);
    for (const pin of layout.named('in').values()) {
      const parts = [description.pins.find(({ name }) => name === pin.name)?.tie ?? 0].flat();
      const width = pin.width / parts.length;
      const value = parts.reduce((high: bigint, tie) => {
        const part = typeof tie === 'number' ? tie : placeValue(tie, node, coordinates);
        if (part >= 2 ** width)
          throw new InputError(
            `${description.name}'s pin ${pin.name} is tied to ${tie}, and cannot hold ${part}`,
          );
        return (high << BigInt(width)) | BigInt(part);
      }, 0n);
      writePin(pin, pin.name === description.reset?.pin ? BigInt(1 - description.reset.level) : value, words);
    }
    for (const [signal, value] of this.channels.flatMap(({ constants }) => constants))
      signal.write(words, 0, BigInt(value));
    for (const { direction, wires } of this.channels)
      (direction === 'in' ? wires.forward : wires.back).setHigh(words, 0, false);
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
    for (const { port, direction, rules, wires, constants, vc, entry } of this.channels) {
      if (vc > 0) continue;
      const driven: (readonly [string | undefined, Signal | undefined])[] =
        direction === 'in'
          ? [
              ['data', wires.data],
              [rules.keys[0], wires.forward.wires],
              ['vc', wires.forward.index],
            ]
          : [
              [rules.keys[1], wires.back.wires],
              ['credit-vc', wires.back.index],
            ];
      for (const [key = '', signal] of [
        ...driven,
        ...constants.map(([held]) => ['constant', held] as const),
      ]) {
        for (const { at } of signal?.bits ?? []) {
          if (drivers.has(at))
            throw new FieldError(`${key} drives an input bit that ${drivers.get(at)} drives too`, [
              'channels',
              entry,
              key,
            ]);
          drivers.set(at, `${key} of the channel ${direction} at ${port}`);
        }
      }
    }
  }
}

/** A channel's `hold` in the description of one node, which a network's `nodes` may have replaced. */
export function holdsOffers(description: Description, { port, direction, hold }: Channel): boolean {
  const own = channelList(description).find((each) => each.port === port && each.direction === direction);
  return own ? mustHold(own) : hold;
}

/** The description of the design at a node. */
export const descriptionOf = ({ wrapped }: RouterDesign, fallback: Interface): Description =>
  (wrapped?.description as Description | undefined) ?? fallback.description;
