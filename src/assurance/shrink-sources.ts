/** What can be shrunk: a vector file, or seeded traffic on a network. */
import { basename, dirname } from 'node:path';
import { InputError, type Failure } from '../base/errors.js';
import { failureLines } from '../base/failure-text.js';
import { valueAt } from '../base/validation.js';
import { YamlSource } from '../base/yaml/source.js';
import type { Network } from '../core/network.js';
import { valuesOf } from '../core/words.js';
import { Bench } from '../run/bench.js';
import type { RunOptions } from '../run/options.js';
import { hasModel, nodeUnderTest } from '../run/placement.js';
import type { BatchListener } from '../run/rig.js';
import { failureOf } from '../run/run.js';
import type { Traffic } from '../run/traffic-plan.js';
import { playTraffic } from '../run/traffic-run.js';
import { PacketTracker, type Packet } from '../trace/packets.js';
import { readNetwork } from '../vectors/files/network-file.js';
import { readNamedFile } from '../vectors/files/step-reader.js';
import { readVector } from '../vectors/files/vector-file.js';
import { countPackets, Shrinker, type Shrunk } from './shrink.js';
import { moveNetwork, movePath, nodeSpec, stepsOf, type StepSpec } from './vector-text.js';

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
): Promise<ShrinkResult | undefined> {
  const { network, underTest } = readVector(source);
  requireSuspect(network, bench);
  const [from, to] = [dirname(source.file), dirname(file)];
  const given = valueAt(source.value, ['network']);
  const named = typeof given === 'string' ? readNamedFile(source, ['network'], given) : undefined;
  const config = named
    ? moveNetwork(new YamlSource(named.text, named.file).value, dirname(named.file), to)
    : moveNetwork(given, from, to);
  const steps = stepsOf(source.value, network.chip).map((step): StepSpec => {
    const path = valueAt(step, ['program', 'file']);
    return typeof path === 'string'
      ? { program: { ...(step.program as object), file: movePath(path, from, to) } }
      : step;
  });
  const subject = {
    network,
    underTest: nodeUnderTest(bench, network, underTest),
    file,
    config,
    origin: basename(source.file),
  };
  const shrinker = new Shrinker(subject, bench);
  const failure = await shrinker.onBoard(steps);
  if (!failure) return undefined;
  const alone = await shrinker.onModel(steps);
  if (alone) throw failsOnModel(alone, source.file);
  return { ...(await shrinker.shrink(steps, failure)), original: { failure, packets: countPackets(steps) } };
}

/** Collects the packets that hosts inject. */
function injections(network: Network, packets: Packet[]): BatchListener {
  const onPacket = (packet: Packet): unknown =>
    network.laneOf(packet.channel).role === 'inject' && packets.push(packet);
  const tracker = new PacketTracker(network, { onPacket });
  return (batch) => void tracker.accept(batch);
}

/** A `send` is easier to read. Raw flits keep what it leaves out, such as a memory address. */
function packetStep(network: Network, { channel, flits }: Packet, raw: boolean): StepSpec {
  const { design, topology } = network;
  const [node, lane] = [network.nodeOf(channel), network.laneOf(channel)];
  const name = (host: number): unknown => nodeSpec(topology.name(host));
  const to = design.packets.destinations(flits, node, lane).at(0);
  if (raw || !to) return { inject: { node: name(node), flits: valuesOf(flits, design.flitBits) } };
  const data = valuesOf(design.packets.payload(flits, lane), design.packets.wordBits);
  return { send: { from: name(node), to: name(to.node), data } };
}

/** Each packet in the cycle of its creation, counted from `start`. */
function timedSteps(network: Network, packets: readonly Packet[], start: number, raw: boolean): StepSpec[] {
  let now = network.cycleOf(start);
  const steps = packets.flatMap((packet) => {
    const wait = network.cycleOf(packet.created) - now;
    now += wait;
    return [...(wait > 0 ? [{ run: wait }] : []), packetStep(network, packet, raw)];
  });
  return [...steps, { run: 'idle' }];
}

/** Resolves to nothing if the run passes on the board. `source` is a network file. */
export async function shrinkTraffic(
  source: YamlSource,
  planFor: (network: Network) => Traffic,
  file: string,
  bench: Bench,
): Promise<ShrinkResult | undefined> {
  const network = readNetwork(source, []);
  requireSuspect(network, bench);
  const { bootTicks, ticksPerCycle } = network.design;
  const plan = planFor(network);
  const modelled = hasModel(network);
  const seen: Packet[] = [];
  const onBatch = injections(network, seen);
  const failure = failureOf(await playTraffic(bench, network, plan, modelled ? {} : { onBatch }));
  if (!failure) return undefined;
  if (modelled) {
    // The board's run stops short, with packets half sent, so they are read from the model's.
    const cycles = Math.min(plan.cycles, failure.cycle + 1);
    const alone = failureOf(
      await playTraffic(bench, network, { ...plan, cycles }, { onModel: true, onBatch }),
    );
    if (alone && alone.cycle <= failure.cycle) throw failsOnModel(alone, source.file);
  }
  const packets = seen
    .filter(({ created }) => !modelled || created < (failure.cycle + 1) * ticksPerCycle)
    .sort((a, b) => a.created - b.created);
  const underTest = nodeUnderTest(bench, network, network.topology.firstRouter);
  const config = moveNetwork(source.value, dirname(source.file), dirname(file));
  const origin = `traffic on ${basename(source.file)}, seed ${plan.seed}`;
  const shrinker = new Shrinker({ network, underTest, file, config, origin }, bench);
  // Most bugs need only the last few packets, so try ever longer endings of the run.
  for (const raw of [false, true]) {
    for (let count = 16; count < 4 * Math.max(packets.length, 16); count *= 4) {
      const start = count < packets.length ? packets[packets.length - count].created : bootTicks;
      const steps = timedSteps(network, packets.slice(-count), start, raw);
      if (await shrinker.shows(steps, failure))
        return { ...(await shrinker.shrink(steps, failure)), original: { failure, packets: packets.length } };
    }
  }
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
