import type { State } from '../../../core/state.js';
import { COUNT_SHIFT, HEAD, KIND, OPERATION_SHIFT, REQUEST_VC, RESPONSE, SOURCE, TAIL } from '../flit.js';
import { ATOMIC, DATA_WORDS, GET, LENGTHS, MAX_LENGTH, MESSAGE, OPERATIONS, VECTOR_GET } from '../kinds.js';
import type { Plan } from '../options.js';
import { FlitQueue } from './flit-queue.js';
import type { InjectPort } from './inject-port.js';
import type { LookupTables } from './lookup-table.js';
import type { Memory } from './memory.js';

/** With more flits of responses than this waiting, the host takes no more requests than it has given credits for. */
const CROWDED = 20;
/** Room for those too: 12 credits, and the requests that they complete, of 10 flits of response each. */
const CAPACITY = 104;

const ADD = OPERATIONS.indexOf('add');
const SWAP = OPERATIONS.indexOf('swap');
const MESSAGE_BYTES = 64;

/** Carries out the requests that reach a host, and answers them. */
export class Responder {
  readonly responses: FlitQueue;
  /** The request that is arriving: the halves of its words, its kind, and its flits so far. */
  private readonly halves: Int32Array;
  private readonly kinds: Uint8Array;
  private readonly lengths: Uint8Array;
  private readonly owedCredits: Int32Array;
  private readonly adapts: boolean;

  constructor(
    plan: Plan,
    state: State,
    private readonly tables: LookupTables,
    private readonly memory: Memory,
  ) {
    const { nodes } = plan.topology;
    this.responses = new FlitQueue(nodes, state, CAPACITY);
    this.halves = state.int32(nodes * MAX_LENGTH * 2);
    this.kinds = state.uint8(nodes).fill(KIND);
    this.lengths = state.uint8(nodes);
    this.owedCredits = state.int32(nodes);
    this.adapts = plan.options.routing !== 'deterministic';
  }

  /** Takes a flit of `eject` VC 0. */
  receive(node: number, low: number, high: number, top: number): void {
    const { lengths, kinds } = this;
    this.owedCredits[node]++;
    if (lengths[node] === 0) kinds[node] = top & HEAD ? top & KIND : KIND;
    if (lengths[node] < MAX_LENGTH) {
      const at = (node * MAX_LENGTH + lengths[node]) * 2;
      this.halves[at] = low;
      this.halves[at + 1] = high;
    }
    if (lengths[node] <= MAX_LENGTH) lengths[node]++;
    if (!(top & TAIL)) return;
    if (kinds[node] < RESPONSE && lengths[node] === LENGTHS[kinds[node]]) this.serve(node, kinds[node]);
    lengths[node] = 0;
  }

  /** Returns a credit if one is owed and there is room, and says whether it did. */
  returnCredit(node: number, port: InjectPort): boolean {
    if (this.owedCredits[node] === 0 || this.responses.counts[node] > CROWDED) return false;
    this.owedCredits[node]--;
    port.credit(node, REQUEST_VC);
    return true;
  }

  private serve(node: number, kind: number): void {
    const { halves, responses, tables } = this;
    const at = node * MAX_LENGTH * 2;
    const source = halves[at + 1] & SOURCE;
    // Only raw flits name a source that is not there, and only a router that ignores credits fills the queue.
    if (source >= tables.physical.length || responses.counts[node] + MAX_LENGTH > CAPACITY) return;
    const route = tables.route(node, tables.physical[source], this.adapts);
    const count = halves[at + 1] & (-1 << COUNT_SHIFT);
    responses.pushHead(node, kind | RESPONSE, route, count | tables.logical[node]);
    if (kind !== GET && kind !== ATOMIC) responses.push(node, halves[at + 2], halves[at + 3]);

    const address = (halves[at + 2] & ~7) >>> 0;
    const { memory } = this;
    for (let i = 0; i < DATA_WORDS[kind | RESPONSE]; i++)
      responses.push(node, memory.read(node, address + 8 * i), memory.read(node, address + 8 * i + 4));
    responses.close(node);

    if (kind === ATOMIC) this.operate(node, address, at);
    else if (kind > VECTOR_GET) {
      const to = kind === MESSAGE ? this.enqueue(node, address) : address;
      const from = at + 2 * (LENGTHS[kind] - DATA_WORDS[kind]);
      for (let i = 0; i < DATA_WORDS[kind]; i++)
        memory.store(node, to + 8 * i, halves[from + 2 * i], halves[from + 2 * i + 1]);
    }
  }

  /** Counts a message in the word at `address`, and returns where it goes. */
  private enqueue(node: number, address: number): number {
    const count = this.memory.read(node, address) >>> 0;
    this.memory.store(node, address, count + 1, 0);
    return address + 8 + MESSAGE_BYTES * count;
  }

  private operate(node: number, address: number, at: number): void {
    const { halves, memory } = this;
    const operation = halves[at] >>> OPERATION_SHIFT;
    const low = memory.read(node, address);
    const high = memory.read(node, address + 4);
    const a = at + 4;
    if (operation === ADD) {
      const sum = (low >>> 0) + (halves[a] >>> 0);
      memory.store(node, address, sum, high + halves[a + 1] + (sum > 0xffffffff ? 1 : 0));
    } else if (operation === SWAP) memory.store(node, address, halves[a], halves[a + 1]);
    else if (low === halves[a] && high === halves[a + 1])
      memory.store(node, address, halves[a + 2], halves[a + 3]);
  }
}
