/** What the netlist twins of a run add to its verdict. */
import { withDetail, type Failure } from '../base/errors.js';
import { listed } from '../base/text.js';
import { PIN_ROW, type TraceBatch } from '../core/batch.js';
import type { Network } from '../core/network.js';
import { namesOfBits, setBits } from '../core/pins.js';
import { Rows } from '../core/rows.js';
import type { NodeTwin } from '../netlist/node-twin.js';
import { NodePins } from '../trace/node-pins.js';
import type { BoardSlot } from './sync/driver.js';

/** One board that is compared with its twin, and the outputs that the trace last gave it. */
interface Compared {
  readonly slot: BoardSlot;
  readonly predicted: NodePins;
  readonly shown: Int32Array;
}

export class Twins {
  /** By node: the output bits that were unknown, summed over the confirmed ticks. */
  readonly unknownBits = new Map<number, number>();
  private readonly compared: readonly Compared[];
  private readonly noted = new Set<string>();
  /** The outputs that carry flits. They may well be unknown while they carry none. */
  private readonly data: Int32Array;

  constructor(
    private readonly network: Network,
    private readonly twins: ReadonlyMap<number, NodeTwin>,
    private readonly slots: readonly BoardSlot[],
    private readonly settings: {
      readonly driving: boolean;
      readonly holdsUnknown: boolean;
      readonly unjudged: Set<string>;
    },
  ) {
    const { layout, design } = network;
    this.compared = slots
      .filter(({ node }) => twins.has(node) && !settings.driving)
      .map((slot) => ({
        slot,
        predicted: new NodePins(layout, slot.node),
        shown: new Int32Array(layout.words),
      }));
    for (const { slot } of this.compared)
      slot.stream.unknownAt = (tick) => twins.get(slot.node)!.unknownAt(tick);
    const data = new Int32Array(layout.words);
    for (const { at } of design.router.wrapped?.channels.flatMap((channel) => channel.data) ?? [])
      data[at >> 5] |= 1 << at;
    this.data = data.subarray(layout.inputs.words);
  }

  has(node: number): boolean {
    return this.twins.has(node);
  }

  /** The batch with what the boards really showed on the unknown outputs, in place of their twins' values. */
  asMeasured(whole: TraceBatch): TraceBatch {
    return this.compared.reduce((batch, each) => this.withDeviations(batch, each), whole);
  }

  /** Counts the unknown bits of confirmed ticks. */
  accept({ start, end }: TraceBatch): void {
    for (const [node, twin] of this.twins) {
      const isCompared = this.compared.some(({ slot }) => slot.node === node);
      for (const { mask, ticks } of twin.unknown.take(start, end)) {
        if (!isCompared || !mask.some(Boolean)) continue;
        this.unknownBits.set(node, (this.unknownBits.get(node) ?? 0) + ticks * setBits(mask).length);
        const pins = this.pinsOf(mask.map((bits, word) => bits & ~this.data[word]));
        for (const pin of pins)
          this.settings.unjudged.add(`the output ${pin}, while it depends on state that reset does not set`);
      }
    }
  }

  /** Takes the bits that are unknown in a tick out of a mask of a node's words, and leaves those unjudged. */
  withoutUnknown(node: number, tick: number, mask: Int32Array): Int32Array {
    const twin = this.twins.get(node);
    const first = this.network.layout.inputs.words;
    const unknown = twin?.unknownAt(tick);
    if (!twin || !unknown?.some((bits, word) => bits & mask[first + word]) || this.settings.holdsUnknown)
      return mask;
    const waived = unknown.map((bits, word) => bits & mask[first + word]);
    const pins = listed(this.pinsOf(waived));
    if (!this.noted.has(pins))
      this.settings.unjudged.add(
        `what is expected of ${pins}, where that depends on ${twin.causeOf(tick, waived) ?? 'state that reset does not set'}`,
      );
    this.noted.add(pins);
    return mask.map((bits, word) => (word < first ? bits : bits & ~waived[word - first]));
  }

  /** Whether a board has differed from its twin in the ticks before `end`, or has none. */
  differs(node: number, end: number): boolean {
    const twin = this.twins.get(node);
    return !twin || (twin.contradiction?.tick ?? Infinity) < end;
  }

  /** Why a board's difference from its twin in the ticks before `end` is no fault of the router, if it is none. */
  excuse(end: number): string | undefined {
    const { network, settings } = this;
    for (const { node, stream } of this.slots) {
      const twin = this.twins.get(node);
      const { tick = Infinity, bits = this.data } = twin?.contradiction ?? {};
      const isSimulation = stream.board.port === 'rtl';
      if (!twin || tick >= end || (settings.driving && !isSimulation)) continue;
      const where = `on ${listed(this.pinsOf(bits))} of node ${network.topology.name(node)} in cycle ${network.cycleOf(tick)}`;
      const cause = twin.causeOf(tick, bits, true);
      if (cause === undefined && isSimulation)
        return `two simulators of one source disagree: the RTL board and the netlist first differ ${where}. Look for a race between blocks, an incomplete sensitivity list or code that synthesis skips, and try the other --simulator`;
      if (cause !== undefined)
        return `the board differs from its twin ${where}, but that depends on ${cause}, and a board keeps such a value from its last run${isSimulation ? '. If it has had none, two simulators of one source disagree' : ''}`;
    }
    return undefined;
  }

  /** Adds to a missed expectation of a pin the register that decides it, if reset does not set that. */
  explain(failure: Failure): Failure {
    const { topology, layout, design } = this.network;
    const twin = [...this.twins].find(([node]) => topology.name(node) === failure.node)?.[1];
    const pin = layout.named('out').get(failure.pin ?? '');
    if (!twin || !pin || failure.kind !== 'expectation') return failure;
    const mask = new Int32Array(layout.outputs.words);
    for (const bit of failure.bits ?? [])
      mask[pin.word - layout.inputs.words + ((pin.shift + bit) >> 5)] |= 1 << (pin.shift + bit);
    const cause = twin.causeOf(failure.cycle * design.ticksPerCycle, mask, true);
    return cause === undefined ? failure : withDetail(failure, `this depends on ${cause}`);
  }

  private pinsOf(mask: Int32Array): string[] {
    const { layout } = this.network;
    const bits = setBits(mask).map((bit) => bit + 32 * layout.inputs.words);
    return [...new Set(namesOfBits(layout, bits).map(({ pin }) => pin.name))];
  }

  private withDeviations(batch: TraceBatch, { slot, predicted, shown }: Compared): TraceBatch {
    const { words, inputs } = this.network.layout;
    const { deviations } = slot.stream;
    const [base, rows, { pins, start }] = [slot.node * words, new Rows(), batch];
    let [at, next] = [0, 0];
    predicted.play(batch, (tick) => {
      const passRows = (below: number, kept: boolean): void => {
        for (; start + pins[at] === tick && pins[at + 1] < below; at += PIN_ROW)
          if (kept) rows.add(pins[at], pins[at + 1], pins[at + 2]);
      };
      passRows(base + inputs.words, true);
      passRows(base + words, false);
      const measured = deviations[next]?.tick === tick ? deviations[next++].outputs : undefined;
      for (let word = inputs.words; word < words; word++) {
        const value = measured ? measured[word - inputs.words] : predicted.words[word];
        if (value !== shown[word]) rows.add(tick - start, base + word, (shown[word] = value));
      }
      passRows(Infinity, true);
    });
    deviations.splice(0, next);
    return { ...batch, pins: rows.take() };
  }
}
