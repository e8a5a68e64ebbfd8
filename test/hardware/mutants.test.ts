/** Bugs of the sorts that a suite misses most easily: forgotten resets, stuck storage cells and unfair arbiters. */
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import type { RouterDesign } from '../../src/core/chip.js';
import type { Vector } from '../../src/vectors/vector.js';
import { defaultRouter, mutantOf } from '../mutants/mutant.js';
import { schemaOf, SOUND } from '../mutants/schema.js';
import { runUntilFailure, suiteOf } from '../mutants/suite.js';
import { scratch } from '../support/files.js';
import type { Mutation } from '../support/mutants.js';

interface Bug extends Mutation {
  readonly bug: string;
  /** The one instance that has it. */
  readonly scope?: string;
}

const BUGS: Record<string, Bug[]> = {
  vc: [
    {
      bug: 'the wavefront starts on the second diagonal',
      file: 'vc_wavefront_arbiter.v',
      from: "reset_i ? 3'd0 : next_top",
      to: "reset_i ? 3'd1 : next_top",
    },
    {
      bug: 'one cell of one FIFO is stuck at 0',
      file: 'vc_fifo.v',
      from: '<= flit_i;',
      to: "<= write_q[2:0] == 0 ? (flit_i) & ~(22'd1 << 19) : flit_i;",
      scope: 'inputs[1].vcs[1].channel.fifo',
    },
  ],
  trc: [
    {
      bug: 'the arbiters have a fixed priority',
      file: 'round_robin_arbiter.v',
      from: 'candidates = |favoured ? favoured : request_i;',
      to: 'candidates = request_i;',
    },
    {
      bug: 'a reset does not raise the acknowledges',
      file: 'trc_input.v',
      from: "ack_q <= 1'b1;",
      to: 'ack_q <= ack_q;',
    },
    {
      bug: 'a reset leaves the data lines as they were',
      file: 'trc_router.v',
      from: "<= 24'b0;",
      to: '<= {xout_data_q, yout_data_q, eject_data_q};',
    },
  ],
  mrc: [
    {
      bug: 'a reset leaves the flit in each stage',
      file: 'mrc_stage.v',
      from: "flit_q <= 9'b0;",
      to: 'flit_q <= flit_q;',
    },
  ],
  mway: [
    {
      bug: 'a buffer goes on driving through a reset',
      file: 'mway_buffer_set.v',
      from: 'driving_q <= NO_BUFFER;',
      to: 'driving_q <= driving_q;',
    },
    {
      bug: 'a reset leaves the buffer classes',
      file: 'mway_registers.v',
      from: "classes_q <= {3 * BUFFERS{1'b0}};",
      to: 'classes_q <= classes_q;',
    },
  ],
  t3e: [
    {
      bug: 'a buffer takes the adaptive grant of another VC of its port',
      file: 't3e_buffer.v',
      from: 'owned_q <= pop_i && adapts_i ?',
      to: 'owned_q <= adapts_i ?',
    },
    {
      bug: 'a packet travels on after its final hop',
      file: 't3e_route.v',
      from: '!starts && !has_ended && |unsatisfied',
      to: '!starts && |unsatisfied',
    },
    {
      bug: 'one cell of one FIFO is stuck at 1',
      file: 'flit_fifo.v',
      from: '<= data_i;',
      to: "<= write_q == 7 ? data_i | 78'd1 << 52 : data_i;",
      scope: 'inputs[3].port.vcs[2].present.buffer.fifo',
    },
  ],
};

describe.each(Object.entries(BUGS))('the %s suite on the RTL board', (chip, bugs) => {
  const folder = scratch({}, afterAll)();
  let schema: RouterDesign;
  let vectors: Vector[];

  beforeAll(() => {
    const design = defaultRouter(chip);
    const mutants = bugs.map((bug) => mutantOf(design.hdl(), bug, bug.scope));
    schema = schemaOf(design, mutants, folder);
    vectors = suiteOf(chip);
  });

  test('passes the unmutated router', async () => {
    const results = await runUntilFailure(schema, SOUND, vectors);
    expect(results.filter(({ status }) => status !== 'passed')).toEqual([]);
    expect(results.length).toBeGreaterThanOrEqual(20);
  });

  test.each(bugs.map(({ bug }, index) => [bug, index + 1] as const))('fails when %s', async (_, mutant) => {
    const results = await runUntilFailure(schema, mutant, vectors);
    expect(results.at(-1)?.status).toBe('failed');
  });
});
