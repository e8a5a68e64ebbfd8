/** The flit and packet formats of section 3.1. */
import type { Lane, PacketFormat } from '../../core/chip.js';
import { axisName } from '../../core/topology.js';
import type { Grid } from '../automata/grid.js';
import type { TrafficFlit } from '../automata/senders.js';

export const FLIT_BITS = 9;
export const TAIL = 0x100;
export const MINUS = 0x80;
export const OFFSET = 0x3f;
const DATA = 0xff;
const DEFAULT_BYTES = 4;

export function header(offset: number): number {
  return offset < 0 ? MINUS | -offset : offset;
}

function offsetOf(flit: number): number {
  return flit & MINUS ? -(flit & OFFSET) : flit & OFFSET;
}

export function trafficFlit(grid: Grid): TrafficFlit {
  return (source, node, index) => {
    if (index < grid.shape.dimensions) return header(grid.offset(node, source.destination(node), index));
    return (source.word(node, index) & DATA) | (index === source.length(node) - 1 ? TAIL : 0);
  };
}

export function packetFormat(grid: Grid): PacketFormat {
  const { shape } = grid;
  const headers = (lane: Lane): number => shape.dimensions - shape.firstDimension(lane);
  return {
    wordBits: 8,
    length: (wanted = shape.dimensions + DEFAULT_BYTES) => Math.max(wanted, shape.dimensions + 1),
    complete: (flits) => (flits[flits.length - 1] & TAIL) !== 0,
    payload: (flits, lane) => flits.slice(headers(lane)).map((flit) => flit & DATA),
    destinations: (flits, source, lane) =>
      grid.destinations(source, lane, flits.slice(0, headers(lane)).map(offsetOf), 0),
    tag: () => 0,

    describe(flits, lane) {
      const flit = flits[flits.length - 1];
      const tail = flit & TAIL ? ', tail' : '';
      if (flits.length > headers(lane)) return `data${tail}`;
      const axis = axisName(shape.firstDimension(lane) + flits.length - 1);
      return `${axis} offset ${flit & MINUS ? '-' : '+'}${flit & OFFSET}${tail}`;
    },
  };
}
