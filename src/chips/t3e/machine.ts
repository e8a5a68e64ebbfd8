import type { FlitBuffer, Job, Machine, Wait } from '../../core/chip.js';
import type { Fabric } from '../../core/network.js';
import { joinWords, splitWords } from '../../core/words.js';
import { ChannelDecoder } from './channel-decoder.js';
import { FLIT_WORDS } from './flit.js';
import { Hosts } from './host/hosts.js';
import { Links } from './links.js';
import type { Plan } from './options.js';
import { LANE_COUNT, LINKS } from './pins.js';
import { T3eRouters } from './router/router.js';
import { findWaits, inspectBuffers } from './waits.js';

/** A T3E network: routers and hosts, and the wires between them. */
export class T3eMachine implements Machine {
  readonly routers: T3eRouters;
  readonly links: Links;
  readonly hosts: Hosts;
  readonly decoder: ChannelDecoder;

  constructor(
    readonly fabric: Fabric,
    readonly plan: Plan,
  ) {
    this.routers = new T3eRouters(plan.topology.nodes, fabric.pins, fabric.state);
    this.links = new Links(fabric, plan);
    this.hosts = new Hosts(fabric, plan, this.links);
    this.decoder = new ChannelDecoder(fabric, plan.neighbours, this.links, this.hosts);
  }

  wire(node: number): void {
    this.links.wire(node);
    this.hosts.wire(node);
  }

  listeners(node: number, outputWord: number): number[] {
    const port = Math.floor(outputWord / FLIT_WORDS);
    return port < LINKS ? [this.plan.neighbours[node * LINKS + port]] : [];
  }

  copyOf(node: number, word: number): number {
    return this.links.copyOf(node, word);
  }

  decode(node: number): boolean {
    this.links.retireFlips(node);
    return this.decoder.decode(node);
  }

  clockHost(node: number): boolean {
    return this.hosts.clock(node);
  }

  queue(channel: number, job: Job): void {
    this.hosts.queue(Math.floor(channel / LANE_COUNT), job);
  }

  write(node: number, address: number, words: readonly bigint[]): void {
    const halves = words.flatMap((word) => splitWords(word, 2));
    halves.forEach((half, i) => this.hosts.memory.write(node, address + 4 * i, half));
  }

  read(node: number, address: number, count: number): bigint[] {
    const halves = Array.from({ length: 2 * count }, (_, i) => this.hosts.memory.read(node, address + 4 * i));
    return Array.from({ length: count }, (_, i) => joinWords(halves, 2 * i, 2));
  }

  waits(): Wait[] {
    return findWaits(this);
  }

  inspect(node: number): FlitBuffer[] {
    return inspectBuffers(this.routers, node);
  }
}
