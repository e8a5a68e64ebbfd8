import { flitRow, type TraceBatch } from '../core/batch.js';
import type { Network } from '../core/network.js';
import type { Expectation, Step } from './vector.js';

/** Finds out whether any check of a vector could have told a sound router from a dead one. */
export class Vacuity {
  private moved = false;
  /** A flit has left a router. */
  private routed = false;
  private checkedAfterRouting = false;
  private telling = false;

  /** Packets of a `traffic` step are under way, and must arrive. */
  private awaited = false;

  constructor(private readonly network: Network) {}

  /** What the vector has left unjudged, if no check of it was telling. */
  get shortfall(): string | undefined {
    if (this.telling || (this.routed && (this.awaited || this.network.design.alone))) return undefined;
    if (!this.moved) return 'the routers, since no flit moved and no pin was checked';
    return this.checkedAfterRouting
      ? 'the flits, since every expected value is masked out'
      : 'the flits, since none had left a router by the last expectation';
  }

  accept({ flits }: TraceBatch): void {
    const width = flitRow(this.network.design.flitBits);
    for (let at = 1; at < flits.length && !this.routed; at += width) {
      const { role } = this.network.laneOf(flits[at]);
      this.moved = true;
      this.routed = role === 'link' || role === 'eject';
    }
  }

  /** Call before each step. `accounting` is whether its packets must arrive. */
  note(step: Step, accounting: boolean): void {
    if (step.kind === 'traffic') this.awaited ||= accounting;
    if (step.kind === 'table') this.telling ||= step.table.checkedBits > 0;
    if (step.kind === 'run') this.telling ||= step.until === 'deadlock' || step.until === 'livelock';
    if (step.kind !== 'expect') return;
    const { expectation } = step;
    this.checkedAfterRouting ||= this.routed;
    this.telling ||= (this.routed || expectation.kind === 'pins') && !isMaskedOut(expectation);
  }
}

function isMaskedOut(expectation: Expectation): boolean {
  if (expectation.kind === 'latency') return false;
  const patterns =
    expectation.kind === 'received'
      ? expectation.payloads.flat()
      : expectation.kind === 'flits'
        ? [...expectation.flits, ...(expectation.at ?? [])]
        : expectation.kind === 'words'
          ? expectation.words
          : expectation.pins.map(([, pattern]) => pattern);
  return patterns.length > 0 && patterns.every(({ mask }) => mask === 0n);
}
