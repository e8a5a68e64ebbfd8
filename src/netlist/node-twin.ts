import { formatPlace, type Place } from '../base/errors.js';
import type { RouterDesign, WireBit } from '../core/chip.js';
import type { Fabric } from '../core/network.js';
import type { PinAdapter } from '../core/pin-adapter.js';
import { namesOfBits, setBits } from '../core/pins.js';
import { resetPins } from '../core/reset.js';
import { InputHistory } from './culprit.js';
import type { StateBit } from './lanes.js';
import { hasNoInitialValue, Twin, type CompiledRouter } from './twin.js';
import { UnknownBits } from './unknown-bits.js';

/** A node that a netlist simulates. */
export interface NetlistNode extends CompiledRouter {
  readonly node: number;
  /** It has a `NodeTwin`. Any other is a lane of a `Bank`. */
  readonly isTwin: boolean;
  /** Turns Yosys's `src` attribute into the user's file and line. */
  readonly placeOf: (src: string) => Place | undefined;
}

const isSet = (words: Int32Array, at: number): boolean => ((words[at >> 5] >> at) & 1) !== 0;

/**
 * A `Twin` at a node of a network. It knows which outputs are unknown, and reports a missing reset if one of those
 * controls a channel. Once a board has contradicted it, it is only a guess, and claims neither.
 */
export class NodeTwin {
  readonly unknown: UnknownBits;
  private readonly twin: Twin;
  private readonly design: RouterDesign;
  private readonly adapter: PinAdapter | undefined;
  private readonly history: InputHistory;
  private readonly pins: Int32Array;
  private readonly outputs: Int32Array;
  /** 1 more than the first tick in which a board's known outputs were not the twin's, or 0; and the bits that differed. */
  private readonly contradicted: Float64Array;
  private readonly difference: Int32Array;
  private readonly nothing: Int32Array;
  /** The tick in which `reset.wait` is over. */
  private readonly readyAt: Float64Array;
  /** For each channel, its forward wire and its wire back in the tick before. */
  private readonly earlier: Uint8Array;

  /** If a board is `driving`, its outputs replace the twin's on the pins. */
  constructor(
    private readonly fabric: Fabric,
    readonly place: NetlistNode,
    private readonly driving: boolean,
  ) {
    const { network, state, pins } = fabric;
    const { node } = place;
    const { words, inputs, outputs } = network.layout;
    this.design = network.routerAt(node);
    this.adapter = network.adapters.get(node);
    this.pins = pins.subarray(node * words, (node + 1) * words);
    this.outputs = this.pins.subarray(inputs.words);
    this.twin = new Twin(place, state);
    this.history = new InputHistory(place);
    this.unknown = new UnknownBits(outputs.words);
    [this.contradicted, this.difference] = [state.float64(1), state.int32(outputs.words)];
    this.readyAt = state.float64(1).fill(this.design.reset.wait ?? 0);
    this.earlier = state.uint8(2 * (this.design.wrapped?.channels.length ?? 0));
    this.nothing = new Int32Array(outputs.words);
    const reset = resetPins(this.design, node, network.topology.coordinates(node));
    this.twin.apply(reset);
    for (let tick = 0; tick < this.design.reset.ticks; tick++) {
      this.history.record(tick, reset);
      this.twin.pulse();
    }
  }

  /** The first tick in which a board contradicted it, and the output bits that differed. */
  get contradiction(): { tick: number; bits: Int32Array } | undefined {
    return this.contradicted[0] ? { tick: this.contradicted[0] - 1, bits: this.difference } : undefined;
  }

  /** Takes the node's inputs, and with `edge` pulses the clock. A `detached` node is being drained, and is not followed. */
  step(edge: boolean, detached = false): void {
    const own = this.adapter?.toBoard(this.pins) ?? this.pins;
    this.twin.apply(own);
    if (!edge) return;
    if (!detached) this.follow(own);
    this.twin.pulse();
  }

  /** The outputs that are unknown in a tick. If it is the one that runs next, the network must have been wired. */
  unknownAt(tick: number): Int32Array {
    if (tick === this.fabric.tick) {
      const own = this.adapter?.toBoard(this.pins) ?? this.pins;
      this.twin.apply(own);
      this.record(own);
    }
    return this.unknown.at(tick);
  }

  /** The outputs that `show` leaves as they are. The best guess at a board's unknown bit is what it last showed. */
  get kept(): Int32Array {
    return this.driving ? this.asOnPins(this.twin.unknown) : this.nothing;
  }

  /** Puts the outputs on the pins, and says whether they changed. */
  show(): boolean {
    const { outputs, twin } = this;
    const values = this.adapter?.fromBoard(twin.outputs) ?? twin.outputs;
    const kept = this.kept;
    let changed = 0;
    for (let word = 0; word < outputs.length; word++) {
      const flips = (outputs[word] ^ values[word]) & ~kept[word];
      outputs[word] ^= flips;
      changed |= flips;
    }
    return changed !== 0;
  }

