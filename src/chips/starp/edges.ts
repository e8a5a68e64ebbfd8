import { Backlog } from '../../core/backlog.js';
import type { Job } from '../../core/chip.js';
import type { Fabric } from '../../core/network.js';
import { TAIL } from './flit.js';
import { givesToken, isSetToken } from './instructions.js';
import { cutOffInputs, linkInputs } from './link.js';
import {
  EDGE_LANE,
  IN_CONTROL,
  LANE_COUNT,
  LOOPBACK,
  OUT,
  OUT_STATUS,
  PORTS,
  RA_IN,
  SENDING,
  WORDS,
} from './pins.js';
import { endOutputs, nextEnd, setToken, WITH_TOKEN } from './token-exchange.js';

/** The far ends of the ports at a mesh's edge. Each takes every flit, and sends those that a vector queues. */
export class Edges {
  private readonly ends: Int32Array;
  private readonly backlog: Backlog;

  constructor(private readonly fabric: Fabric) {
    const count = fabric.network.topology.nodes * PORTS;
    this.ends = fabric.state.int32(count).fill(WITH_TOKEN);
    this.backlog = new Backlog(count, fabric.state);
  }

  queue(node: number, port: number, job: Job): void {
    this.backlog.push(node * PORTS + port, job);
  }

  pending(node: number, port: number): boolean {
    return this.backlog.has(node * PORTS + port);
  }

  outputs(node: number, port: number): number {
    const edge = node * PORTS + port;
    const pending = this.backlog.has(edge);
    return endOutputs(this.ends[edge], pending ? this.backlog.peek(edge) : -1, pending, false);
  }

  clock(node: number, port: number): boolean {
    const { fabric, ends } = this;
    const { pins } = fabric;
    const edge = node * PORTS + port;
    const base = node * WORDS;
    const own = this.outputs(node, port);
    const inputs =
      pins[base + OUT_STATUS] & LOOPBACK
        ? cutOffInputs(own)
        : linkInputs(
            own,
            pins[base + OUT + port],
            fabric.stalled(node * LANE_COUNT + EDGE_LANE + port),
            false,
          );
    const sent = (own & SENDING) === SENDING && !(inputs & RA_IN);
    if (sent) this.backlog.shift(edge);
    const before = ends[edge];
    ends[edge] = nextEnd(before, own, inputs, sent && !(own & TAIL), false);
    const instruction = pins[base + IN_CONTROL];
    if (isSetToken(instruction) && givesToken(instruction, port)) ends[edge] = setToken(ends[edge], false);
    return sent || ends[edge] !== before;
  }
}
