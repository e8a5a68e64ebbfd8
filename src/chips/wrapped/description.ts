/** The content of a chip.yaml. docs/own-design.md and docs/channels.md explain it. */
import { z } from 'zod';
import { wholeNumberIn } from '../../base/spelling.js';
import { typingErrors, spelling } from '../../base/text.js';
import { MAX_PINS } from '../../core/run-limits.js';

const name = z.string().min(1);
const BITS_HELP = 'expected a pin, a slice such as data[7:0], or a list of them, highest first';
const bits = z.union([name, z.array(name).min(1)], { error: BITS_HELP });
const control = bits.describe('A pin or a slice of it, with ! in front if it is active low');
const path = name
  .refine((text) => !/\p{Cc}/u.test(text), {
    error: 'within double quotes a backslash starts an escape; write the path with /',
  })
  .overwrite((text) => text.replaceAll('\\', '/'));

/** An integer past 2^53 comes as text, which Verilog would take for a string. */
function asSizedNumber(text: string): string {
  const value = wholeNumberIn(text);
  if (value === undefined || Number.isSafeInteger(Number(value))) return text;
  // The minus sign of a negative value counts for its sign bit.
  const width = Math.max(64, value.toString(2).length);
  return value < 0n
    ? `${width}'sh${BigInt.asUintN(width, value).toString(16)}`
    : `${width}'h${value.toString(16)}`;
}

export const scalar = z.union([z.int(), z.string().overwrite(asSizedNumber)], {
  error: 'expected a whole number or text',
});
const scalars = z.record(z.string(), scalar);

const PLACES = ['x', 'y', 'z', 'node'] as const;

/** A node's coordinate or number. */
export function placeValue(
  place: (typeof PLACES)[number],
  node: number,
  coordinates: readonly number[],
): number {
  return place === 'node' ? node : (coordinates['xyz'.indexOf(place)] ?? 0);
}

export const KNOWN_PORT = /^([xyz][+-]|inject|eject)$/i;
/** Any other port or field is the user's own, and keeps its case. */
export const portSpelling = (port: string): string => (KNOWN_PORT.test(port) ? port.toLowerCase() : port);
export const KNOWN_FIELDS = ['head', 'tail', 'length', 'x', 'y', 'z', 'data'];

/** A field with a misspelt name would be taken for one of the user's own, and packets would lose their framing. */
function checkFieldNames(fields: object, context: z.RefinementCtx): void {
  const given = Object.keys(fields);
  const names = given.map((field) => spelling(field, KNOWN_FIELDS));
  const absent = KNOWN_FIELDS.filter((known) => known.length > 1 && !names.includes(known));
  names.forEach((field, i) => {
    const refuse = (message: string): void => context.addIssue({ code: 'custom', message, path: [given[i]] });
    // Another first letter makes another word: read, fail.
    const meant = absent.find(
      (known) => typingErrors(field, known) === 1 && field.slice(1) !== known.slice(1),
    );
    if (names.indexOf(field) < i) refuse(`"${given[names.indexOf(field)]}" is the same field`);
    else if (meant) refuse(`did you mean "${meant}"? A field of your own needs a name less like it`);
  });
}

const count = z.int().min(0);
const pair = z.array(count).length(2);
const fieldBits = z.union([count, pair], { error: 'expected a bit number, or [high, low]' });

export const TYPE_CODES = ['head', 'body', 'tail', 'single'] as const;

/** The codes are for `type`, `offset` is for a coordinate, and `value` for a field of the user's own. */
const codedField = z.strictObject({
  bits: fieldBits,
  head: count.optional(),
  body: count.optional(),
  tail: count.optional(),
  single: count.optional().describe("The code of a packet's only flit"),
  offset: z
    .enum(['twos-complement', 'sign-magnitude', 'unsigned'])
    .optional()
    .describe('The field holds the hops that are still to go'),
  value: z
    .union([count, z.literal('random')], { error: 'expected a number, or random' })
    .optional()
    .describe('What the field holds in packets that flitrig builds'),
});

const PROTOCOLS = ['valid', 'valid-ready', 'credit', 'two-phase', 'four-phase'] as const;
export type ProtocolName = (typeof PROTOCOLS)[number];

export const PORT_NAME = /^[A-Za-z]\w*[+-]?$/;
export const PORT_HELP = 'expected a name such as x+, inject or out0';
const port = z.string().regex(PORT_NAME, { error: PORT_HELP }).overwrite(portSpelling);

const MOST_VCS = 16;

