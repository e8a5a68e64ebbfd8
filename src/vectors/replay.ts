import type { Observable } from 'rxjs';
import { InputError, RouterFailure, type Failure } from '../base/errors.js';
import { bitsOf } from '../base/text.js';
import type { TraceBatch } from '../core/batch.js';
import type { Emulator } from '../core/emulator.js';
import type { PinTable } from '../core/pin-table.js';
import { readPin, writePin } from '../core/pins.js';
import type { Bench } from '../run/bench.js';
import type { RunOptions } from '../run/options.js';
import type { Rig, RunBatch } from '../run/rig.js';
import { observeRun, runOn, type RunResult, type RunSettings } from '../run/run.js';
import { followedBy, isFinal } from '../run/sequence.js';
import { IDLE_BOUND } from '../run/settling.js';
import type { TimingMiss } from '../run/verdict.js';
import type { TimedFailure } from '../trace/channel-failure.js';
import { Observations } from './observations.js';
import { TableChecker } from './table-checker.js';
import { Vacuity } from './vacuity.js';
import {
  onlySends,
  partsOf,
  type Action,
  type Expectation,
  type Part,
  type Step,
  type Vector,
} from './vector.js';

const PROGRAMS = 'the random programs of `traffic`, which run only at --compare cycle';

/** Takes the place of an `expect` step, to read what the run has shown instead of checking it. */
export type Probe = (rig: Rig, seen: Observations) => Promise<void>;

type TableStep = Extract<Step, { kind: 'table' }>;

/** Carries out a part of a vector on a rig. */
class Replay {
  /** The step of the part after which the run gave up, if it did. */
  gaveUpAt: number | undefined;
  private readonly seen: Observations;
  /** Whether boards with a model drive the network, so that a miss may come from their timing alone. */
  private readonly retimed: boolean;
  private readonly accounting: boolean;
  /** What has brought the network to rest: a `run` step or a table. Any later stimulus clears it. */
  private rest: 'idle' | 'deadlock' | 'livelock' | 'table' | undefined;
  /** Every way in which a `run` step has seen the network come to rest. */
  private readonly expected = new Set<string>();
  private line: number | undefined;
  private playing: { step: TableStep; table: PinTable; start: number } | undefined;

  constructor(
    private readonly vector: Vector,
    private readonly part: Part,
    private readonly rig: Rig,
    private readonly vacuity: Vacuity,
  ) {
    const [{ network }, { steps }] = [vector, part];
    const { emulator } = rig;
    this.retimed = rig.driving && !network.design.router.wrapped;
    this.accounting = onlySends(steps);
    const expectations = steps.flatMap((step) => (step.kind === 'expect' ? step.expectation : []));
    this.seen = new Observations(emulator, expectations);
    rig.listeners.push((batch) => {
      this.seen.accept(batch, batch.deliveries);
      this.vacuity.accept(batch);
    });
    const tableNodes = new Set(steps.flatMap((step) => (step.kind === 'table' ? step.node : [])));
    const checkers = [...tableNodes].map(
      (node) =>
        new TableChecker(
          network,
          node,
          rig.twins.has(node) ? (tick, mask) => rig.twins.withoutUnknown(node, tick, mask) : undefined,
        ),
    );
    rig.checkPins = (batch) => checkers.flatMap((checker) => this.checkTable(checker, batch) ?? []).at(0);
  }

