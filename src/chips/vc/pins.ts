import { PinLayout, type PinSpec } from '../../core/pins.js';
import { directionName } from '../../core/topology.js';
import { pinPrefix } from '../pins.js';
import { ADDRESS_BITS, FLIT_BITS } from './flit.js';

/** A port has one word each way: a flit, these bits, the flit's VC, the credit's VC, and TE if there is one. */
export const VALID = 1 << 22;
export const CREDIT_BIT = 23;
export const CREDIT = 1 << CREDIT_BIT;
export const VC_SHIFT = 24;

/** The word after the ports' inputs is the node's _place_: its address, then these. */
export const LAST_SHIFT = ADDRESS_BITS;
export const TORUS = 1 << 28;
export const LOOPBACK = 1 << 29;
export const RESET = 1 << 30;

/** A router with a table has one more input word: a destination, its port, and the strobe. */
export const TABLE_NODE_BITS = 8;
export const TABLE_ENTRIES = 1 << TABLE_NODE_BITS;
export const TABLE_PORT_BITS = 5;
export const TABLE_WRITE = 1 << (TABLE_NODE_BITS + TABLE_PORT_BITS);

export function bitsFor(values: number): number {
  return 32 - Math.clz32(values - 1);
}

/** Where things stand in a router's words. The host has the last port. */
export class Pinout {
  readonly layout: PinLayout;
  readonly host: number;
  readonly vcBits: number;
  readonly vcMask: number;
  readonly creditShift: number;
  /** The bits that a flit sets, and those that a credit sets. */
  readonly flitField: number;
  readonly creditField: number;
  /** The TE bit, or 0. */
  readonly te: number;
  /** The bits that are high for one cycle an event. The others keep their values. */
  readonly pulses: number;
  /** The first output word, and the words of a node. */
  readonly out: number;
  readonly words: number;

  constructor(
    readonly ports: number,
    vcs: number,
    { tokens, table }: { tokens: boolean; table: boolean },
  ) {
    this.host = ports - 1;
    this.vcBits = Math.max(1, bitsFor(vcs));
    this.vcMask = (1 << this.vcBits) - 1;
    this.creditShift = VC_SHIFT + this.vcBits;
    this.flitField = ((1 << this.creditShift) - 1) & ~CREDIT;
    this.creditField = CREDIT | (this.vcMask << this.creditShift);
    this.te = tokens ? 1 << (this.creditShift + this.vcBits) : 0;
    this.pulses = VALID | CREDIT | this.te;

    const groups = (end: 'in' | 'out'): PinSpec[][] =>
      Array.from({ length: ports }, (_, port) => this.portPins(port, end));
    this.layout = new PinLayout([...groups('in'), PLACE_PINS, ...(table ? [TABLE_PINS] : [])], groups('out'));
    this.out = this.layout.inputs.words;
    this.words = this.layout.words;
  }

  /** The name of the channel that enters or leaves by a port. */
  portName(port: number, end: 'in' | 'out'): string {
    if (port !== this.host) return directionName(port);
    return end === 'in' ? 'inject' : 'eject';
  }

  private portPins(index: number, end: 'in' | 'out'): PinSpec[] {
    const prefix = index === this.host ? 'host' : pinPrefix(directionName(index));
    const port = this.portName(index, end);
    const credited = this.portName(index, end === 'in' ? 'out' : 'in');
    return [
      { name: `${prefix}_flit_${end}`, width: FLIT_BITS, port, data: true },
      { name: `${prefix}_valid_${end}`, width: 1, port },
      { name: `${prefix}_credit_${end}`, width: 1, port: credited },
      { name: `${prefix}_vc_${end}`, width: this.vcBits, port },
      { name: `${prefix}_credit_vc_${end}`, width: this.vcBits, port: credited },
      ...(this.te ? [{ name: `${prefix}_te_${end}`, width: 1, port }] : []),
    ];
  }
}

const PLACE_PINS: PinSpec[] = [
  { name: 'address', width: ADDRESS_BITS },
  { name: 'last', width: ADDRESS_BITS },
  { name: 'torus', width: 1 },
  { name: 'loopback', width: 1 },
  { name: 'reset', width: 1 },
];

const TABLE_PINS: PinSpec[] = [
  { name: 'table_node', width: TABLE_NODE_BITS },
  { name: 'table_port', width: TABLE_PORT_BITS },
  { name: 'table_write', width: 1 },
];
