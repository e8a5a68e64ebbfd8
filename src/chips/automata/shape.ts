/** A router as a chain of routing automata (Flaig, VLSI Mesh Routing Systems, 1.3). See docs/automata.md. */
import { z } from 'zod';
import type { ChipOptions, Hdl, Lane, NetworkConfig } from '../../core/chip.js';
import { PinLayout, type PinSpec } from '../../core/pins.js';
import { axisName, directionName } from '../../core/topology.js';
import { bundledHdl } from '../hdl.js';
import { pinPrefix } from '../pins.js';

/** In the order of the Verilog parameter. */
const AUTOMATA = ['mesh', 'torus', 'hypercube'] as const;
export type Automaton = (typeof AUTOMATA)[number];

export const MAX_DIMENSIONS = 16;

export const SHAPE_OPTIONS = {
  dimensions: z.int().min(1).max(MAX_DIMENSIONS).optional().describe("Default: 2, or the network's"),
  automaton: z.enum(AUTOMATA).optional().describe("Default: mesh, or the network's topology"),
};

/** No input, output, node or flit. */
export const NONE = -1;

export interface ChannelWires {
  readonly flitBits: number;
  /** A request wire runs with the data. */
  readonly request: boolean;
}

/**
 * Numbers a router's parts. Inputs and outputs below `host` are those of the tracks. Input `host + d` is the
 * previous input of dimension d and output `host + d` its next output, so input `host` is `inject` and the last
 * output is `eject`. At the pins those two make one more track, numbered `host`.
 *
 * Track k has input word k and output word `out + k`, each holding data, request and acknowledge.
 */
export class Shape {
  readonly automaton: Automaton;
  readonly dimensions: number;
  readonly host: number;
  /** Tracks at the pins, the host's included. */
  readonly tracks: number;
  /** How many inputs there are, and as many outputs. */
  readonly elements: number;
  readonly eject: number;
  readonly layout: PinLayout;
  readonly resetWord: number;
  readonly out: number;
  readonly dataMask: number;
  readonly req: number;
  readonly ack: number;
  /** The links, then `inject` and `eject`, then a mesh's edges in the order of the tracks that they feed. */
  readonly lanes: readonly Lane[];
  readonly injectLane: number;
  /** Tracks in each automaton. */
  readonly width: number;

  constructor(
    options: ChipOptions,
    readonly wires: ChannelWires,
  ) {
    const { automaton = 'mesh', dimensions = 2 } = z.object(SHAPE_OPTIONS).parse(options);
    this.automaton = automaton;
    this.dimensions = dimensions;
    this.width = automaton === 'mesh' ? 2 : 1;
    this.host = this.width * dimensions;
    this.resetWord = this.tracks = this.host + 1;
    this.out = this.tracks + 1;
    this.elements = this.host + dimensions;
    this.eject = this.elements - 1;
    this.dataMask = (1 << wires.flitBits) - 1;
    this.req = wires.request ? 1 << wires.flitBits : 0;
    this.ack = 1 << (wires.flitBits + Number(wires.request));
    this.layout = new PinLayout(
      [...this.pinGroups('in'), [{ name: 'reset', width: 1 }]],
      this.pinGroups('out'),
    );
    this.lanes = this.listLanes();
    this.injectLane = this.lanes.findIndex((lane) => lane.role === 'inject');
  }

  /** The automaton of an input or output. */
  dimensionOf(element: number): number {
    return element < this.host ? element >> (this.width - 1) : element - this.host;
  }

  /** The way that a track's flits travel. A hypercube's turns round at a node whose coordinate is 1. */
  directionOf(track: number): number {
    return this.width === 2 ? track : 2 * track;
  }

  /** The output for a packet at `input` that has further to go in this dimension. */
  trackFor(input: number, minus: boolean): number {
    if (input < this.host) return input;
    return (input - this.host) * this.width + (minus ? this.width - 1 : 0);
  }

  /** The output for a packet at `input` that is done with this dimension. */
  nextFor(input: number): number {
    return this.host + this.dimensionOf(input);
  }

