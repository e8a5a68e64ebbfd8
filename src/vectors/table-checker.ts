import type { Failure } from '../base/errors.js';
import { bitsOf, describeBits, hex } from '../base/text.js';
import type { TraceBatch } from '../core/batch.js';
import type { Network } from '../core/network.js';
import type { PinTable } from '../core/pin-table.js';
import { readPin } from '../core/pins.js';
import { NodePins } from '../trace/node-pins.js';
import { formatPattern } from './pattern.js';

/** A two-state simulator records 0 for a register that was never written, and a board does not start afresh. */
const STALE_HINT =
  'if reset does not clear these bits, they may be left from an earlier run: see docs/own-design.md';

/** Follows one node's confirmed pins through a run, to hold them to tables. */
export class TableChecker {
  private readonly pins: NodePins;

  constructor(
    private readonly network: Network,
    readonly node: number,
    /** For a node with a twin: takes the bits that are unknown in a tick out of a row's mask. */
    private readonly known?: (tick: number, mask: Int32Array) => Int32Array,
  ) {
    this.pins = new NodePins(network.layout, node);
  }

  /** Takes every batch of the run. Given a table that began at tick `start`, returns its first row that fails. */
  accept(
    batch: TraceBatch,
    playing?: { table: PinTable; start: number },
  ): { tick: number; line: number; failure: Failure } | undefined {
    const { words } = this.pins;
    const { inputs } = this.network.layout;
    let first: { tick: number; line: number; failure: Failure } | undefined;
    const check = (tick: number): undefined => {
      const row = first ? undefined : playing?.table.row(tick - playing.start);
      const masks = row && (this.known?.(tick, row.mask) ?? row.mask);
      if (row && masks?.some((mask, word) => word >= inputs.words && (words[word] ^ row.values[word]) & mask))
        first = { tick, line: row.line, failure: this.describe(tick, row.values, masks) };
    };
    this.pins.play(batch, check, playing ? batch.start : batch.end - 1);
    return first;
  }

  private describe(tick: number, values: Int32Array, masks: Int32Array): Failure {
    const { network } = this;
    const [first, ...others] = [...network.layout.named('out').values()].flatMap((pin) => {
      const [value, mask, found] = [values, masks, this.pins.words].map((words) => readPin(pin, words));
      const bits = bitsOf((value ^ found) & mask);
      return bits.length > 0
        ? [{ pin, bits, expected: formatPattern({ value, mask }, pin.width), found: hex(found, pin.width) }]
        : [];
    });
    const onlyZeros = values.every(
      (value, word) => word < network.layout.inputs.words || !(value & ~this.pins.words[word] & masks[word]),
    );
    const mayBeStale =
      !this.known && onlyZeros && first.bits.length > 1 && network.routerAt(this.node).wrapped !== undefined;
    return {
      kind: 'expectation',
      summary: `pin ${first.pin.name}: ${describeBits(first.bits)}`,
      cycle: network.cycleOf(tick),
      node: network.topology.name(this.node),
      port: first.pin.port,
      pin: first.pin.name,
      bits: first.bits,
      details: [
        `expected  ${first.expected}`,
        `found     ${first.found}`,
        ...others.map(({ pin, expected, found }) => `also ${pin.name}: expected ${expected}, found ${found}`),
        ...(mayBeStale ? [STALE_HINT] : []),
      ],
    };
  }
}
