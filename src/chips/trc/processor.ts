import { Backlog } from '../../core/backlog.js';
import type { Job, PacketSource } from '../../core/chip.js';
import type { Fabric } from '../../core/network.js';
import { below } from '../../core/random.js';
import { dated } from '../hosts.js';
import { TAIL } from './packet.js';
import { ACK, ACK_SHIFT, DATA, REQ, REQ_SHIFT, type Pinout } from './pins.js';
import { BIRTH } from './steps.js';
import type { OneWayTorus } from './torus.js';

/** What the processor drives: `inject_data`, `inject_req` and `eject_ack`, as the router's input word. */
const LINES = 0;
/** The router's REQ and ACK lines that have been low. */
const NOTED = 1;
/** WAITING with the next flit to send, or 0. */
const NEXT = 2;
/** How many flits of the traffic source's packet have been fetched. */
const FETCHED = 3;
const SIZE = 4;

const WAITING = 1 << 8;
const BOOTED = REQ | ACK;

/** The paper's PROC (3.1): it sends its packets in order, and takes every flit that arrives. */
export class Processors {
  private readonly state: Int32Array;
  private readonly backlog: Backlog;

  constructor(
    private readonly fabric: Fabric,
    private readonly torus: OneWayTorus,
    private readonly pinout: Pinout,
  ) {
    this.state = fabric.state.int32(torus.nodes * SIZE);
    this.backlog = new Backlog(torus.nodes, fabric.state);
  }

  queue(node: number, job: Job): void {
    this.backlog.push(node, dated(job, BIRTH, this.fabric.tick));
  }

  lines(node: number): number {
    return this.state[node * SIZE + LINES];
  }

  hasFlits(node: number): boolean {
    return this.state[node * SIZE + NEXT] !== 0 || this.backlog.has(node);
  }

  reset(node: number): void {
    this.state[node * SIZE + LINES] = this.state[node * SIZE + NOTED] = 0;
  }

  /** `router` is the router's output word, and `request` the level of `eject_req` at this end of its wire. */
  clock(node: number, router: number, request: number): boolean {
    const { state } = this;
    const at = node * SIZE;
    const before = state[at + LINES];
    const noted = state[at + NOTED];
    const fetched = state[at + NEXT] === 0 && this.fetch(node);
    if (noted !== BOOTED) {
      state[at + NOTED] |= (~router & ACK) | (request ? 0 : REQ);
      return fetched || state[at + NOTED] !== noted;
    }
    let lines = (before & ~ACK) | (request << ACK_SHIFT);
    if (state[at + NEXT] !== 0 && ((before >> REQ_SHIFT) & 1) === ((router >> ACK_SHIFT) & 1)) {
      lines = ((lines & ~DATA) ^ REQ) | (state[at + NEXT] & DATA);
      state[at + NEXT] = 0;
    }
    state[at + LINES] = lines;
    return fetched || lines !== before;
  }

  private fetch(node: number): boolean {
    const { backlog, fabric, state } = this;
    const at = node * SIZE;
    if (state[at + FETCHED] === 0 && backlog.has(node)) {
      if (backlog.peek(node) === BIRTH) {
        backlog.shift(node);
        fabric.born(node, backlog.shift(node));
      }
      state[at + NEXT] = WAITING | backlog.shift(node);
      return true;
    }
    const { source } = fabric;
    if (!source) return false;
    if (state[at + FETCHED] === 0) {
      if (!fabric.due(node)) return false;
      fabric.born(node, source.created(node));
    }
    state[at + NEXT] = WAITING | this.generate(node, source);
    return true;
  }

  private generate(node: number, source: PacketSource): number {
    const { torus } = this;
    const index = this.state[node * SIZE + FETCHED]++;
    if (index < this.pinout.links) {
      // A looped-back packet that went round twice could block itself.
      if (torus.loopback && index < torus.size.length) return source.word(node, index) & 1;
      return torus.offset(node, source.destination(node), index);
    }
    if (index < source.length(node) - 1) return 1 + below(source.word(node, index), DATA);
    this.state[node * SIZE + FETCHED] = 0;
    source.advance(node);
    return TAIL;
  }
}
