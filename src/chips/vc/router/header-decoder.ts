import { lowestBit } from '../../../core/node-set.js';
import { MULTICAST, TAIL } from '../flit.js';
import { TABLE_ENTRIES, TABLE_NODE_BITS, TABLE_PORT_BITS, TABLE_WRITE, TORUS } from '../pins.js';
import type { Routes } from '../routes.js';
import { choiceOf, portOf, VCS } from '../routing/choice.js';
import type { Forks } from './forks.js';
import type { Registers } from './registers.js';

/** Stage 1: finds where each new head is to go. */
export class HeaderDecoder {
  private readonly onMesh: Routes;
  private readonly onTorus: Routes;
  private readonly table: Int32Array | undefined;
  /** With DAMQs, for each input slot: the port of the packet that is arriving, plus 1. */
  private readonly arriving: Int32Array;
  /** Some option needs more than the head's route. */
  private readonly elaborate: boolean;

  constructor(
    private readonly registers: Registers,
    private readonly forks: Forks | undefined,
  ) {
    const { design, damqBits, slots } = registers;
    this.onMesh = design.onMesh;
    this.onTorus = design.onTorus;
    this.table = design.table && registers.add(TABLE_ENTRIES);
    this.arriving = registers.add(damqBits ? slots : 0);
    this.elaborate = design.switching.stores || forks !== undefined || damqBits > 0;
  }

  /** Routes the idle queues that hold flits. Returns whether any moved on. */
  decode(node: number, place: number): boolean {
    const { registers } = this;
    const { filled, waiting, active, flits, wanted, setWords, queues, damqBits } = registers;
    let changed = false;
    for (let word = 0, set = node * setWords; word < setWords; word++, set++) {
      for (let idle = filled[set] & ~(waiting[set] | active[set]); idle !== 0; idle &= idle - 1) {
        const queue = (word << 5) + lowestBit(idle);
        const at = node * queues + queue;
        const head = flits[registers.position(at, 0)];
        if (this.elaborate && this.incomplete(at, head)) continue;
        changed = true;
        wanted[at] = this.choice(node, place, head, queue >> damqBits);
        if (this.elaborate && this.settles(at, queue, head)) active[set] |= idle & -idle;
        else waiting[set] |= idle & -idle;
      }
    }
    return changed;
  }

  /** The queue of a DAMQ that a flit joins as it arrives. */
  sort(node: number, place: number, flit: number, slot: number): number {
    const { slots, damqBits } = this.registers;
    const at = node * slots + slot;
    const port = this.arriving[at] > 0 ? this.arriving[at] - 1 : portOf(this.choice(node, place, flit, slot));
    this.arriving[at] = flit & TAIL ? 0 : port + 1;
    return (slot << damqBits) | port;
  }

  /** Obeys the table pins, and returns whether they were strobed. A port that does not exist means the host. */
  load(node: number, pins: number): boolean {
    if (!this.table || !(pins & TABLE_WRITE)) return false;
    const port = (pins >> TABLE_NODE_BITS) & ((1 << TABLE_PORT_BITS) - 1);
    this.table[node * TABLE_ENTRIES + (pins & (TABLE_ENTRIES - 1))] = Math.min(
      port,
      this.registers.ports - 1,
    );
    return true;
  }

  private choice(node: number, place: number, head: number, slot: number): number {
    const { table, registers } = this;
    if (table)
      return choiceOf(table[node * TABLE_ENTRIES + (head & (TABLE_ENTRIES - 1))], registers.design.allVcs);
    const routes = place & TORUS ? this.onTorus : this.onMesh;
    return routes.fixed(place, head, slot >> registers.vcBits, slot & registers.vcMask);
  }

  /** Whether a packet must wait for its tail. */
  private incomplete(at: number, head: number): boolean {
    const { registers } = this;
    const { switching, multicast } = registers.design;
    const stores = switching.stores || (multicast.forking?.stores === true && (head & MULTICAST) !== 0);
    return stores && !registers.holdsTail(at);
  }

  /** Applies what is already fixed about the flit's way. Returns true if it needs no new VC. */
  private settles(at: number, queue: number, flit: number): boolean {
    const { wanted, damqBits } = this.registers;
    if (damqBits > 0) wanted[at] = choiceOf(queue & ((1 << damqBits) - 1), wanted[at] & VCS);
    return this.forks?.follows(at, flit) ?? false;
  }
}
