import { Backlog } from '../../core/backlog.js';
import type { Job, PacketSource } from '../../core/chip.js';
import type { Fabric } from '../../core/network.js';
import { below } from '../../core/random.js';
import { dated } from '../hosts.js';
import { DATA, HEAD, header, MAX_WORDS, TAIL } from './flit.js';
import * as op from './instructions.js';
import { BANKS, type Memory } from './memory.js';
import { IN_HOST, INJECT_ACK, OUT_STATUS, REQ, WORDS } from './pins.js';
import { BIRTH, INSTRUCTION } from './steps.js';

/** What the host puts on the router's pins in this cycle: REQ with a flit, and an instruction. */
const OFFER = 0;
const ISSUE = 1;
/** REQ with the MemAdd that follows the Header on offer. */
const MEM_ADD = 2;
/** The Data flits still to come, and the half-word address of the next. */
const COUNTER = 3;
const SOURCE = 4;
/** The Data flits come from the traffic source, not from memory. */
const GENERATED = 5;
const MULTICAST = 6;
/** Register 3 was written since data was last sent. */
const ARMED = 7;
const REGISTERS = 8;
const SIZE = REGISTERS + op.REGISTERS;

/**
 * Source Output Control (7.4.1, 7.6.2), with the processor that feeds it: each cycle it issues one instruction or
 * offers one flit. An instruction waits while a flit is on offer.
 */
export class SrOut {
  private readonly state: Int32Array;
  private readonly backlog: Backlog;
  /** When the packet that `prepare` has just started was created, or −1. */
  private readonly created: Float64Array;

  constructor(
    private readonly fabric: Fabric,
    private readonly memory: Memory,
  ) {
    const { nodes } = fabric.network.topology;
    this.state = fabric.state.int32(nodes * SIZE);
    this.backlog = new Backlog(nodes, fabric.state);
    this.created = fabric.state.float64(nodes).fill(-1);
  }

  queue(node: number, job: Job): void {
    this.backlog.push(node, dated(job, BIRTH, this.fabric.tick));
  }

  /** Takes up the next piece of work, if free. A second call in a cycle changes nothing. */
  prepare(node: number): void {
    const { state, backlog, fabric } = this;
    const at = node * SIZE;
    if (state[at + OFFER] !== 0 || state[at + ISSUE] !== 0) return;
    if (fabric.tick < op.BOOT_CYCLES) {
      const { topology } = fabric.network;
      state[at + ISSUE] =
        INSTRUCTION |
        op.bootInstruction(fabric.tick, topology.coordinate(node, 0), topology.coordinate(node, 1));
    } else if (backlog.has(node)) {
      let entry = backlog.shift(node);
      if (entry === BIRTH) {
        this.created[node] = backlog.shift(node);
        entry = backlog.shift(node);
      }
      if (entry & INSTRUCTION) state[at + ISSUE] = entry;
      else state[at + OFFER] = REQ | entry;
    } else if (fabric.source) {
      this.generate(node, fabric.source);
    }
  }

  offer(node: number): number {
    return this.state[node * SIZE + OFFER];
  }

  instruction(node: number): number {
    return this.state[node * SIZE + ISSUE] & 0xffff;
  }

  clock(node: number): boolean {
    const { state, fabric } = this;
    const at = node * SIZE;
    if (this.created[node] >= 0) {
      fabric.born(node, this.created[node]);
      this.created[node] = -1;
    }
    if (state[at + ISSUE] !== 0) {
      this.execute(at, this.instruction(node));
      state[at + ISSUE] = 0;
      fabric.working();
      return true;
    }
    const taken =
      fabric.pins[node * WORDS + IN_HOST] & REQ && !(fabric.pins[node * WORDS + OUT_STATUS] & INJECT_ACK);
    if (state[at + OFFER] === 0 || !taken) return false;
    state[at + OFFER] = state[at + MEM_ADD] || (state[at + COUNTER] > 0 ? REQ | this.nextData(node) : 0);
    state[at + MEM_ADD] = 0;
    return true;
  }

  private nextData(node: number): number {
    const { state } = this;
    const at = node * SIZE;
    const half = state[at + SOURCE]++;
    const source = state[at + GENERATED] ? this.fabric.source : undefined;
    const word = source ? source.word(node, 1 + (half >> 1)) : this.memory.read(node, (half >> 1) << 2);
    const flit = (half & 1 ? word >>> 16 : word) & DATA;
    if (--state[at + COUNTER] > 0) return flit;
    source?.advance(node);
    return flit | TAIL;
  }

  private generate(node: number, source: PacketSource): void {
    const { state, fabric } = this;
    if (!fabric.due(node)) return;
    const at = node * SIZE;
    this.created[node] = source.created(node);
    state[at + OFFER] = REQ | header(fabric.network.topology, node, source.destination(node));
    state[at + MEM_ADD] = REQ | BANKS[below(source.word(node, 0), BANKS.length)];
    state[at + COUNTER] = source.length(node) - 2;
    state[at + SOURCE] = 0;
    state[at + GENERATED] = 1;
  }

  private execute(at: number, instruction: number): void {
    const { state } = this;
    if ((instruction & op.OPCODE) === op.ROUT) state[at + MULTICAST] = instruction & op.MULTICAST;
    if ((instruction & op.OPCODE) !== op.LSRI) return;
    const register = (instruction >> 8) & 15;
    state[at + REGISTERS + register] = instruction & 0xff;
    if (register === op.LOCAL_HIGH) state[at + ARMED] = 1;
    if (register === op.DEST_HIGH) this.start(at);
  }

  /** The header and counter formulas of 7.6.2. */
  private start(at: number): void {
    const { state } = this;
    const dest = state[at + REGISTERS + op.DEST_LOW];
    const extension = state[at + REGISTERS + op.DEST_EXTENSION];
    const x = ((dest & 0x08) << 4) | ((extension & 15) << 3) | (dest & 7);
    const y = (dest & 0x80) | ((extension >> 4) << 3) | ((dest >> 4) & 7);
    state[at + OFFER] = REQ | HEAD | (y << 8) | x;
    state[at + MEM_ADD] = REQ | (state[at + REGISTERS + op.DEST_HIGH] << 4);
    if (state[at + MULTICAST] && !state[at + ARMED]) return;
    const local = (state[at + REGISTERS + op.LOCAL_HIGH] << 8) | state[at + REGISTERS + op.LOCAL_LOW];
    state[at + COUNTER] = 2 * (local >> 10 || MAX_WORDS);
    state[at + SOURCE] = 2 * (local & 0x3ff);
    state[at + GENERATED] = state[at + ARMED] = 0;
  }
}
