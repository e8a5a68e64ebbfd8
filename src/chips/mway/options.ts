import { z } from 'zod';
import { FieldError } from '../../base/errors.js';
import type { ChipOptions } from '../../core/chip.js';
import type { TopologyKind } from '../../core/topology.js';

export const MAX_WAYS = 32;
export const MAX_DIMENSIONS = 12;
const MAX_BUFFERS = 8;

const upTo = (least: number, most: number, help: string): z.ZodOptional<z.ZodInt> =>
  z.int().min(least).max(most).optional().describe(help);

export const OPTIONS = {
  buffers: upTo(1, MAX_BUFFERS, 'Buffers in a set; default 4'),
  depth: upTo(1, 16, 'Flits in a buffer; default 2'),
  ways: upTo(2, MAX_WAYS, 'The most ways on a channel that the router serves; default 8'),
  dimensions: upTo(1, MAX_DIMENSIONS, 'The most dimensions that the router serves; default 4'),
  processors: upTo(1, MAX_WAYS - 1, 'Processors on each channel; default 1'),
  routing: z
    .enum(['dor', 'dor-ring', 'adaptive', 'adaptive-ring'])
    .optional()
    .describe('Default: dor on a mesh, dor-ring on a torus'),
  lowBuffers: upTo(1, MAX_BUFFERS, 'Buffers of the low, or deterministic, class'),
  adaptiveBuffers: upTo(0, MAX_BUFFERS, 'Buffers of the adaptive class'),
};

export const readOptions = (options: ChipOptions = {}): Options => z.object(OPTIONS).parse(options);
export type Options = z.infer<z.ZodObject<typeof OPTIONS>>;

/** What a bitstream fixes. */
export interface Hardware {
  readonly buffers: number;
  readonly depth: number;
  readonly ways: number;
  readonly dimensions: number;
}

/** The defaults of the hardware that the pins do not show. */
export const HIDDEN_DEFAULTS = { depth: 2, dimensions: 4 };

/** The router for a network that has so many ways on a channel and so many dimensions. */
export function hardwareFor(options: Options, neededWays = 0, neededDimensions = 0): Hardware {
  const { buffers = 4, depth = HIDDEN_DEFAULTS.depth } = options;
  const {
    ways = Math.max(8, neededWays),
    dimensions = Math.max(HIDDEN_DEFAULTS.dimensions, neededDimensions),
  } = options;
  if (ways < neededWays)
    throw new FieldError(`this network has ${neededWays} ways on a channel`, ['options', 'ways']);
  if (dimensions < neededDimensions)
    throw new FieldError(`this network has ${neededDimensions} dimensions`, ['options', 'dimensions']);
  return { buffers, depth, ways, dimensions };
}

/** A routing algorithm of section 3.5, with the size of each buffer class. */
export interface Algorithm {
  readonly ring: boolean;
  readonly adaptive: boolean;
  readonly classes: readonly [low: number, high: number, adaptive: number];
}

export function algorithmFor(options: Options, kind: TopologyKind, buffers: number): Algorithm {
  const { routing = kind === 'torus' ? 'dor-ring' : 'dor' } = options;
  const [ring, adaptive] = [routing.endsWith('ring'), routing.startsWith('adaptive')];
  const { adaptiveBuffers: given } = options;
  const others = buffers - (given ?? 0);
  const low = options.lowBuffers ?? (adaptive ? 1 : ring ? Math.ceil(others / 2) : others);
  const shared = given ?? (adaptive ? buffers - low - Number(ring) : 0);
  const high = buffers - low - shared;
  if (low < 1 || high < Number(ring) || shared < Number(adaptive)) {
    const names = ['low', ...(ring ? ['high'] : []), ...(adaptive ? ['adaptive'] : [])].join(', ');
    throw new FieldError(
      `${routing} needs a buffer in each of its classes (${names}), and these options leave one without`,
      ['options'],
    );
  }
  return { ring, adaptive, classes: [low, high, shared] };
}
