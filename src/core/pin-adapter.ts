import { InputError } from '../base/errors.js';
import type { RouterDesign, WireBit } from './chip.js';
import type { Pin } from './pins.js';

function bitsOfPin({ word, shift, width }: Pin, inverted = false): WireBit[] {
  return Array.from({ length: width }, (_, i) => ({ at: 32 * word + shift + i, inverted }));
}

/** Each pin by its name, without the `_i` or `_o` of a Verilog port, and reset as active high. */
function pinSignals({ layout, reset }: RouterDesign): Map<string, readonly WireBit[]> {
  return new Map(
    layout.pins.map((pin) =>
      pin.name === reset.pin
        ? ['the reset pin', bitsOfPin(pin, reset.level === 0)]
        : [`the ${pin.direction}put ${pin.name.replace(/_[io]$/, '')}`, bitsOfPin(pin)],
    ),
  );
}

function copy(from: Int32Array, source: WireBit, to: Int32Array, target: WireBit): void {
  const high = ((from[source.at >> 5] >> source.at) & 1) ^ Number(source.inverted !== target.inverted);
  to[target.at >> 5] = (to[target.at >> 5] & ~(1 << target.at)) | (high << target.at);
}

/**
 * Lets one node's board hold another chip than the network's. Two wrapped designs are joined channel by channel,
 * and otherwise pins are joined by name. The run and its trace keep the network's own pins.
 */
export class PinAdapter {
  private readonly pairs: (readonly [own: WireBit, other: WireBit])[] = [];
  private readonly resting: Int32Array;

  constructor(
    private readonly own: RouterDesign,
    readonly design: RouterDesign,
    node: number,
    coordinates: readonly number[],
  ) {
    const byChannel = own.wrapped !== undefined && design.wrapped !== undefined;
    const [wanted, offered] = [own, design].map((each) =>
      byChannel && each.wrapped ? each.wrapped.signals : pinSignals(each),
    );
    for (const [name, bits] of wanted) {
      const theirs = offered.get(name);
      if (theirs?.length !== bits.length) {
        throw new InputError(
          `${design.chip} cannot stand among ${own.chip}: ${name} ${theirs ? `has ${theirs.length} bits, not ${bits.length}` : 'is missing'}`,
        );
      }
      this.pairs.push(...bits.map((bit, i) => [bit, theirs[i]] as const));
    }
    const joined = new Set(this.pairs.map(([, other]) => other.at));
    const loose = [...design.layout.named('out').values()].find((pin) =>
      bitsOfPin(pin).some(({ at }) => !joined.has(at)),
    );
    if (loose)
      throw new InputError(
        `${design.chip}'s output ${loose.name} has no counterpart in ${own.chip}; take it out of its chip.yaml`,
      );
    this.resting = design.wrapped?.restingPins(node, coordinates) ?? new Int32Array(design.layout.words);
  }

  /** A node's words, as the other chip has them. */
  toBoard(pins: Int32Array): Int32Array {
    const words = this.resting.slice();
    for (const [own, other] of this.pairs) copy(pins, own, words, other);
    return words;
  }

  /** The other chip's output words, as the network has them. */
  fromBoard(outputs: Int32Array): Int32Array {
    return convert(outputs, this.design, this.own, (from, to) => {
      for (const [own, other] of this.pairs) copy(from, other, to, own);
    });
  }

  /** The same for a mask of outputs, which an active-low wire does not invert. */
  maskFromBoard(mask: Int32Array): Int32Array {
    const zero = this.fromBoard(new Int32Array(mask.length));
    return this.fromBoard(mask).map((word, i) => word ^ zero[i]);
  }

  maskToBoard(mask: Int32Array): Int32Array {
    return convert(mask, this.own, this.design, (from, to) => {
      for (const [own, other] of this.pairs) copy(from, own, to, { ...other, inverted: own.inverted });
    });
  }
}

/** Turns the output words of one router into those of another, by a function on all their words. */
function convert(
  outputs: Int32Array,
  { layout: source }: RouterDesign,
  { layout: target }: RouterDesign,
  move: (from: Int32Array, to: Int32Array) => void,
): Int32Array {
  const [from, to] = [new Int32Array(source.words), new Int32Array(target.words)];
  from.set(outputs, source.inputs.words);
  move(from, to);
  return to.slice(target.inputs.words);
}
