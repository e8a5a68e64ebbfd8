import type { Observable } from 'rxjs';
import { InputError, RouterFailure, type Failure } from '../base/errors.js';
import { bitsOf } from '../base/text.js';
import type { TraceBatch } from '../core/batch.js';
import type { Emulator } from '../core/emulator.js';
import type { PinTable } from '../core/pin-table.js';
import type { Bench } from '../run/bench.js';
import type { RunOptions } from '../run/options.js';
import type { Rig, RunBatch } from '../run/rig.js';
import { observeRun, runOn, type RunResult, type RunSettings } from '../run/run.js';
import type { TimedFailure } from '../trace/channel-failure.js';
import { Observations } from './observations.js';
import { TableChecker } from './table-checker.js';
import type { Action, Expectation, Step, Vector } from './vector.js';

/** The most cycles that `run: idle` takes. */
const IDLE_BOUND = 1_000_000;

/** Takes the place of an `expect` step, to read what the run has shown instead of checking it. */
export type Probe = (rig: Rig, seen: Observations) => Promise<void>;

type TableStep = Extract<Step, { kind: 'table' }>;

/** Carries out a vector's steps on a rig. */
class Replay {
  private readonly seen: Observations;
  private readonly seenByModel: Observations | undefined;
  /** What has brought the network to rest: a `run` step or a table. Any later stimulus clears it. */
  private rest: 'idle' | 'deadlock' | 'livelock' | 'table' | undefined;
  /** Every way in which a `run` step has seen the network come to rest. */
  private readonly expected = new Set<string>();
  /** The latest `run` expected a jam and found one, while the all-model run went idle. */
  private stuckOnlyWithBoards = false;
  private playing: { step: TableStep; table: PinTable; start: number } | undefined;

  constructor(
    private readonly vector: Vector,
    private readonly rig: Rig,
  ) {
    const { network, steps } = vector;
    const { emulator, reference } = rig;
    const expectations = steps.flatMap((step) => (step.kind === 'expect' ? step.expectation : []));
    this.seen = new Observations(emulator, expectations);
    rig.listeners.push((batch) => this.seen.accept(batch, batch.deliveries));
    const tableNodes = new Set(steps.flatMap((step) => (step.kind === 'table' ? step.node : [])));
    const checkers = [...tableNodes].map((node) => new TableChecker(network, node));
    rig.checkPins = (batch) => checkers.flatMap((checker) => this.checkTable(checker, batch) ?? []).at(0);
    if (!reference) return;
    const seenByModel = (this.seenByModel = new Observations(reference.emulator, expectations));
    reference.onBatch = (batch, deliveries) => seenByModel.accept(batch, deliveries);
  }

  async run(probes?: ReadonlyMap<number, Probe>): Promise<void> {
    const { file, steps } = this.vector;
    let line: number | undefined;
    try {
      await this.rig.boot();
      for (const [index, step] of steps.entries()) {
        line = step.line;
        await (probes?.get(index)?.(this.rig, this.seen) ?? this.perform(step));
      }
      if (!this.rest) await this.finish();
      else if (this.rest === 'table') this.rig.judge.compareSoFar();
    } catch (error) {
      // A host may find a step impossible only when its turn comes.
      if (error instanceof InputError && !error.place) throw new InputError(error.reason, { file, line });
      throw error instanceof RouterFailure
        ? new RouterFailure({ place: { file, line }, ...error.failure })
        : error;
    }
  }

  private checkTable(checker: TableChecker, batch: TraceBatch): TimedFailure | undefined {
    const { playing } = this;
    const miss = checker.accept(batch, playing?.step.node === checker.node ? playing : undefined);
    if (!miss) return undefined;
    const place = { file: this.vector.file, line: playing?.step.lineOf(miss.line) };
    return { tick: miss.tick, failure: { ...miss.failure, place } };
  }

  private async perform(step: Step): Promise<void> {
    const { rig } = this;
    const { judge, network } = rig;
    if (step.kind === 'expect') return this.expect(step.expectation);
    this.rest = undefined;
    if (step.kind === 'table') return this.playTable(step);
    if (step.kind !== 'run') return rig.stimulate((emulator) => stimulate(emulator, step));

    const { until } = step;
    if (typeof until === 'number') return rig.advance(until * network.design.ticksPerCycle);
    const verdict = await rig.settle(IDLE_BOUND);
    if (verdict && verdict.kind !== until) throw judge.blame(verdict);
    if (!verdict && until !== 'idle') {
      const summary = `expected a ${until}, but the network went idle`;
      throw judge.blame({
        kind: 'expectation',
        summary,
        cycle: network.cycleOf(rig.emulator.tick),
        details: [],
      });
    }
    if (verdict) judge.compareContent();
    this.rest = until;
    this.stuckOnlyWithBoards = verdict !== undefined && judge.modelIsIdle;
    this.expected.add(until);
  }

