/** The content of a chip.yaml. docs/own-design.md explains it. */
import { z } from 'zod';

const name = z.string().min(1);
const BITS_HELP = 'expected a pin, a slice such as data[7:0], or a list of them, highest first';
const bits = z.union([name, z.array(name).min(1)], { error: BITS_HELP });
const bit = name.describe('A pin or one bit of it, with ! in front if it is active low');
const scalars = z.record(
  z.string(),
  z.union([z.int(), z.string()], { error: 'expected a whole number or text' }),
);
const FIELD_HELP = 'expected a bit number, or [high, low]';

export const PROTOCOLS = ['valid-ready', 'credit', 'two-phase', 'four-phase'] as const;
export type ProtocolName = (typeof PROTOCOLS)[number];

const channelSchema = z.strictObject({
  port: z.string().regex(/^[A-Za-z]\w*[+-]?$/, { error: 'expected a name such as x+, inject or out0' }),
  direction: z.enum(['in', 'out']).describe('As the router sees it'),
  protocol: z.enum(PROTOCOLS),
  data: bits,
  valid: bit.optional(),
  ready: bit.optional(),
  credit: bit.optional(),
  credits: z.int().min(1).max(1024).optional().describe("The sender's credits after reset"),
  req: bit.optional(),
  ack: bit.optional(),
  hold: z.boolean().optional().describe('false lets a valid-ready sender withdraw or change an offer'),
});

export const descriptionSchema = z.strictObject({
  name,
  top: name,
  files: z.array(name).min(1),
  includes: z.array(name).optional(),
  defines: scalars.optional(),
  parameters: scalars.optional(),
  systemverilog: z.boolean().optional().describe('Read .v files as SystemVerilog too'),
  clock: name,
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
          .union([z.int().min(0), z.enum(['x', 'y', 'z', 'node'])], {
            error: 'expected a number, x, y, z or node',
          })
          .optional()
          .describe("An input's constant value, or the node's coordinate or number"),
      }),
    )
    .min(1),
  channels: z.array(channelSchema).optional(),
  fields: z
    .record(z.string(), z.union([z.int().min(0), z.array(z.int().min(0)).length(2)], { error: FIELD_HELP }))
    .optional()
    .describe('Bits of a flit. head, tail, length, x, y, z and data have a meaning to flitrig'),
});

export type Description = z.infer<typeof descriptionSchema>;
export type ChannelDescription = z.infer<typeof channelSchema>;
