import type { State } from '../../core/state.js';
import { Merges } from '../automata/merges.js';
import { NONE, type Shape } from '../automata/shape.js';
import type { Automata } from '../automata/waits.js';
import type { Alphabet } from './alphabet.js';

const DEPTH = 3;

/** A decision element's states. START is Sign, Skip or Offset, by the input; after a sign comes Offset. */
const START = 0;
const OFFSET_PLUS = 1;
const OFFSET_MINUS = 2;
const STRIP = 3;

/** The synchronous automata of chapter 2. The arrays have an entry for each input, from `node * shape.elements`. */
export class MosaicRouters implements Automata {
  readonly capacity = DEPTH;
  readonly merges: Merges;
  /** A symbol a byte, the front lowest. */
  private readonly fifo: Int32Array;
  private readonly count: Uint8Array;
  /** The last symbol stored was not a tail. */
  private readonly open: Uint8Array;
  private readonly decision: Uint8Array;
  /** A slow router's decision element has waited its cycle. */
  private readonly waited: Uint8Array;
  private readonly words: number;

  constructor(
    readonly shape: Shape,
    private readonly alphabet: Alphabet,
    count: number,
    private readonly pins: Int32Array,
    state: State,
    private readonly slow = false,
  ) {
    const inputs = count * shape.elements;
    this.merges = new Merges(shape, count, state);
    this.fifo = state.int32(inputs);
    this.count = state.uint8(inputs);
    this.open = state.uint8(inputs);
    this.decision = state.uint8(inputs);
    this.waited = state.uint8(inputs);
    this.words = shape.layout.words;
    for (let node = 0; node < count; node++) this.show(node);
  }

  clock(node: number): boolean {
    const { shape, pins, count, open, alphabet } = this;
    const { host, dataMask, ack } = shape;
    const base = node * this.words;
    const at = node * shape.elements;
    if (pins[base + shape.resetWord]) return this.reset(node);
    let changed = false;
    // From the last automaton back, so that each sees the one before it as it was at the start of the cycle.
    let nextAck = (pins[base + host] & ack) !== 0;
    for (let d = shape.dimensions - 1; d >= 0; d--) {
      const previous = host + d;
      const previousAck = count[at + previous] < DEPTH;
      for (let k = 0; k <= shape.width; k++) {
        const input = k < shape.width ? d * shape.width + k : previous;
        const code = input <= host ? pins[base + input] & dataMask : this.shown(at, input - 1);
        const inPacket = alphabet.read(code) !== alphabet.tail;
        const stores = (inPacket || open[at + input] !== 0) && count[at + input] < DEPTH;
        if (count[at + input] > 0 && this.serve(node, input, nextAck)) changed = true;
        if (!stores) continue;
        this.fifo[at + input] |= code << (8 * count[at + input]++);
        open[at + input] = Number(inPacket);
        changed = true;
      }
      nextAck = previousAck;
    }
    if (this.merges.clock(node)) changed = true;
    this.show(node);
    return changed;
  }

  flitsAt(node: number, input: number): number[] {
    const at = node * this.shape.elements + input;
    return Array.from({ length: this.count[at] }, (_, i) => (this.fifo[at] >> (8 * i)) & 0xff);
  }

  wanted(node: number, input: number): number {
    const { shape, alphabet } = this;
    const at = node * shape.elements + input;
    const front = alphabet.read(this.fifo[at] & 0xff);
    const state = this.decision[at];
    if (this.count[at] === 0 || front === alphabet.tail || front === alphabet.dot) return NONE;
    if (state === START && input >= shape.host) return NONE;
    if (state === STRIP || front > alphabet.dot) return shape.nextFor(input);
    return shape.alwaysTurns(input) ? NONE : shape.trackFor(input, state === OFFSET_MINUS);
  }

  /** Moves the front of a FIFO on, discards it or asks for its output. Returns whether anything changed. */
  private serve(node: number, input: number, nextAck: boolean): boolean {
    const { shape, merges, alphabet } = this;
    const at = node * shape.elements;
    const output = merges.route[at + input];
    const front = alphabet.read(this.fifo[at + input] & 0xff);
    if (output === NONE) {
      const wanted = this.wanted(node, input);
      if (wanted !== NONE) return this.request(at, input, wanted);
      this.discard(at, input, front);
    } else {
      if (!(output < shape.host ? this.pins[node * this.words + output] & shape.ack : nextAck)) return false;
      if (front !== 0) merges.decrementing[at + output] = 0;
      if (front === alphabet.tail) merges.release(output);
    }
    if (front === alphabet.tail) this.decision[at + input] = this.waited[at + input] = START;
    this.fifo[at + input] >>= 8;
    this.count[at + input]--;
    return true;
  }

  private request(at: number, input: number, output: number): boolean {
    const waits = this.slow && !this.waited[at + input];
    if (waits) this.waited[at + input] = 1;
    else this.merges.request(input, output);
    return waits;
  }

  private discard(at: number, input: number, front: number): void {
    const { decision, alphabet } = this;
    if (decision[at + input] === START && input >= this.shape.host)
      decision[at + input] = front === alphabet.minus ? OFFSET_MINUS : OFFSET_PLUS;
    else if (front === alphabet.dot) decision[at + input] = STRIP;
  }

  /** What an output shows: the decrementer, or leading zero generator, of 2.3. */
  private shown(at: number, output: number): number {
    const { dot, tail, maxDigit } = this.alphabet;
    const input = this.merges.owner[at + output];
    if (input === NONE) return tail;
    const symbols = this.fifo[at + input];
    const front = symbols & 0xff;
    if (!this.merges.decrementing[at + output] || front >= dot) return front;
    if (front === 0) return maxDigit;
    return front === 1 && (symbols >> 8) & dot ? dot : front - 1;
  }

  private show(node: number): void {
    const { shape } = this;
    const at = node * shape.elements;
    const out = node * this.words + shape.out;
    for (let track = 0; track < shape.tracks; track++)
      this.pins[out + track] =
        this.shown(at, shape.outputOf(track)) | (this.count[at + track] < DEPTH ? shape.ack : 0);
  }

  private reset(node: number): boolean {
    const { elements } = this.shape;
    for (const array of [this.fifo, this.count, this.open, this.decision, this.waited])
      array.fill(0, node * elements, (node + 1) * elements);
    this.merges.reset(node);
    this.show(node);
    return true;
  }
}
