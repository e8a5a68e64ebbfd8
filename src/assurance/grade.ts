/** Fault injection: which wrong routers would a suite pass? */
import { createDevice, isHigh } from '../board/virtual/faults.js';
import type { CompareLevel } from '../core/chip.js';
import type { Network } from '../core/network.js';
import { withModel } from '../hdl/netlist-board.js';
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
async function replayDiffers(job: FaultJob, recording: Recording): Promise<boolean> {
  const { router: sound, inReset } = recording;
  const { pins, router } = createDevice((await withModel(sound)).design, [job.fault]);
  const inputWords = sound.layout.inputs.words;
  return recording.spans.some((span, index) => {
    if (span.afterReset) {
      pins.set(inReset.subarray(0, inputWords));
      for (let tick = 0; tick < sound.reset.ticks; tick++) router.clock(0);
    }
    const recorded = recording.onBoard(span);
    for (let word = 0; word < inputWords; word++) pins[word] = recorded[word];
    for (let tick = span.start, end = recording.endOf(index); tick < end; tick++) {
      router.settle?.(0);
      for (let word = inputWords; word < pins.length; word++) if (pins[word] !== recorded[word]) return true;
      router.clock(0);
    }
    return false;
  });
}

/** Whether the faulty router's outputs ever differ from the sound one's. */
async function outputsDiffer(job: FaultJob, recording: Recording): Promise<boolean> {
  const direction = job.wires.at(0)?.pin.direction;
  if (!direction) return replayDiffers(job, recording);
  const altered = recording.spans.some((span) => alters(job, recording.onBoard(span)));
  if (direction === 'out') return altered;
  return (altered || alters(job, recording.inReset)) && replayDiffers(job, recording);
}

/** Replays the vector as `flitrig test --board virtual --fault` does. */
export async function failsOnBoard(
  { fault, compare }: Pick<FaultJob, 'fault' | 'compare'>,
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
    if (!(await outputsDiffer(job, recording))) continue;
    // A user's design may have outputs that are unknown, and so not compared.
    const isExact = job.compare === 'cycle' && !recording.router.wrapped;
    if (isExact || (await failsOnBoard(job, recording.vector, quietWindow))) return recording;
  }
  return undefined;
}

export async function jobsFor(
  network: Network,
  node: number,
  { compare }: GradeOptions,
): Promise<FaultJob[]> {
  const { design } = await withModel(network.routerAt(node));
  return faultJobs(design, compare ?? network.design.defaultCompare);
}
