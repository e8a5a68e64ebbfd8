import { FieldError } from '../../base/errors.js';
import type { StepCompiler } from '../../core/chip.js';
import type { Grid } from '../automata/grid.js';
import { BIRTH } from '../automata/senders.js';
import { noMemory } from '../hosts.js';
import { header, TAIL } from './packets.js';

export function stepCompiler(grid: Grid): StepCompiler {
  return {
    send(send) {
      const job = [BIRTH, ...grid.offsetsOf(send).map(header), ...send.data.map(Number)];
      if (send.data.length === 0) throw new FieldError('an MRC packet carries at least one byte', ['data']);
      job[job.length - 1] |= TAIL;
      return job;
    },
    inject: (flits) => flits.map(Number),
    program() {
      throw new FieldError('the MRC has no instructions', []);
    },
    memory: noMemory,
  };
}
