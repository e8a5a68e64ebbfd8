import { resolve } from 'node:path';
import { findChip } from '../../src/chips/registry.js';
import type { RouterDesign } from '../../src/core/chip.js';
import { PinLayout } from '../../src/core/pins.js';

export const STARP = findChip('starp').router({});

/** toy.v, as far as a board needs to know it. It has no model. */
export function toyDesign(inBits: number, outBits: number, file = resolve('test/hdl/toy.v')): RouterDesign {
  return {
    ...STARP,
    chip: 'toy "}~ é',
    layout: new PinLayout(
      [
        [
          { name: 'a', width: inBits },
          { name: 'reset', width: 1 },
        ],
      ],
      [[{ name: 'y', width: outBits }]],
    ),
    reset: { pin: 'reset', level: 1, ticks: 1 },
    hdl: () => ({
      top: 'toy',
      files: [file],
      parameters: { IN: inBits, OUT: outBits },
      clock: 'clk_i',
      port: (pin) => `${pin.name}_${pin.direction[0]}`,
    }),
  };
}
