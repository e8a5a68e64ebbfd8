import { z } from 'zod';
import type { ChipOptions } from '../../core/chip.js';
import { ADDRESS_BITS, MAX_REVERSALS } from './flit.js';

export const GRID_ROUTINGS = [
  'dimension-order',
  'virtual-network',
  'dimension-reversal',
  'star-channel',
  'planar',
  'negative-first',
  'derouting',
] as const;
export const TABLE_ROUTINGS = ['up-down', 'shortest-path'] as const;
const SWITCHINGS = ['wormhole', 'cut-through', 'store-and-forward', 'circuit'] as const;

export const OPTIONS = {
  routing: z
    .enum([...GRID_ROUTINGS, ...TABLE_ROUTINGS])
    .optional()
    .describe('Default dimension-order; with links, up-down'),
  vcs: z.int().min(1).max(16).optional().describe('Virtual channels a port. Default 2'),
  buffer: z.int().min(1).max(256).optional().describe('Flits a virtual channel. Default 8'),
  classes: z
    .array(z.array(z.int().min(1)))
    .optional()
    .describe('For each dimension, the VCs in each class of the routing algorithm. Default: even shares'),
  datelines: z.boolean().optional().describe('false lets dimension-order routing deadlock on a torus'),
  reversals: z.int().min(1).max(MAX_REVERSALS).optional().describe('The limit of dimension-reversal routing'),
  patience: z.int().min(0).max(32).optional().describe('Cycles that a blocked head waits before derouting'),
  queues: z.enum(['fifo', 'damq']).optional().describe('How a VC keeps its flits'),
  switching: z.enum(SWITCHINGS).optional().describe('Default wormhole'),
  longest: z.int().min(1).optional().describe('The longest packet, where buffers must hold whole ones'),
  multicast: z.enum(['unicast', 'tree', 'path']).optional().describe('How a send reaches several nodes'),
  channels: z.enum(['one-way', 'token-exchange']).optional().describe('A pair of channels a link, or one'),
  outputBuffer: z.int().min(2).max(256).optional().describe('Flits that can wait for the token at an output'),
  packets: z
    .enum(['interleaved', 'together'])
    .optional()
    .describe('Whether packets share a link flit by flit'),
  delay: z.number().positive().max(16).optional().describe('Cycles that a signal takes on a link. Default 1'),
  skew: z
    .number()
    .min(0)
    .max(1)
    .optional()
    .describe("The part of a cycle over which the nodes' clocks spread"),
  links: z
    .union([z.array(z.string().toLowerCase()), z.string()], {
      error: 'expected a list of links, or the path of a file of one',
    })
    .optional()
    .describe('Any topology: links such as "0,0 x+ 2,1 y-", or a YAML file that lists them'),
  dimensions: z.int().min(1).max(ADDRESS_BITS).optional().describe('For a lone router. Default 2'),
};

const schema = z.object(OPTIONS);

/** The options whose defaults depend on no other. Those of the router with Verilog. */
export const DEFAULTS = {
  routing: 'dimension-order',
  vcs: 2,
  buffer: 8,
  datelines: true,
  queues: 'fifo',
  switching: 'wormhole',
  multicast: 'unicast',
  channels: 'one-way',
  packets: 'interleaved',
  dimensions: 2,
} as const;

type Given = z.infer<typeof schema>;
export type Options = Given & Required<Pick<Given, keyof typeof DEFAULTS>>;

export function readOptions(options: ChipOptions, dimensions: number = DEFAULTS.dimensions): Options {
  const given = schema.parse(options);
  const present = Object.entries<unknown>(given).filter(([, value]) => value !== undefined);
  return {
    ...DEFAULTS,
    dimensions,
    routing: given.links === undefined ? DEFAULTS.routing : 'up-down',
    ...Object.fromEntries(present),
  };
}
