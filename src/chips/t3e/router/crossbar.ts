import { lowestBit } from '../../../core/node-set.js';
import type { State } from '../../../core/state.js';
import { roundRobin } from '../../arbiter.js';
import { correct, isDamaged } from '../check-bits.js';
import { ADAPTIVE_VC, depthOf, FLIT_WORDS, HEAD, LENGTH_SHIFT, TAIL, TOP } from '../flit.js';
import { ADAPTED, CONTROL_REGISTER, DAMAGED, DISCARDED, FLITS, SHORTED } from '../maintenance-flit.js';
import {
  CHECK_SHIFT,
  CONTROL,
  CREDIT_SHIFT,
  heldVcs,
  HOST,
  OUT,
  PORTS,
  VALID,
  VC_SHIFT,
  WORDS,
} from '../pins.js';
import { ADAPTIVE_SHIFT, decodeHead, DETERMINISTIC } from './header-decoder.js';
import { ARRIVAL, STORED, VCS_PER_NODE, type InputBuffers } from './input-buffers.js';
import type { Registers } from './registers.js';

/** The ages at which a flit is ripe: each is a latency of Table 2, less the output register's cycle. */
const SHORT_CIRCUIT_AGE = 2;
const CROSSBAR_AGE = 5;
export const END_POINT_AGE = 9;

export const NONE = 0xff;

/** What the front of a buffer is. A route, which is not negative, stands for a waiting head. */
const BODY = -1;
const REFUSE = -2;
const TOO_YOUNG = -3;

/**
 * Section 7: the four steps of arbitration, and the moves that follow. Buffers and output VCs are numbered as
 * `port * 8 + vc` within the node, and from `first` in the arrays of state.
 */
export class Crossbar {
  readonly credits: Uint8Array;
  /** For each output VC the buffer that owns it, and for each buffer the output VC that it owns; or `NONE`. */
  readonly owners: Uint8Array;
  readonly owned: Uint8Array;
  readonly connected: Uint8Array;
  /** Round-robin pointers. That of an adaptive output VC counts inputs, and the others buffers. */
  private readonly vcTurns: Uint8Array;
  private readonly inputTurns: Uint8Array;
  private readonly outputTurns: Uint8Array;

  // The rest lives for one call of `clock`.
  private node = 0;
  private first = 0;
  private occupiedInputs = 0;
  /** The inputs, and the VCs of each, whose front flits are old enough for something. */
  private readyInputs = 0;
  private readonly readyVcs = new Uint8Array(PORTS);
  /** A bit for each counter of cycles that is to count this one, from `ADAPTED` on. */
  private events = 0;
  private readonly fronts = new Int32Array(VCS_PER_NODE);
  private readonly ages = new Int32Array(VCS_PER_NODE);
  private readonly bidders = new Uint8Array(VCS_PER_NODE).fill(NONE);
  private readonly contested = new Uint8Array(VCS_PER_NODE);
  /** For each input, the buffer that it picked. */
  private readonly picks = new Uint8Array(PORTS);
  /** For each output, a bit for each VC with a firm offer, then from bit 8 one for each input with an adaptive offer. */
  private readonly offers = new Int32Array(PORTS);

  /** `lag` is added to every age of ripeness. */
  constructor(
    count: number,
    private readonly pins: Int32Array,
    state: State,
    private readonly buffers: InputBuffers,
    private readonly registers: Registers,
    private readonly lag: number,
  ) {
    this.credits = state.uint8(count * VCS_PER_NODE);
    this.owners = state.uint8(count * VCS_PER_NODE);
    this.owned = state.uint8(count * VCS_PER_NODE);
    this.connected = state.uint8(count * VCS_PER_NODE);
    this.vcTurns = state.uint8(count * VCS_PER_NODE);
    this.inputTurns = state.uint8(count * 8);
    this.outputTurns = state.uint8(count * 8);
    for (let node = 0; node < count; node++) this.reset(node);
  }

  reset(node: number): void {
    for (let at = node * VCS_PER_NODE; at < (node + 1) * VCS_PER_NODE; at++) {
      this.credits[at] = depthOf(at & 7);
      this.owners[at] = this.owned[at] = NONE;
      this.connected[at] = this.vcTurns[at] = this.inputTurns[at >> 3] = this.outputTurns[at >> 3] = 0;
    }
  }

  /** Gives an output a credit for each of `vcs`. */
  credit(node: number, output: number, vcs: number): void {
    for (; vcs !== 0; vcs &= vcs - 1) {
      const vc = lowestBit(vcs);
      const at = node * VCS_PER_NODE + output * 8 + vc;
      if (this.credits[at] < depthOf(vc)) this.credits[at]++;
    }
  }

