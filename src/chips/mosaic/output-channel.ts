import type { State } from '../../core/state.js';
import { NONE } from '../automata/shape.js';
import { WORD_BITS, type Alphabet } from './alphabet.js';
import { headerSymbol } from './header.js';
import { OFFSETS, OUT_EMPTY, OUT_POINTER, type Storage } from './registers.js';

const PHASE = 0;
/** The output queue has words that are not fetched yet. */
const MORE = 1;
/** The header symbols sent so far. */
const INDEX = 2;
/** Up to two words, with the next digit lowest, and how many digits that is. */
const DIGITS = 3;
const COUNT = 4;
const SIZE = 5;

const OFF = 0;
const FIRST_FETCH = 1;
const SENDING = 2;

/** The packet interface's output channel (2.5): it encodes the header, and sends the output queue by DMA. */
export class OutputChannel {
  private readonly state: Int32Array;
  /** Each node's offset registers. */
  private readonly offsets: Int32Array[];

  constructor(
    private readonly alphabet: Alphabet,
    private readonly storage: Storage,
    nodes: number,
    state: State,
  ) {
    const { registers, size } = storage;
    this.state = state.int32(nodes * SIZE);
    this.offsets = Array.from({ length: nodes }, (_, n) =>
      registers.subarray(n * size + OFFSETS, (n + 1) * size),
    );
  }

  busy(node: number): boolean {
    return this.state[node * SIZE + PHASE] !== OFF;
  }

  /** The last offset has been written. Returns the events that this raises. */
  start(node: number): number {
    if (this.storage.atLimit(node, OUT_POINTER)) return OUT_EMPTY;
    this.state[node * SIZE + PHASE] = FIRST_FETCH;
    this.state[node * SIZE + MORE] = 1;
    this.state[node * SIZE + INDEX] = 0;
    return 0;
  }

  /** The symbol on offer, or NONE. */
  offer(node: number): number {
    const { state, alphabet } = this;
    const at = node * SIZE;
    if (state[at + PHASE] !== SENDING) return NONE;
    const symbol = headerSymbol(alphabet, this.offsets[node], state[at + INDEX]);
    if (symbol !== NONE) return symbol;
    if (state[at + COUNT] > 0) return state[at + DIGITS] & alphabet.maxDigit;
    return state[at + MORE] ? alphabet.dot : alphabet.tail;
  }

  /** The symbol on offer has been taken. */
  advance(node: number): void {
    const { state, alphabet } = this;
    const at = node * SIZE;
    if (headerSymbol(alphabet, this.offsets[node], state[at + INDEX]) !== NONE) {
      state[at + INDEX]++;
    } else if (state[at + COUNT] > 0) {
      state[at + DIGITS] >>>= alphabet.digitBits;
      state[at + COUNT]--;
    } else if (!state[at + MORE]) {
      state[at + PHASE] = OFF;
    }
  }

  wantsBus(node: number): boolean {
    return (
      this.state[node * SIZE + MORE] !== 0 && this.state[node * SIZE + COUNT] <= this.alphabet.digitsPerWord
    );
  }

  /** Uses a bus cycle. Returns the events that this raises. */
  fetch(node: number): number {
    const { state, storage } = this;
    const { digitBits } = this.alphabet;
    const at = node * SIZE;
    state[at + DIGITS] |= storage.fetch(node) << (state[at + COUNT] * digitBits);
    state[at + COUNT] += WORD_BITS / digitBits;
    state[at + PHASE] = SENDING;
    if (!storage.atLimit(node, OUT_POINTER)) return 0;
    state[at + MORE] = 0;
    return OUT_EMPTY;
  }
}
