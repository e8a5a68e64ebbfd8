import { lowestBit } from '../../core/node-set.js';
import type { State } from '../../core/state.js';
import { Merges } from '../automata/merges.js';
import { NONE, type Shape } from '../automata/shape.js';
import type { Automata } from '../automata/waits.js';
import { Delays, type Timing } from './delays.js';
import { MINUS, OFFSET, TAIL } from './packets.js';

/** A decision element's states, besides being connected. */
const HEADER = 0;
const STRIP = 1;
const ONWARD = 2;

/** A track's gates that are in no FIFO: its output pad's stage, and the drivers of its request and acknowledge. */
const PAD_STAGE = 0;
const REQ_DRIVER = 1;
const ACK_DRIVER = 2;
const PAD_GATES = 3;

/** The self-timed automata of chapter 3, in ticks. */
export class MrcRouters implements Automata {
  readonly capacity: number;
  readonly merges: Merges;
  /** For each input: its FIFO's C-elements, the first stage in bit 0; their flits; its decision element. */
  private readonly cs: Int32Array;
  private readonly flits: Int32Array;
  private readonly decision: Uint8Array;
  /** For each track: its output pad's C-element, and its output word before and after the pads' delay. */
  private readonly padC: Uint8Array;
  private readonly pads: Int32Array;
  private readonly driven: Int32Array;
  private readonly delays: Delays;
  /** As at the start of the cycle: the C of each input's last stage, and of each output's consumer. */
  private readonly lastC: Uint8Array;
  private readonly consumerC: Uint8Array;
  private readonly stages: number;
  private readonly words: number;

  constructor(
    readonly shape: Shape,
    private readonly timing: Timing,
    count: number,
    private readonly pins: Int32Array,
    state: State,
  ) {
    const { elements, tracks } = shape;
    this.stages = timing.stages;
    this.capacity = timing.stages / 2;
    this.words = shape.layout.words;
    this.merges = new Merges(shape, count, state);
    this.cs = state.int32(count * elements);
    this.flits = state.int32(count * elements * timing.stages);
    this.decision = state.uint8(count * elements);
    this.padC = state.uint8(count * tracks);
    this.pads = state.int32(count * tracks);
    this.driven = state.int32(count * tracks);
    this.delays = new Delays(timing, elements * timing.stages + tracks * PAD_GATES, count, state);
    this.lastC = new Uint8Array(elements);
    this.consumerC = new Uint8Array(elements);
  }

  clock(node: number): boolean {
    const { shape, cs, lastC, consumerC } = this;
    const { elements, tracks } = shape;
    if (this.pins[node * this.words + shape.resetWord]) return this.reset(node);
    for (let i = 0, at = node * elements; i < elements; i++, at++) {
      const track = shape.pinsOf(i);
      lastC[i] = cs[at] >> (this.stages - 1);
      consumerC[i] = track === NONE ? cs[at + 1] & 1 : this.padC[node * tracks + track];
    }
    let changed = false;
    for (let input = 0; input < elements; input++) {
      if (this.clockFifo(node, input)) changed = true;
      if (this.decide(node, input)) changed = true;
    }
    for (let track = 0; track < tracks; track++) {
      if (this.clockPad(node, track)) changed = true;
      if (this.drive(node, track)) changed = true;
    }
    return this.merges.clock(node) || changed;
  }

  /** A flit spreads over neighbouring stages, and is listed at the foremost. */
  flitsAt(node: number, input: number): number[] {
    const at = node * this.shape.elements + input;
    const flits: number[] = [];
    for (let stage = this.stages - 1; stage >= 0; stage--)
      if (((this.cs[at] >> stage) & 3) === 1) flits.push(this.flits[at * this.stages + stage]);
    return flits;
  }

  wanted(node: number, input: number): number {
    const at = node * this.shape.elements + input;
    return this.cs[at] >> (this.stages - 1) ? this.choice(at, input) : NONE;
  }

  private front(at: number): number {
    return this.flits[(at + 1) * this.stages - 1];
  }

  /** The output for the flit in an input's last stage, or NONE if that is to be stripped. */
  private choice(at: number, input: number): number {
    const { shape } = this;
    const flit = this.front(at);
    if (this.decision[at] === ONWARD) return shape.nextFor(input);
    if ((flit & OFFSET) === 0 || shape.alwaysTurns(input)) return NONE;
    return shape.trackFor(input, (flit & MINUS) !== 0);
  }