const channelSchema = z.strictObject({
  port: z
    .union([port, z.array(port).min(1), z.record(z.string(), z.union([z.string(), count]))], {
      error: `${PORT_HELP}, a list of them, or a name for each`,
    })
    .describe('One port, a list of those that share packed buses, or for each what * stands for in its pins'),
  direction: z.enum(['in', 'out']).describe('As the router sees it'),
  protocol: z.enum(PROTOCOLS),
  data: bits,
  valid: control.optional(),
  ready: control.optional(),
  credit: control.optional(),
  credits: z.int().min(1).max(1024).optional().describe("The sender's credits after reset, for each VC"),
  req: control.optional(),
  ack: control.optional(),
  hold: z.boolean().optional().describe('false lets a valid-ready sender withdraw or change an offer'),
  vcs: z.int().min(1).max(MOST_VCS).optional().describe('Virtual channels'),
  vc: bits.optional().describe('The wires that give the VC of a flit'),
  'credit-vc': bits.optional().describe('The wires that give the VC of a credit'),
  constant: z.record(z.string(), count).optional().describe('Inputs, and the values at which they are held'),
  guess: z.boolean().optional().describe('wrap drafted this, and nobody has checked it'),
});

/** The comment that begins the `channels` and `fields` of a draft. */
export const GUESSED =
  'Guessed by wrap from the names of the pins. Edit this, or add your own below in its place.';

/** The text of a chip.yaml, with blank lines for a drafted key if the user has given that key, or the channels, again. */
export function withoutReplacedDraft(text: string): string {
  const isRepeated = (key: string): boolean => text.split(new RegExp(`^${key}:`, 'm')).length > 2;
  return text.replace(/^(channels|fields):\s*\n(?:[ \t].*\r?\n)+/gm, (block, key: string) =>
    block.includes(GUESSED) && (isRepeated(key) || isRepeated('channels'))
      ? block.replace(/[^\n]/g, '')
      : block,
  );
}

export const descriptionSchema = z.strictObject({
  name,
  top: name,
  files: z.array(path).min(1),
  includes: z.array(path).optional(),
  defines: scalars.optional(),
  parameters: scalars.optional(),
  'node-parameters': z
    .record(
      z.string(),
      z.union([z.enum(PLACES), z.array(scalar).min(1)], {
        error: 'expected x, y, z, node, or a list with a value for each node',
      }),
    )
    .optional()
    .describe('Verilog parameters that differ by node'),
  systemverilog: z.boolean().optional().describe('Read .v files as SystemVerilog too'),
  clock: name,
  edge: z
    .enum(['rising', 'falling'])
    .optional()
    .describe('The edge with which each pulse of the clock begins'),
  reset: z
    .strictObject({
      pin: name,
      level: z.literal([0, 1]),
      ticks: z.int().min(1).max(1000),
      wait: z.int().min(0).max(32).optional().describe('Cycles after reset in which no flit is offered'),
    })
    .optional(),
  combinational: z.boolean().optional().describe('Some output depends on an input within a cycle'),
  pins: z
    .array(
      z.strictObject({
        name,
        direction: z.enum(['in', 'out', 'inout']),
        width: z.int().min(1).max(8192),
        tie: z
          .union([count, z.enum(PLACES), z.array(z.enum(PLACES)).min(1)], {
            error: 'expected a number below 2^53, x, y, z or node, or a list such as [x, y]',
          })
          .optional()
          .describe("An input's constant value, or the node's coordinate or number"),
      }),
    )
    .min(1)
    .max(MAX_PINS),
  channels: z.array(channelSchema).optional(),
  routing: z
    .union(
      [
        z.enum(['xy', 'yx', 'minimal', 'any']),
        z.record(
          z.string(),
          z.union([count, pair, z.array(pair).min(1)], {
            error: 'expected a number, [low, high], or a list of those ranges',
          }),
        ),
      ],
      { error: 'expected xy, yx, minimal, any, or for each output a number or a range [low, high]' },
    )
    .optional()
    .describe('The outputs by which a packet may leave'),
  deflection: z
    .array(port)
    .optional()
    .describe('The outputs by which a packet that meets another may leave too'),
  'vc-classes': z.int().min(1).max(MOST_VCS).optional().describe('A packet stays within its class of VCs'),
  unconnected: z
    .record(z.string(), z.array(port))
    .optional()
    .describe('For an input, the outputs that it has no path to'),
  'shortest-packet': z.int().min(1).optional().describe('In flits, the header included'),
  'longest-packet': z.int().min(1).optional().describe('In flits, the header included'),
  header: path.optional().describe('A JavaScript module that builds and reads headers'),
  arbitration: z
    .enum(['round-robin', 'any'])
    .optional()
    .describe('With round-robin, a waiting packet must get its turn'),
  self: z.boolean().optional().describe('false if a node cannot send to itself'),
  error: name.optional().describe('The design fails when this output is not 0'),
  rewrites: z.array(name).optional().describe('The fields of your own that the design may change'),
  fields: z
    .record(
      z.string(),
      z.union([count, pair, codedField], { error: 'expected a bit number, [high, low], or { bits, … }' }),
    )
    .superRefine(checkFieldNames)
    .overwrite((fields) =>
      Object.fromEntries(
        Object.entries(fields).map(([field, range]) => [spelling(field, KNOWN_FIELDS), range]),
      ),
    )
    .optional()
    .describe('Bits of a flit. head, tail, type, length, x, y, z, node and data have a meaning to flitrig'),
});

export type Description = z.infer<typeof descriptionSchema>;
export type ChannelDescription = z.infer<typeof channelSchema>;
