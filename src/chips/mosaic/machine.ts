import type { FlitBuffer, Job, Machine, Wait } from '../../core/chip.js';
import type { Fabric } from '../../core/network.js';
import type { Grid } from '../automata/grid.js';
import { Senders } from '../automata/senders.js';
import { NONE, type Shape } from '../automata/shape.js';
import { automataWaits, inspectAutomata } from '../automata/waits.js';
import { Wiring } from '../automata/wiring.js';
import type { Alphabet } from './alphabet.js';
import { ChannelDecoder } from './channel-decoder.js';
import { Hosts } from './host.js';
import { trafficFlit } from './packets.js';
import { MosaicRouters } from './router.js';

/** A Mosaic network: routers, hosts and edges, and the wires between them. */
export class MosaicMachine implements Machine {
  readonly routers: MosaicRouters;
  private readonly shape: Shape;
  private readonly words: number;
  private readonly wiring: Wiring;
  private readonly senders: Senders;
  private readonly hosts: Hosts;
  private readonly decoder: ChannelDecoder;
  /** By slot: the router is shown its emulated sender's symbol in this tick. `wire` sets it for `clockHost`. */
  private readonly shown: Uint8Array;

  constructor(
    private readonly fabric: Fabric,
    grid: Grid,
    private readonly alphabet: Alphabet,
  ) {
    const shape = (this.shape = grid.shape);
    const { nodes } = grid.topology;
    this.words = shape.layout.words;
    this.routers = new MosaicRouters(shape, alphabet, nodes, fabric.pins, fabric.state);
    this.wiring = new Wiring(shape, fabric.network);
    this.senders = new Senders(fabric, shape, trafficFlit(grid, alphabet));
    this.hosts = new Hosts(fabric, shape, alphabet, this.senders);
    this.decoder = new ChannelDecoder(fabric, this.wiring, alphabet);
    this.shown = new Uint8Array(nodes * shape.tracks);
  }

  wire(node: number): void {
    const { shape } = this;
    for (let track = 0; track < shape.tracks; track++) {
      const ack = this.acknowledged(node, track) ? shape.ack : 0;
      this.fabric.pins[node * this.words + track] = this.symbolFor(node, track) | ack;
    }
    this.fabric.pins[node * this.words + shape.resetWord] = 0;
  }

  listeners(node: number, outputWord: number): number[] {
    return this.wiring.listeners(node, outputWord);
  }

  decode(node: number): boolean {
    return this.decoder.decode(node);
  }

  clockHost(node: number): boolean {
    const { host, ack, tracks } = this.shape;
    const takes = this.fabric.pins[node * this.words + host] & ack;
    let changed = this.hosts.clock(node, this.taken(node, host), takes ? this.ejected(node) : NONE);
    for (let track = 0; track < host; track++) {
      if (!this.taken(node, track)) continue;
      this.senders.advance(node * tracks + track);
      changed = true;
    }
    return changed;
  }

  queue(channel: number, job: Job): void {
    const { network } = this.fabric;
    if (network.laneOf(channel).role === 'inject') this.hosts.queue(network.nodeOf(channel), job);
    else this.senders.queue(this.wiring.slotOf(channel), job);
  }

  write(node: number, address: number, words: readonly bigint[]): void {
    words.forEach((word, i) => this.hosts.storage.write(node, address + i, Number(word)));
  }

  read(node: number, address: number, count: number): bigint[] {
    return Array.from({ length: count }, (_, i) => BigInt(this.hosts.storage.read(node, address + i)));
  }

  waits(): Wait[] {
    return automataWaits(this.routers, this.wiring, (channel) => this.refusal(channel));
  }

  inspect(node: number): FlitBuffer[] {
    return inspectAutomata(this.routers, node);
  }

  private output(node: number, track: number): number {
    return this.fabric.pins[node * this.words + this.shape.out + track];
  }

  private ejected(node: number): number {
    return this.alphabet.read(this.output(node, this.shape.host) & this.shape.dataMask);
  }

  private taken(node: number, track: number): boolean {
    return (
      this.shown[node * this.shape.tracks + track] !== 0 && (this.output(node, track) & this.shape.ack) !== 0
    );
  }

  private symbolFor(node: number, track: number): number {
    const { shape, wiring, senders, hosts } = this;
    const slot = node * shape.tracks + track;
    const pause = this.decoder.pause(wiring.incoming[slot]);
    const sender = wiring.upstream[slot];
    if (sender !== NONE) return pause === NONE ? this.output(sender, track) & shape.dataMask : pause;
    if (track === shape.host) hosts.prepare(node);
    else senders.prepare(node, track);
    const offer = track === shape.host ? hosts.offer(node) : senders.offer[slot];
    this.shown[slot] = Number(offer !== NONE && pause === NONE);
    if (pause !== NONE) return pause;
    return offer === NONE ? this.alphabet.tail : offer;
  }

  private acknowledged(node: number, track: number): boolean {
    const { shape, wiring } = this;
    const channel = wiring.outgoing[node * shape.tracks + track];
    const receiver = wiring.downstream[node * shape.tracks + track];
    if (receiver !== NONE)
      return (this.output(receiver, track) & shape.ack) !== 0 && this.decoder.pause(channel) === NONE;
    if (this.fabric.stalled(channel)) return false;
    return track !== shape.host || this.hosts.input.accepts(node, this.ejected(node));
  }

  private refusal(channel: number): string {
    const { network } = this.fabric;
    const { role } = network.laneOf(channel);
    const node = network.nodeOf(channel);
    if (this.decoder.refuses(channel) || (role === 'inject' && this.hosts.offer(node) !== NONE)) {
      if (this.fabric.stalled(channel)) return 'it is stalled';
      return role === 'eject' ? "the host's input queue is full" : 'its receiver refuses it';
    }
    const event = role === 'inject' && this.hosts.awaited(node);
    return event ? `its host's program is at WAIT ${event}` : '';
  }
}
