import { RouterFailure, withDetail, type Failure, type FailureKind } from '../base/errors.js';
import type { Emulator } from '../core/emulator.js';
import type { CutShort } from '../trace/flow-comparison.js';
import type { BoardMonitor } from './board-monitor.js';
import type { ReferenceRun } from './reference-run.js';
import { Settling } from './settling.js';

/** After a failure, the reference runs on for this many cycles at most to help explain it. */
const EXPLANATION_CYCLES = 4096;

/** What a report adds where something other than a board may have caused the failure. */
const NOTES = {
  standIns:
    'stand-ins have no virtual channels and can deadlock a torus, so the board may not be at fault; try a mesh',
  modelOnly: 'this is in the all-model run, so there is nothing sound to compare the board with',
  deadlock:
    'the all-model run deadlocks, and timing decides which packets get how far, so the board may not be at fault',
  blocked:
    'the all-model run ends blocked, and timing decides which packets get how far, so the board may not be at fault',
  asModel: 'every pin of the boards agreed with the model, so this network does the same without them',
  modelToo: 'the all-model run ends this way too, so the boards may not be at fault',
};

/** Nothing moves, and flits are left. */
const isJam = (kind: FailureKind | undefined): kind is 'deadlock' | 'blocked' =>
  kind === 'deadlock' || kind === 'blocked';

/** A run, as far as its boards have confirmed it. */
export interface JudgedRun {
  readonly emulator: Emulator;
  readonly monitors: readonly BoardMonitor[];
  /** Whether the boards' outputs drive the network. */
  readonly driving: boolean;
  readonly reference: ReferenceRun | undefined;
  readonly quietWindow: number;
}

/**
 * Decides whether a run's ending is a failure, and at which node a failure is reported. It never clocks a board, and it
 * expects the reference to have followed every confirmed tick.
 */
export class Judge {
  constructor(private readonly run: JudgedRun) {}

  /**
   * Takes the verdict of a run to rest, and returns what keeps the network from being idle, which a vector may have
   * wanted. Throws where a board differs from the reference, whose run to rest `modelSettling` is.
   */
  ending(own: Failure | undefined, modelSettling: Settling | undefined): Failure | undefined {
    const { reference } = this.run;
    if (!reference || !modelSettling) return own && this.locate(this.allowForStandIns(own));
    const model = reference.finish(modelSettling);
    if (model && model.kind !== own?.kind) {
      if (!reference.emulator.violation) this.checkEnding(model, own);
      // A board's buffers are invisible, so where the model is stuck, a board that sent the same flits is too.
      return reference.comparison.difference() ? withDetail(model, NOTES.modelOnly) : model;
    }
    this.reject(this.difference(this.cutShortBy(own, model)));
    return own && this.locate(own);
  }

  /**
   * Throws if the reference contradicts a flit of this run, or if a board has sent more or fewer than its buffers
   * can explain. Call it before accepting a verdict of `ending`, which may be the reference's alone.
   */
  compareContent(): void {
    this.reject(this.difference(true));
    for (const monitor of this.run.monitors) this.reject(this.imbalanceOf(monitor));
  }

  /** Whether the reference's latest run to rest left it empty. */
  get modelIsIdle(): boolean {
    return this.run.reference !== undefined && this.run.reference.verdict === undefined;
  }

  /** As `compareContent`, for a run that ends in mid-flight. The reference runs on, since a board may be ahead of it. */
  compareSoFar(): void {
    this.reject(this.cause());
  }

  /** The error for a failure. Where boards drive the network, it leads with a differing flit that may be the cause. */
  blame(failure: Failure): RouterFailure {
    const cause = this.cause();
    if (!cause || cause.cycle > failure.cycle) return new RouterFailure(this.locate(failure));
    const effect = `then, in cycle ${failure.cycle}${failure.node ? ` at ${failure.node}` : ''}: ${failure.summary}`;
    return new RouterFailure(this.locate(withDetail(cause, effect)));
  }

