import type { Observable } from 'rxjs';
import { InputError, LinkError, RouterFailure, type Failure } from '../base/errors.js';
import { bitsOf } from '../base/text.js';
import type { Board } from '../board/board.js';
import { truncate } from '../core/batch.js';
import type { Emulator } from '../core/emulator.js';
import type { PinTable } from '../core/pin-table.js';
import { Rig, type RigOptions, type RunBatch, type Stretch } from '../run/rig.js';
import { chosenNodes, onOwnBench, placeBoards, type RunOptions } from '../run/run.js';
import { TableChecker } from './files/table-step.js';
import { Observations } from './observations.js';
import type { Action, Expectation, Step, Vector } from './vector.js';

/** The most cycles that `run: idle` takes. */
const IDLE_BOUND = 1_000_000;

/** One run of a vector. */
export class Replay {
  readonly rig: Rig;
  private readonly seen: Observations;
  private readonly seenByModel: Observations | undefined;
  /** How the latest run to rest ended, or that a table stands for one, until something disturbs the network. */
  private rest: 'idle' | 'deadlock' | 'livelock' | 'table' | undefined;
  /** Every way in which a step has seen the network come to rest. */
  private readonly expected = new Set<string>();
  /** The latest run to rest was meant to end stuck, and did so with the boards but not without them. */
  private stuckAlone = false;
  /** Only `send` steps make packets, so all of them must arrive. */
  private readonly accounting: boolean;
  /** By node, for those that tables are about. */
  private readonly checkers = new Map<number, TableChecker>();
  private playing: { step: Extract<Step, { kind: 'table' }>; table: PinTable; start: number } | undefined;

  constructor(
    private readonly vector: Vector,
    boards: ReadonlyMap<number, Board>,
    options: RigOptions,
  ) {
    const { network, steps } = vector;
    const { sync, compare, quietWindow, control } = options;
    this.accounting = !steps.some(({ kind }) => ['program', 'inject', 'drive', 'table'].includes(kind));
    const expectations = steps.flatMap((step) => (step.kind === 'expect' ? step.expectation : []));
    const { emulator, reference } = (this.rig = new Rig(network, {
      sync,
      compare,
      quietWindow,
      control,
      boards,
      accounting: this.accounting,
    }));
    for (const step of steps)
      if (step.kind === 'table') this.checkers.set(step.node, new TableChecker(network, step.node));
    this.seen = new Observations(emulator, expectations);
    if (!reference) return;
    const seenByModel = (this.seenByModel = new Observations(reference.emulator, expectations));
    reference.onBatch = (batch, deliveries) => seenByModel.accept(batch, deliveries);
  }

  /** `replacements` are called in place of the steps with these indices. */
  async *run(replacements?: ReadonlyMap<number, () => Promise<void>>): Stretch {
    let line: number | undefined;
    try {
      yield* this.observe(this.rig.boot());
      for (const [index, step] of this.vector.steps.entries()) {
        line = step.line;
        const replacement = replacements?.get(index);
        if (replacement) await replacement();
        else yield* this.observe(this.perform(step));
      }
      if (!this.rest) yield* this.observe(this.finish());
      else if (this.rest === 'table') this.rig.judge.compareSoFar();
    } catch (error) {
      // A host may find a step impossible only when its turn comes.
      if (error instanceof InputError && !error.place)
        throw new InputError(error.reason, { file: this.vector.file, line });
      throw error instanceof RouterFailure
        ? new RouterFailure({ place: { file: this.vector.file, line }, ...error.failure })
        : error;
    }
  }

  private async *observe(stretch: Stretch): Stretch {
    for await (const batch of stretch) {
      const { playing, rig } = this;
      this.seen.accept(batch, batch.deliveries);
      for (const [node, checker] of this.checkers) {
        const miss = checker.accept(batch, playing?.step.node === node ? playing : undefined);
        if (!miss) continue;
        yield { ...batch, ...truncate(batch, miss.tick + 1, rig.network.design.flitBits) };
        const place = { file: this.vector.file, line: playing?.step.lineOf(miss.line) };
        throw new RouterFailure({ ...rig.fail(miss.failure, miss.tick + 1).failure, place });
      }
      yield batch;
    }
  }

