import { InputError } from '../../base/errors.js';
import { unknown } from '../../base/text.js';
import { injectFault } from '../../chips/faults.js';
import type { RouterDesign, Routers } from '../../core/chip.js';
import { readPin, type Pin, type PinLayout } from '../../core/pins.js';
import { State } from '../../core/state.js';
import type { Device } from './pin-server.js';

type Settings = ReadonlyMap<string, string>;

/** One bit of a pin, and its place among a node's words. */
export interface Wire {
  readonly pin: Pin;
  readonly bit: number;
  readonly word: number;
  readonly mask: number;
}

function wireOf(pin: Pin, bit: number): Wire {
  return { pin, bit, word: pin.word + ((pin.shift + bit) >> 5), mask: 1 << ((pin.shift + bit) & 31) };
}

/** Every wire of one direction. Neighbours in this order count as neighbouring pins. */
export function wiresOf(layout: PinLayout, direction: Pin['direction']): Wire[] {
  return layout.pins
    .filter((pin) => pin.direction === direction)
    .flatMap((pin) => Array.from({ length: pin.width }, (_, bit) => wireOf(pin, bit)));
}

export const isHigh = ({ word, mask }: Wire, pins: Int32Array): boolean => (pins[word] & mask) !== 0;

function flip({ word, mask }: Wire, pins: Int32Array): void {
  pins[word] ^= mask;
}

function nextWire(layout: PinLayout, { pin, bit }: Wire): Wire {
  if (bit + 1 < pin.width) return wireOf(pin, bit + 1);
  const next = layout.pins.at(layout.pins.indexOf(pin) + 1);
  if (next?.direction === pin.direction) return wireOf(next, 0);
  throw new InputError(
    `bit ${bit} of ${pin.name} is the last ${pin.direction}put, so there is none to swap it with`,
  );
}

/** Changes values on their way between the router and its pins. `tick` counts from reset; inputs see −1 during it. A tick may come again. */
type Distortion = (pins: Int32Array, tick: number) => void;

interface PinFault {
  readonly help: string;
  readonly parameters: readonly string[];
  create(wires: readonly Wire[], settings: Settings, layout: PinLayout): Distortion;
}

function numberOf(settings: Settings, name: string): number | undefined {
  const text = settings.get(name);
  if (text === undefined) return undefined;
  if (!/^(\d+|0x[\da-f]+)$/i.test(text))
    throw new InputError(`a fault's ${name} must be a whole number, not "${text}"`);
  return Number(text);
}

function stuckValue(settings: Settings): number {
  const value = numberOf(settings, 'value') ?? 0;
  if (value > 1) throw new InputError(`a bit can be stuck at 0 or 1, not ${value}`);
  return value;
}

const PIN_FAULTS: Readonly<Record<string, PinFault>> = {
  'stuck-bit': {
    help: 'holds an input or output bit at `value`',
    parameters: ['port', 'pin', 'bit', 'value'],
    create(wires, settings) {
      const value = stuckValue(settings);
      return (pins) => {
        for (const wire of wires) if (Number(isHigh(wire, pins)) !== value) flip(wire, pins);
      };
    },
  },
  'swap-pins': {
    help: 'swaps an input or output bit with the next: that of its pin, or bit 0 of the next pin',
    parameters: ['port', 'pin', 'bit'],
    create(wires, _, layout) {
      const pairs = wires.map((wire) => [wire, nextWire(layout, wire)]);
      return (pins) => {
        for (const [a, b] of pairs) {
          if (isHigh(a, pins) === isHigh(b, pins)) continue;
          flip(a, pins);
          flip(b, pins);
        }
      };
    },
  },
  'flip-bit': {
    help: 'inverts a bit once: in `tick`, or else the first time that its pin is not 0',
    parameters: ['port', 'pin', 'bit', 'tick'],
    create(wires, settings) {
      const when = numberOf(settings, 'tick');
      let hit: { wire: Wire; tick: number } | undefined;
      return (pins, tick) => {
        if (tick <= 0) hit = undefined;
        const isDue = ({ pin }: Wire): boolean =>
          when === undefined ? readPin(pin, pins) !== 0n : tick === when;
        const wire = hit || tick < 0 ? undefined : wires.find(isDue);
        hit ??= wire && { wire, tick };
        if (hit?.tick === tick) flip(hit.wire, pins);
      };
    },
  },
};