  /** With `probes`, the run ends with the last of them. It gives up after the step `lastStep`, if not before. */
  async run(probes?: ReadonlyMap<number, Probe>, lastStep?: number): Promise<void> {
    const { rig } = this;
    const [{ file }, { steps, first }] = [this.vector, this.part];
    const end = probes ? Math.max(...probes.keys()) + 1 - first : steps.length;
    // From here on the stimulus is not the one that the checks were written for.
    const unprogrammed = steps.findIndex((step, i) => step !== this.vector.steps[first + i]);
    try {
      await rig.boot();
      for (const [index, step] of steps.slice(0, end).entries()) {
        this.line = step.line;
        const probe = probes?.get(first + index);
        if (unprogrammed >= 0 && index > unprogrammed && isCheck(step)) {
          if (probe) throw new InputError(`this value depends on ${PROGRAMS}`);
          rig.unjudged.add(`line ${step.line}, which depends on the random programs`);
          continue;
        }
        await (probe?.(rig, this.seen) ?? this.perform(step));
        // The later steps would rest on something that did not happen.
        if (rig.timingMisses.at(-1)?.counts === 'inconclusive' || index === lastStep) {
          this.gaveUpAt = index;
          // Without a drain, the flows can be compared only once the flits behind a stall have come out.
          if (!this.rest && !rig.network.design.ports) await rig.settle(IDLE_BOUND);
          return;
        }
      }
      const isCut = steps.slice(0, end).at(-1)?.kind === 'reset';
      if (isCut && this.rest !== 'idle') rig.breakOff();
      if (probes) return;
      if (unprogrammed >= 0) rig.unjudged.add(PROGRAMS);
      if (!this.rest && !isCut) await this.finish();
      if (rig.hasUnfollowed && steps.some(({ kind }) => kind === 'send' || kind === 'traffic'))
        rig.unjudged.add('the packets of `send` beside other stimulus, since chip.yaml has no `routing`');
      const { shortfall } = this.vacuity;
      if (shortfall !== undefined && first + steps.length === this.vector.steps.length)
        rig.unjudged.add(shortfall);
    } catch (error) {
      // A host may find a step impossible only when its turn comes.
      if (error instanceof InputError && !error.place)
        throw new InputError(error.reason, { file, line: this.line });
      throw error instanceof RouterFailure ? new RouterFailure(this.placed(error.failure)) : error;
    }
  }

  private placed(failure: Failure): Failure {
    return { place: { file: this.vector.file, line: this.line }, ...failure };
  }

  /** Ends the run with a failure, unless it `counts` as something else on a board with its own timing. */
  private miss(failure: Failure, counts?: TimingMiss['counts']): void {
    if (!counts || !this.retimed) throw new RouterFailure(failure);
    this.rig.timingMisses.push({ failure: this.placed(failure), counts });
  }

  /** What a miss counts as in a vector that is written for the model's timing. */
  private get waiver(): TimingMiss['counts'] | undefined {
    if (this.vector.timing !== 'model') return undefined;
    return { unjudged: `line ${this.line}, which holds only for the model's timing` };
  }

  private checkTable(checker: TableChecker, batch: TraceBatch): TimedFailure | undefined {
    const { playing } = this;
    const miss = checker.accept(batch, playing?.step.node === checker.node ? playing : undefined);
    if (!miss) return undefined;
    const failure = {
      ...miss.failure,
      place: { file: this.vector.file, line: playing?.step.lineOf(miss.line) },
    };
    if (!this.retimed || !this.waiver) return { tick: miss.tick, failure };
    this.miss(failure, this.waiver);
    return undefined;
  }

  private async perform(step: Step): Promise<void> {
    const { rig } = this;
    this.vacuity.note(step, this.accounting);
    if (step.kind === 'expect') return this.expect(step.expectation);
    if (step.kind === 'reset') return;
    this.rest = undefined;
    if (step.kind === 'traffic') {
      for (const each of step.steps) await this.perform(each);
      return;
    }
    if (step.kind === 'table') return this.playTable(step);
    if (step.kind !== 'run') return stimulate(rig.emulator, step);

    const { until } = step;
    if (typeof until === 'number') return rig.advance(until * rig.network.design.ticksPerCycle);
    const stuck = await rig.settle(IDLE_BOUND);
    this.rest = until;
    this.expected.add(until);
    if ((stuck?.kind ?? 'idle') === until) return;
    if (until === 'deadlock' && stuck?.kind === 'blocked' && rig.network.design.router.wrapped) {
      this.expected.add(stuck.kind);
      return void rig.unjudged.add(
        `whether the jam in line ${this.line} is a cycle of waits, which the pins do not show`,
      );
    }
    // A cycle of waits that passes through a board's hidden buffers shows only as flits that do not arrive.
    if (stuck) return this.miss(stuck, until === 'deadlock' && hidesCycle(stuck) ? 'held' : undefined);
    const summary = `expected a ${until}, but the network went idle`;
    const cycle = rig.network.cycleOf(rig.emulator.tick);
    this.miss({ kind: 'expectation', summary, cycle, details: [] }, this.waiver ?? 'inconclusive');
  }

