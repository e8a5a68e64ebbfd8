import { lowestBit } from '../../../core/node-set.js';
import { roundRobin } from '../../arbiter.js';
import { portOf, VCS } from '../routing/choice.js';
import type { Forks } from './forks.js';
import type { Registers } from './registers.js';
import { Selector } from './selector.js';

/** Stage 2: each waiting queue asks for one output VC, and each VC that is asked for grants one queue. */
export class VcAllocator {
  /** The output ports at which the last `allocate` granted a VC. */
  grantedPorts = 0;
  /** The round-robin pointers of each queue and of each output slot. */
  private readonly askFrom: Int32Array;
  private readonly grantFrom: Int32Array;
  /** Within one call: the slots asked for, and for each slot the queue that leads, or −1. */
  private readonly asked: Int32Array;
  private readonly leader: Int32Array;
  private readonly selector: Selector | undefined;
  private readonly room: number;

  constructor(
    private readonly registers: Registers,
    private readonly forks: Forks | undefined,
  ) {
    const { design, slots, queues } = registers;
    this.askFrom = registers.add(queues);
    this.grantFrom = registers.add(slots);
    this.asked = new Int32Array(slots);
    this.leader = new Int32Array(slots).fill(-1);
    this.selector = design.algorithm.adaptive ? new Selector(registers) : undefined;
    this.room = design.switching.room;
  }

  /** Returns whether anything changed. */
  allocate(node: number, place: number): boolean {
    const { registers, asked, leader, grantFrom, selector } = this;
    const { waiting, setWords, slots } = registers;
    let count = 0;
    if (selector) selector.counted = false;
    for (let word = 0; word < setWords; word++) {
      for (let bits = waiting[node * setWords + word]; bits !== 0; bits &= bits - 1) {
        const queue = (word << 5) + lowestBit(bits);
        const slot = this.ask(node, place, queue);
        if (slot < 0) continue;
        if (leader[slot] < 0) {
          asked[count++] = slot;
          leader[slot] = queue;
          continue;
        }
        // Queues come in rising order, so the first at or after the pointer replaces one from before it.
        const from = grantFrom[node * slots + slot];
        if (leader[slot] < from && queue >= from) leader[slot] = queue;
      }
    }
    this.grantedPorts = 0;
    for (let i = 0; i < count; i++) this.grant(node, place, asked[i]);
    return count > 0 || (selector?.counted ?? false);
  }

  /** The output slot that a queue asks for, or −1. */
  private ask(node: number, place: number, queue: number): number {
    const { registers } = this;
    const { vcBits } = registers;
    const at = node * registers.queues + queue;
    const choice = registers.wanted[at] || (this.selector?.select(node, place, queue) ?? 0);
    const port = portOf(choice);
    const open = registers.open(node, port, choice & VCS, this.room);
    if (open === 0) return -1;
    const from = this.askFrom[at];
    return (port << vcBits) | roundRobin(open, from >> vcBits === port ? from & registers.vcMask : 0);
  }

  private grant(node: number, place: number, slot: number): void {
    const { registers } = this;
    const queue = this.leader[slot];
    const at = node * registers.queues + queue;
    const set = node * registers.setWords + (queue >> 5);
    const port = slot >> registers.vcBits;
    this.leader[slot] = -1;
    this.askFrom[at] = slot + 1;
    this.grantFrom[node * registers.slots + slot] = queue + 1;
    this.grantedPorts |= 1 << port;
    registers.waiting[set] &= ~(1 << queue);
    registers.active[set] |= 1 << queue;
    registers.target[at] = slot;
    registers.held[node * registers.ports + port] |= 1 << (slot & registers.vcMask);
    this.selector?.granted(node, place, queue, slot);
    this.forks?.granted(at, registers.flits[registers.position(at, 0)], slot);
  }
}