  /** The asynchronous FIFO of 3.3. Returns whether a stage switched or is about to. */
  private clockFifo(node: number, input: number): boolean {
    const { shape, stages, flits, merges } = this;
    const at = node * shape.elements + input;
    const c = this.cs[at];
    const request = input <= shape.host ? this.pending(node, input) & ~c : this.request(node, input - 1);
    if ((c | request) === 0) return false;
    const route = merges.route[at];
    const acknowledge = route === NONE ? Number(this.decision[at] === STRIP) : this.consumerC[route];
    const requests = (c << 1) | request;
    const acknowledges = (c >> 1) | (acknowledge << (stages - 1));
    const excited = (requests ^ c) & ~(acknowledges ^ c) & ((1 << stages) - 1);
    for (let rest = excited; rest !== 0; rest &= rest - 1) {
      const stage = lowestBit(rest);
      if (!this.delays.elapsed(node, input * stages + stage, this.timing.stageDelay)) continue;
      const rises = ((this.cs[at] ^= 1 << stage) >> stage) & 1;
      const place = at * stages + stage;
      if (stage > 0 && rises) flits[place] = flits[place - 1];
      else if (stage === 0 && rises) flits[place] = this.admit(node, input);
      else if (stage === 0 && input > shape.host && flits[place] & TAIL) this.release(node, input - 1);
    }
    return excited !== 0;
  }

  /** 1 if a flit waits on a track's input pins. */
  private pending(node: number, track: number): number {
    const { req, ack, tracks } = this.shape;
    return Number(
      !(this.pins[node * this.words + track] & req) !== !(this.pads[node * tracks + track] & ack),
    );
  }

  /** The request that a merge passes to its consumer. */
  private request(node: number, output: number): number {
    const owner = this.merges.owner[node * this.shape.elements + output];
    return owner === NONE ? 0 : this.lastC[owner];
  }

  /** The flit for a first stage that rises. One from the pins is acknowledged. */
  private admit(node: number, input: number): number {
    const { shape } = this;
    if (input > shape.host) return this.pass(node, input - 1);
    this.pads[node * shape.tracks + input] ^= shape.ack;
    return this.pins[node * this.words + input] & shape.dataMask;
  }

  /** The flit for a merge's consumer that rises, after the decrementer of 3.5. */
  private pass(node: number, output: number): number {
    const { owner, decrementing } = this.merges;
    const at = node * this.shape.elements;
    const flit = this.front(at + owner[at + output]) - decrementing[at + output];
    decrementing[at + output] = 0;
    return flit;
  }

  private release(node: number, output: number): void {
    const at = node * this.shape.elements;
    this.decision[at + this.merges.owner[at + output]] = HEADER;
    this.merges.release(output);
  }

  /** The decision element of 3.4. Returns whether its state changed. */
  private decide(node: number, input: number): boolean {
    const { decision, merges } = this;
    const at = node * this.shape.elements + input;
    if (decision[at] === STRIP) {
      if (this.lastC[input]) return false;
      decision[at] = this.front(at) & TAIL ? HEADER : ONWARD;
      return true;
    }
    if (!this.lastC[input] || merges.route[at] !== NONE) return false;
    const output = this.choice(at, input);
    if (output === NONE) decision[at] = STRIP;
    else merges.request(input, output);
    return output === NONE;
  }

  /** The stage that turns four-phase signalling into two-phase (3.7). Returns whether it switched or is about to. */
  private clockPad(node: number, track: number): boolean {
    const { shape, pads, padC } = this;
    const slot = node * shape.tracks + track;
    const output = shape.outputOf(track);
    const request = this.request(node, output);
    if (request === padC[slot]) return false;
    const waiting = !(pads[slot] & shape.req) !== !(this.pins[node * this.words + track] & shape.ack);
    if (request && waiting) return false;
    if (!this.delays.elapsed(node, this.padGate(track, PAD_STAGE), this.timing.stageDelay)) return true;
    padC[slot] = request;
    if (request) pads[slot] = ((pads[slot] ^ shape.req) & ~shape.dataMask) | this.pass(node, output);
    else if (pads[slot] & TAIL) this.release(node, output);
    return true;
  }

  /** Sets a track's output pins. Returns whether one lagged. */
  private drive(node: number, track: number): boolean {
    const { shape, driven, delays } = this;
    const slot = node * shape.tracks + track;
    const lagging = driven[slot] ^ this.pads[slot];
    if (lagging !== 0) {
      const ticks = this.timing.padDelay + 1;
      driven[slot] ^= lagging & shape.dataMask;
      if (lagging & shape.req && delays.elapsed(node, this.padGate(track, REQ_DRIVER), ticks))
        driven[slot] ^= shape.req;
      if (lagging & shape.ack && delays.elapsed(node, this.padGate(track, ACK_DRIVER), ticks))
        driven[slot] ^= shape.ack;
    }
    this.pins[node * this.words + shape.out + track] = driven[slot];
    return lagging !== 0;
  }

  private padGate(track: number, gate: number): number {
    return this.shape.elements * this.stages + track * PAD_GATES + gate;
  }

  private reset(node: number): boolean {
    const { elements, tracks, out } = this.shape;
    for (const array of [this.cs, this.decision]) array.fill(0, node * elements, (node + 1) * elements);
    for (const array of [this.padC, this.pads, this.driven])
      array.fill(0, node * tracks, (node + 1) * tracks);
    this.flits.fill(0, node * elements * this.stages, (node + 1) * elements * this.stages);
    this.pins.fill(0, node * this.words + out, (node + 1) * this.words);
    this.merges.reset(node);
    this.delays.reset(node);
    return true;
  }
}
