import type { Lane } from '../../core/chip.js';
import { PinLayout, type PinSpec } from '../../core/pins.js';
import { directionName } from '../../core/topology.js';
import { pinPrefix } from '../pins.js';
import { BARRIER_VC, FLIT_BITS, FLIT_WORDS } from './flit.js';

export const LINKS = 6;
/** The port of `inject` and `eject`. */
export const HOST = 6;
export const PORTS = 7;
export const Z_PLUS = 4;
export const Z_MINUS = 5;
export const LINK_NAMES = Array.from({ length: LINKS }, (_, port) => directionName(port));

/** Each port has three words each way: a flit's `low`, its `high`, and a control word that begins with its `top`. */
export const CONTROL = 2;
export const OUT = PORTS * FLIT_WORDS;
export const WORDS = 2 * OUT;
export const INJECT = HOST * FLIT_WORDS;
export const EJECT = OUT + INJECT;

// In a control word.
export const VALID = 1 << 6;
export const VC_SHIFT = 7;
export const CREDIT_SHIFT = 10;
export const CREDITS = 0x1f << CREDIT_SHIFT;
export const CHECK_SHIFT = 15;
export const CHECK = 0xff << CHECK_SHIFT;
export const HOLD_SHIFT = 23;
export const EJECT_HOLD_SHIFT = 12;
export const RESET = 1 << 14;

export function vcOf(control: number): number {
  return (control >> VC_SHIFT) & 7;
}

/** The two pins that `eject` has for VCs 0 and 2, as a bit for each VC. */
function ejectVcs(pair: number): number {
  return (pair & 1) | ((pair & 2) << 1);
}

/** The VCs that an output's `hold` pins name. `control` is the input control word of that port. */
export function heldVcs(port: number, control: number): number {
  return port === HOST ? ejectVcs(control >> EJECT_HOLD_SHIFT) : control >> HOLD_SHIFT;
}

/** Likewise for its credit pins. */
export function creditedVcs(port: number, control: number): number {
  return port === HOST ? ejectVcs(control >> CREDIT_SHIFT) : (control & CREDITS) >> CREDIT_SHIFT;
}

function flitPins(port: string, prefix: string, suffix = ''): PinSpec[] {
  return [
    { name: `${prefix}_flit${suffix}`, width: FLIT_BITS, port, data: true },
    { name: `${prefix}_valid${suffix}`, width: 1, port },
    { name: `${prefix}_vc${suffix}`, width: 3, port },
  ];
}

function linkPins(side: 'in' | 'out'): PinSpec[][] {
  return LINK_NAMES.map((port) => {
    const prefix = pinPrefix(port);
    return [
      ...flitPins(port, prefix, `_${side}`),
      { name: `${prefix}_credit_${side}`, width: 5, port },
      { name: `${prefix}_check_${side}`, width: 8, port },
      ...(side === 'in' ? [{ name: `${prefix}_hold`, width: 5, port }] : []),
    ];
  });
}

export const LAYOUT = new PinLayout(
  [
    ...linkPins('in'),
    [
      ...flitPins('inject', 'inject'),
      { name: 'eject_credit', width: 2, port: 'eject' },
      { name: 'eject_hold', width: 2, port: 'eject' },
      { name: 'reset', width: 1 },
    ],
  ],
  [...linkPins('out'), [...flitPins('eject', 'eject'), { name: 'inject_credit', width: 4, port: 'inject' }]],
);

/** `laneOf` takes this for the `inject` port, and `HOST` for `eject`. */
export const INJECT_PORT = 7;
const ALL_VCS = [0, 1, 2, 3, 4, 5, 6];

export const LANES: readonly Lane[] = [
  ...LINK_NAMES.flatMap((port) =>
    ALL_VCS.map((vc): Lane => ({ port, vc, role: 'link', unstoppable: vc >= BARRIER_VC })),
  ),
  ...[0, 2, 5, 6].map((vc): Lane => ({ port: 'eject', vc, role: 'eject', unstoppable: vc >= BARRIER_VC })),
  ...[0, 1, 2, 3, 5, 6].map((vc): Lane => ({
    port: 'inject',
    vc,
    role: 'inject',
    unstoppable: vc >= BARRIER_VC,
  })),
];
export const LANE_COUNT = LANES.length;
export const PORT_NAMES = [...LINK_NAMES, 'eject', 'inject'];

const LANE_NUMBERS = new Int8Array(64).map((_, i) =>
  LANES.findIndex(({ port, vc }) => port === PORT_NAMES[i >> 3] && vc === (i & 7)),
);

/** −1 if the port has no such VC. */
export function laneOf(port: number, vc: number): number {
  return LANE_NUMBERS[port * 8 + vc];
}

export function channelOf(node: number, port: number, vc: number): number {
  return node * LANE_COUNT + laneOf(port, vc);
}
