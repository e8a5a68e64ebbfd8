/** The shapes of network and vector files. The JSON Schemas in protocols/ are made from these. */
import { z } from 'zod';
import { MAX_STEP_CYCLES, MAX_TRAFFIC_PACKETS, MAX_TRAFFIC_WORDS } from '../../base/file-limits.js';
import { versionSchema } from '../../base/yaml/format-version.js';
import { CHIPS, descriptionSchema, networkSchema } from '../../chips/registry.js';
import type { Chip } from '../../core/network.js';

const count = z.int().min(0);
const cycles = count.max(MAX_STEP_CYCLES);
const nonEmpty = z.string().min(1);

const NODE_HELP = 'expected a node such as [1, 0]';
const node = z
  .union([z.array(z.int()).min(1), z.string().toLowerCase()], { error: NODE_HELP })
  .describe('A node, as [x, y]');
const port = nonEmpty.describe('x+, x-, y+, y-, inject or eject');

/** Our reader makes a string of an integer past 2^53. An editor's does not, and must accept it all the same. */
const wideCount = z.int().min(0);

const VALUE_HELP = 'expected a whole number that is not negative';
const value = z.union(
  [
    wideCount,
    z
      .string()
      .regex(/^(0*\d|[1-9][\d_]*|0[xX][\da-fA-F][\da-fA-F_]*|0[bB][01][01_]*)$/, { error: VALUE_HELP }),
  ],
  { error: VALUE_HELP },
);

const PATTERN_HELP = 'expected a number, x, hex with x digits, or {value, mask}';
const pattern = z.union(
  [
    wideCount,
    z.string().regex(/^([xX]|0*\d|[1-9][\d_]*|0[xX][\da-fA-FxX][\da-fA-FxX_]*|0[bB][01xX][01xX_]*)$/, {
      error: PATTERN_HELP,
    }),
    z.strictObject({ value, mask: value }),
  ],
  { error: PATTERN_HELP },
);

export type NodeName = z.infer<typeof node>;
export type Value = z.infer<typeof value>;
export type PatternSpec = z.infer<typeof pattern>;

function buildSendSchema(extras: Chip['sendExtras']) {
  const to = z.union([node, z.array(node).min(1)], { error: `${NODE_HELP}, or a list of nodes` });
  return z.strictObject({ from: node, to, data: z.array(value), ...extras });
}

const sendSchemas = new WeakMap<Chip['sendExtras'], ReturnType<typeof buildSendSchema>>();

/** Kept, since a schema is compiled when it is first used. */
export function sendSchema(extras: Chip['sendExtras']): ReturnType<typeof buildSendSchema> {
  const schema = sendSchemas.get(extras) ?? buildSendSchema(extras);
  sendSchemas.set(extras, schema);
  return schema;
}

export const STEP_SCHEMAS = {
  inject: z.strictObject({ node, flits: z.array(value).min(1), port: port.optional(), vc: count.optional() }),
  program: z.strictObject({ node, text: z.string().optional(), file: nonEmpty.optional() }),
  write: z.strictObject({ node, address: count, words: z.array(value).min(1) }),
  stall: z.strictObject({
    node,
    port,
    cycles,
    vc: count.optional(),
    direction: z
      .enum(['in', 'out'])
      .optional()
      .describe('in for the channel that enters your own design at an edge'),
  }),
  drive: z.strictObject({
    node,
    pins: z.record(
      z.string(),
      z.union([value, z.literal('release')], { error: `${VALUE_HELP}, or release` }),
    ),
  }),
  table: z.strictObject({
    node,
    drive: z.array(nonEmpty).describe('Input pins'),
    expect: z.array(nonEmpty).describe('Output pins'),
    rows: z
      .string()
      .describe('A line a tick, in hex: the inputs, a colon, the outputs, and perhaps *N to repeat it'),
  }),
  traffic: z.strictObject({
    packets: count.min(1).max(MAX_TRAFFIC_PACKETS),
    seed: count.max(2 ** 32 - 1).optional(),
    node: node.optional().describe('The router that they pass; default the one under test'),
    burst: count.min(1).max(1000).optional().describe('The most packets that are queued at once'),
    gap: count.min(1).max(100_000).optional().describe('The mean number of cycles between bursts'),
    words: count.min(1).max(MAX_TRAFFIC_WORDS).optional().describe('The most words in a payload'),
    stalls: count.max(100).optional().describe('The most stalls that begin with a burst'),
    programs: z
      .boolean()
      .optional()
      .describe('Also program the router at random, and send it raw flits; only at --compare cycle'),
  }),
  reset: z.enum(['all'], { error: 'expected all' }),
  run: z.union([cycles, z.enum(['idle', 'deadlock', 'livelock'])], {
    error: 'expected a number of cycles, idle, deadlock or livelock',
  }),
};

const recorded = z
  .literal(true)
  .optional()
  .describe('`flitrig test --update` fills these values in from a run');

/** By the key that tells them apart. */
export const EXPECT_SCHEMAS = {
  received: z.strictObject({ node, recorded, received: z.array(z.array(pattern)) }),
  flits: z.strictObject({
    node,
    recorded,
    port,
    flits: z.array(pattern),
    vc: count.optional(),
    at: z.array(pattern).optional(),
  }),
  words: z.strictObject({ node, recorded, address: count, words: z.array(pattern).min(1) }),
  pins: z.strictObject({ node, recorded, pins: z.record(z.string(), pattern) }),
  latency: z.strictObject({
    node,
    recorded,
    latency: z.union([count, z.strictObject({ min: count.optional(), max: count.optional() })], {
      error: 'expected a number of cycles, or {min, max}',
    }),
  }),
};

/** Any step, for `respell`. It does not hold a step to one key. */
export function stepSchema(extras: Chip['sendExtras']): z.ZodType {
  const expect = z.union(Object.values(EXPECT_SCHEMAS));
  return z.strictObject({ send: sendSchema(extras), ...STEP_SCHEMAS, expect }).partial();
}

/** The network and the steps are checked one by one, for the sake of clear messages. */
export const vectorSchema = z.strictObject({
  name: z.union([nonEmpty, z.number()], { error: 'expected text' }).optional(),
  description: z.string().optional(),
  network: z.unknown().nonoptional(),
  'under-test': node.optional().describe('The node that a bare --board swaps'),
  timing: z.enum(['model']).optional().describe("The expectations hold only for the model's timing"),
  steps: z.array(z.unknown()),
});

/** For editors, by file name. */
export function jsonSchemas(): Record<string, unknown> {
  const bodies = {
    // Two chips may give one key different types.
    send: z.union(CHIPS.map((chip) => sendSchema(chip.sendExtras))),
    ...STEP_SCHEMAS,
    expect: z.union(Object.values(EXPECT_SCHEMAS)),
  };
  const vector = vectorSchema.extend({
    network: z.union([networkSchema, nonEmpty.describe("A network file's path")]),
    steps: z.array(z.union(Object.entries(bodies).map(([key, body]) => z.strictObject({ [key]: body })))),
  });
  const convert = (schema: z.ZodObject, title: string): unknown => ({
    ...z.toJSONSchema(schema.extend({ version: versionSchema }), {
      target: 'draft-7',
      reused: 'ref',
      override: ({ zodSchema, jsonSchema }) => {
        if (zodSchema === wideCount) delete jsonSchema.maximum;
      },
    }),
    title,
  });
  return {
    'chip.schema.json': convert(descriptionSchema, 'flitrig chip'),
    'network.schema.json': convert(networkSchema, 'flitrig network'),
    'vector.schema.json': convert(vector, 'flitrig vector'),
  };
}