  /**
   * One cycle of a router that holds flits, at its own time `now`. The outputs in `taken` are not to be had. Returns
   * whether anything changed.
   */
  clock(node: number, now: number, taken: number): boolean {
    this.node = node;
    this.first = node * VCS_PER_NODE;
    this.occupiedInputs = this.buffers.occupied[node * 8 + PORTS];
    this.events = this.readyInputs = 0;
    const allocated = this.allocateVcs(now - this.lag);
    let outputs = 0;
    for (let inputs = this.readyInputs; inputs !== 0; inputs &= inputs - 1)
      outputs |= this.pick(lowestBit(inputs));
    if (outputs !== 0) this.grant(outputs, taken);
    for (let events = this.events; events !== 0; events &= events - 1) {
      const counter = ADAPTED + lowestBit(events);
      if (counter === DISCARDED) this.discardPicked();
      this.registers.count(node, counter);
    }
    return allocated || outputs !== 0 || this.events !== 0;
  }

  /** Step 1, after a look at the front of every buffer. Returns whether an output VC found an owner. */
  private allocateVcs(now: number): boolean {
    const { buffers, first, fronts, bidders, contested, owners, owned } = this;
    let contests = 0;
    for (let inputs = this.occupiedInputs; inputs !== 0; inputs &= inputs - 1) {
      const input = lowestBit(inputs);
      this.readyVcs[input] = 0;
      for (let vcs = buffers.occupied[(first >> 3) + input]; vcs !== 0; vcs &= vcs - 1) {
        const buffer = input * 8 + lowestBit(vcs);
        const front = (fronts[buffer] = this.classify(buffer, now));
        if (front === TOO_YOUNG) continue;
        this.readyInputs |= 1 << input;
        this.readyVcs[input] |= vcs & -vcs;
        if (front < 0 || owned[first + buffer] !== NONE) continue;
        const wanted = front & DETERMINISTIC;
        if (owners[first + wanted] !== NONE || !this.isRipe(buffer, wanted)) continue;
        // Bids come in rising order, so a later one wins only as the first at or after the pointer.
        const turn = this.vcTurns[first + wanted];
        if (bidders[wanted] === NONE) contested[contests++] = wanted;
        else if (bidders[wanted] >= turn || buffer < turn) continue;
        bidders[wanted] = buffer;
      }
    }
    for (let i = 0; i < contests; i++) {
      const wanted = contested[i];
      this.own(bidders[wanted], wanted);
      this.vcTurns[first + wanted] = bidders[wanted] + 1;
      bidders[wanted] = NONE;
    }
    return contests > 0;
  }

  private classify(buffer: number, now: number): number {
    const { slots } = this.buffers;
    const at = this.buffers.front(this.first + buffer);
    const age = (this.ages[buffer] = now - slots[at + ARRIVAL]);
    if (age < SHORT_CIRCUIT_AGE) return TOO_YOUNG;
    const connected = this.connected[this.first + buffer];
    if (!connected && (!(slots[at + CONTROL] & HEAD) || this.registers.read(this.node, CONTROL_REGISTER)))
      return REFUSE;
    // A flit that is not ripe even for going straight is ripe for nothing.
    if (!this.isRipe(buffer, buffer ^ 8)) return TOO_YOUNG;
    if (connected) return BODY;
    return decodeHead(this.registers, this.first + buffer, slots[at], slots[at + CONTROL]);
  }

  private isRipe(buffer: number, outputVc: number): boolean {
    const age = this.ages[buffer];
    const input = buffer >> 3;
    const output = outputVc >> 3;
    if (input === HOST || output === HOST) return age >= END_POINT_AGE;
    return age >= CROSSBAR_AGE || this.shortCircuits(input, output);
  }

  private shortCircuits(input: number, output: number): boolean {
    return output === (input ^ 1) && this.occupiedInputs === 1 << input;
  }

  /** Whether the buffer's front flit could go to an output VC, which must have `room` credits and at least one. */
  private canUse(buffer: number, outputVc: number, room: number): boolean {
    const credits = this.credits[this.first + outputVc];
    if (credits === 0 || credits < room || !this.isRipe(buffer, outputVc)) return false;
    const output = outputVc >> 3;
    const held = heldVcs(output, this.pins[this.node * WORDS + output * FLIT_WORDS + CONTROL]);
    return ((held >> (outputVc & 7)) & 1) === 0;
  }

  /** Steps 2 and 3 for one input. Returns a bit for each output that gets an offer from it. */
  private pick(input: number): number {
    const { inputTurns, fronts } = this;
    const turn = (this.first >> 3) + input;
    this.picks[input] = NONE;
    for (let vcs = this.readyVcs[input]; vcs !== 0;) {
      const vc = roundRobin(vcs, inputTurns[turn]);
      vcs &= ~(1 << vc);
      const buffer = input * 8 + vc;
      const refuse = fronts[buffer] === REFUSE;
      const firm = refuse ? 0 : this.offerFirmly(buffer);
      const adaptive = fronts[buffer] > DETERMINISTIC ? this.offerAdaptively(buffer, firm) : 0;
      if (!refuse && (firm | adaptive) === 0) continue;
      if (refuse) this.note(DISCARDED);
      this.picks[input] = buffer;
      // A move will set the pointer again.
      inputTurns[turn] = firm ? vc : vc + 1;
      return firm | adaptive;
    }
    return 0;
  }

