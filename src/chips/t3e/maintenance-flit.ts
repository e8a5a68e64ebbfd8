/** The flits of section 8's network, and the registers that they reach. */
import { HEAD, TAIL } from './flit.js';

export const WHOAMI = 0x00;
export const VC_PLUS = 0x01;
export const VC_MINUS = 0x02;
export const CONTROL_REGISTER = 0x03;
export const FLITS = 0x08;
export const ADAPTED = 0x10;
export const SHORTED = 0x11;
export const DAMAGED = 0x12;
export const DISCARDED = 0x13;
export const BSU = 0x20;
export const UNITS = 32;

export const DATELINE_SHIFT = 16;
export const PARENT_SHIFT = 8;

const numbered = (name: string, first: number, count: number): [string, number][] =>
  Array.from({ length: count }, (_, i) => [`${name}${i}`, first + i]);

export const REGISTER_NAMES: ReadonlyMap<string, number> = new Map([
  ...Object.entries({ WHOAMI, VC_PLUS, VC_MINUS, CONTROL: CONTROL_REGISTER }),
  ...Object.entries({ ADAPTED, SHORTED, DAMAGED, DISCARDED }),
  ...numbered('FLITS', FLITS, 7),
  ...numbered('BSU', BSU, UNITS),
]);

// A flit's `top`. Barrier flits have that of a write.
export const WRITE = HEAD | TAIL;
export const READ = WRITE | 1;
export const REPLY = WRITE | 2;

/** A value, or a route. */
export const VALUE = 0xfffffff;

/** The six deltas of a route, in the order of travel. */
export const DELTA_SHIFTS = [0, 4, 12, 16, 20, 24];
export const DELTA_WIDTHS = [4, 8, 4, 4, 4, 4];

export function deltaOf(route: number, index: number): number {
  const unused = 32 - DELTA_WIDTHS[index];
  return (route << (unused - DELTA_SHIFTS[index])) >> unused;
}

export function withDelta(route: number, index: number, delta: number): number {
  const mask = ((1 << DELTA_WIDTHS[index]) - 1) << DELTA_SHIFTS[index];
  return (route & ~mask) | ((delta << DELTA_SHIFTS[index]) & mask);
}

export function routeOf(low: number, high: number): number {
  return ((low >>> 28) | (high << 4)) & VALUE;
}

export function registerOf(high: number): number {
  return high >>> 24;
}

export function maintenanceLow(route: number, value: number): number {
  return (route << 28) | (value & VALUE);
}

export function maintenanceHigh(route: number, register: number): number {
  return (register << 24) | (route >> 4);
}
