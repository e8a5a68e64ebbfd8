import type { Fabric } from '../../core/network.js';
import { DATA, HEAD, TAIL } from './flit.js';
import { bankOf, type Memory } from './memory.js';
import { EJECT_ACK, IN_HOST, OUT, REQ, SR_IN, WORDS } from './pins.js';

/** What a SrIn takes its next flit for, unless that has the head bit. */
const IDLE = 0;
const OWN_MEM_ADD = 1;
const OTHER_MEM_ADD = 2;
const LOW_HALF = 3;
const HIGH_HALF = 4;

const PHASE = 0;
const ADDRESS = 1;
const LOW = 2;
const PATH_SIZE = 3;

/** After both paths: the banks written in the previous cycle, and the path that wins the next tie. */
const BUSY_BANKS = 2 * PATH_SIZE;
const TURN = BUSY_BANKS + 1;
const SIZE = TURN + 1;

/**
 * Both Source Input Controls of each host (7.4.1). A bank takes a word every other cycle, which one packet just
 * fills; a SrIn whose word must wait raises Ack.
 */
export class SrIns {
  private readonly state: Int32Array;

  constructor(
    private readonly fabric: Fabric,
    private readonly memory: Memory,
  ) {
    this.state = fabric.state.int32(fabric.network.topology.nodes * SIZE);
  }

  /** The Ack bits of IN_HOST. */
  acks(node: number): number {
    const first = this.bankWanted(node, 0);
    const second = this.bankWanted(node, 1);
    if ((first | second) === 0) return 0;
    const busy = this.state[node * SIZE + BUSY_BANKS];
    const loser = first === second ? EJECT_ACK << (this.state[node * SIZE + TURN] ^ 1) : 0;
    return loser | (first & busy ? EJECT_ACK : 0) | (second & busy ? EJECT_ACK << 1 : 0);
  }

  clock(node: number): boolean {
    const { state } = this;
    const { pins } = this.fabric;
    const base = node * WORDS;
    const at = node * SIZE;
    let changed = state[at + BUSY_BANKS] !== 0;
    state[at + BUSY_BANKS] = 0;
    for (let path = 0; path < 2; path++) {
      const word = pins[base + OUT + SR_IN + path];
      if (!(word & REQ) || pins[base + IN_HOST] & (EJECT_ACK << path)) continue;
      this.take(node, path, word);
      changed = true;
    }
    return changed;
  }

  /** The bank, as a bit, that the flit on offer would write to; or 0. */
  private bankWanted(node: number, path: number): number {
    const { fabric, state } = this;
    const word = fabric.pins[node * WORDS + OUT + SR_IN + path];
    if ((word & (REQ | HEAD)) !== REQ) return 0;
    const at = node * SIZE + path * PATH_SIZE;
    const writes = state[at + PHASE] === HIGH_HALF || (state[at + PHASE] === LOW_HALF && word & TAIL);
    if (!writes || fabric.stalled(node * fabric.network.lanes.length + SR_IN + path)) return 0;
    return this.bankBit(at);
  }

  private bankBit(path: number): number {
    const bank = bankOf(this.state[path + ADDRESS]);
    return bank < 0 ? 0 : 1 << bank;
  }

  private take(node: number, path: number, flit: number): void {
    const { state } = this;
    const at = node * SIZE + path * PATH_SIZE;
    const phase = state[at + PHASE];
    const half = flit & DATA;
    let next = LOW_HALF;
    if (flit & HEAD) next = phase === IDLE ? OWN_MEM_ADD : OTHER_MEM_ADD;
    else if (phase === IDLE) next = IDLE;
    else if (phase === OWN_MEM_ADD) state[at + ADDRESS] = half;
    else if (phase === HIGH_HALF) this.store(node, path, state[at + LOW] | (half << 16));
    else if (phase === LOW_HALF && flit & TAIL) this.store(node, path, half);
    else if (phase === LOW_HALF) {
      state[at + LOW] = half;
      next = HIGH_HALF;
    }
    state[at + PHASE] = flit & TAIL ? IDLE : next;
  }

  private store(node: number, path: number, word: number): void {
    const { state } = this;
    const at = node * SIZE + path * PATH_SIZE;
    this.memory.write(node, state[at + ADDRESS], word);
    state[node * SIZE + BUSY_BANKS] |= this.bankBit(at);
    state[node * SIZE + TURN] = path ^ 1;
    state[at + ADDRESS] += 4;
  }
}
