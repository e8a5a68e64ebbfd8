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
    const theirs = new Int32Array(this.design.layout.words);
    const words = new Int32Array(this.own.layout.words);
    theirs.set(outputs, this.design.layout.inputs.words);
    for (const [own, other] of this.pairs) copy(theirs, other, words, own);
    return words.slice(this.own.layout.inputs.words);
  }
}
