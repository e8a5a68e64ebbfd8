import { InputError } from '../base/errors.js';
import { listed, quoted } from '../base/text.js';
import type { PinMap } from './pin-map.js';
import { levelsOf, markedLiteral } from './values.js';

const MAX_NODES = 1 << 16;
const SUPPLY = /^(vdd|vcc|vss|gnd)!?$/i;

/** A bit of a row, or the name of a node that is no pin. */
export type IrsimNode = number | string;

/** `d{3:0}` is `d3 d2 d1 d0`, and `{0:6:2}` counts in twos. */
function expand(word: string): string[] {
  let names = [''];
  const parts = word.split(/\{(\d{1,5}:\d{1,5}(?::-?\d{1,5})?)\}/);
  parts.forEach((part, i) => {
    const [from, to, stride = 1] = part.split(':').map(Number);
    const step = (Math.abs(stride) || 1) * (to < from ? -1 : 1);
    const count = i % 2 === 0 ? 1 : Math.floor((to - from) / step) + 1;
    if (names.length * count > MAX_NODES) throw new InputError(`${quoted(word)} names too many nodes`);
    const endings = i % 2 === 0 ? [part] : Array.from({ length: count }, (_, n) => from + n * step);
    names = names.flatMap((name) => endings.map((ending) => `${name}${ending}`));
  });
  return names;
}

/** A value for `width` nodes, highest first. It is binary with a digit for each, or says its radix. */
export function irsimLevels(text: string, width: number): Uint8Array {
  const binary = text.length === width && /^[01xuhl]+$/i.test(text);
  const digits = text.toLowerCase().replaceAll('h', '1').replaceAll('l', '0');
  const literal = binary ? { text, radix: 'bin' as const, digits } : markedLiteral(text);
  if (!literal) throw new InputError(`${quoted(text)} must have one binary digit for each of ${width} nodes`);
  return levelsOf(literal, width).reverse();
}

/** The names of an IRSIM script: its vectors, and the router's pins and their bits. */
export class IrsimNodes {
  private readonly vectors = new Map<string, IrsimNode[]>();

  constructor(private readonly map: PinMap) {}

  define(name: string, members: readonly string[]): void {
    this.vectors.set(name.toLowerCase(), this.all(members));
  }

  /** Highest first, as a vector lists them. */
  all(words: readonly string[]): IrsimNode[] {
    const nodes: IrsimNode[] = [];
    for (const word of words) {
      if (word.length > 256) throw new InputError(`${quoted(word)} is too long for a name`);
      for (const name of expand(word)) {
        const known = this.vectors.get(name.toLowerCase()) ?? this.map.match(name)?.bits.toReversed();
        for (const node of known ?? [name]) nodes.push(node);
        if (nodes.length > MAX_NODES) throw new InputError('this names too many nodes');
      }
    }
    return nodes;
  }

  /** A node's bit; nothing for a supply. */
  bit(node: IrsimNode): number | undefined {
    if (typeof node === 'number') return node;
    if (SUPPLY.test(node)) return undefined;
    const pins = [this.map.clockName, ...this.map.wanted.map(({ pin }) => pin.name)];
    throw new InputError(`${quoted(node)} is no pin and no vector; the pins are: ${listed(pins)}`);
  }
}