  private async *perform(step: Step): Stretch {
    const { rig } = this;
    if (step.kind === 'expect') return await this.expect(step.expectation);
    this.rest = undefined;
    if (step.kind === 'table') return yield* this.playTable(step);
    if (step.kind !== 'run') return rig.steer((emulator) => steer(emulator, step));
    const { until } = step;
    if (typeof until === 'number') return yield* rig.advance(until * rig.network.design.ticksPerCycle);
    const verdict = yield* rig.settle(IDLE_BOUND);
    if (verdict && verdict.kind !== until) throw rig.fail(verdict);
    if (!verdict && until !== 'idle') {
      const cycle = rig.network.cycleOf(rig.emulator.tick);
      throw rig.fail({
        kind: 'expectation',
        summary: `expected a ${until}, but the network went idle`,
        cycle,
        details: [],
      });
    }
    if (verdict) rig.judge.compareContent();
    this.rest = until;
    this.stuckAlone = verdict !== undefined && rig.judge.modelIsIdle;
    this.expected.add(until);
  }

  private async *playTable(step: Extract<Step, { kind: 'table' }>): Stretch {
    const { rig } = this;
    const { node, table } = step;
    this.playing = { step, table, start: rig.emulator.tick };
    rig.steer((emulator) => emulator.play(node, table));
    yield* rig.advance(table.ticks);
    rig.steer((emulator) => emulator.play(node, undefined));
    rig.countChecked(node, table.checkedBits);
    this.playing = undefined;
    // A waveform ends where it ends: its inputs are not known beyond, so there is nothing to run on to.
    if (rig.network.topology.points === 1) this.rest = 'table';
  }

  /** Gives a board the chance to show a late flit. */
  private async *finish(): Stretch {
    const { rig } = this;
    const verdict = yield* rig.settle(IDLE_BOUND);
    if (!verdict) return;
    if (!this.mayHaveCaused(verdict)) throw rig.fail(verdict);
    rig.judge.compareContent();
  }

  /** Whether the vector itself may be what keeps the network from going idle. */
  private mayHaveCaused({ kind }: Failure): boolean {
    const { emulator, reference, judge } = this.rig;
    if (kind === 'saturation') return emulator.stallEndAfter(emulator.tick) !== undefined;
    if (judge.modelIsIdle && !this.stuckAlone) return false;
    if (this.expected.has(kind)) return true;
    // Stalls have been waited out, and a `send` can neither block a channel nor make a packet circle.
    if (this.accounting) return false;
    return kind === 'blocked' || (kind === 'livelock' && (!reference || reference.verdict?.kind === kind));
  }

  private async expect(expectation: Expectation): Promise<void> {
    const { rig } = this;
    const checkedBits =
      expectation.kind === 'pins'
        ? expectation.pins.flatMap(([, { mask }]) => bitsOf(mask)).length
        : undefined;
    const failure = this.seen.check(
      expectation,
      checkedBits === undefined ? undefined : await rig.sample(expectation.node, checkedBits),
    );
    if (failure && !this.holdsButForInterleaving(expectation)) throw rig.fail(failure);
  }

  /** A driving board may interleave flows differently, if it has had just the packets that satisfy the model. */
  private holdsButForInterleaving(expectation: Expectation): boolean {
    const { reference, network } = this.rig;
    if (!reference || this.seenByModel?.check(expectation)) return false;
    if (expectation.kind === 'received')
      return network
        .channels(expectation.node, 'eject')
        .every((channel) => reference.comparison.agreesOn(channel));
    return (
      expectation.kind === 'flits' &&
      !expectation.at &&
      expectation.channels.every((channel) => reference.comparison.agreesOn(channel))
    );
  }
}

function steer(emulator: Emulator, action: Exclude<Action, { kind: 'run' | 'expect' | 'table' }>): void {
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

/**
 * A vector as a cold run. It completes if every step holds, and otherwise fails with a `RouterFailure` or a
 * `LinkError`. For a verdict, which also asks whether the boards were exercised, use `runSuite`.
 */
export function replayVector(vector: Vector, options: RunOptions = {}): Observable<RunBatch> {
  return onOwnBench(options, async function* (bench) {
    const boards = await placeBoards(
      bench,
      vector.network,
      chosenNodes(vector.network, bench.choices, vector.underTest),
    );
    if (typeof boards === 'string') throw new LinkError(boards);
    yield* new Replay(vector, boards, options).run();
  });
}