/** Faults inside the router. A board that has one is the netlist of its Verilog. */
const NET_FAULTS = {
  'stuck-net': {
    parameters: ['net', 'value'],
    help: 'holds a net of the Verilog, such as fifo.count_q[2], at `value`',
  },
  'no-reset': { parameters: ['net'], help: 'lets a bit of a register keep its value during reset' },
};

/** Nothing if this is another kind of fault. A missing reset has no `value`. */
export function parseNetFault(text: string): { net: string; value?: number } | undefined {
  const [name] = text.split(':');
  if (!Object.hasOwn(NET_FAULTS, name)) return undefined;
  const settings = settingsOf(text, NET_FAULTS[name as keyof typeof NET_FAULTS].parameters);
  const net = settings.get('net');
  if (!net) throw new InputError(`the fault ${name} needs net=NAME`);
  return { net, value: name === 'stuck-net' ? stuckValue(settings) : undefined };
}

/** The inverse of `parseNetFault`. */
export function netFaultText({ net, value }: { net: string; value?: number }): string {
  const name = net.replace(/[%,:=]/g, encodeURIComponent);
  return value === undefined ? `no-reset:net=${name}` : `stuck-net:net=${name},value=${value}`;
}

/** A line for each fault that a virtual board of this design can have. */
export function describeFaults(design: RouterDesign): string[] {
  return [
    ...Object.entries({ ...PIN_FAULTS, ...NET_FAULTS }).map(
      ([name, fault]) => `${name}:${fault.parameters.join(',')}  ${fault.help}`,
    ),
    ...Object.entries(design.faults).map(([name, fault]) => {
      const parameters = Object.entries(fault.parameters).map((entry) => entry.join('='));
      return `${name}${parameters.length > 0 ? ':' : ''}${parameters.join(',')}  ${fault.help}`;
    }),
  ];
}

/** Reads `NAME` or `NAME:KEY=VALUE,…`. */
function parseFault(design: RouterDesign, text: string): { name: string; settings: Settings } {
  const [name] = text.split(':');
  const names = [...Object.keys(PIN_FAULTS), ...Object.keys(design.faults)];
  if (!names.includes(name))
    throw new InputError(unknown('fault', name, [...names, ...Object.keys(NET_FAULTS)]));
  const keys = name in PIN_FAULTS ? PIN_FAULTS[name].parameters : Object.keys(design.faults[name].parameters);
  return { name, settings: settingsOf(text, keys) };
}

/** A value has `%2C` and the like for the characters that separate settings. */
function settingsOf(text: string, keys: readonly string[]): Settings {
  const [name, ...rest] = text.split(':');
  const settings = new Map<string, string>();
  for (const setting of rest.flatMap((part) => part.split(','))) {
    const [key, ...value] = setting.split('=');
    if (value.length !== 1)
      throw new InputError(`write a fault's settings as ${name}:KEY=VALUE,…; "${setting}" is not`);
    if (!keys.includes(key)) throw new InputError(unknown(`${name} setting`, key, keys));
    settings.set(key, value[0].replace(/%(25|2C|3A|3D)/gi, decodeURIComponent));
  }
  return settings;
}

