import type { Fault, Routers } from '../../core/chip.js';
import { State } from '../../core/state.js';
import { DROP_FLIT, REPEAT_FLIT, SLOW_HOP } from '../faults.js';
import { FLIT_WORDS } from './flit.js';
import { CONTROL, CREDITS, INJECT, OUT, RESET, VALID, WORDS } from './pins.js';
import { T3eRouters } from './router/router.js';

/** A sound router whose `nth` flit out, counted from reset over all outputs, is lost or else sent again later. */
class Saboteur implements Routers {
  private readonly router: Routers;
  private sent = 0;
  private copy: { at: number; words: Int32Array; wait: number } | undefined;

  constructor(
    private readonly pins: Int32Array,
    private readonly nth: number,
    private readonly repeatAfter?: number,
  ) {
    this.router = new T3eRouters(1, pins, new State());
  }

  clock(): boolean {
    const { pins, copy } = this;
    this.router.clock(0);
    if (pins[INJECT + CONTROL] & RESET) {
      this.sent = 0;
      this.copy = undefined;
      return true;
    }
    for (let at = OUT; at < WORDS; at += FLIT_WORDS)
      if (pins[at + CONTROL] & VALID && ++this.sent === this.nth) this.tamper(at);
    if (copy && --copy.wait <= 0 && !(pins[copy.at + CONTROL] & VALID)) {
      this.replace(copy.at, copy.words);
      this.copy = undefined;
    }
    return true;
  }

  private tamper(at: number): void {
    if (this.repeatAfter === undefined) this.replace(at, new Int32Array(FLIT_WORDS));
    else this.copy = { at, words: this.pins.slice(at, at + FLIT_WORDS), wait: this.repeatAfter };
  }

  /** Replaces an output's flit, and leaves its credit pins. */
  private replace(at: number, words: Int32Array): void {
    const credits = this.pins[at + CONTROL] & CREDITS;
    this.pins.set(words, at);
    this.pins[at + CONTROL] = (words[CONTROL] & ~CREDITS) | credits;
  }
}

export const FAULTS: Readonly<Record<string, Fault>> = {
  'drop-flit': { ...DROP_FLIT, create: (pins, _, { nth }) => new Saboteur(pins, nth) },
  'repeat-flit': { ...REPEAT_FLIT, create: (pins, _, { nth, after }) => new Saboteur(pins, nth, after) },
  delay: { ...SLOW_HOP, create: (pins, state) => new T3eRouters(1, pins, state, 1) },
};
