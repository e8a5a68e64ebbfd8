import { hex } from '../../base/text.js';
import type { Handshake } from '../../core/chip.js';
import type { Fabric } from '../../core/network.js';
import { directionName } from '../../core/topology.js';
import type { Edges } from './edges.js';
import { FLIT, FLIT_BITS, HEAD, TAIL } from './flit.js';
import { BOOT_CYCLES, givesToken, isSetToken } from './instructions.js';
import {
  DATA_OE,
  EDGE_LANE,
  EJECT_ACK,
  IN_CONTROL,
  IN_HOST,
  INJECT_ACK,
  INJECT_LANE,
  LANE_COUNT,
  LANES,
  LOOPBACK,
  OUT,
  OUT_STATUS,
  OUTPUTS,
  PORTS,
  RA_IN,
  RA_OUT,
  REQ,
  RESET,
  SENDING,
  SR_IN,
  TE_OE,
  WORDS,
} from './pins.js';

/** Where a channel stands in the grammar of section 7.3.2. */
const BETWEEN_PACKETS = 0;
const AFTER_HEADER = 1;
const AFTER_MEM_ADD = 2;
const IN_DATA = 3;

/** Cycles after a set token in which a program can set the far end too, or enter loop-back. */
const GRACE = 4;

function framingFault(phase: number, flit: number): string | undefined {
  if (phase === AFTER_HEADER)
    return flit & (HEAD | TAIL) ? 'a Header is not followed by a MemAdd' : undefined;
  if (!(flit & HEAD)) return phase === BETWEEN_PACKETS ? 'a packet does not start with a Header' : undefined;
  if (phase === IN_DATA) return 'a Header follows Data flits that had no tail';
  return flit & TAIL ? 'a Header has the tail bit' : undefined;
}

export function handshake(lane: number, pins: Int32Array): Handshake {
  const stop = (blocked: number): Handshake => ({ blocked: blocked !== 0, note: blocked ? 'Ack' : '' });
  if (lane === INJECT_LANE) return stop(pins[OUT_STATUS] & INJECT_ACK);
  if (lane >= EDGE_LANE) return stop(Number((pins[OUT + lane - EDGE_LANE] & SENDING) === RA_OUT));
  if (lane >= SR_IN) return stop(pins[IN_HOST] & (EJECT_ACK << (lane - SR_IN)));
  const outputs = pins[OUT + lane];
  if (outputs & DATA_OE) return pins[lane] & RA_IN ? stop(1) : { blocked: false, note: 'token' };
  const waiting = !(outputs & TE_OE) && !(pins[OUT_STATUS] & LOOPBACK);
  return { blocked: waiting, note: waiting ? 'wants token' : '' };
}

/** Derives flits from a node's pins, and checks each channel's token, drivers and framing. */
export class ChannelDecoder {
  private readonly phases: Uint8Array;
  /** For each node, the first tick in which the token checks apply again. */
  private readonly sparedUntil: Float64Array;
  /** For each node, the ports whose token a program has taken away. */
  private readonly withheld: Uint8Array;

  constructor(
    private readonly fabric: Fabric,
    private readonly neighbours: Int32Array,
    private readonly edges: Edges,
  ) {
    const { nodes } = fabric.network.topology;
    this.phases = fabric.state.uint8(nodes * LANE_COUNT);
    this.sparedUntil = fabric.state.float64(nodes).fill(BOOT_CYCLES);
    this.withheld = fabric.state.uint8(nodes);
  }

  decode(node: number): boolean {
    const { pins, tick } = this.fabric;
    const base = node * WORDS;
    const status = pins[base + OUT_STATUS];
    const host = pins[base + IN_HOST];
    const control = pins[base + IN_CONTROL];
    if (isSetToken(control) && tick >= BOOT_CYCLES) this.noteSetToken(node, control);
    if (control & RESET) {
      this.phases.fill(BETWEEN_PACKETS, node * LANE_COUNT, (node + 1) * LANE_COUNT);
      return true;
    }
    for (let port = 0; port < PORTS; port++) {
      const outputs = pins[base + OUT + port];
      const inputs = pins[base + port];
      if ((outputs & SENDING) === SENDING && !(inputs & RA_IN)) this.flit(node, port, outputs);
      if (status & LOOPBACK) continue;
      const neighbour = this.neighbours[node * PORTS + port];
      if (neighbour < 0 && inputs & RA_IN && !(outputs & (DATA_OE | RA_OUT)))
        this.flit(node, EDGE_LANE + port, inputs);
      const far = neighbour < 0 ? this.edges.outputs(node, port) : pins[neighbour * WORDS + OUT + (port ^ 1)];
      if (!((outputs ^ far) & DATA_OE) || outputs & far & TE_OE) this.checkToken(node, port, outputs, far);
    }
    for (let output = SR_IN; output < OUTPUTS; output++) {
      const word = pins[base + OUT + output];
      if (word & REQ && !(host & (EJECT_ACK << (output - SR_IN)))) this.flit(node, output, word);
    }
    if (host & REQ && !(status & INJECT_ACK)) this.flit(node, INJECT_LANE, host);
    return tick < this.sparedUntil[node];
  }

  private flit(node: number, lane: number, word: number): void {
    const channel = node * LANE_COUNT + lane;
    const flit = word & FLIT;
    const phase = this.phases[channel];
    this.fabric.flit(channel, flit);
    const fault = framingFault(phase, flit);
    if (fault)
      this.fabric.violate(node, LANES[lane].port, `framing: ${fault}`, [`flit ${hex(flit, FLIT_BITS)}`]);
    this.phases[channel] =
      flit & TAIL
        ? BETWEEN_PACKETS
        : flit & HEAD
          ? AFTER_HEADER
          : phase === AFTER_HEADER
            ? AFTER_MEM_ADD
            : IN_DATA;
  }

  private noteSetToken(node: number, instruction: number): void {
    this.sparedUntil[node] = this.fabric.tick + 1 + GRACE;
    this.withheld[node] = 0;
    for (let port = 0; port < PORTS; port++) {
      const neighbour = this.neighbours[node * PORTS + port];
      if (!givesToken(instruction, port)) this.withheld[node] |= 1 << port;
      else if (neighbour >= 0) this.withheld[neighbour] &= ~(1 << (port ^ 1));
    }
  }

  /** Called when a channel does not have exactly one token and at most one driver of TE. */
  private checkToken(node: number, port: number, own: number, far: number): void {
    const { fabric } = this;
    const neighbour = this.neighbours[node * PORTS + port];
    if (this.spared(node) || (neighbour >= 0 && this.spared(neighbour))) return;
    const withheld =
      this.withheld[node] & (1 << port) || (neighbour >= 0 && this.withheld[neighbour] & (1 << (port ^ 1)));
    let summary = 'two drivers: both ends drive TE';
    if (own & far & DATA_OE) summary = 'two tokens on one channel: two drivers on its data wires';
    else if (!((own | far) & DATA_OE)) {
      if (withheld) return;
      summary = 'no token on a channel';
    }
    const farEnd =
      neighbour < 0
        ? 'the edge of the mesh'
        : `${fabric.network.topology.name(neighbour)} ${directionName(port ^ 1)}`;
    fabric.violate(node, directionName(port), summary, [`the other end is ${farEnd}`]);
  }

  private spared(node: number): boolean {
    const { fabric } = this;
    const looped = (fabric.pins[node * WORDS + OUT_STATUS] & LOOPBACK) !== 0;
    return looped || fabric.tick < this.sparedUntil[node] || fabric.tampered.has(node);
  }
}
