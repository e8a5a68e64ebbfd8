/** What can be shrunk: a vector file, or seeded traffic on a network. */
import { basename, dirname } from 'node:path';
import { InputError, type Failure } from '../base/errors.js';
import { failureLines } from '../base/failure-text.js';
import { valueAt } from '../base/validation.js';
import { YamlSource } from '../base/yaml/source.js';
import type { Network } from '../core/network.js';
import { Bench } from '../run/bench.js';
import type { RunOptions } from '../run/options.js';
import { hasModel, nodeUnderTest } from '../run/placement.js';
import { failureOf } from '../run/run.js';
import type { Traffic } from '../run/traffic-plan.js';
import { playTraffic } from '../run/traffic-run.js';
import { readNetwork } from '../vectors/files/network-file.js';
import { readVector } from '../vectors/files/vector-file.js';
import { countPackets, Shrinker, type Shrunk, type Subject } from './shrink.js';
import { burstSpecs, injections, plannedTraffic, timedSteps, type Offered } from './traffic-steps.js';
import { moveNetwork, movePath, networkIn, stepsOf, type StepSpec } from './vector-text.js';

/** A minimal failing vector as `text`, with its failure and size. */
export interface ShrinkResult extends Shrunk {
  /** The original failure, and the packets that were sent up to it. */
  readonly original: { readonly failure: Failure; readonly packets: number };
}

function failsOnModel(failure: Failure, file: string): InputError {
  return new InputError(
    `this fails on the model alone too, so the board may not be at fault: ${failureLines(failure)[0]}`,
    { file },
  );
}

/** A user's Verilog can fail by itself. A model is what the result is checked against. */
function requireSuspect(network: Network, { choices }: Bench): void {
  if (choices.length === 0 && hasModel(network)) throw new InputError('shrink needs the --board that fails');
}

/** Resolves to nothing if the vector passes on the board. `file` is where the result will stand. */
export async function shrinkVector(
  source: YamlSource,
  file: string,
  bench: Bench,
  onProgress?: Subject['onProgress'],
): Promise<ShrinkResult | undefined> {
  const { network, underTest, steps: loaded } = readVector(source);
  requireSuspect(network, bench);
  const [from, to] = [dirname(source.file), dirname(file)];
  const config = networkIn(source, to);
  const drives = (bench.options.compare ?? network.design.defaultCompare) !== 'cycle';
  const steps = stepsOf(source.value, network.chip).flatMap((step, index): StepSpec[] => {
    const [read, path] = [loaded[index], valueAt(step, ['program', 'file'])];
    if (read.kind === 'traffic')
      return ((drives && read.withoutPrograms?.()) || read.steps).flatMap((each) =>
        burstSpecs(network, each),
      );
    return [
      typeof path === 'string'
        ? { program: { ...(step.program as object), file: movePath(path, from, to) } }
        : step,
    ];
  });
  const subject = {
    network,
    underTest: nodeUnderTest(bench, network, underTest),
    file,
    config,
    origin: basename(source.file),
    onProgress,
  };
  const shrinker = new Shrinker(subject, bench);
  const failure = await shrinker.onBoard(steps);
  if (!failure) return undefined;
  const alone = await shrinker.onModel(steps);
  if (alone) throw failsOnModel(alone, source.file);
  return { ...(await shrinker.shrink(steps, failure)), original: { failure, packets: countPackets(steps) } };
}

/** Resolves to nothing if the run passes on the board. `source` is a network file. */
export async function shrinkTraffic(
  source: YamlSource,
  planFor: (network: Network) => Traffic,
  file: string,
  bench: Bench,
  onProgress?: Subject['onProgress'],
): Promise<ShrinkResult | undefined> {
  const network = readNetwork(source, []);
  requireSuspect(network, bench);
  const plan = planFor(network);
  const modelled = hasModel(network);
  const seen: Offered[] = [];
  const onBatch = injections(network, seen);
  const failure = failureOf(await playTraffic(bench, network, plan, modelled ? {} : { onBatch }));
  if (!failure) return undefined;
  const cycles = Math.min(plan.cycles, failure.cycle + 1);
  if (modelled) {
    // The board's run stops short, with packets half sent, so they are read from the model's.
    const alone = failureOf(
      await playTraffic(bench, network, { ...plan, cycles }, { onModel: true, onBatch }),
    );
    if (alone && alone.cycle <= failure.cycle) throw failsOnModel(alone, source.file);
  }
  const end = (failure.cycle + 1) * network.design.ticksPerCycle;
  // A lost packet is reported where it entered, and the run may have needed later ones to lose it.
  const lastCreated = modelled ? end : seen.reduce((last, { created }) => Math.max(last, created + 1), end);
  const { packets, stalls } = plannedTraffic(network, plan, lastCreated) ?? {
    packets: seen.filter(({ created }) => created < lastCreated),
    stalls: [],
  };
  packets.sort((a, b) => a.created - b.created);
  const underTest = nodeUnderTest(bench, network, network.topology.firstRouter);
  const config = moveNetwork(source.value, dirname(source.file), dirname(file));
  const origin = `traffic on ${basename(source.file)}, seed ${plan.seed}`;
  const shrinker = new Shrinker({ network, underTest, file, config, origin, onProgress }, bench);
  // Most bugs need only the last few packets, so try ever longer endings of the run.
  for (const raw of [false, true]) {
    for (let count = 16; count < 4 * Math.max(packets.length, 16); count *= 4) {
      const start =
        count < packets.length ? packets[packets.length - count].created : network.design.bootTicks;
      const steps = timedSteps(network, { packets: packets.slice(-count), stalls }, start, raw);
      if (await shrinker.shows(steps, failure))
        return { ...(await shrinker.shrink(steps, failure)), original: { failure, packets: packets.length } };
    }
  }
  // A vector's hosts take turns among VCs in another order, and may so bring the same fault out at another port.
  const steps = timedSteps(network, { packets, stalls }, network.design.bootTicks, false);
  const other = modelled ? undefined : await shrinker.onBoard(steps);
  if (other)
    return { ...(await shrinker.shrink(steps, other)), original: { failure, packets: packets.length } };
  throw new InputError(
    `the run's packets do not fail in the same way as a vector that the model passes: ${failureLines(failure)[0]}`,
  );
}

/**
 * Cuts a vector that fails on a board down to a minimal one, or resolves to nothing if it passes. No file is written:
 * `out` is where the text is meant to be saved, and the paths in it start from there.
 *
 * @throws {@link InputError} for a model without a board, if the model fails the vector too, or if the failure does not repeat.
 * @throws {@link LinkError} if the board or its link fails.
 */
export async function shrinkFailure(
  file: string,
  out: string,
  options: RunOptions,
): Promise<ShrinkResult | undefined> {
  return new Bench(options).use((bench) => shrinkVector(YamlSource.open(file), out, bench));
}
