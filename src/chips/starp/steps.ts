import { z } from 'zod';
import { FieldError } from '../../base/errors.js';
import type { StepCompiler } from '../../core/chip.js';
import type { Topology } from '../../core/topology.js';
import { assemble } from './assembler.js';
import { DATA, header, MAX_WORDS, TAIL } from './flit.js';
import { INSTRUCTION_NAMES, instructionName } from './instructions.js';
import { checkRange } from './memory.js';
import { randomMulticast, randomSteps } from './random-steps.js';

/** A job's entries are flits, except for these. A birth is followed by its tick once the job is queued. */
export const INSTRUCTION = 1 << 20;
export const BIRTH = 1 << 21;

const DEFAULT_ADDRESS = 0x400;
const address = z.int().min(0).max(0xffff);

export const SEND_EXTRAS = {
  address: z
    .union([address, z.array(address)], {
      error: 'expected a byte address, or a list of one for each destination',
    })
    .optional()
    .describe('Where in the destination host the data goes'),
};

export function stepCompiler(topology: Topology): StepCompiler {
  return {
    send({ from, to, data, extras }) {
      const given = SEND_EXTRAS.address.parse(extras.address) ?? DEFAULT_ADDRESS;
      const addresses = typeof given === 'number' ? to.map(() => given) : given;
      if (addresses.length !== to.length) {
        throw new FieldError(`${addresses.length} addresses for ${to.length} destinations`, ['address']);
      }
      if (data.length < 1 || data.length > MAX_WORDS) {
        throw new FieldError(`a STARP packet carries 1 to ${MAX_WORDS} words, not ${data.length}`, ['data']);
      }
      const flits = to.flatMap((node, i) => {
        if (node === to[i - 1] && node === to[i - 2]) {
          throw new FieldError('a host has two SrIns, so a packet cannot name it three times in a row', [
            'to',
            i,
          ]);
        }
        checkRange(addresses[i], data.length);
        return [header(topology, i === 0 ? from : to[i - 1], node), addresses[i]];
      });
      for (const word of data) flits.push(Number(word) & DATA, Number(word >> 16n));
      flits[flits.length - 1] |= TAIL;
      return [BIRTH, ...flits];
    },
    vary: (send, dice, mayJam) => (mayJam ? randomMulticast(topology, send, dice) : send),
    randomSteps,
    inject: (flits) => flits.map(Number),
    program: (text) => assemble(text).map((word) => INSTRUCTION | word),
    instructions: { names: INSTRUCTION_NAMES, of: (job) => job.map(instructionName) },
    memory: checkRange,
  };
}