  private offerFirmly(buffer: number): number {
    const outputVc = this.owned[this.first + buffer];
    if (outputVc === NONE || !this.canUse(buffer, outputVc, 1)) return 0;
    this.offers[outputVc >> 3] |= 1 << (outputVc & 7);
    return 1 << (outputVc >> 3);
  }

  private offerAdaptively(buffer: number, firm: number): number {
    const { buffers, first } = this;
    const outputVc = this.fronts[buffer] >> ADAPTIVE_SHIFT;
    const output = outputVc >> 3;
    if (firm === 1 << output || this.owners[first + outputVc] !== NONE) return 0;
    const length = (buffers.slots[buffers.front(first + buffer)] >> LENGTH_SHIFT) & 0xf;
    if (!this.canUse(buffer, outputVc, length)) return 0;
    this.offers[output] |= 0x100 << (buffer >> 3);
    return 1 << output;
  }

  /** Step 4. Adaptive grants come first, since a buffer that has both takes that one. */
  private grant(outputs: number, taken: number): void {
    const { offers, first, owners, vcTurns } = this;
    for (let rest = outputs & ~taken; rest !== 0; rest &= rest - 1) {
      const output = lowestBit(rest);
      if (offers[output] & 0xff) continue;
      const outputVc = output * 8 + ADAPTIVE_VC;
      const input = roundRobin(offers[output] >> 8, vcTurns[first + outputVc]);
      vcTurns[first + outputVc] = input + 1;
      this.note(ADAPTED);
      this.release(this.picks[input]);
      this.own(this.picks[input], outputVc);
      this.move(this.picks[input], outputVc);
    }
    for (let rest = outputs; rest !== 0; rest &= rest - 1) {
      const output = lowestBit(rest);
      const firm = (taken >> output) & 1 ? 0 : offers[output] & 0xff;
      offers[output] = 0;
      if (firm === 0) continue;
      const outputVc = output * 8 + roundRobin(firm, this.outputTurns[(first >> 3) + output]);
      // It has lost its owner if that took an adaptive grant.
      if (owners[first + outputVc] !== NONE) this.move(owners[first + outputVc], outputVc);
    }
  }

  private move(buffer: number, outputVc: number): void {
    const { pins, first, node } = this;
    const { slots } = this.buffers;
    const at = this.buffers.front(first + buffer);
    const output = outputVc >> 3;
    const out = node * WORDS + OUT + output * FLIT_WORDS;
    const control = slots[at + CONTROL] & STORED;
    pins[out] = slots[at];
    pins[out + 1] = slots[at + 1];
    pins[out + CONTROL] |= (output === HOST ? control & TOP : control) | VALID | ((outputVc & 7) << VC_SHIFT);
    if (isDamaged(slots[at], slots[at + 1], control, control >> CHECK_SHIFT)) {
      this.note(DAMAGED);
      if (output === HOST) correct(pins, out, control >> CHECK_SHIFT);
    }
    if (this.shortCircuits(buffer >> 3, output)) this.note(SHORTED);
    this.registers.count(node, FLITS + output);
    this.credits[first + outputVc]--;

    const ends = control & TAIL ? 1 : 0;
    this.inputTurns[(first + buffer) >> 3] = (buffer & 7) + ends;
    this.outputTurns[(first >> 3) + output] = (outputVc & 7) + ends;
    this.connected[first + buffer] = 1 - ends;
    if (ends) this.release(buffer);
    this.pop(buffer);
  }

  /** After the grants, so that an output VC given up here cannot be used in the same cycle. */
  private discardPicked(): void {
    for (let inputs = this.readyInputs; inputs !== 0; inputs &= inputs - 1) {
      const buffer = this.picks[lowestBit(inputs)];
      if (buffer === NONE || this.fronts[buffer] !== REFUSE) continue;
      this.release(buffer);
      this.pop(buffer);
    }
  }

  private note(counter: number): void {
    this.events |= 1 << (counter - ADAPTED);
  }

  private pop(buffer: number): void {
    this.buffers.pop(this.first + buffer);
    this.pins[this.node * WORDS + OUT + (buffer >> 3) * FLIT_WORDS + CONTROL] |=
      1 << (CREDIT_SHIFT + (buffer & 7));
  }

  private own(buffer: number, outputVc: number): void {
    this.owners[this.first + outputVc] = buffer;
    this.owned[this.first + buffer] = outputVc;
  }

  private release(buffer: number): void {
    const outputVc = this.owned[this.first + buffer];
    if (outputVc !== NONE) this.owners[this.first + outputVc] = NONE;
    this.owned[this.first + buffer] = NONE;
  }
}