  /** Adds to a verdict of `ending` that the network ends that way without its boards too, if it does. */
  allowForModel(verdict: Failure): Failure {
    const { emulator, monitors, driving, reference } = this.run;
    // Unless the boards drive the network, the first pin to differ from the model's would have ended the run.
    if (monitors.length > 0 && !driving && emulator.network.adapters.size === 0)
      return withDetail(verdict, NOTES.asModel);
    return reference?.verdict?.kind === verdict.kind ? withDetail(verdict, NOTES.modelToo) : verdict;
  }

  /** Names the board at the failure's node, if there is one. */
  locate(failure: Failure): Failure {
    const { topology } = this.run.emulator.network;
    const monitor = this.run.monitors.find(({ slot }) => topology.name(slot.node) === failure.node);
    return monitor ? { ...failure, board: monitor.slot.stream.board.port } : failure;
  }

  private reject(failure: Failure | undefined): void {
    if (failure) throw new RouterFailure(this.locate(failure));
  }

  /** Throws where the two runs' different endings show at the pins, so that hidden buffers cannot explain them. */
  private checkEnding(model: Failure, own: Failure | undefined): void {
    if (own?.kind === 'livelock' || own?.kind === 'deadlock') throw this.blame(own);
    if (model.kind !== 'livelock') return;
    const { network, quietSince } = this.run.emulator;
    throw this.blame({
      kind: 'mismatch',
      summary: 'the model ends in a livelock, but with the board the flits stop moving',
      cycle: network.cycleOf(quietSince),
      details: own ? [own.summary] : [],
    });
  }

  /** Adds to a verdict that the stand-ins round a design without a model may have caused it. */
  private allowForStandIns(verdict: Failure): Failure {
    const { emulator, monitors } = this.run;
    const { design, topology } = emulator.network;
    const inRings = design.router.wrapped && topology.kind === 'torus' && monitors.length < topology.nodes;
    // A cycle that passes through a board's hidden buffers shows only as a blocked chain.
    return inRings && isJam(verdict.kind) ? withDetail(verdict, NOTES.standIns) : verdict;
  }

  /** For a run that has stopped short: runs the reference on, and finds a difference in content. */
  private cause(): Failure | undefined {
    const { reference, quietWindow } = this.run;
    if (!reference) return undefined;
    reference.finish(new Settling(reference.emulator, { quietWindow, bound: EXPLANATION_CYCLES }));
    return this.difference(true, this.modelIsIdle);
  }

  /** The channels on which two runs that ended like this may have got to different points. */
  private cutShortBy(own: Failure | undefined, model: Failure | undefined): CutShort {
    if (own?.kind !== 'blocked') return own !== undefined && own.kind !== 'lost';
    if (!model) return false;
    const { emulator, monitors } = this.run;
    const { network } = emulator;
    const isBoard = (node: number): boolean => monitors.some(({ slot }) => slot.node === node);
    // A board's buffers decide how far blocked packets get towards it, but not what it passes on or what is delivered.
    return (channel) => {
      const { role } = network.laneOf(channel);
      if (role !== 'link') return role !== 'eject';
      const receiver = network.neighbour(channel);
      return isBoard(receiver) || (receiver >= 0 && !isBoard(network.nodeOf(channel)));
    };
  }

  /** As the comparison's. Once the reference is stuck, it lacks packets that other timing may have let through. */
  private difference(cutShort: CutShort, referenceIdle = false): Failure | undefined {
    const { reference } = this.run;
    const ending = reference?.verdict?.kind;
    const difference = reference?.comparison.difference(cutShort, referenceIdle || isJam(ending));
    return difference && isJam(ending) ? withDetail(difference, NOTES[ending]) : difference;
  }

  private imbalanceOf({ balance }: BoardMonitor): Failure | undefined {
    const { emulator, reference } = this.run;
    if (!reference?.verdict) return undefined;
    const { kind } = reference.verdict;
    const silence = balance.silence();
    if (!isJam(kind)) return silence;
    const unfinished = reference.comparison.subject.unfinished();
    const standstill = { own: emulator, model: reference.emulator, unfinished };
    if (!silence) return balance.unexplained(standstill);
    return kind === 'blocked' && balance.mayBeWaiting(standstill)
      ? withDetail(silence, NOTES[kind])
      : silence;
  }
}