  /** Whether a packet at `input` is done with this dimension whatever its header says. */
  alwaysTurns(input: number): boolean {
    return this.automaton === 'hypercube' && input < this.host;
  }

  /** The output behind a track's pins. */
  outputOf(track: number): number {
    return track === this.host ? this.eject : track;
  }

  /** The track on whose pins an output shows, or NONE if it feeds the next automaton. */
  pinsOf(output: number): number {
    if (output < this.host) return output;
    return output === this.eject ? this.host : NONE;
  }

  /** The track whose pins carry a lane. */
  trackOf(lane: number): number {
    const { role } = this.lanes[lane];
    if (role === 'edge') return lane - this.injectLane - 2;
    if (role !== 'link') return this.host;
    return this.automaton === 'hypercube' ? lane >> 1 : lane;
  }

  /** The first dimension whose offset a packet on this lane still has. */
  firstDimension(lane: Lane): number {
    if (lane.role === 'inject') return 0;
    return lane.role === 'eject' ? this.dimensions : this.dimensionOf(this.trackOf(this.lanes.indexOf(lane)));
  }

  inputName(input: number): string {
    if (input <= this.host) return this.portOf(input, 'enter');
    return `to ${axisName(input - this.host)}`;
  }

  outputName(output: number): string {
    const track = this.pinsOf(output);
    return track === NONE ? this.inputName(output + 1) : this.portOf(track, 'leave');
  }

  /** The chip's module, in which one port holds a signal for all tracks. */
  hdl(chip: string, parameters: Hdl['parameters']): Hdl {
    const shape = { DIMENSIONS: this.dimensions, AUTOMATON: AUTOMATA.indexOf(this.automaton) };
    const hdl = bundledHdl(chip, { ...shape, ...parameters });
    return { ...hdl, port: (pin) => hdl.port({ ...pin, name: pin.name.replace(/^[^_]+_/, '') }) };
  }

  sampleNetwork(chip: string, options: ChipOptions): NetworkConfig {
    const { automaton, dimensions } = this;
    const side = (d: number): number => (automaton === 'hypercube' ? 2 : ([3, 3, 2][d] ?? 1));
    return {
      chip,
      topology: automaton === 'torus' ? 'torus' : 'mesh',
      size: Array.from({ length: dimensions }, (_, d) => side(d)),
      options: { ...options, automaton, dimensions },
    };
  }

  private portOf(track: number, flits: 'enter' | 'leave'): string {
    if (track === this.host) return flits === 'enter' ? 'inject' : 'eject';
    if (this.automaton === 'hypercube') return axisName(track);
    return directionName(this.directionOf(track) ^ Number(flits === 'enter'));
  }

  private pinGroups(direction: 'in' | 'out'): PinSpec[][] {
    const pin = (port: string, signal: string, width = 1): PinSpec => ({
      name: `${pinPrefix(port)}_${signal}_${direction}`,
      width,
      port,
    });
    return Array.from({ length: this.tracks }, (_, track) => {
      const [entry, exit] = [this.portOf(track, 'enter'), this.portOf(track, 'leave')];
      const [forward, reverse] = direction === 'in' ? [entry, exit] : [exit, entry];
      return [
        { ...pin(forward, 'data', this.wires.flitBits), data: true },
        ...(this.wires.request ? [pin(forward, 'req')] : []),
        pin(reverse, 'ack'),
      ];
    });
  }

  private listLanes(): Lane[] {
    const lane = (port: string, role: Lane['role']): Lane => ({ port, vc: 0, role });
    const directions = [...Array(2 * this.dimensions).keys()];
    const links = directions.filter((direction) => this.automaton !== 'torus' || direction % 2 === 0);
    const edges = this.automaton === 'mesh' ? directions : [];
    return [
      ...links.map((direction) => lane(directionName(direction), 'link')),
      lane('inject', 'inject'),
      lane('eject', 'eject'),
      ...edges.map((direction) => lane(directionName(direction ^ 1), 'edge')),
    ];
  }
}
