/** Fault simulation as a job. It carries the gates and the recorded pins, so a worker needs neither Verilog nor Yosys. */
import { setImmediate } from 'node:timers/promises';
import { z } from 'zod';
import type { Task } from '../../farm/executor.js';
import type { JobKind } from '../../farm/job.js';
import { FAULT_KINDS, type GateFault } from '../../netlist/faults/fault.js';
import { FaultyRouter, type FaultTarget } from '../../netlist/faults/inject.js';
import type { Logic } from '../../netlist/faults/logic.js';
import { FaultSimulator, GROUP } from '../../netlist/faults/simulator.js';
import { ticksOfAll, type Stimulus } from '../../netlist/faults/stimulus.js';
import { NODE_KINDS } from '../../netlist/gates.js';

/** Compiling a router takes about as long as so many ticks. A job has far more, for its groups of faults together. */
const COMPILING_TICKS = 50_000;
const TICKS_PER_JOB = 20 * COMPILING_TICKS;

const count = z.int().min(0);
const nets = z.array(count);
const named = { name: z.string(), src: z.string().optional() };
const logicSchema: z.ZodType<Logic> = z.strictObject({
  nodes: z.array(z.strictObject({ kind: z.enum(NODE_KINDS), index: count, operands: nets })),
  outputs: nets,
  registers: z.array(
    z.strictObject({
      ...named,
      q: count,
      clock: count,
      d: count,
      load: count,
      value: count,
      initial: z.string(),
      kind: z.enum(['register', 'undefined', 'parameter']),
    }),
  ),
  memories: z.array(
    z.strictObject({
      ...named,
      width: count,
      size: count,
      offset: z.int(),
      initial: z.array(z.string()),
      writes: z.array(z.strictObject({ clock: count, address: nets, enables: nets, data: nets })),
    }),
  ),
});
const dataSchema = z.strictObject({
  logic: logicSchema,
  layout: z.strictObject({ words: count, inputs: z.strictObject({ words: count }) }),
  /** Words travel as little-endian bytes, in base 64. */
  resetPins: z.string(),
  resetTicks: count,
  stimuli: z.array(z.strictObject({ file: z.string(), ticks: count, rows: z.string() })),
  faults: z.array(
    z.strictObject({ kind: z.enum(FAULT_KINDS), index: count, part: count, value: count.max(1) }),
  ),
  most: count.min(1),
});
/** For each fault, the places of the stimuli in which it changes an output. */
const resultSchema = z.array(z.array(count));
type Data = z.infer<typeof dataSchema>;
type Result = z.infer<typeof resultSchema>;

const packed = ({ buffer, byteOffset, byteLength }: Int32Array): string =>
  Buffer.from(buffer, byteOffset, byteLength).toString('base64');
const unpacked = (text: string): Int32Array =>
  new Int32Array(Uint8Array.from(Buffer.from(text, 'base64')).buffer);

/** A search gives this thread ever fewer of the same faults, so the latest router serves again. */
let latest: { logic: Logic; faults: ReadonlySet<GateFault>; simulator: FaultSimulator } | undefined;

/** Each fault that a router is built with makes it slower, so it is built anew if many are spare for so many `ticks`. */
export function simulatorFor(
  target: FaultTarget,
  faults: readonly GateFault[],
  ticks = Infinity,
): FaultSimulator {
  const last =
    latest?.logic === target.logic && faults.every((fault) => latest?.faults.has(fault)) ? latest : undefined;
  if (last && (ticks < COMPILING_TICKS || last.faults.size <= 4 * Math.max(faults.length, GROUP)))
    return last.simulator;
  latest = {
    logic: target.logic,
    faults: new Set(faults),
    simulator: new FaultSimulator(new FaultyRouter(target, faults)),
  };
  return latest.simulator;
}

/** A fault is dropped once it has shown in `most` of the stimuli. */
async function simulate(
  target: FaultTarget,
  faults: readonly GateFault[],
  stimuli: readonly Stimulus[],
  most: number,
  signal?: AbortSignal,
): Promise<Result> {
  const simulator = simulatorFor(target, faults, Math.ceil(faults.length / GROUP) * ticksOfAll(stimuli));
  const found = new Map(faults.map((fault) => [fault, [] as number[]]));
  let left = faults;
  for (const [index, stimulus] of stimuli.entries()) {
    for (let first = 0; first < left.length; first += GROUP) {
      for (const fault of simulator.differing(left.slice(first, first + GROUP), stimulus))
        found.get(fault)!.push(index);
      // Gives signal handlers and other threads' results a turn.
      await setImmediate(undefined, { signal });
    }
    left = left.filter((fault) => found.get(fault)!.length < most);
  }
  return [...found.values()];
}

export const simulationJob: JobKind<Data, Result> = {
  name: 'simulate-faults',
  data: dataSchema,
  result: resultSchema,
  run: ({ resetPins, stimuli, faults, most, ...target }, { signal }) =>
    simulate(
      { ...target, resetPins: unpacked(resetPins) },
      faults,
      stimuli.map((each) => ({ ...each, rows: unpacked(each.rows) })),
      most,
      signal,
    ),
};

/** Their results follow one another as the faults do. */
export function simulationTasks(
  target: FaultTarget,
  faults: readonly GateFault[],
  stimuli: readonly Stimulus[],
  most: number,
): Task<Data, Result>[] {
  const { logic, layout, resetPins, resetTicks } = target;
  const groups = Math.ceil(faults.length / GROUP);
  const jobs = Math.ceil(groups / Math.ceil(TICKS_PER_JOB / (ticksOfAll(stimuli) + 1)));
  const size = GROUP * Math.ceil(groups / jobs);
  return Array.from({ length: Math.ceil(faults.length / size) || 0 }, (_, i) => {
    const own = faults.slice(i * size, (i + 1) * size);
    return {
      kind: simulationJob,
      data: () => ({
        logic,
        layout: { words: layout.words, inputs: { words: layout.inputs.words } },
        resetPins: packed(resetPins),
        resetTicks,
        stimuli: stimuli.map((each) => ({ ...each, rows: packed(each.rows) })),
        faults: own,
        most,
      }),
      here: (signal) => simulate(target, own, stimuli, most, signal),
    };
  });
}
