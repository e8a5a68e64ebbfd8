import type { Handshake } from '../../core/chip.js';
import type { Fabric } from '../../core/network.js';
import { FLIT, HEAD, MULTICAST, TAIL } from './flit.js';
import { CREDIT, CREDIT_BIT, VALID, VC_SHIFT, type Pinout } from './pins.js';
import type { Plan } from './plan.js';

/** Where a channel is in its packet. */
const BETWEEN = 0;
const IN_BODY = 1;
const IN_HEADS = 2;

/** Reports flits from pins, and holds each channel to its credits and its framing. */
export class ChannelDecoder {
  /** For each channel, its flits whose credits have not reached its sender. */
  readonly owed: Int32Array;
  private readonly framing: Uint8Array;
  /** Set once raw flits have broken the framing, which routers only pass on. */
  private readonly garbled: Uint8Array;
  private readonly pins: Int32Array;
  private readonly pinout: Pinout;
  private readonly buffer: number;
  /** The bit that lets another head follow a head, or 0. */
  private readonly multicast: number;
  /** An acknowledgement can cross the whole network while no flit moves. */
  private readonly creditsCountAsMoving: boolean;

  constructor(
    private readonly plan: Plan,
    private readonly fabric: Fabric,
  ) {
    const { design, topology, lanes } = plan;
    this.owed = fabric.state.int32(topology.nodes * lanes.length);
    this.framing = fabric.state.uint8(this.owed.length);
    this.garbled = fabric.state.uint8(1);
    this.pins = fabric.pins;
    this.pinout = design.pinout;
    this.buffer = design.options.buffer;
    this.multicast = design.multicast.forking ? MULTICAST : 0;
    this.creditsCountAsMoving = design.switching.acknowledges;
  }

  /** Returns whether a flit or a credit crossed. */
  decode(node: number): boolean {
    const { pins, plan } = this;
    const { ports, words, out, te } = this.pinout;
    const base = node * words;
    let all = 0;
    for (let port = 0; port < ports; port++) {
      const input = pins[base + port];
      const output = pins[base + out + port];
      all |= input | output;
      const first = plan.leaving(node, port, 0);
      if (output & VALID) this.flit(node, port, first, output, true);
      this.credit(node, port, first, input, false);
      if (te !== 0 && input & output & VALID) this.violate(node, port, 'out', 'both ends drive the channel');
      if (plan.peers[node * ports + port] >= 0 || ((input & VALID) | (output & CREDIT)) === 0) continue;
      const entering = plan.entering(node, port, 0);
      if (input & VALID) this.flit(node, port, entering, input, false);
      this.credit(node, port, entering, output, true);
    }
    const any = (all & (VALID | CREDIT)) !== 0;
    if (any && this.creditsCountAsMoving) this.fabric.movingInside();
    return any;
  }

  /** `first` is the channel of VC 0. */
  private flit(node: number, port: number, first: number, word: number, fromRouter: boolean): void {
    const { owed, framing } = this;
    const vc = (word >> VC_SHIFT) & this.pinout.vcMask;
    if (vc >= this.plan.vcs) {
      this.violate(node, port, 'out', 'a flit is on a VC that does not exist');
      return;
    }
    const channel = first + vc;
    this.fabric.flit(channel, word & FLIT);
    if (owed[channel] < this.buffer) owed[channel]++;
    else if (fromRouter) this.violate(node, port, 'out', `a flit was sent on vc ${vc} with no credit`);

    const before = framing[channel];
    framing[channel] = word & TAIL ? BETWEEN : word & HEAD && word & this.multicast ? IN_HEADS : IN_BODY;
    if (before === (word & HEAD ? IN_BODY : BETWEEN)) this.misframed(node, port, word, fromRouter);
  }

  /** Counts the word's credit if it has one, without a branch on that, which could not be predicted. */
  private credit(node: number, port: number, first: number, word: number, fromRouter: boolean): void {
    const { owed, plan } = this;
    const vc = (word >> this.pinout.creditShift) & this.pinout.vcMask;
    const left = vc < plan.vcs ? owed[first + vc] - ((word >> CREDIT_BIT) & 1) : -1;
    if (left >= 0) owed[first + vc] = left;
    else if (word & CREDIT) this.surplus(node, port, vc, fromRouter);
  }

  private surplus(node: number, port: number, vc: number, fromRouter: boolean): void {
    const { plan } = this;
    // A host returns one credit for each flit, so its surplus follows from a fault that is already reported.
    const giver = fromRouter ? node * plan.ports + port : plan.peers[node * plan.ports + port];
    if (giver < 0) return;
    const summary = `a credit was returned on vc ${vc}, which is owed none`;
    this.violate(Math.floor(giver / plan.ports), giver % plan.ports, 'in', summary);
  }

  private misframed(node: number, port: number, word: number, fromRouter: boolean): void {
    if (!fromRouter) this.garbled[0] = 1;
    // Flits that a vector drives in reach every router, however far.
    if (this.garbled[0] || this.fabric.tampered.size > 0) return;
    this.violate(
      node,
      port,
      'out',
      word & HEAD ? 'a head is in the middle of a packet' : 'a packet has no head',
    );
  }

  private violate(node: number, port: number, end: 'in' | 'out', summary: string): void {
    const { fabric, plan } = this;
    const neighbour = Math.floor(plan.peers[node * plan.ports + port] / plan.ports);
    if (fabric.tampered.has(node) || fabric.tampered.has(neighbour)) return;
    fabric.violate(node, this.pinout.portName(port, end), summary);
  }
}

/** One cycle's pins cannot show that a sender lacks credits, only that one comes back. */
export function handshake(plan: Plan, lane: number, pins: Int32Array): Handshake {
  const { out, creditShift, vcMask } = plan.design.pinout;
  const { role, vc } = plan.lanes[lane];
  const word = pins[(role === 'inject' || role === 'edge' ? out : 0) + plan.portOf(lane)];
  return { blocked: false, note: word & CREDIT && ((word >> creditShift) & vcMask) === vc ? 'credit' : '' };
}
