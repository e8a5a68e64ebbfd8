import type { State } from '../../../core/state.js';
import type { Design } from '../design.js';
import { TAIL } from '../flit.js';
import { bitsFor } from '../pins.js';

/**
 * The state of `count` routers, all of it 0 after reset. A _slot_ is a VC of a port, `port << vcBits | vc`. A
 * _queue_ is an input slot, or with DAMQs `slot << damqBits | output port`. A DAMQ's linked lists are rings here:
 * credits already keep their sum within one buffer, so they behave alike.
 */
export class Registers {
  readonly ports: number;
  readonly vcBits: number;
  readonly vcMask: number;
  readonly damqBits: number;
  readonly buffer: number;
  /** A router's slots and queues, and the words in a set of its queues. */
  readonly slots: number;
  readonly queues: number;
  readonly setWords: number;
  readonly ringBits: number;
  readonly ringMask: number;

  /** Sets of queues: not empty, waiting for an output VC, and holding one. */
  readonly filled: Int32Array;
  readonly waiting: Int32Array;
  readonly active: Int32Array;

  /** For each queue: its ring, the front's place in that, and the flits in it. */
  readonly flits: Int32Array;
  readonly front: Int32Array;
  readonly length: Int32Array;
  /** For each queue: its choice while it waits, or 0 if that adapts; and the output slot that it holds. */
  readonly wanted: Int32Array;
  readonly target: Int32Array;

  /** For each output slot, the credits that it lacks. */
  readonly spent: Int32Array;
  /** For each port, its output VCs that are held, and its output word of the next cycle. */
  readonly held: Int32Array;
  readonly latch: Int32Array;

  private readonly arrays: Int32Array[] = [];

  constructor(
    readonly design: Design,
    private readonly count: number,
    readonly state: State,
  ) {
    const { pinout, options } = design;
    this.ports = pinout.ports;
    this.vcBits = pinout.vcBits;
    this.vcMask = pinout.vcMask;
    this.damqBits = options.queues === 'damq' ? bitsFor(pinout.ports) : 0;
    this.buffer = options.buffer;
    this.slots = this.ports << this.vcBits;
    this.queues = this.slots << this.damqBits;
    this.setWords = (this.queues + 31) >> 5;
    this.ringBits = bitsFor(options.buffer);
    this.ringMask = (1 << this.ringBits) - 1;

    this.filled = this.add(this.setWords);
    this.waiting = this.add(this.setWords);
    this.active = this.add(this.setWords);
    this.flits = this.add(this.queues << this.ringBits);
    this.front = this.add(this.queues);
    this.length = this.add(this.queues);
    this.wanted = this.add(this.queues);
    this.target = this.add(this.queues);
    this.spent = this.add(this.slots);
    this.held = this.add(this.ports);
    this.latch = this.add(this.ports);
  }

  /** More registers, `each` a router. */
  add(each: number): Int32Array {
    const array = this.state.int32(this.count * each);
    this.arrays.push(array);
    return array;
  }

  reset(node: number): void {
    for (const array of this.arrays) {
      const each = array.length / this.count;
      array.fill(0, node * each, (node + 1) * each);
    }
  }

  /** Where in `flits` the `index`th flit of a queue stands. `at` is `node * queues + queue`. */
  position(at: number, index: number): number {
    return (at << this.ringBits) + ((this.front[at] + index) & this.ringMask);
  }

  holdsTail(at: number): boolean {
    for (let i = this.length[at] - 1; i >= 0; i--) if (this.flits[this.position(at, i)] & TAIL) return true;
    return false;
  }

  has(set: Int32Array, node: number, queue: number): boolean {
    return (set[node * this.setWords + (queue >> 5)] & (1 << queue)) !== 0;
  }

  /** The VCs among `vcs` of an output port that are free and have `room` credits. */
  open(node: number, port: number, vcs: number, room: number): number {
    const free = vcs & ~this.held[node * this.ports + port];
    return room === 0 ? free : this.withRoom(node * this.slots + (port << this.vcBits), free, room);
  }

  private withRoom(first: number, vcs: number, room: number): number {
    let roomy = vcs;
    for (let vc = 0; vcs >> vc !== 0; vc++)
      if (this.buffer - this.spent[first + vc] < room) roomy &= ~(1 << vc);
    return roomy;
  }
}
