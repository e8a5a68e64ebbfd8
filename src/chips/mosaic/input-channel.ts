import type { State } from '../../core/state.js';
import type { Alphabet } from './alphabet.js';
import { DRAIN, IN_FULL, IN_POINTER, INPUT_QUEUE, TAIL, type Storage } from './registers.js';

/** A packet is arriving; its word so far, and how many digits that has. */
const OPEN = 0;
const WORD = 1;
const COUNT = 2;
/** The word that waits for the bus, and whether its packet's tail has come. */
const FULL = 3;
const BUFFER = 4;
const ENDED = 5;
const SIZE = 6;

/** The packet interface's input channel (2.5): it strips the tail, and stores words in the input queue by DMA. */
export class InputChannel {
  private readonly state: Int32Array;

  constructor(
    private readonly alphabet: Alphabet,
    private readonly storage: Storage,
    nodes: number,
    state: State,
  ) {
    this.state = state.int32(nodes * SIZE);
  }

  accepts(node: number, symbol: number): boolean {
    return !this.state[node * SIZE + FULL] || !this.completesWord(node, symbol);
  }

  /** Whether taking `symbol` would change nothing. */
  ignores(node: number, symbol: number): boolean {
    return symbol === this.alphabet.dot || (symbol === this.alphabet.tail && !this.state[node * SIZE + OPEN]);
  }

  /** Takes a symbol that it accepts and does not ignore. Returns the events that this raises. */
  take(node: number, symbol: number): number {
    const { state, alphabet } = this;
    const at = node * SIZE;
    const completes = this.completesWord(node, symbol);
    const open = (state[at + OPEN] = Number(symbol !== alphabet.tail));
    if (open) state[at + WORD] |= (symbol & alphabet.maxDigit) << (state[at + COUNT]++ * alphabet.digitBits);
    if (completes) {
      state[at + BUFFER] = state[at + WORD];
      state[at + FULL] = 1;
      state[at + WORD] = state[at + COUNT] = 0;
    }
    if (open) return 0;
    state[at + ENDED] = state[at + FULL];
    return state[at + FULL] ? 0 : TAIL;
  }

  wantsBus(node: number): boolean {
    return this.state[node * SIZE + FULL] !== 0 && !this.storage.atLimit(node, IN_POINTER);
  }

  /** Uses a bus cycle. Returns the events that this raises. */
  store(node: number): number {
    const { state, storage } = this;
    const at = node * SIZE;
    const events = state[at + ENDED] ? TAIL : 0;
    storage.store(node, state[at + BUFFER]);
    state[at + FULL] = state[at + ENDED] = 0;
    if (!storage.atLimit(node, IN_POINTER)) return events;
    const registers = node * storage.size;
    if (storage.registers[registers + DRAIN]) storage.registers[registers + IN_POINTER] = INPUT_QUEUE;
    return events | IN_FULL;
  }

  private completesWord(node: number, symbol: number): boolean {
    const { dot, tail, digitsPerWord } = this.alphabet;
    const count = this.state[node * SIZE + COUNT];
    return symbol === tail ? count > 0 : symbol !== dot && count === digitsPerWord - 1;
  }
}
