import type { FlitBuffer, Job, Machine, Wait } from '../../core/chip.js';
import type { Fabric } from '../../core/network.js';
import { ChannelDecoder } from './channel-decoder.js';
import { inspectBuffers } from './contents.js';
import { Edges } from './edges.js';
import { cutOffInputs, linkInputs } from './link.js';
import { Memory } from './memory.js';
import {
  EDGE_LANE,
  EJECT_ACK,
  IN_CONTROL,
  IN_HOST,
  INJECT_LANE,
  LANE_COUNT,
  LOOPBACK,
  OUT,
  OUT_STATUS,
  PORTS,
  RA_IN,
  SR_IN,
  WORDS,
} from './pins.js';
import { StarpRouters } from './router.js';
import { SrIns } from './sr-in.js';
import { SrOut } from './sr-out.js';
import { findWaits } from './waits.js';

/** A STARP network: routers, hosts and edges, and the wires between them. */
export class StarpMachine implements Machine {
  readonly routers: StarpRouters;
  readonly neighbours: Int32Array;
  readonly srOut: SrOut;
  readonly edges: Edges;
  private readonly memory: Memory;
  private readonly srIns: SrIns;
  private readonly decoder: ChannelDecoder;

  constructor(readonly fabric: Fabric) {
    const { topology } = fabric.network;
    this.routers = new StarpRouters(topology.nodes, fabric.pins, fabric.state);
    this.neighbours = topology.neighbours();
    this.memory = new Memory(topology.nodes, fabric.state);
    this.srOut = new SrOut(fabric, this.memory);
    this.srIns = new SrIns(fabric, this.memory);
    this.edges = new Edges(fabric);
    this.decoder = new ChannelDecoder(fabric, this.neighbours, this.edges);
  }

  isLooped(node: number): boolean {
    return (this.fabric.pins[node * WORDS + OUT_STATUS] & LOOPBACK) !== 0;
  }

  wire(node: number): void {
    const { fabric, srOut } = this;
    const { pins } = fabric;
    const base = node * WORDS;
    const channels = node * LANE_COUNT;
    for (let port = 0; port < PORTS; port++) pins[base + port] = this.portInputs(node, port);
    srOut.prepare(node);
    pins[base + IN_HOST] =
      (fabric.stalled(channels + INJECT_LANE) ? 0 : srOut.offer(node)) |
      (fabric.stalled(channels + SR_IN) ? EJECT_ACK : 0) |
      (fabric.stalled(channels + SR_IN + 1) ? EJECT_ACK << 1 : 0) |
      this.srIns.acks(node);
    pins[base + IN_CONTROL] = srOut.instruction(node);
  }

  listeners(node: number, outputWord: number): number[] {
    const around = [...this.neighbours.subarray(node * PORTS, (node + 1) * PORTS)];
    return around.filter(
      (other, port) => other >= 0 && (port === outputWord || OUT + outputWord === OUT_STATUS),
    );
  }

  decode(node: number): boolean {
    return this.decoder.decode(node);
  }

  clockHost(node: number): boolean {
    let changed = this.srOut.clock(node);
    if (this.srIns.clock(node)) changed = true;
    for (let port = 0; port < PORTS; port++) {
      if (this.neighbours[node * PORTS + port] < 0 && this.edges.clock(node, port)) changed = true;
    }
    return changed;
  }

  queue(channel: number, job: Job): void {
    const node = Math.floor(channel / LANE_COUNT);
    const lane = channel % LANE_COUNT;
    if (lane === INJECT_LANE) this.srOut.queue(node, job);
    else this.edges.queue(node, lane - EDGE_LANE, job);
  }

  write(node: number, address: number, words: readonly bigint[]): void {
    words.forEach((word, i) => this.memory.write(node, address + 4 * i, Number(word)));
  }

  read(node: number, address: number, count: number): bigint[] {
    return Array.from({ length: count }, (_, i) => BigInt(this.memory.read(node, address + 4 * i) >>> 0));
  }

  waits(): Wait[] {
    return findWaits(this);
  }

  inspect(node: number): FlitBuffer[] {
    return inspectBuffers(this.routers.state, node);
  }

  private portInputs(node: number, port: number): number {
    const { fabric } = this;
    const outStalled = fabric.stalled(node * LANE_COUNT + port);
    if (this.isLooped(node)) return outStalled ? RA_IN : 0;
    const own = fabric.pins[node * WORDS + OUT + port];
    const neighbour = this.neighbours[node * PORTS + port];
    if (neighbour < 0) return linkInputs(own, this.edges.outputs(node, port), outStalled, false);
    if (this.isLooped(neighbour)) return cutOffInputs(own);
    const far = fabric.pins[neighbour * WORDS + OUT + (port ^ 1)];
    return linkInputs(own, far, outStalled, fabric.stalled(neighbour * LANE_COUNT + (port ^ 1)));
  }
}
