/** Fault injection: which wrong routers would a suite pass? */
import { InputError } from '../base/errors.js';
import { createDevice, isHigh } from '../board/virtual/faults.js';
import type { CompareLevel } from '../core/chip.js';
import type { Network } from '../core/network.js';
import { resetPins } from '../core/reset.js';
import { Bench } from '../run/bench.js';
import { provenFailure } from '../run/run.js';
import { replay } from '../vectors/replay.js';
import type { Vector } from '../vectors/vector.js';
import { faultJobs, type FaultJob } from './fault-jobs.js';
import type { Recording } from './recording.js';

/** How the vectors are judged on each faulty router. */
export interface GradeOptions {
  /** Default: the chip's. */
  readonly compare?: CompareLevel;
  readonly quietWindow?: number;
}

/** Whether a pin fault changes these words. */
function alters({ wires: [first, second], value }: FaultJob, pins: Int32Array): boolean {
  return second ? isHigh(first, pins) !== isHigh(second, pins) : Number(isHigh(first, pins)) !== value;
}

/** Plays the recorded inputs to a faulty router. Up to its first differing output, they are those of a real run. */
function replayDiffers(job: FaultJob, recording: Recording): boolean {
  const { design, layout } = recording.vector.network;
  const { pins, router } = createDevice(design.router, [job.fault]);
  const inputWords = layout.inputs.words;
  pins.set(resetPins(design.router).subarray(0, inputWords));
  for (let tick = 0; tick < design.router.reset.ticks; tick++) router.clock(0);
  return recording.spans.some((span, index) => {
    for (let word = 0; word < inputWords; word++) pins[word] = span.pins[word];
    for (let tick = span.start, end = recording.endOf(index); tick < end; tick++) {
      for (let word = inputWords; word < pins.length; word++) if (pins[word] !== span.pins[word]) return true;
      router.clock(0);
    }
    return false;
  });
}

/** Whether the faulty router's outputs ever differ from the model's. That is all that `--compare cycle` asks. */
function outputsDiffer(job: FaultJob, recording: Recording): boolean {
  const direction = job.wires.at(0)?.pin.direction;
  if (!direction) return replayDiffers(job, recording);
  const altered = recording.spans.some(({ pins }) => alters(job, pins));
  if (direction === 'out') return altered;
  return (
    (altered || alters(job, resetPins(recording.vector.network.design.router))) &&
    replayDiffers(job, recording)
  );
}

/** Replays the vector as `flitrig test --board virtual --fault` does. */
async function failsWhenDriving(
  { fault, compare }: FaultJob,
  vector: Vector,
  quietWindow?: number,
): Promise<boolean> {
  const bench = new Bench({ boards: [{ port: 'virtual' }], faults: [fault], compare, quietWindow }, true);
  return provenFailure(await bench.use(() => replay(bench, vector))) !== undefined;
}

/** How likely a run is to catch the fault: its activity on the fault's wires, divided by its cost. */
function likelihood({ wires }: FaultJob, recording: Recording): number {
  const activity =
    wires.length > 0 ? Math.min(...wires.map((wire) => recording.toggles(wire))) : recording.packets.length;
  return activity / (recording.ticks + recording.vector.network.topology.nodes);
}

/** Finds a passing run whose vector fails when the node under test has the fault. It tries the likeliest first. */
export async function findCatcher(
  job: FaultJob,
  recordings: readonly Recording[],
  quietWindow?: number,
): Promise<Recording | undefined> {
  const ranked = recordings.map((recording) => ({ recording, score: likelihood(job, recording) }));
  for (const { recording } of ranked.sort((a, b) => b.score - a.score)) {
    if (!outputsDiffer(job, recording)) continue;
    if (job.compare === 'cycle' || (await failsWhenDriving(job, recording.vector, quietWindow)))
      return recording;
  }
  return undefined;
}

export function requireModel({ design, adapters }: Network, file?: string): void {
  const wrapped = design.router.wrapped ? design.router : [...adapters.values()].at(0)?.design;
  if (wrapped)
    throw new InputError(
      `${wrapped.chip} is a design of your own, and only models can be graded`,
      file ? { file } : undefined,
    );
}

export function jobsFor({ design }: Network, { compare }: GradeOptions): FaultJob[] {
  return faultJobs(design.router, compare ?? design.defaultCompare);
}
