import { InputError } from '../base/errors.js';
import type { Lane, RouterDesign } from '../core/chip.js';
import type { Chip } from '../core/network.js';
import { PinLayout, type PinSpec } from '../core/pins.js';
import { MAX_PIN_BITS, MAX_PINS } from '../core/run-limits.js';
import { Topology } from '../core/topology.js';
import type { HeaderRecord } from './format.js';

/**
 * As much of a user's chip model as a trace's header tells, since opening a trace must never run code that it
 * names. Its flits are not decoded, and each counts as a packet.
 */
export function recordedChip(name: string, header: HeaderRecord): Chip {
  const { flitBits, ticksPerCycle, lanes, pins } = header;
  const within = (value: number, most: number): boolean => value >= 1 && value <= most;
  if (
    !within(flitBits, MAX_PIN_BITS) ||
    !within(ticksPerCycle, Infinity) ||
    lanes.length > MAX_PINS ||
    !pins.every(({ width }) => within(width, MAX_PIN_BITS))
  )
    throw new InputError('its pins, flits, channels or ticks are out of range');
  const groups = (output: boolean): PinSpec[][] => {
    const all: PinSpec[][] = [];
    for (const { name, width, shift } of pins.filter((pin) => pin.output === output)) {
      if (shift === 0 || all.length === 0) all.push([]);
      all[all.length - 1].push({ name, width });
    }
    return all;
  };
  const absent = (): never => {
    throw new InputError(`a trace does not hold the model of ${name}`);
  };
  const router: RouterDesign = {
    chip: name,
    layout: new PinLayout(groups(false), groups(true)),
    reset: { pin: '', level: 1, ticks: 0 },
    faults: {},
    sampleNetwork: { chip: name, topology: 'mesh', size: [1] },
    model: absent,
    hdl: absent,
  };
  return {
    name,
    description: null,
    options: {},
    sendExtras: {},
    router: () => router,
    network: ({ topology, size, loopback }) => ({
      topology: new Topology(topology, size, loopback),
      router,
      lanes: lanes as Lane[],
      flitBits,
      ticksPerCycle,
      bootTicks: 0,
      defaultCompare: 'cycle',
      packets: {
        wordBits: flitBits,
        length: () => 1,
        complete: () => true,
        payload: (flits) => [...flits],
        destinations: () => [],
        tag: () => 0,
        describe: () => '',
      },
      steps: { send: absent, inject: absent, program: absent, memory: absent },
      handshake: () => ({ blocked: false, note: '' }),
      build: absent,
    }),
  };
}
