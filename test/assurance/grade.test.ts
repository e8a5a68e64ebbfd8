import { lastValueFrom } from 'rxjs';
import { describe, expect, test } from 'vitest';
import { gradeSuite } from '../../src/assurance/grade-suite.js';
import { findCatcher, jobsFor } from '../../src/assurance/grade.js';
import { Recording } from '../../src/assurance/recording.js';
import { createDevice } from '../../src/board/virtual/faults.js';
import { readPin, writePin } from '../../src/core/pins.js';
import { Bench } from '../../src/run/bench.js';
import { resultOf, starpMesh, vectorOf, VIRTUAL } from '../support/runs.js';

const toSelf = (chip: string) =>
  vectorOf({ chip, topology: 'mesh', size: [1, 1] }, [
    { send: { from: [0, 0], to: [0, 0], data: [0x0f] } },
    { run: 'idle' },
    { expect: { node: [0, 0], received: [[0x0f]] } },
  ]);

describe('grade', () => {
  test('lists what one packet to the host cannot show', async () => {
    const { missed, unobservable, caught, faults } = await lastValueFrom(gradeSuite([toSelf('starp')]));
    const names = missed.map(({ description }) => description);
    // Each bit is stuck twice, and swapped unless it is the last of its direction; 8 drops, 8 repeats and the delay.
    const bits = starpMesh(1, 1).layout.pins.reduce((sum, { width }) => sum + width, 0);
    expect(faults).toBe(3 * bits - 2 + 17);
    expect(caught).toBe(faults - names.length - 4);
    expect(unobservable.map(({ description }) => description)).toEqual([
      'instr[11] stuck at 0',
      'instr[11] stuck at 1',
      'instr[13] swapped with instr[14]',
      'instr[14] swapped with instr[15]',
    ]);
    // The packet's four flits are 0x20000, 0x400, 0xf and 0x10000.
    const stuckLow = (pin: string) =>
      [...Array(18).keys()].filter((bit) => !names.includes(`${pin}[${bit}] stuck at 0`));
    expect(stuckLow('inject_data')).toEqual([0, 1, 2, 3, 10, 16, 17]);
    expect(stuckLow('eject0_data')).toEqual([0, 1, 2, 3, 10, 16, 17]);
    expect(stuckLow('xp_data_in')).toEqual([]);
    expect(names).toContain('inject_data[0] swapped with inject_data[1]');
    expect(names).not.toContain('inject_data[3] swapped with inject_data[4]');
    expect(names.filter((name) => name.startsWith('drop'))).toEqual(
      [5, 6, 7, 8].map((n) => `drop-flit:nth=${n}`),
    );
  });

  test.each([
    ['starp', 'cycle', 59],
    ['mrc', 'flit', 29],
  ] as const)('agrees with faulty boards on a serial port: %s, %s', async (chip, compare, stride) => {
    const vector = toSelf(chip);
    const recording = await Recording.of(vector, new Bench());
    const verdicts = new Set<boolean>();
    for (const job of (await jobsFor(vector.network, recording.node, { compare })).filter(
      (_, i) => i % stride === 0,
    )) {
      const { status } = await resultOf(vector, { ...VIRTUAL, compare, faults: [job.fault] });
      expect((await findCatcher(job, [recording])) !== undefined, job.fault).toBe(status === 'failed');
      verdicts.add(status === 'failed');
    }
    expect(verdicts.size).toBe(2);
  });

  test('gives jobs that are plain data', async () => {
    const jobs = await jobsFor(starpMesh(1, 1), 0, {});
    expect(JSON.parse(JSON.stringify(jobs))).toEqual(jobs);
  });
});

describe("a virtual board's pin faults", () => {
  const design = starpMesh(1, 1).design.router;
  const pin = (name: string) => design.layout.pins.find((each) => each.name === name)!;

  // 0x1400 is SW_set, which raises the loopback pin.
  test.each([
    ['stuck-bit:pin=instr,bit=12,value=1', 0x0400, 'loopback', 1n],
    ['stuck-bit:pin=instr,bit=12,value=0', 0x1400, 'loopback', 0n],
    ['swap-pins:pin=instr,bit=12', 0x2400, 'loopback', 1n],
    ['swap-pins:pin=inject_ack', 0x1400, 'inject_ack', 1n],
  ])('%s', (fault, instruction, output, level) => {
    const { pins, router } = createDevice(design, [fault]);
    writePin(pin('instr'), BigInt(instruction), pins);
    router.clock(0);
    expect(readPin(pin(output), pins)).toBe(level);
    expect(readPin(pin('instr'), pins)).toBe(BigInt(instruction));
  });

  test('refuse to swap the last pin', () => {
    expect(() => createDevice(design, ['swap-pins:pin=reset'])).toThrow(/the last input/);
  });
});
