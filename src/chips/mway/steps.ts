import { z } from 'zod';
import { FieldError } from '../../base/errors.js';
import { unknown } from '../../base/text.js';
import type { Job, StepCompiler } from '../../core/chip.js';
import { directionName } from '../../core/topology.js';
import { splitWords } from '../../core/words.js';
import { noMemory } from '../hosts.js';
import type { Design } from './design.js';
import { MAX_DATA_FLITS, writeHeader } from './flit.js';
import { DATA_WORDS, FLIT_WORDS, TAIL } from './pins.js';
import { randomSteps } from './random-steps.js';
import { assemble, INSTRUCTIONS } from './registers.js';

/** A header takes the way that its route gives. */
export const ROUTED = -1;

/** A processor's job: its injection buffer, its headers' way, whether it is a `send`, then its flits' words. */
export function readJob([buffer, way, announced, ...words]: Job): {
  buffer: number;
  way: number;
  announced: boolean;
  words: number[];
} {
  return { buffer, way, announced: announced === 1, words };
}

export const SEND_EXTRAS = {
  buffer: z.int().min(0).optional().describe('The injection buffer; default 0'),
  way: z
    .string()
    .toLowerCase()
    .optional()
    .describe('The direction of the first router, such as x+, whatever the destination'),
};

export function stepCompiler({ grid, hardware }: Design): StepCompiler {
  const defaultWay = grid.loopback ? grid.wayOf[0] : ROUTED;
  const wayNamed = (from: number, name: string): number => {
    const names = grid.wayOf.map((_, direction) => directionName(direction));
    const known = names.filter((port) => grid.driverOf(from, port) >= 0);
    if (!known.includes(name)) throw new FieldError(unknown('way', name, known), ['way']);
    return grid.wayOf[names.indexOf(name)];
  };
  return {
    send({ from, to, data, extras }) {
      const { buffer = 0, way } = z.object(SEND_EXTRAS).parse(extras);
      if (to.length !== 1) throw new FieldError('an m-way packet has one destination', ['to']);
      if (buffer >= hardware.buffers)
        throw new FieldError(`the injection buffers are 0 to ${hardware.buffers - 1}`, ['buffer']);
      if (data.length < 1 || data.length > MAX_DATA_FLITS) {
        const reason = `an m-way packet carries 1 to ${MAX_DATA_FLITS} values, not ${data.length}`;
        throw new FieldError(reason, ['data']);
      }
      const header = new Int32Array(FLIT_WORDS);
      writeHeader(grid, to[0], header, 0);
      const flits = data.flatMap((value, i) => [
        ...splitWords(value, DATA_WORDS),
        i === data.length - 1 ? TAIL : 0,
      ]);
      return [buffer, way === undefined ? defaultWay : wayNamed(from, way), 1, ...header, ...flits];
    },
    inject: (flits) => [0, defaultWay, 0, ...flits.flatMap((flit) => splitWords(flit, FLIT_WORDS))],
    vary: (send, dice) => ({ ...send, extras: { buffer: dice.below(hardware.buffers) } }),
    randomSteps: (node, dice) => randomSteps(grid, hardware.dimensions, node, dice),
    program: assemble,
    instructions: INSTRUCTIONS,
    memory: noMemory,
  };
}
