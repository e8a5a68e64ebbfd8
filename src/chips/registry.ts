import { z } from 'zod';
import { FieldError, InputError } from '../base/errors.js';
import { unknown } from '../base/text.js';
import { validate } from '../base/validation.js';
import type { ChipOptions, NetworkConfig } from '../core/chip.js';
import { checkFootprint } from '../core/footprint.js';
import { Network, type Chip } from '../core/network.js';
import { PinAdapter } from '../core/pin-adapter.js';
import { mosaic } from './mosaic/index.js';
import { mrc } from './mrc/index.js';
import { mway } from './mway/index.js';
import { starp } from './starp/index.js';
import { t3e } from './t3e/index.js';
import { trc } from './trc/index.js';
import { vc } from './vc/index.js';

export { channelList } from './wrapped/channel-list.js';
export { GUESSED, withoutReplacedDraft } from './wrapped/description.js';
export { lineIn, type HeaderModule } from './wrapped/header-module.js';
export { descriptionSchema, wrappedChip, type Description } from './wrapped/index.js';

export const CHIPS: readonly Chip[] = [starp, trc, mosaic, mrc, t3e, mway, vc];

export const networkSchema = z.strictObject({
  chip: z
    .string()
    .min(1)
    .describe(
      `${CHIPS.map((chip) => chip.name).join(', ')}, or the path of a chip.yaml or of a model's module`,
    ),
  topology: z.enum(['mesh', 'torus']),
  size: z.array(z.int().min(1)).min(1).describe('Nodes along x, y, …'),
  loopback: z.boolean().optional().describe('Wire each output port to the matching input of its own node'),
  options: z.record(z.string(), z.unknown()).nullish().describe("The chip's own"),
  routers: z
    .enum(['rtl'])
    .optional()
    .describe("rtl makes every node that has no board the chip's own Verilog"),
  alone: z
    .array(z.int())
    .min(1)
    .optional()
    .describe("Only this node's router exists, and traffic is between its ports"),
  nodes: z
    .array(
      z.strictObject({
        node: z.union([z.array(z.int()), z.string()], { error: 'expected a node such as [1, 0]' }),
        chip: z.string().min(1),
      }),
    )
    .optional()
    .describe('Nodes that hold another chip that speaks the same channels'),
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

/**
 * The network that a network file with this content describes. Pass {@link resolveChip} as `resolve` to allow a chip
 * that is not bundled.
 *
 * @throws {@link FieldError} if the config is bad, or the chip cannot form such a network.
 * @example
 * const network = createNetwork({ chip: 'starp', topology: 'mesh', size: [4, 4] });
 */
export function createNetwork(config: NetworkConfig, resolve: (name: string) => Chip = findChip): Network {
  const { options, nodes = [], ...given } = validate(networkSchema, config, 'network');
  const chip = resolve(given.chip);
  const network = new Network(chip, {
    ...given,
    chip: chip.name,
    options: checkOptions(chip, options ?? {}),
  });
  checkFootprint(network);
  if (given.alone && !network.design.alone)
    throw new FieldError('only a design of your own can stand alone; a bundled chip has loopback', ['alone']);
  if (network.design.alone && nodes.length > 0)
    throw new FieldError('a router alone has no other nodes', ['nodes']);
  const { topology, design, adapters } = network;
  nodes.forEach((entry, index) => {
    try {
      const node = topology.routerFor(topology.locate(entry.node));
      if (adapters.has(node)) throw new InputError(`node ${topology.name(node)} is listed twice`);
      const [other, place] = [resolve(entry.chip), topology.coordinates(node)];
      adapters.set(
        node,
        new PinAdapter(design.router, other.router(other.nodeOptions?.(node, place) ?? {}), node, place),
      );
    } catch (error) {
      throw error instanceof InputError && !error.place
        ? new FieldError(error.reason, ['nodes', index])
        : error;
    }
  });
  return network;
}

export function checkOptions(chip: Chip, options: ChipOptions): ChipOptions {
  return validate(z.object({ options: z.strictObject(chip.options) }), { options }).options;
}
