import type { Fabric } from '../../core/network.js';
import { CREDIT, TABLE_NODE_BITS, TABLE_WRITE, type Pinout } from './pins.js';
import type { Plan } from './plan.js';

/** What lies between the routers: links and their delays (5.1.3), the credits that a stall holds back, and boot. */
export class Wires {
  /** For each end that faces a host or a slow link, the word that is arriving. */
  readonly words: Int32Array;
  /** The tick after the last in which a credit that was held back went on. */
  readonly releasedUntil: Float64Array;
  private readonly pins: Int32Array;
  private readonly pinout: Pinout;
  /** For each end, the pin word that drives its link, or −1. */
  private readonly drivers: Int32Array;
  /** The same, but −1 for a slow link too. */
  private readonly direct: Int32Array;
  /** For each end, the cycles that its link takes beyond the first, and a shift register for all but one of those. */
  private readonly delays: Int32Array;
  private readonly longest: number;
  private readonly lines: Int32Array;
  /** The credits held back, for each channel and for each node. */
  private readonly withheld: Int32Array;
  private readonly withheldAt: Int32Array;

  constructor(
    private readonly plan: Plan,
    private readonly fabric: Fabric,
  ) {
    const { peers, ports, topology, lanes } = plan;
    const { state } = fabric;
    const { words, out } = (this.pinout = plan.design.pinout);
    const nodeOf = (end: number): number => Math.floor(end / ports);
    this.pins = fabric.pins;
    this.words = state.int32(peers.length);
    this.drivers = peers.map((peer) => (peer < 0 ? -1 : nodeOf(peer) * words + out + (peer % ports)));
    this.delays = peers.map((peer, end) => (peer < 0 ? 0 : plan.linkCycles(nodeOf(peer), nodeOf(end)) - 1));
    this.direct = this.drivers.map((driver, end) => (this.delays[end] > 0 ? -1 : driver));
    this.longest = this.delays.reduce((a, b) => Math.max(a, b));
    this.lines = state.int32(peers.length * this.longest);
    this.withheld = state.int32(topology.nodes * lanes.length);
    this.withheldAt = state.int32(topology.nodes);
    this.releasedUntil = state.float64(1);
  }

  wire(node: number): void {
    const { pins, words, direct, plan } = this;
    const { ports } = plan;
    const base = node * this.pinout.words;
    for (let port = 0, end = node * ports; port < ports; port++, end++) {
      const driver = direct[end];
      pins[base + port] = driver < 0 ? words[end] : pins[driver];
    }
    pins[base + ports] = plan.places[node];
    if (plan.tables) pins[base + ports + 1] = this.tableWord(plan.tables, node);
    if (!this.stalling(node)) return;
    for (let port = 0; port < ports; port++) pins[base + port] = this.stalled(node, port, pins[base + port]);
  }

  copyOf(node: number, word: number): number {
    const { ports } = this.plan;
    return word < ports ? this.direct[node * ports + word] : -1;
  }

  /** The clock edge of the wires into a node, before any router's or host's. Returns whether they changed. */
  clock(node: number): boolean {
    const counted = this.stalling(node) && this.countWithheld(node);
    return (this.longest > 0 && this.shift(node)) || counted;
  }

  /** In tick t of boot, each router learns its port for node t. */
  private tableWord(tables: readonly (readonly number[])[], node: number): number {
    const { tick } = this.fabric;
    return tick < tables.length ? TABLE_WRITE | (tables[tick][node] << TABLE_NODE_BITS) | tick : 0;
  }

  private stalling(node: number): boolean {
    const { tick, stallsEnd } = this.fabric;
    return stallsEnd > 0 && (tick < stallsEnd || this.withheldAt[node] > 0);
  }

  /** The channel that a word's credit is for, or −1. */
  private credited(node: number, port: number, word: number): number {
    const { creditShift, vcMask } = this.pinout;
    const vc = (word >> creditShift) & vcMask;
    return word & CREDIT && vc < this.plan.vcs ? this.plan.leaving(node, port, vc) : -1;
  }

  /** An arriving word without a stalled channel's credit, or with one that was held back if there is room. */
  private stalled(node: number, port: number, word: number): number {
    const { fabric, plan } = this;
    const { creditField, creditShift } = this.pinout;
    if (word & CREDIT && !fabric.stalled(this.credited(node, port, word))) return word;
    for (let vc = 0; vc < plan.vcs; vc++) {
      const channel = plan.leaving(node, port, vc);
      if (this.withheld[channel] > 0 && !fabric.stalled(channel))
        return (word & ~creditField) | CREDIT | (vc << creditShift);
    }
    return word & ~CREDIT;
  }

  private countWithheld(node: number): boolean {
    const { ports } = this.plan;
    let changed = false;
    for (let port = 0, end = node * ports; port < ports; port++, end++) {
      const word = this.direct[end] < 0 ? this.words[end] : this.pins[this.direct[end]];
      const came = this.credited(node, port, word);
      const went = this.credited(node, port, this.stalled(node, port, word));
      if (came === went) continue;
      changed = true;
      this.withhold(node, came, 1);
      this.withhold(node, went, -1);
      if (went >= 0) this.releasedUntil[0] = this.fabric.tick + 1;
    }
    return changed;
  }

  private withhold(node: number, channel: number, credits: number): void {
    if (channel < 0) return;
    this.withheld[channel] += credits;
    this.withheldAt[node] += credits;
  }

  private shift(node: number): boolean {
    const { lines, words, delays, longest } = this;
    const { ports, pulses } = this.pinout;
    let moving = 0;
    let changed = 0;
    for (let end = node * ports; end < (node + 1) * ports; end++) {
      if (delays[end] === 0) continue;
      let word = this.pins[this.drivers[end]];
      for (let at = end * longest, last = at + delays[end] - 1; at < last; at++) {
        const next = lines[at];
        lines[at] = word;
        moving |= word;
        changed |= word ^ next;
        word = next;
      }
      moving |= word;
      changed |= word ^ words[end];
      words[end] = word;
    }
    if (moving & pulses) this.fabric.movingInside();
    return (changed | (moving & pulses)) !== 0;
  }
}