  private async playTable(step: TableStep): Promise<void> {
    const { rig } = this;
    const { node, table } = step;
    this.playing = { step, table, start: rig.emulator.tick };
    rig.stimulate((emulator) => emulator.play(node, table));
    await rig.advance(table.ticks);
    rig.stimulate((emulator) => emulator.play(node, undefined));
    rig.countChecked(node, table.checkedBits);
    this.playing = undefined;
    // The inputs of a lone router are unknown after its waveform ends, so the run cannot go on.
    if (rig.network.topology.points === 1) this.rest = 'table';
  }

  /** Runs on after the last step until nothing moves, which gives a board the chance to show a late flit. */
  private async finish(): Promise<void> {
    const { rig } = this;
    const verdict = await rig.settle(IDLE_BOUND);
    if (!verdict) return;
    if (!this.mayHaveCaused(verdict)) throw rig.judge.blame(verdict);
    rig.judge.compareContent();
  }

  /** Whether the vector itself may be what keeps the network from going idle. */
  private mayHaveCaused({ kind }: Failure): boolean {
    const { emulator, reference, judge } = this.rig;
    if (kind === 'saturation') return emulator.stallEndAfter(emulator.tick) !== undefined;
    if (judge.modelIsIdle && !this.stuckOnlyWithBoards) return false;
    if (this.expected.has(kind)) return true;
    // Stalls have been waited out, and a `send` can neither block a channel nor make a packet circle.
    if (onlySends(this.vector)) return false;
    return kind === 'blocked' || (kind === 'livelock' && (!reference || reference.verdict?.kind === kind));
  }

  private async expect(expectation: Expectation): Promise<void> {
    const { rig } = this;
    const pins =
      expectation.kind === 'pins'
        ? await rig.sample(expectation.node, expectation.pins.flatMap(([, { mask }]) => bitsOf(mask)).length)
        : undefined;
    const failure = this.seen.check(expectation, pins);
    if (failure && !this.holdsButForInterleaving(expectation)) throw rig.judge.blame(failure);
  }

  /** A driving board may interleave flows differently, if it has had just the packets that satisfy the model. */
  private holdsButForInterleaving(expectation: Expectation): boolean {
    const { reference, network } = this.rig;
    if (!reference || this.seenByModel?.check(expectation)) return false;
    const agrees = (channel: number): boolean => reference.comparison.agreesOn(channel);
    if (expectation.kind === 'received') return network.channels(expectation.node, 'eject').every(agrees);
    return expectation.kind === 'flits' && !expectation.at && expectation.channels.every(agrees);
  }
}

/** Whether only `send` steps make packets, so that all of them must arrive. */
function onlySends({ steps }: Vector): boolean {
  return !steps.some(({ kind }) => ['program', 'inject', 'drive', 'table'].includes(kind));
}

function stimulate(emulator: Emulator, action: Exclude<Action, { kind: 'run' | 'expect' | 'table' }>): void {
  switch (action.kind) {
    case 'write':
      return emulator.write(action.node, action.address, action.words);
    case 'stall':
      return action.channels.forEach((channel) =>
        emulator.stall(channel, action.cycles * emulator.network.design.ticksPerCycle),
      );
    case 'drive':
      return action.pins.forEach(([pin, value]) => emulator.drive(action.node, pin, value));
    default:
      return emulator.queue(action.channel, action.job);
  }
}

/** The one way to replay a vector. `probes` replace the steps with these indices. */
export function replay(
  bench: Bench,
  vector: Vector,
  settings?: RunSettings,
  probes?: ReadonlyMap<number, Probe>,
): Promise<RunResult> {
  const { network, underTest } = vector;
  const script = (rig: Rig): Promise<void> => new Replay(vector, rig).run(probes);
  return runOn(bench, { network, underTest, accounting: onlySends(vector), script }, settings);
}

/**
 * A vector as a cold run, which completes if every step holds. Unsubscribing stops it and releases its ports. It does
 * not ask whether the boards were exercised, so use {@link checkVector} or {@link runSuite} for a verdict.
 *
 * It fails with a {@link RouterFailure} if the router is wrong, a {@link LinkError} if a board fails or holds another
 * router, and an {@link InputError} for bad options.
 *
 * @example
 * replayVector(vector).pipe(flits(vector.network)).subscribe(console.log);
 */
export function replayVector(vector: Vector, options: RunOptions = {}): Observable<RunBatch> {
  return observeRun(options, (bench, settings) => replay(bench, vector, settings));
}