  private async playTable(step: TableStep): Promise<void> {
    const { rig } = this;
    const { node, table } = step;
    this.playing = { step, table, start: rig.emulator.tick };
    rig.emulator.play(node, table);
    await rig.advance(table.ticks);
    rig.emulator.play(node, undefined);
    rig.countChecked(node, table.checkedBits);
    this.playing = undefined;
    // The inputs of a lone router are unknown after its waveform ends, so the run cannot go on.
    if (rig.network.topology.points === 1) this.rest = 'table';
  }

  /** Runs on after the last step until nothing moves, which gives a board the chance to show a late flit. */
  private async finish(): Promise<void> {
    const stuck = await this.rig.settle(IDLE_BOUND);
    if (!stuck) return;
    if (!this.mayHaveCaused(stuck)) throw new RouterFailure(stuck);
    // With a model, the verdict asks whether that ends stuck too.
    if (this.rig.network.design.router.wrapped && !this.expected.has(stuck.kind))
      this.rig.unjudged.add(
        `whether the vector or the board is why the network does not go idle (${stuck.kind})`,
      );
  }

  /** Whether the vector itself may be what keeps the network from going idle. */
  private mayHaveCaused(stuck: Failure): boolean {
    const { emulator } = this.rig;
    const { kind } = stuck;
    if (kind === 'saturation') return emulator.stallEndAfter(emulator.tick) !== undefined;
    if (this.expected.has(this.retimed && hidesCycle(stuck) ? 'deadlock' : kind)) return true;
    // Stalls have been waited out, and a `send` can neither block a channel nor make a packet circle.
    return !this.accounting && (kind === 'blocked' || kind === 'livelock');
  }

  private withoutUnknown(expectation: Extract<Expectation, { kind: 'pins' }>): Expectation {
    const { network, twins, emulator } = this.rig;
    const expected = new Int32Array(network.layout.words);
    for (const [pin, { mask }] of expectation.pins) writePin(pin, mask, expected);
    const known = twins.withoutUnknown(expectation.node, emulator.tick, expected);
    const pins = expectation.pins.map(([pin, { value }]) => {
      const mask = readPin(pin, known);
      return [pin, { value: value & mask, mask }] as const;
    });
    return { ...expectation, pins };
  }

  private async expect(expectation: Expectation): Promise<void> {
    const { rig, seen } = this;
    const pins =
      expectation.kind === 'pins'
        ? await rig.sample(expectation.node, expectation.pins.flatMap(([, { mask }]) => bitsOf(mask)).length)
        : undefined;
    const failure = seen.check(
      expectation.kind === 'pins' ? this.withoutUnknown(expectation) : expectation,
      pins,
    );
    if (!failure) return;
    // The scoreboard holds each flow to its order, and timing decides how flows interleave.
    if (this.retimed && seen.holdsInAnotherOrder(expectation))
      return this.miss(failure, {
        unjudged: `the order of the flows in line ${this.line}, which depends on timing`,
      });
    const isAboutContent = (this.rest !== undefined || rig.isAtRest) && !isAboutTime(expectation);
    this.miss(failure, this.waiver ?? (isAboutContent ? 'inconclusive' : undefined));
  }
}

