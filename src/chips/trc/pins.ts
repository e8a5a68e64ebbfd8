import type { Lane } from '../../core/chip.js';
import { PinLayout, type PinSpec } from '../../core/pins.js';
import { axisName, directionName } from '../../core/topology.js';

export const FLIT_BITS = 8;

/**
 * Each port has one word in each direction: the data and REQ lines that run that way, and the ACK lines of the
 * port's other channel. The processor's pair stands where a link has VC0's.
 */
export const DATA = 0xff;
export const REQ_SHIFT = 8;
export const ACK_SHIFT = 10;
export const REQ = 1 << REQ_SHIFT;
export const ACK = 1 << ACK_SHIFT;
export const REQS = 3 << REQ_SHIFT;
export const ACKS = 3 << ACK_SHIFT;

/** In the processor's input word. */
export const RESET = 1 << 9;
export const FURTHER_SHIFT = 11;
export const DATELINE_SHIFT = 14;
/** In the processor's output word. */
export const READY = 1 << 9;

/** A chip numbers its inputs and its outputs alike: x VC0, x VC1, y VC0, y VC1, the processor. */
export const PROCESSOR = 4;
export const CHANNELS = 5;
export const ALL_CHANNELS = 0b11111;

/** One bit a channel: the REQ or ACK lines, by `shift`, in the words of a chip's three ports. */
export function linesOf(x: number, y: number, processor: number, shift: number): number {
  return ((x >> shift) & 3) | (((y >> shift) & 3) << 2) | (((processor >> shift) & 1) << PROCESSOR);
}

function linkPins(dimension: number, side: 'in' | 'out'): PinSpec[] {
  const name = (end: string, line: string): string => `${axisName(dimension)}${end}_${line}`;
  const portOf = (end: string): string => directionName(2 * dimension + Number(end === 'in'));
  const other = side === 'in' ? 'out' : 'in';
  return [
    { name: name(side, 'data'), width: FLIT_BITS, port: portOf(side), data: true },
    { name: name(side, 'req'), width: 2, port: portOf(side) },
    { name: name(other, 'ack'), width: 2, port: portOf(other) },
  ];
}

function processorPins(port: string, between: string, other: string): PinSpec[] {
  return [
    { name: `${port}_data`, width: FLIT_BITS, port, data: true },
    { name: `${port}_req`, width: 1, port },
    { name: between, width: 1 },
    { name: `${other}_ack`, width: 1, port: other },
  ];
}

/** The pins and lanes of a node of cascaded chips. Ports are numbered by dimension, with the processor's last. */
export class Pinout {
  /** Link ports, which is also the number of the processor's port, and of a packet's address bytes. */
  readonly links: number;
  /** A node's first output word. */
  readonly out: number;
  readonly words: number;
  readonly layout: PinLayout;
  /** Lane `2 * port + vc` for the links and `eject`, then `inject`. */
  readonly lanes: readonly Lane[];
  readonly ejectLane: number;
  readonly injectLane: number;

  constructor(readonly chips: number) {
    const links = (this.links = 2 * chips);
    const dimensions = [...Array(links).keys()];
    this.layout = new PinLayout(
      [
        ...dimensions.map((dimension) => linkPins(dimension, 'in')),
        [
          ...processorPins('inject', 'reset', 'eject'),
          { name: 'further', width: 3 },
          { name: 'dateline', width: links },
        ],
      ],
      [
        ...dimensions.map((dimension) => linkPins(dimension, 'out')),
        processorPins('eject', 'ready', 'inject'),
      ],
    );
    this.out = this.layout.inputs.words;
    this.words = this.layout.words;
    this.lanes = [
      ...dimensions.flatMap((dimension) =>
        [0, 1].map((vc): Lane => ({ port: directionName(2 * dimension), vc, role: 'link' })),
      ),
      { port: 'eject', vc: 0, role: 'eject' },
      { port: 'inject', vc: 0, role: 'inject' },
    ];
    this.ejectLane = 2 * links;
    this.injectLane = 2 * links + 1;
  }

  /** The REQ and ACK lines in either word of a port. */
  controls(port: number): number {
    return port < this.links ? REQS | ACKS : REQ | ACK;
  }
}
