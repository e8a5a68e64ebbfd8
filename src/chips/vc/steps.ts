import { z } from 'zod';
import { FieldError } from '../../base/errors.js';
import type { Send, StepCompiler } from '../../core/chip.js';
import { noMemory } from '../hosts.js';
import { FLIT_BITS, HEAD, MARK_BITS, MARK_SHIFT, MULTICAST, TAIL } from './flit.js';
import type { Plan } from './plan.js';
import { randomSteps } from './random-steps.js';

/**
 * A job's entries are flits, except for a birth before each packet of a `send`. Its low bits are the VCs that the
 * packet may take, and its tick follows it once the job is queued.
 */
export const BIRTH = 1 << FLIT_BITS;

export const SEND_EXTRAS = {
  mark: z
    .int()
    .min(0)
    .max((1 << MARK_BITS) - 1)
    .optional()
    .describe('Spare bits of the head, and the payload of a packet without data'),
  vc: z.int().min(0).optional().describe('The VC to inject on'),
};

function compileSend(plan: Plan, { from, to, data, extras }: Send): number[] {
  const { markMask, injectionVcs, multicast, switching, options } = plan.design;
  const { mark = 0, vc } = z.object(SEND_EXTRAS).parse(extras);
  if (mark > markMask)
    throw new FieldError(`these options leave room for a mark up to ${markMask}`, ['mark']);
  if (vc !== undefined && (vc >= plan.vcs || !(injectionVcs & (1 << vc))))
    throw new FieldError(`a host of this network cannot send on vc ${vc}`, ['vc']);
  const repeated = to.findIndex((node, i) => to.indexOf(node) < i);
  if (repeated >= 0) throw new FieldError('a destination is named twice', ['to', repeated]);
  const forks = to.length > 1 && multicast.forking !== undefined;
  if (forks && data.length === 0)
    throw new FieldError('a multicast needs a word of data after its heads', ['data']);

  const addresses = to.map((node) => plan.addresses[node]);
  return multicast.split(plan.places[from], addresses, plan.routes.grid).flatMap((group) => {
    const heads = group.map((address) => HEAD | (forks ? MULTICAST : 0) | (mark << MARK_SHIFT) | address);
    const flits = [...heads, ...data.map(Number)];
    if (flits.length > switching.longest) {
      const limit = `${options.switching} takes packets of ${switching.longest} flits at most here`;
      throw new FieldError(`${limit}, and this has ${flits.length}`, ['data']);
    }
    flits[flits.length - 1] |= TAIL;
    return [BIRTH | (vc === undefined ? injectionVcs : 1 << vc), ...flits];
  });
}

export function stepCompiler(plan: Plan): StepCompiler {
  return {
    send: (send) => compileSend(plan, send),
    vary: (send, dice) => ({
      ...send,
      data: dice.chance(0.2) ? [] : send.data,
      extras: {
        mark: dice.below(plan.design.markMask + 1),
        vc: dice.chance(0.5) ? dice.below(plan.vcs) : undefined,
      },
    }),
    randomSteps: (node, dice) => randomSteps(plan.topology.size.length, node, dice),
    inject: (flits) => flits.map(Number),
    program() {
      throw new FieldError('the vc router takes no instructions', []);
    },
    memory: noMemory,
  };
}