/** Whether a step says what must come of the stimulus before it. */
function isCheck(step: Step): boolean {
  return step.kind === 'run'
    ? step.until === 'deadlock' || step.until === 'livelock'
    : step.kind === 'expect' || step.kind === 'table';
}

function isAboutTime(expectation: Expectation): boolean {
  return expectation.kind === 'flits'
    ? expectation.at !== undefined
    : ['latency', 'pins'].includes(expectation.kind);
}

const hidesCycle = ({ kind }: Failure): boolean => kind === 'blocked' || kind === 'lost';

function stimulate(
  emulator: Emulator,
  action: Exclude<Action, { kind: 'run' | 'expect' | 'table' | 'traffic' | 'reset' }>,
): void {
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

export interface ReplaySettings extends RunSettings {
  /** Is called before each part. Its ticks count from 0 again, and its trace replaces that of the part before. */
  readonly onPart?: (part: Part) => void;
}

/** The one way to replay a vector. `probes` replace the steps with these indices. */
export async function replay(
  bench: Bench,
  vector: Vector,
  settings: ReplaySettings = {},
  probes?: ReadonlyMap<number, Probe>,
): Promise<RunResult> {
  const { network, underTest } = vector;
  const vacuity = new Vacuity(network);
  // Any further run is on the model, for the verdict, and is not to be measured.
  const unheeded =
    probes && new Map([...probes.keys()].map((index) => [index, (): Promise<void> => Promise.resolve()]));
  let result: RunResult | undefined;
  const { boards = [], compare = network.design.defaultCompare } = { ...bench.options, ...settings };
  // Under random programs, no scoreboard can tell what a router with its own timing should do.
  const steps = vector.steps.map((step): Step =>
    step.kind === 'traffic' && step.withoutPrograms && boards.length > 0 && compare !== 'cycle'
      ? { kind: step.kind, steps: step.withoutPrograms(), line: step.line }
      : step,
  );
  for (const part of partsOf(steps)) {
    if (result && (isFinal(result) || (probes && Math.max(...probes.keys()) < part.first))) break;
    let measured: Replay | undefined;
    const script = (rig: Rig): Promise<void> => {
      const run = new Replay(vector, part, rig, measured ? new Vacuity(network) : vacuity);
      // The model must get the same stimulus as the boards, or its further packets would seem to be lost.
      return measured ? run.run(unheeded, measured.gaveUpAt) : (measured = run).run(probes);
    };
    const [isLast, earlier] = [part.first + part.steps.length === steps.length, result?.exercised];
    const hasOtherRuns = (board: number): boolean => !isLast || earlier?.[board] === true;
    const racing = part.steps.some(({ kind }) => kind === 'drive' || kind === 'table' || kind === 'program');
    const unjudgedBefore = result && 'unjudged' in result ? result.unjudged : undefined;
    settings.onPart?.(part);
    const next = await runOn(
      bench,
      { network, underTest, accounting: onlySends(part.steps), hasOtherRuns, racing, unjudgedBefore, script },
      settings,
    );
    result = result ? followedBy(result, next) : next;
  }
  return result!;
}

/**
 * A vector as a cold run, which completes if every step holds. Unsubscribing stops it and releases its ports. It does
 * not ask whether the boards were exercised, so use {@link checkVector} or {@link runSuite} for a verdict.
 *
 * It fails with a {@link RouterFailure} if the router is wrong, an {@link InconclusiveError} if the run cannot tell, a
 * {@link LinkError} if a board fails or holds another router, and an {@link InputError} for bad options.
 *
 * @example
 * replayVector(vector).pipe(flits(vector.network)).subscribe(console.log);
 */
export function replayVector(vector: Vector, options: RunOptions = {}): Observable<RunBatch> {
  return observeRun(options, (bench, settings) => replay(bench, vector, settings));
}
