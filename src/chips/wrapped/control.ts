import type { WireBit } from '../../core/chip.js';
import { lowestBit } from '../../core/node-set.js';
import type { Signal } from './signal.js';

/**
 * A channel's control wires in one direction, as a mask of the VCs for which they are high. They are a wire for each
 * VC, or one wire and an `index` of its VC, or one wire for all VCs. Where there is none, all VCs count as high.
 */
export class Control {
  /** One wire, or none, stands for all VCs. */
  readonly isShared: boolean;
  private readonly all: number;

  constructor(
    readonly wires: Signal,
    readonly index: Signal | undefined,
    private readonly vcs: number,
  ) {
    this.isShared = index === undefined && wires.bits.length < vcs;
    this.all = (1 << vcs) - 1;
  }

  /** The wire that is high for this VC. */
  wireOf(vc: number): WireBit | undefined {
    return this.wires.bits.at(vc) ?? this.wires.bits.at(0);
  }

  read(pins: Int32Array, base: number): number {
    const { wires, index } = this;
    if (wires.bits.length === 0) return this.all;
    const value = wires.value(pins, base);
    if (value === 0 || !index) return this.isShared ? -value & this.all : value;
    const vc = index.value(pins, base);
    return vc < this.vcs ? 1 << vc : 0;
  }

  /** With an `index`, the mask has at most one bit. A shared wire is high only if it has all. */
  write(pins: Int32Array, base: number, mask: number): void {
    const { wires, index } = this;
    if (!index) return wires.setValue(pins, base, this.isShared ? Number(mask === this.all) : mask);
    wires.setHigh(pins, base, mask !== 0);
    if (mask !== 0) index.setValue(pins, base, lowestBit(mask));
  }

  isHigh(pins: Int32Array, base: number, vc = 0): boolean {
    return ((this.read(pins, base) >> vc) & 1) !== 0;
  }

  /** For all VCs. */
  setHigh(pins: Int32Array, base: number, high: boolean): void {
    this.write(pins, base, high ? this.all : 0);
  }

  /** The VC that the index names while the wire is high, if there is no such VC. */
  strayVc(pins: Int32Array, base: number): number | undefined {
    const vc = this.index && this.wires.isHigh(pins, base) ? this.index.value(pins, base) : 0;
    return vc < this.vcs ? undefined : vc;
  }
}