  /** A mask of the design's own outputs, as one of the network's. */
  asOnPins(mask: Int32Array): Int32Array {
    return this.adapter?.maskFromBoard(mask) ?? mask;
  }

  /**
   * Says what decides these output bits in a tick, if that is state which reset does not set. A board keeps such state
   * from run to run, so with `initialisedToo` an initial value counts for nothing.
   */
  causeOf(tick: number, mask: Int32Array, initialisedToo = false): string | undefined {
    const bits = setBits(this.adapter?.maskToBoard(mask) ?? mask);
    return this.describe(tick, bits, (bit) => hasNoInitialValue(bit) || (initialisedToo && bit.writable));
  }

  private describe(tick: number, bits: readonly number[], isUnknown = hasNoInitialValue): string | undefined {
    const found: StateBit | undefined = this.history.culprit(tick + this.design.reset.ticks, bits, isUnknown);
    if (!found) return undefined;
    const { name, src, isRegister } = found.describe();
    const place = src === undefined ? undefined : this.place.placeOf(src);
    const where = place ? ` (${formatPlace(place)})` : '';
    return isRegister ? `the register ${name}${where}, which reset does not set` : `${name}${where}`;
  }

  private record(own: Int32Array): Int32Array {
    const { tick } = this.fabric;
    const unknown = this.contradicted[0] ? this.nothing : this.asOnPins(this.twin.unknown);
    this.history.record(tick + this.design.reset.ticks, own);
    this.unknown.record(tick, unknown);
    return unknown;
  }

  private follow(own: Int32Array): void {
    const { fabric, twin, outputs, contradicted } = this;
    const unknown = this.record(own);
    if (contradicted[0]) return;
    this.checkReset(own);
    const values = this.adapter?.fromBoard(twin.outputs) ?? twin.outputs;
    for (let word = 0; word < outputs.length; word++) {
      this.difference[word] = (outputs[word] ^ values[word]) & ~unknown[word];
      if (this.difference[word] !== 0) contradicted[0] = fabric.tick + 1;
    }
  }

  /** The first unknown output that controls a channel or is in a flit. */
  private misplacedUnknown(level: (bit: WireBit) => boolean): WireBit | undefined {
    const { fabric, twin, earlier } = this;
    const { layout, wrapped } = this.design;
    const first = 32 * layout.inputs.words;
    const isUnknown = ({ at }: WireBit): boolean => at >= first && isSet(twin.unknown, at - first);
    let found = wrapped?.controls?.find(isUnknown);
    if (fabric.tick >= this.readyAt[0]) found ??= wrapped?.lateControls?.find(isUnknown);
    // A board that drives the network has its own flits judged.
    if (this.driving) return found;
    wrapped?.channels.forEach(({ data, forward, back, carries }, i) => {
      const now = { forward: level(forward), back: level(back) };
      const before = { forward: earlier[2 * i] !== 0, back: earlier[2 * i + 1] !== 0 };
      // A flit that is answered at once never waits. Where one has waited, its sender may move on with the answer.
      if (carries(now, now) || (carries(now, before) && !carries(before, before)))
        found ??= data.find(isUnknown);
    });
    return found;
  }

  private checkReset(own: Int32Array): void {
    const { fabric, twin, design, earlier } = this;
    const { layout, reset, wrapped } = design;
    if (!wrapped) return;
    const first = 32 * layout.inputs.words;
    const level = ({ at, inverted }: WireBit): boolean =>
      (at < first ? isSet(own, at) : isSet(twin.outputs, at - first)) !== inverted;
    const inReset = wrapped.inReset !== undefined && level(wrapped.inReset);
    if (inReset) this.readyAt[0] = fabric.tick + 1 + (reset.wait ?? 0);
    const isDue = !inReset && !fabric.violation && twin.unknown.some(Boolean);
    const found = isDue ? this.misplacedUnknown(level) : undefined;
    for (let i = 0; i < wrapped.channels.length; i++) {
      earlier[2 * i] = Number(level(wrapped.channels[i].forward));
      earlier[2 * i + 1] = Number(level(wrapped.channels[i].back));
    }
    if (!found) return;
    const [{ pin, name }] = namesOfBits(layout, [found.at]);
    const cause = this.describe(fabric.tick, [found.at - first]) ?? 'state that reset does not set';
    const { network } = fabric;
    fabric.violation = {
      kind: 'protocol',
      summary: `missing reset: ${name} depends on ${cause}`,
      cycle: network.cycleOf(fabric.tick),
      node: network.topology.name(this.place.node),
      port: pin.port,
      pin: pin.name,
      details: [
        'silicon powers up with any value there, and a board keeps the one of its last run',
        ...(fabric.tick < this.readyAt[0]
          ? ['if reset only takes longer to get there, raise reset.ticks in chip.yaml']
          : []),
      ],
    };
  }
}
