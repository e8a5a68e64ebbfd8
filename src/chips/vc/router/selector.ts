import { mix } from '../../../core/random.js';
import { TORUS } from '../pins.js';
import type { Routes } from '../routes.js';
import { EMPTY, portOf, VCS } from '../routing/choice.js';
import type { LocalTraffic } from '../routing/routing.js';
import type { Registers } from './registers.js';

/** Runs an adaptive algorithm's selection function, and keeps what that may ask about. */
export class Selector implements LocalTraffic {
  /** Set when a head's wait was counted. */
  counted = false;
  private readonly holders: Int32Array;
  private readonly waits: Int32Array;
  private readonly draws: Int32Array;
  /** The head being served. */
  private node = 0;
  private place = 0;
  private at = 0;

  constructor(private readonly registers: Registers) {
    this.holders = registers.add(registers.slots);
    this.waits = registers.add(registers.queues);
    this.draws = registers.add(1);
  }

  /** The one open VC that the head of a waiting queue asks for, as a choice, or 0. */
  select(node: number, place: number, queue: number): number {
    const { registers, waits } = this;
    const { routing, choices } = this.routes(place);
    const at = node * registers.queues + queue;
    this.node = node;
    this.place = place;
    this.at = at;
    const head = registers.flits[registers.position(at, 0)];
    const port = queue >> registers.vcBits;
    const count = this.routes(place).list(place, head, port, queue & registers.vcMask);
    const choice = routing.select?.(choices, count, this, head, port) ?? 0;
    if (waits[at] < (routing.patience ?? 0)) {
      waits[at]++;
      this.counted = true;
    }
    return choice;
  }

  granted(node: number, place: number, queue: number, slot: number): void {
    const { registers } = this;
    const { flits, vcBits } = registers;
    const at = node * registers.queues + queue;
    const front = registers.position(at, 0);
    if (registers.wanted[at] === 0)
      flits[front] =
        this.routes(place).routing.rewrite?.(flits[front], queue >> vcBits, slot >> vcBits) ?? flits[front];
    this.holders[node * registers.slots + slot] = flits[front];
    this.waits[at] = 0;
  }

  open(choice: number): number {
    const { registers } = this;
    const room = choice & EMPTY ? registers.buffer : registers.design.switching.room;
    return registers.open(this.node, portOf(choice), choice & VCS, room);
  }

  credits(port: number, vc: number): number {
    return this.registers.buffer - this.registers.spent[this.output(port, vc)];
  }

  holder(port: number, vc: number): number {
    return this.holders[this.output(port, vc)];
  }

  waited(): number {
    return this.waits[this.at];
  }

  random(): number {
    return mix(this.place, this.draws[this.node]++);
  }

  private routes(place: number): Routes {
    return place & TORUS ? this.registers.design.onTorus : this.registers.design.onMesh;
  }

  private output(port: number, vc: number): number {
    return this.node * this.registers.slots + (port << this.registers.vcBits) + vc;
  }
}
