import type { Lane } from '../../core/chip.js';
import { PinLayout, type PinSpec } from '../../core/pins.js';
import { directionName } from '../../core/topology.js';
import { pinPrefix } from '../pins.js';
import { FLIT_BITS } from './flit.js';

/** Ports are numbered as the topology's directions. The crossbar's inputs and outputs go on from there. */
export const PORTS = 4;
export const PORT_MASK = 0b1111;
export const HOST_INPUT = 4;
export const INPUTS = 5;
export const SR_IN = 4;
export const OUTPUTS = 6;

/** A node's words. Those of the four ports come first in each direction. */
export const IN_HOST = 4;
export const IN_CONTROL = 5;
export const OUT = 6;
export const OUT_STATUS = OUT + OUTPUTS;
export const WORDS = OUT_STATUS + 1;

/** In a port's input word, above the data. */
export const RA_IN = 1 << 18;
export const TE_IN = 1 << 19;
/** In a port's output word. */
export const DATA_OE = 1 << 18;
export const RA_OUT = 1 << 19;
export const TE_OUT = 1 << 20;
export const TE_OE = 1 << 21;
/** Both are set when the port offers a flit. */
export const SENDING = DATA_OE | RA_OUT;
/** In IN_HOST and in a SrIn's output word. */
export const REQ = 1 << 18;
/** In IN_HOST, for SrIn 0; the next bit is SrIn 1's. */
export const EJECT_ACK = 1 << 19;
/** In IN_CONTROL, above the instruction. */
export const RESET = 1 << 16;
/** In OUT_STATUS. */
export const INJECT_ACK = 1;
export const LOOPBACK = 2;

const PORT_NAMES = Array.from({ length: PORTS }, (_, port) => directionName(port));

function channel(prefix: string, port: string, data: string, ...controls: string[]): PinSpec[] {
  return [
    { name: `${prefix}_${data}`, width: FLIT_BITS, port, data: true },
    ...controls.map((control) => ({ name: `${prefix}_${control}`, width: 1, port })),
  ];
}

export const LAYOUT = new PinLayout(
  [
    ...PORT_NAMES.map((port) => channel(pinPrefix(port), port, 'data_in', 'ra_in', 'te_in')),
    [
      ...channel('inject', 'inject', 'data', 'req'),
      { name: 'eject0_ack', width: 1, port: 'eject' },
      { name: 'eject1_ack', width: 1, port: 'eject' },
    ],
    [
      { name: 'instr', width: 16 },
      { name: 'reset', width: 1 },
    ],
  ],
  [
    ...PORT_NAMES.map((port) =>
      channel(pinPrefix(port), port, 'data_out', 'data_oe', 'ra_out', 'te_out', 'te_oe'),
    ),
    channel('eject0', 'eject', 'data', 'req'),
    channel('eject1', 'eject', 'data', 'req'),
    [
      { name: 'inject_ack', width: 1, port: 'inject' },
      { name: 'loopback', width: 1 },
    ],
  ],
);

/** Lanes 0 to 5 are the crossbar's outputs. */
export const INJECT_LANE = 6;
export const EDGE_LANE = 7;

export const LANES: readonly Lane[] = [
  ...PORT_NAMES.map((port): Lane => ({ port, vc: 0, role: 'link' })),
  { port: 'eject', vc: 0, role: 'eject', pooled: true },
  { port: 'eject', vc: 1, role: 'eject', pooled: true },
  { port: 'inject', vc: 0, role: 'inject' },
  ...PORT_NAMES.map((port): Lane => ({ port, vc: 0, role: 'edge' })),
];
export const LANE_COUNT = LANES.length;
