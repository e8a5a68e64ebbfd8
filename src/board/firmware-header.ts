/** `chip.h`: all that the C firmware in hardware/firmware knows of a router. */
import { hex, octalEscaped } from '../base/text.js';
import type { RouterDesign } from '../core/chip.js';
import type { Pin, PinLayout } from '../core/pins.js';
import { optionHashes } from './variant.js';

const MASKS_PER_LINE = 12;

const escaped = (text: string): string => octalEscaped(text, /[\w .+-]/);

function imageDefinitions(layout: PinLayout, direction: Pin['direction']): string[] {
  const [prefix, image] =
    direction === 'in' ? ['CHIP_INPUT', layout.inputs] : ['CHIP_OUTPUT', layout.outputs];
  const masks = new Array<number>(image.bytes).fill(0);
  let wires = 0;
  for (const pin of layout.named(direction).values()) {
    const first = layout.imageBit(pin);
    for (let bit = first; bit < first + pin.width; bit++) masks[bit >> 3] |= 1 << (bit & 7);
    wires += pin.width;
  }
  const list = masks.map((mask, i) => `${i % MASKS_PER_LINE === 0 ? ' \\\n ' : ''} ${hex(mask, 8)}`);
  return [
    `#define ${prefix}_BYTES ${image.bytes}`,
    `#define ${prefix}_WIRES ${wires}`,
    `#define ${prefix}_MASKS${list.join(',')}`,
  ];
}

/** A row for each wire, since that is what one connects. */
function pinMap(layout: PinLayout): string[] {
  const wires = layout.pins.flatMap((pin) => Array.from({ length: pin.width }, (_, bit) => ({ pin, bit })));
  const row = (
    wire: string,
    way: string,
    byte: string,
    bit: string,
    register: string,
    name: string,
  ): string =>
    ` * ${wire.padStart(4)}  ${way.padEnd(3)}  ${byte.padStart(4)}  ${bit.padStart(3)}  ${register.padEnd(12)}  ${name}`;
  return [
    row('wire', 'way', 'byte', 'bit', 'register', 'pin'),
    ...wires.map(({ pin, bit }, wire) => {
      const place = layout.imageBit(pin) + bit;
      const [byte, leg] = [place >> 3, 'ABCDEFGH'[place & 7]];
      const register = pin.direction === 'in' ? `595 #${byte} Q${leg}` : `165 #${byte} ${leg}`;
      const name = escaped(pin.name) + (pin.width > 1 ? `[${bit}]` : '');
      return row(`${wire}`, pin.direction, `${byte}`, `${place & 7}`, register, name);
    }),
  ];
}

export function firmwareHeader({ chip, layout, variant }: RouterDesign): string {
  const { behaviourOptions, allOptions } = optionHashes(variant, 'package');
  return [
    '/* Written by `flitrig firmware`. Pin choices belong in wiring.h. */',
    '#ifndef CHIP_H',
    '#define CHIP_H',
    '',
    `#define CHIP_NAME "${escaped(chip)}"`,
    `#define CHIP_LAYOUT ${hex(layout.hash, 32)}UL`,
    "/* Hashes of the router's options. The greeting leaves out one that is 0. */",
    `#define CHIP_BEHAVIOUR_OPTIONS ${hex(behaviourOptions, 32)}UL`,
    `#define CHIP_ALL_OPTIONS ${hex(allOptions, 32)}UL`,
    '',
    '/* For each byte of an image, a mask gives the bits that belong to a pin. */',
    ...imageDefinitions(layout, 'in'),
    ...imageDefinitions(layout, 'out'),
    '',
    '/*',
    ' * The pin map. "in" is into the router. The GPIO driver goes by the wire, and the shift-register driver by the',
    ' * register, where #0 is the one next to the microcontroller.',
    ' *',
    ...pinMap(layout),
    ' */',
    '',
    '#endif',
    '',
  ].join('\n');
}
