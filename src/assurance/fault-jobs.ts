import { wiresOf, type Wire } from '../board/virtual/faults.js';
import type { CompareLevel, RouterDesign } from '../core/chip.js';
import { wireName } from './coverage.js';

/** One fault to try against a suite. It is plain data, and its verdict depends on no other job's. */
export interface FaultJob {
  /** As `--fault` takes it. */
  readonly fault: string;
  readonly description: string;
  readonly compare: CompareLevel;
  /** The one that is stuck at `value`, the two that are swapped, or none for a chip's own fault. */
  readonly wires: readonly Wire[];
  readonly value?: number;
  /** Why no vector can catch it, if the chip says so. */
  readonly unobservable?: string;
}

type Entry = Omit<FaultJob, 'compare'>;

/** This many flits are each dropped, and each repeated, in turn. That reaches a header, data and a tail. */
const FLITS_TRIED = 8;

function pinFaults(design: RouterDesign, wires: readonly Wire[]): Entry[] {
  const inert = ({ pin, bit }: Wire): string | undefined => design.inertBit?.(pin, bit);
  return wires.flatMap((wire, index) => {
    const place = `pin=${wire.pin.name},bit=${wire.bit}`;
    const stuck = [0, 1].map((value) => ({
      fault: `stuck-bit:${place},value=${value}`,
      description: `${wireName(wire)} stuck at ${value}`,
      wires: [wire],
      value,
      unobservable: wire.pin.direction === 'in' || value === 0 ? inert(wire) : undefined,
    }));
    const next = wires.at(index + 1);
    if (!next) return stuck;
    const swap = {
      fault: `swap-pins:${place}`,
      description: `${wireName(wire)} swapped with ${wireName(next)}`,
      wires: [wire, next],
      unobservable: (inert(next) && inert(wire)) ?? design.harmlessSwap?.(wire.pin, wire.bit),
    };
    return [...stuck, swap];
  });
}

function ownFaults({ faults }: RouterDesign, compare: CompareLevel): Entry[] {
  return Object.keys(faults).flatMap((name) => {
    const counted = ['drop-flit', 'repeat-flit'].includes(name) && 'nth' in faults[name].parameters;
    const variants = counted ? Array.from({ length: FLITS_TRIED }, (_, i) => `${name}:nth=${i + 1}`) : [name];
    const sound = name === 'delay' && compare !== 'cycle';
    const unobservable = sound ? `it changes only timing, which --compare ${compare} allows` : undefined;
    return variants.map((fault) => ({ fault, description: fault, wires: [], unobservable }));
  });
}

export function faultJobs(design: RouterDesign, compare: CompareLevel): FaultJob[] {
  return [
    ...pinFaults(design, wiresOf(design.layout, 'in')),
    ...pinFaults(design, wiresOf(design.layout, 'out')),
    ...ownFaults(design, compare),
  ].map((entry) => ({ ...entry, compare }));
}
