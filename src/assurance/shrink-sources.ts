/** What can be shrunk: a vector file, or seeded traffic on a network. */
import { basename, dirname } from 'node:path';
import { InputError, type Failure } from '../base/errors.js';
import { failureLines } from '../base/failure-text.js';
import { valueAt } from '../base/validation.js';
import { YamlSource } from '../base/yaml/source.js';
import type { Network, SourceFactory } from '../core/network.js';
import { valuesOf } from '../core/words.js';
import { Rig, type RunBatch } from '../run/rig.js';
import { PacketTracker, type Packet } from '../trace/packets.js';
import { BernoulliSource, type SourceSettings } from '../traffic/source.js';
import { readNetwork } from '../vectors/files/network-file.js';
import { readNamedFile } from '../vectors/files/step-reader.js';
import { readVector } from '../vectors/files/vector-file.js';
import { hasModel, verdictOf, type BatchListener, type Runner } from './runner.js';
import { countPackets, Shrinker, type Shrunk } from './shrink.js';
import { moveNetwork, movePath, nodeSpec, stepsOf, type StepSpec } from './vector-text.js';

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

/** Resolves to nothing if the vector passes on the board. `file` is where the result will stand. */
export async function shrinkVector(
  source: YamlSource,
  file: string,
  runner: Runner,
): Promise<ShrinkResult | undefined> {
  const { network, underTest } = readVector(source);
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
    underTest: runner.subject(network, underTest),
    file,
    config,
    origin: basename(source.file),
  };
  const shrinker = new Shrinker(subject, runner);
  const failure = await shrinker.onBoard(steps);
  if (!failure) return undefined;
  const alone = await shrinker.onModel(steps);
  if (alone) throw failsOnModel(alone, source.file);
  return { ...(await shrinker.shrink(steps, failure)), original: { failure, packets: countPackets(steps) } };
}

/** Runs traffic as `flitrig run` does, but on boards that stay open. */
async function playTraffic(
  network: Network,
  plan: SourceSettings,
  runner: Runner,
  onBatch?: BatchListener,
): Promise<Failure | undefined> {
  const boards = await runner.boards(network, network.topology.firstRouter);
  const source: SourceFactory = (state) => new BernoulliSource(network, plan, state);
  const rig = new Rig(network, { ...runner.options, boards, source, accounting: true });
  async function* run(): AsyncGenerator<RunBatch> {
    yield* rig.boot();
    yield* rig.advance(plan.cycles * network.design.ticksPerCycle);
    const verdict = yield* rig.settle(Infinity);
    if (verdict) throw rig.fail(verdict);
  }
  return verdictOf(run(), onBatch);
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
  planFor: (network: Network) => SourceSettings,
  file: string,
  runner: Runner,
): Promise<ShrinkResult | undefined> {
  const network = readNetwork(source, []);
  const { bootTicks, ticksPerCycle } = network.design;
  const plan = planFor(network);
  const modelled = hasModel(network);
  const seen: Packet[] = [];
  const failure = await playTraffic(network, plan, runner, modelled ? undefined : injections(network, seen));
  if (!failure) return undefined;
  if (modelled) {
    // The board's run stops short, with packets half sent, so they are read from the model's.
    const cycles = Math.min(plan.cycles, failure.cycle + 1);
    const alone = await playTraffic(
      network,
      { ...plan, cycles },
      runner.onModel(),
      injections(network, seen),
    );
    if (alone && alone.cycle <= failure.cycle) throw failsOnModel(alone, source.file);
  }
  const packets = seen
    .filter(({ created }) => !modelled || created < (failure.cycle + 1) * ticksPerCycle)
    .sort((a, b) => a.created - b.created);
  const underTest = runner.subject(network, network.topology.firstRouter);
  const config = moveNetwork(source.value, dirname(source.file), dirname(file));
  const origin = `traffic on ${basename(source.file)}, seed ${plan.seed}`;
  const shrinker = new Shrinker({ network, underTest, file, config, origin }, runner);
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
