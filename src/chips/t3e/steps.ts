import { z } from 'zod';
import { FieldError } from '../../base/errors.js';
import { plural } from '../../base/text.js';
import type { Job, Send, StepCompiler } from '../../core/chip.js';
import type { Topology } from '../../core/topology.js';
import { splitWords } from '../../core/words.js';
import { assemble, INSTRUCTION_SET } from './assembler.js';
import { FLIT_WORDS, HEAD, REQUEST_VC, RESPONSE, RESPONSE_VC } from './flit.js';
import { entry, FINAL_HOP, FLIT, ORDERED, PACKET_JOB, PROGRAM_JOB, REQUEST } from './host/jobs.js';
import { checkRange } from './host/memory.js';
import { ATOMIC, DATA_WORDS, KIND_NAMES, LENGTHS, MESSAGE, OPERATIONS, PUT } from './kinds.js';
import { CONTROL, LINK_NAMES } from './pins.js';
import { randomRequest, randomSteps } from './random-steps.js';

const DEFAULT_ADDRESS = 0x100;

export const SEND_EXTRAS = {
  kind: z.enum(KIND_NAMES).optional().describe('The kind of request; default put'),
  address: z.int().min(0).optional().describe('A byte address in the destination host'),
  ordered: z.boolean().optional().describe('The request does not adapt, so it overtakes no other such'),
  operation: z.enum(OPERATIONS).optional().describe("An atomic's operation; default add"),
  initial: z.enum(LINK_NAMES).optional().describe('Take this initial hop'),
  final: z.boolean().optional().describe('End with a final hop in z-'),
};

function request({ from, to, data, extras }: Send, topology: Topology): Job {
  const given = z.object(SEND_EXTRAS).parse(extras);
  const { kind: name = 'put', address = DEFAULT_ADDRESS, operation = 'add', ordered, initial, final } = given;
  const kind = KIND_NAMES.indexOf(name);
  if (to.length > 1) throw new FieldError('a T3E packet has one destination', ['to']);
  if (topology.loopback && to[0] !== from)
    throw new FieldError('in loop-back a node reaches only itself', ['to']);
  if (given.operation && kind !== ATOMIC)
    throw new FieldError('only an atomic has an operation', ['operation']);
  if (initial === 'z-' && final)
    throw new FieldError('a router would take an initial hop in z- for the final one', ['final']);
  const words = kind !== ATOMIC ? DATA_WORDS[kind] : operation === 'compare-swap' ? 2 : 1;
  if (data.length !== words) {
    const what = kind === ATOMIC ? `an atomic ${operation}` : `a ${name}`;
    throw new FieldError(`${what} carries ${plural(words, 'word')} of data, not ${data.length}`, ['data']);
  }
  const reached = Math.max(DATA_WORDS[kind], DATA_WORDS[kind | RESPONSE]) + (kind === MESSAGE ? 1 : 0);
  checkRange(address, reached, false);

  const body = [BigInt(address), ...(kind === PUT ? [0n] : []), ...data, 0n].slice(0, LENGTHS[kind] - 1);
  return [
    PACKET_JOB,
    entry(REQUEST, kind | (ordered ? ORDERED : 0) | (final ? FINAL_HOP : 0)),
    to[0],
    LINK_NAMES.indexOf(initial ?? ''),
    OPERATIONS.indexOf(operation),
    ...body.flatMap((word) => splitWords(word, 2)),
  ];
}

function rawFlits(flits: readonly bigint[]): Job {
  let vc = REQUEST_VC;
  const entries = flits.flatMap((flit) => {
    const words = splitWords(flit, FLIT_WORDS);
    if (words[CONTROL] & HEAD) vc = words[CONTROL] & RESPONSE ? RESPONSE_VC : REQUEST_VC;
    return [entry(FLIT, vc), ...words];
  });
  return [PACKET_JOB, ...entries];
}

export function stepCompiler(topology: Topology): StepCompiler {
  return {
    send: (send) => request(send, topology),
    vary: randomRequest,
    randomSteps: (node, dice) => randomSteps(topology, node, dice),
    inject: rawFlits,
    program: (text) => [PROGRAM_JOB, ...assemble(text, topology)],
    instructions: INSTRUCTION_SET,
    memory: (address, count) => checkRange(address, count),
  };
}
