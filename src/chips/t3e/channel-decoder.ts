import type { Handshake } from '../../core/chip.js';
import type { Fabric } from '../../core/network.js';
import { lowestBit } from '../../core/node-set.js';
import { checkBits } from './check-bits.js';
import { ADAPTIVE_VC, depthOf, FLIT_WORDS, HEAD, TAIL, TOP } from './flit.js';
import type { Hosts } from './host/hosts.js';
import { BOOT_CYCLES } from './host/sequencer.js';
import type { Links } from './links.js';
import {
  channelOf,
  CHECK_SHIFT,
  CONTROL,
  CREDIT_SHIFT,
  creditedVcs,
  EJECT,
  heldVcs,
  HOST,
  INJECT,
  INJECT_PORT,
  LANE_COUNT,
  laneOf,
  LANES,
  LINKS,
  OUT,
  PORT_NAMES,
  PORTS,
  VALID,
  vcOf,
  WORDS,
} from './pins.js';

/** Turns pins into flits, and checks the links' protocol. */
export class ChannelDecoder {
  /** For each channel, the flits whose credits have not come back. */
  readonly unreturned: Uint8Array;
  private readonly inPacket: Uint8Array;

  constructor(
    private readonly fabric: Fabric,
    private readonly neighbours: Int32Array,
    private readonly links: Links,
    private readonly hosts: Hosts,
  ) {
    const channels = fabric.network.topology.nodes * LANE_COUNT;
    this.unreturned = fabric.state.uint8(channels);
    this.inPacket = fabric.state.uint8(channels);
  }

  /** Returns whether the pins showed anything. */
  decode(node: number): boolean {
    const { pins, tick } = this.fabric;
    const base = node * WORDS;
    let seen = 0;
    for (let port = 0, at = base; port < PORTS; port++, at += FLIT_WORDS) {
      const valid = pins[at + OUT + CONTROL] & VALID;
      const credited = creditedVcs(port, pins[at + CONTROL]);
      if (valid) this.flit(node, port, at + OUT);
      if (credited) this.credit(node, port, credited);
      seen |= valid | credited;
    }
    const injected = pins[base + INJECT + CONTROL] & VALID;
    const returned = pins[base + EJECT + CONTROL] >> CREDIT_SHIFT;
    if (injected && tick >= BOOT_CYCLES) this.flit(node, INJECT_PORT, base + INJECT);
    if (returned) this.credit(node, INJECT_PORT, returned);
    return (seen | injected | returned) !== 0;
  }

  private flit(node: number, port: number, at: number): void {
    const { fabric, inPacket } = this;
    const { pins } = fabric;
    const control = pins[at + CONTROL];
    const vc = vcOf(control);
    const lane = laneOf(port, vc);
    if (lane < 0) return this.violate(node, port, `a flit is on vc ${vc}, which this port lacks`);
    const channel = node * LANE_COUNT + lane;
    fabric.flit(channel, pins[at], pins[at + 1], control & TOP);
    if (vc > ADAPTIVE_VC) return;

    if (++this.unreturned[channel] > depthOf(vc))
      this.violate(node, port, `a flit is on vc ${vc} without a credit`);
    if ((control & HEAD ? 1 : 0) === inPacket[channel] && !this.hosts.hasRawFlits) {
      const what = control & HEAD ? 'has a second head' : 'starts without a head';
      this.violate(node, port, `a packet on vc ${vc} ${what}`);
    }
    inPacket[channel] = control & TAIL ? 0 : 1;
    if (port >= LINKS || this.links.noisy[0]) return;
    if (control >> CHECK_SHIFT !== checkBits(pins[at], pins[at + 1], control))
      this.violate(node, port, `the check bits do not fit a flit on vc ${vc}`);
  }

  /** Credits have reached the sender of the node's channels on `port`. */
  private credit(node: number, port: number, vcs: number): void {
    for (; vcs !== 0; vcs &= vcs - 1) {
      const vc = lowestBit(vcs);
      const channel = channelOf(node, port, vc);
      if (this.unreturned[channel] > 0) this.unreturned[channel]--;
      else {
        const giver = port < LINKS ? this.neighbours[node * LINKS + port] : node;
        this.violate(giver, port < LINKS ? port ^ 1 : port, `a credit for vc ${vc} was not owed`);
      }
    }
  }

  private violate(node: number, port: number, summary: string): void {
    if (this.fabric.tampered.size === 0) this.fabric.violate(node, PORT_NAMES[port], summary);
  }
}

/** One tick's pins show a hold, but not how many credits a sender has. */
export function handshake(lane: number, pins: Int32Array): Handshake {
  const { port: name, vc } = LANES[lane];
  const port = PORT_NAMES.indexOf(name);
  if (vc > ADAPTIVE_VC) return { blocked: false, note: '' };
  const control = pins[(port <= HOST ? port * FLIT_WORDS : EJECT) + CONTROL];
  const blocked = port <= HOST && ((heldVcs(port, control) >> vc) & 1) !== 0;
  return { blocked, note: blocked ? 'hold' : (creditedVcs(port, control) >> vc) & 1 ? 'credit' : '' };
}
