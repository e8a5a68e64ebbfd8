import type { FlitBuffer, Job, Machine, Routers, Wait } from '../../core/chip.js';
import type { Fabric } from '../../core/network.js';
import { joinWords } from '../../core/words.js';
import { noMemory } from '../hosts.js';
import { ChannelDecoder } from './channel-decoder.js';
import type { Design } from './design.js';
import { HI, LO } from './grid.js';
import { DATA_WORDS, FLIT_WORDS, type Pins } from './pins.js';
import { Processors } from './processors.js';
import { Programs } from './programs.js';
import { RouterArray } from './router.js';
import { findWaits, waysOf, type BufferView, type PlacedBuffer } from './waits.js';
import { Wiring } from './wiring.js';

/** An m-way network. A sleeping router cannot count edges, so here each is told by the tick. */
export class MwayMachine implements Machine {
  readonly routers: Routers;
  readonly write = noMemory;
  readonly read = noMemory;
  private readonly array: RouterArray;
  private readonly processors: Processors;
  private readonly programs: Programs;
  private readonly wiring: Wiring;
  private readonly decoder: ChannelDecoder;
  private readonly shape: Pins;
  private readonly channelAt: Int32Array;
  private readonly points: number;
  private readonly hosts: number;

  constructor(
    private readonly design: Design,
    private readonly fabric: Fabric,
  ) {
    const { grid, hardware, shape } = design;
    const { hosts, nodes } = grid;
    const array = new RouterArray(hardware, shape, fabric.pins, fabric.state, hosts, nodes - hosts);
    this.array = array;
    this.routers = { clock: (node) => node >= hosts && array.clock(node, (fabric.tick & 1) === 1) };
    this.processors = new Processors(design, fabric);
    this.programs = new Programs(design, fabric);
    this.wiring = new Wiring(design, fabric);
    this.decoder = new ChannelDecoder(design, fabric, this.wiring, this.processors, this.programs.programmed);
    this.shape = shape;
    this.channelAt = grid.channelAt;
    this.points = grid.points;
    this.hosts = hosts;
  }

  wire(node: number): void {
    const { wiring, shape, channelAt } = this;
    if (node < this.points) return wiring.resolve(node);
    const inputs = node * shape.words;
    wiring.connect(inputs, channelAt[2 * node + LO]);
    if (node < this.hosts) return;
    wiring.connect(inputs + shape.sideWords, channelAt[2 * node + HI]);
    this.fabric.pins[inputs + shape.registerPort] = this.programs.word(node);
  }

  /** Data needs no listeners: it counts only with `oe`, and `decode` keeps all on a driven channel awake. */
  listeners(node: number, outputWord: number): number[] {
    const { sideWords } = this.shape;
    const channel = this.channelAt[2 * node + Math.floor(outputWord / sideWords)];
    if (channel < 0 || outputWord % sideWords < DATA_WORDS) return [];
    return this.design.grid.sidesOn(channel).flatMap((side) => (side >> 1 === node ? [] : [side >> 1]));
  }

  copyOf(node: number, word: number): number {
    const { words, sideWords, outputs } = this.shape;
    // A processor has a `lo` side alone. Its other words stay 0, so one of the first processor's stands for all.
    const zero = outputs + sideWords;
    if (node < this.hosts && word % outputs >= sideWords) return node * words + word === zero ? -1 : zero;
    const side = Math.floor(word / sideWords);
    if (node < this.points || side > HI) return -1;
    return this.channelAt[2 * node + side] * words + (word % sideWords);
  }

  decode(node: number): boolean {
    const { channelAt } = this;
    const { drivers } = this.wiring;
    if (node < this.points) this.decoder.decode(node, (this.fabric.tick & 1) === 1);
    if (drivers[channelAt[2 * node + LO]] !== 0) return true;
    return node >= this.hosts && drivers[channelAt[2 * node + HI]] !== 0;
  }

  clockHost(node: number): boolean {
    const secondEdge = (this.fabric.tick & 1) === 1;
    return node < this.hosts
      ? this.processors.clock(node, secondEdge)
      : this.programs.clock(node, secondEdge);
  }

  queue(channel: number, job: Job): void {
    const node = this.fabric.network.nodeOf(channel);
    if (node < this.hosts) this.processors.injection.queue(node, job);
    else this.programs.queue(node, job);
  }

  waits(): Wait[] {
    const inUse = new Map<number, PlacedBuffer>();
    for (let node = 0; node < this.design.grid.nodes; node++)
      for (const [lane, buffer] of this.buffersOf(node)) if (buffer) inUse.set(lane, buffer);
    return findWaits(this.design, inUse);
  }

  /** An injection buffer shows only its front flit. */
  inspect(node: number): FlitBuffer[] {
    const { grid, hardware } = this.design;
    return this.buffersOf(node).map(([lane, buffer]) => {
      const { port, vc } = this.fabric.network.laneOf(lane);
      return {
        name: `${port} ${vc}`,
        capacity: node < this.hosts ? 1 : hardware.depth,
        flits: buffer?.flits.map((flit) => joinWords(flit, 0, FLIT_WORDS)) ?? [],
        connection: buffer
          ? waysOf(buffer)
              .map((way) => grid.wayName(buffer.to, way))
              .join(' or ')
          : '',
      };
    });
  }

  /** Each of a node's buffers, by the channel number of its lane. */
  private buffersOf(node: number): [number, PlacedBuffer | undefined][] {
    const { design, array, processors } = this;
    const [lo, hi] = [this.channelAt[2 * node + LO], this.channelAt[2 * node + HI]];
    const set = (
      first: number,
      from: number,
      to: number,
      view: (buffer: number) => BufferView | undefined,
    ): [number, PlacedBuffer | undefined][] =>
      Array.from({ length: design.hardware.buffers }, (_, buffer) => {
        const seen = view(buffer);
        return [first + buffer, seen && { ...seen, from, to }];
      });
    if (node < this.hosts) {
      return [
        ...set(design.firstLane[2 * node], -1, lo, (buffer) => processors.injectionView(node, buffer)),
        ...set(design.ejectChannel(node), lo, -1, (buffer) => processors.ejectionView(node, buffer)),
      ];
    }
    return [
      ...set(design.firstLane[2 * node + HI], lo, hi, (buffer) => array.view(node, LO, buffer)),
      ...set(design.firstLane[2 * node + LO], hi, lo, (buffer) => array.view(node, HI, buffer)),
    ];
  }
}
