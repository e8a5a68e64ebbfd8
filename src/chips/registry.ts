import { z } from 'zod';
import type { Chip, ChipOptions, NetworkConfig } from '../core/chip.js';
import { FieldError } from '../core/errors.js';
import { Network } from '../core/network.js';
import { unknown } from '../core/text.js';
import { validate } from '../core/validation.js';
import { mosaic } from './mosaic/index.js';
import { mrc } from './mrc/index.js';
import { mway } from './mway/index.js';
import { starp } from './starp/index.js';
import { t3e } from './t3e/index.js';
import { trc } from './trc/index.js';

export const CHIPS: readonly Chip[] = [starp, trc, mosaic, mrc, t3e, mway];

export const networkSchema = z.strictObject({
  chip: z
    .string()
    .min(1)
    .describe(`One of: ${CHIPS.map((chip) => chip.name).join(', ')}`),
  topology: z.enum(['mesh', 'torus']),
  size: z.array(z.int().min(1)).min(1).describe('Nodes along x, y, …'),
  loopback: z.boolean().optional().describe('Wire each output port to the matching input of its own node'),
  options: z.record(z.string(), z.unknown()).nullish().describe("The chip's own"),
});

export function findChip(name: string): Chip {
  const chip = CHIPS.find((candidate) => candidate.name === name.toLowerCase());
  if (!chip)
    throw new FieldError(
      unknown(
        'chip',
        name,
        CHIPS.map((candidate) => candidate.name),
      ),
      ['chip'],
    );
  return chip;
}

/** Throws a `FieldError` if the chip cannot form such a network. */
export function createNetwork(config: NetworkConfig): Network {
  const { options, ...given } = validate(networkSchema, config, 'network');
  const chip = findChip(given.chip);
  return new Network(chip, { ...given, chip: chip.name, options: checkOptions(chip, options ?? {}) });
}

export function checkOptions(chip: Chip, options: ChipOptions): ChipOptions {
  return validate(z.object({ options: z.strictObject(chip.options) }), { options }).options;
}
