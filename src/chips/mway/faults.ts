import type { Fault, Routers } from '../../core/chip.js';
import { State } from '../../core/state.js';
import { DROP_FLIT, REPEAT_FLIT, SLOW_HOP } from '../faults.js';
import { HI, LO } from './grid.js';
import { LoneRouters } from './lone-routers.js';
import type { Hardware } from './options.js';
import { ACK, CONTROL, DATA_WORDS, DRIVEN, FLIT_WORDS, RESET, VALID, type Pins } from './pins.js';

/** A sound router whose `nth` flit out, counted from reset over both sides, is tampered with on its pins. */
abstract class Saboteur implements Routers {
  /** The pins of the router within. */
  protected readonly inner: Int32Array;
  protected readonly router: LoneRouters;
  /** The side that drives the chosen flit, or −1. */
  protected target = -1;
  private sent = 0;
  private done = false;

  constructor(
    hardware: Hardware,
    protected readonly shape: Pins,
    protected readonly pins: Int32Array,
    private readonly nth: number,
  ) {
    this.inner = new Int32Array(pins.length);
    this.router = new LoneRouters(hardware, shape, this.inner, new State());
  }

  clock(): boolean {
    const { pins, inner, shape } = this;
    const secondEdge = this.router.atSecondEdge(0);
    inner.set(pins.subarray(0, shape.outputs));
    if (secondEdge) this.beforeSecondEdge();
    for (const side of secondEdge ? [LO, HI] : []) {
      if (!this.drives(side) || !(inner[shape.inputsOf(side) + CONTROL] & ACK)) continue;
      this.sent++;
      if (side === this.target) this.done = true;
    }
    if (pins[shape.registerPort] & RESET) this.reset();
    this.router.clock(0);
    pins.set(inner.subarray(shape.outputs), shape.outputs);
    const driving = this.done ? [] : [LO, HI].filter((side) => this.drives(side));
    this.target = driving.find((_, i) => this.sent + i + 1 >= this.nth) ?? -1;
    this.afterEdge(secondEdge);
    return true;
  }

  protected outputsOf(side: number): number {
    return this.shape.inputsOf(side) + this.shape.outputs;
  }

  protected drives(side: number): boolean {
    return (this.inner[this.outputsOf(side) + CONTROL] & VALID) !== 0;
  }

  protected reset(): void {
    this.sent = 0;
    this.done = false;
  }

  protected abstract beforeSecondEdge(): void;
  protected abstract afterEdge(secondEdge: boolean): void;
}

class DropFlit extends Saboteur {
  protected beforeSecondEdge(): void {
    if (this.target >= 0) this.inner[this.shape.inputsOf(this.target) + CONTROL] |= ACK;
  }

  protected afterEdge(): void {
    if (this.target < 0) return;
    const outputs = this.outputsOf(this.target);
    this.pins.fill(0, outputs, outputs + DATA_WORDS);
    this.pins[outputs + CONTROL] &= ~DRIVEN;
  }
}

/** The copy asks for the channel like any flit, and is driven in each turn that the router leaves, until it is taken. */
class RepeatFlit extends Saboteur {
  private copy: { side: number; words: Int32Array; wait: number } | undefined;
  private driving = false;

  constructor(
    hardware: Hardware,
    shape: Pins,
    pins: Int32Array,
    nth: number,
    private readonly after: number,
  ) {
    super(hardware, shape, pins, nth);
  }

  protected override reset(): void {
    super.reset();
    this.copy = undefined;
    this.driving = false;
  }

  protected beforeSecondEdge(): void {
    const { pins, shape, target, copy } = this;
    const taken = (side: number): boolean => (pins[shape.inputsOf(side) + CONTROL] & ACK) !== 0;
    if (copy && this.driving && taken(copy.side)) this.copy = undefined;
    if (target < 0 || !taken(target)) return;
    const words = pins.slice(this.outputsOf(target), this.outputsOf(target) + FLIT_WORDS);
    words[CONTROL] &= DRIVEN;
    this.copy = { side: target, words, wait: this.after };
  }

  protected afterEdge(secondEdge: boolean): void {
    const { pins, shape, copy } = this;
    if (secondEdge) this.driving = false;
    if (!copy || (secondEdge ? copy.wait-- : copy.wait) > 0) return;
    const { array } = this.router;
    const way = array.wayOf(0, copy.side);
    const outputs = this.outputsOf(copy.side);
    if (secondEdge && shape.requests(pins, shape.inputsOf(copy.side)) !== 0)
      this.driving = array.driverOf(0, copy.side) === way && !this.drives(copy.side);
    pins[outputs + shape.pri] |= (1 << way) << shape.priShift;
    if (this.driving) copy.words.forEach((word, i) => (pins[outputs + i] |= word));
  }
}

export function faultsOf(hardware: Hardware, shape: Pins): Record<string, Fault> {
  return {
    'drop-flit': { ...DROP_FLIT, create: (pins, _, { nth }) => new DropFlit(hardware, shape, pins, nth) },
    'repeat-flit': {
      ...REPEAT_FLIT,
      create: (pins, _, { nth, after }) => new RepeatFlit(hardware, shape, pins, nth, after),
    },
    delay: { ...SLOW_HOP, create: (pins, state) => new LoneRouters(hardware, shape, pins, state, 1, true) },
  };
}
