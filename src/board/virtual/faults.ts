import type { RouterDesign } from '../../core/chip.js';
import { InputError } from '../../core/errors.js';
import { readPin, writePin, type Pin } from '../../core/pins.js';
import { State } from '../../core/state.js';
import { unknown } from '../../core/text.js';
import type { Device } from './pin-server.js';

type Settings = ReadonlyMap<string, string>;

/** Changes the outputs on their way to the pins. `tick` counts from reset. */
type Distortion = (pins: Int32Array, tick: number) => void;

interface PinFault {
  readonly help: string;
  readonly parameters: readonly string[];
  create(pins: readonly Pin[], mask: bigint, settings: Settings): Distortion;
}

function numberOf(settings: Settings, name: string): number | undefined {
  const text = settings.get(name);
  if (text === undefined) return undefined;
  if (!/^(\d+|0x[\da-f]+)$/i.test(text))
    throw new InputError(`a fault's ${name} must be a whole number, not "${text}"`);
  return Number(text);
}

const PIN_FAULTS: Readonly<Record<string, PinFault>> = {
  'stuck-bit': {
    help: 'holds an output bit at `value`',
    parameters: ['port', 'pin', 'bit', 'value'],
    create(targets, mask, settings) {
      const value = numberOf(settings, 'value') ?? 0;
      if (value > 1) throw new InputError(`a bit can be stuck at 0 or 1, not ${value}`);
      return (pins) =>
        targets.forEach((pin) =>
          writePin(pin, value ? readPin(pin, pins) | mask : readPin(pin, pins) & ~mask, pins),
        );
    },
  },
  'flip-bit': {
    help: 'inverts an output bit once: in `tick`, or else the first time that its pin is not 0',
    parameters: ['port', 'pin', 'bit', 'tick'],
    create(targets, mask, settings) {
      const when = numberOf(settings, 'tick');
      let done = false;
      return (pins, tick) => {
        if (tick === 0) done = false;
        const pin = done
          ? undefined
          : targets.find((target) => (when === undefined ? readPin(target, pins) !== 0n : tick === when));
        if (!pin) return;
        writePin(pin, readPin(pin, pins) ^ mask, pins);
        done = true;
      };
    },
  },
};

/** A line for each fault that a virtual board of this design can have. */
export function describeFaults(design: RouterDesign): string[] {
  return [
    ...Object.entries(PIN_FAULTS).map(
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
  const [name, ...rest] = text.split(':');
  const names = [...Object.keys(PIN_FAULTS), ...Object.keys(design.faults)];
  if (!names.includes(name)) throw new InputError(unknown('fault', name, names));
  const keys = name in PIN_FAULTS ? PIN_FAULTS[name].parameters : Object.keys(design.faults[name].parameters);
  const settings = new Map<string, string>();
  for (const setting of rest.flatMap((part) => part.split(','))) {
    const [key, ...value] = setting.split('=');
    if (value.length !== 1)
      throw new InputError(`write a fault's settings as ${name}:KEY=VALUE,…; "${setting}" is not`);
    if (!keys.includes(key)) throw new InputError(unknown(`${name} setting`, key, keys));
    settings.set(key, value[0]);
  }
  return { name, settings };
}

/** By default a pin fault is on bit 1 of every output that carries flits. */
function distortion(design: RouterDesign, fault: PinFault, settings: Settings): Distortion {
  const outputs = [...design.layout.named('out').values()];
  const [name, port] = [settings.get('pin'), settings.get('port')];
  const data = outputs.filter((pin) => pin.data);
  const targets =
    name === undefined
      ? data.filter((pin) => port === undefined || pin.port === port)
      : outputs.filter((pin) => pin.name === name);
  if (targets.length === 0) {
    const ports = [...new Set(data.map((pin) => pin.port ?? ''))];
    throw new InputError(
      name === undefined
        ? unknown('port', port ?? '', ports)
        : unknown(
            'output pin',
            name,
            outputs.map((pin) => pin.name),
          ),
    );
  }
  const bit = numberOf(settings, 'bit') ?? Math.min(1, targets[0].width - 1);
  const narrow = targets.find((pin) => bit >= pin.width);
  if (narrow) throw new InputError(`${narrow.name} has no bit ${bit}: it is ${narrow.width} wide`);
  return fault.create(targets, 1n << BigInt(bit), settings);
}

/** A modelled router with the named faults: any number on its pins, and at most one of the chip's own. */
export function createDevice(design: RouterDesign, faults: readonly string[] = []): Device {
  const parsed = faults.map((text) => parseFault(design, text));
  const [own, ...more] = parsed.filter(({ name }) => !(name in PIN_FAULTS));
  if (more.length > 0) throw new InputError(`the faults ${own.name} and ${more[0].name} cannot be combined`);
  const distortions = parsed.flatMap(({ name, settings }) =>
    name in PIN_FAULTS ? [distortion(design, PIN_FAULTS[name], settings)] : [],
  );

  const inner = new Int32Array(design.layout.words);
  const router =
    parsed.length > distortions.length
      ? faultyRouter(design, own.name, own.settings, inner)
      : design.model(1, inner, new State());
  if (distortions.length === 0) return { pins: inner, router };

  const { layout, reset } = design;
  const resetPin = layout.named('in').get(reset.pin);
  const pins = inner.slice();
  let tick = 0;
  const clock = (): boolean => {
    tick = resetPin && readPin(resetPin, pins) === BigInt(reset.level) ? 0 : tick + 1;
    inner.set(pins.subarray(0, layout.inputs.words));
    router.clock(0);
    pins.set(inner);
    for (const distort of distortions) distort(pins, tick);
    return true;
  };
  return { pins, router: { clock } };
}

function faultyRouter(
  design: RouterDesign,
  name: string,
  settings: Settings,
  pins: Int32Array,
): Device['router'] {
  const fault = design.faults[name];
  const parameters = Object.entries(fault.parameters).map(
    ([key, fallback]) => [key, numberOf(settings, key) ?? fallback] as const,
  );
  return fault.create(pins, new State(), Object.fromEntries(parameters));
}