/** A user's design may pack all its ports into one pin, so a bit counts within a channel's data. */
function channelWires({ layout, wrapped }: RouterDesign, settings: Settings): Wire[] {
  const outputs = wrapped?.channels.filter(({ port, direction }) => port && direction === 'out') ?? [];
  if (outputs.length === 0)
    throw new InputError('chip.yaml names no output channel, so a fault needs pin=NAME');
  const port = settings.get('port');
  const targets = outputs.filter((each) => port === undefined || each.port === port);
  if (targets.length === 0)
    throw new InputError(unknown('port', port ?? '', [...new Set(outputs.map((each) => each.port ?? ''))]));
  const bit = numberOf(settings, 'bit') ?? Math.min(1, targets[0].data.length - 1);
  const narrow = targets.find(({ data }) => bit >= data.length);
  if (narrow) throw new InputError(`the data at ${narrow.port} has no bit ${bit}`);
  const places = targets.map(({ data }) => data[bit].at);
  return wiresOf(layout, 'out').filter(({ pin, bit: own }) =>
    places.includes(32 * pin.word + pin.shift + own),
  );
}

/** By default a pin fault is on bit 1 of every output that carries flits. */
function targetWires(design: RouterDesign, settings: Settings): Wire[] {
  const { pins } = design.layout;
  const [name, port] = [settings.get('pin'), settings.get('port')];
  if (design.wrapped && name === undefined) return channelWires(design, settings);
  const data = pins.filter((pin) => pin.data && pin.direction === 'out');
  const targets =
    name === undefined
      ? data.filter((pin) => port === undefined || pin.port === port)
      : pins.filter((pin) => pin.name === name).slice(-1);
  if (targets.length === 0) {
    const ports = [...new Set(data.map((pin) => pin.port ?? ''))];
    const names = pins.map((pin) => pin.name);
    throw new InputError(
      name === undefined ? unknown('port', port ?? '', ports) : unknown('pin', name, names),
    );
  }
  const bit = numberOf(settings, 'bit') ?? Math.min(1, targets[0].width - 1);
  const narrow = targets.find((pin) => bit >= pin.width);
  if (narrow) throw new InputError(`${narrow.name} has no bit ${bit}: it is ${narrow.width} wide`);
  return targets.map((pin) => wireOf(pin, bit));
}

/** A modelled router with the named faults: any number on its pins, and at most one of the chip's own. */
export function createDevice(design: RouterDesign, faults: readonly string[] = []): Device {
  const { layout, reset } = design;
  const parsed = faults.map((text) => parseFault(design, text));
  const [own, ...more] = parsed.filter(({ name }) => !(name in PIN_FAULTS));
  if (more.length > 0) throw new InputError(`the faults ${own.name} and ${more[0].name} cannot be combined`);
  const distortions: Record<Pin['direction'], Distortion[]> = { in: [], out: [] };
  for (const { name, settings } of parsed.filter((fault) => fault !== own)) {
    const wires = targetWires(design, settings);
    distortions[wires[0].pin.direction].push(PIN_FAULTS[name].create(wires, settings, layout));
  }

  const pins = new Int32Array(layout.words);
  const create = (words: Int32Array): Routers =>
    own ? faultyRouter(design, own.name, own.settings, words) : design.model(1, words, new State());
  if (distortions.in.length + distortions.out.length === 0) return { pins, router: create(pins) };

  const router = injectFault({ layout, reset, create }, pins, (inner) => {
    let tick = 0;
    const distortInputs = (resetting: boolean): void => {
      for (const distort of distortions.in) distort(inner, resetting ? -1 : tick);
    };
    const distortOutputs = (): void => {
      for (const distort of distortions.out) distort(pins, tick);
    };
    return {
      beforeEdge(resetting) {
        distortInputs(resetting);
        tick++;
      },
      afterEdge: distortOutputs,
      beforeSample: distortInputs,
      afterSample: distortOutputs,
    };
  });
  return { pins, router };
}

function faultyRouter(design: RouterDesign, name: string, settings: Settings, pins: Int32Array): Routers {
  const fault = design.faults[name];
  const parameters = Object.entries(fault.parameters).map(
    ([key, fallback]) => [key, numberOf(settings, key) ?? fallback] as const,
  );
  return fault.create(pins, new State(), Object.fromEntries(parameters));
}
