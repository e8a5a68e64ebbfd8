import { z } from 'zod';
import { FieldError } from '../../base/errors.js';
import { plural } from '../../base/text.js';
import type { Send, StepCompiler } from '../../core/chip.js';
import { noMemory } from '../hosts.js';
import { TAIL } from './packet.js';
import type { OneWayTorus } from './torus.js';

/** A job's entries are flits, except for this. It is followed by its tick once the job is queued. */
export const BIRTH = -1;

export const SEND_EXTRAS = {
  offset: z
    .array(z.int().min(0).max(255))
    .optional()
    .describe('The relative address: the hops to make in each dimension'),
};

function relativeAddress(torus: OneWayTorus, { from, to: [to], extras }: Send): number[] {
  if (torus.loopback && to !== from) {
    throw new FieldError('in loop-back a packet returns to its sender; `offset` gives its relative address', [
      'to',
    ]);
  }
  const offset =
    SEND_EXTRAS.offset.parse(extras.offset) ?? torus.size.map((_, d) => torus.offset(from, to, d));
  if (offset.length !== torus.size.length) {
    const wanted = plural(torus.size.length, 'number');
    throw new FieldError(`an offset in this ${torus.describe()} has ${wanted}, not ${offset.length}`, [
      'offset',
    ]);
  }
  const reached = torus.reached(from, offset);
  if (reached !== to)
    throw new FieldError(`this offset leads to ${torus.name(reached)}, not to ${torus.name(to)}`, ['offset']);
  return offset;
}

export function stepCompiler(torus: OneWayTorus, addressBytes: number): StepCompiler {
  return {
    send(send) {
      const { to, data } = send;
      if (to.length !== 1) throw new FieldError(`a TRC packet has one destination, not ${to.length}`, ['to']);
      if (data.includes(0n)) {
        throw new FieldError('a TRC packet cannot carry a zero byte, because a zero is its tail', [
          'data',
          data.indexOf(0n),
        ]);
      }
      const offset = relativeAddress(torus, send);
      const address = Array.from({ length: addressBytes }, (_, d) => offset.at(d) ?? 0);
      return [BIRTH, ...address, ...data.map(Number), TAIL];
    },
    inject: (flits) => flits.map(Number),
    program() {
      throw new FieldError('the TRC has no instructions', []);
    },
    memory: noMemory,
  };
}
