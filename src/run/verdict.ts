/** The one place where a run is judged. Each of its checks has held, was violated, or could not be judged. */
import { withDetail, type Failure, type FailureKind } from '../base/errors.js';
import type { FlowComparison } from '../trace/flow-comparison.js';
import type { Scoreboard } from './scoreboard/scoreboard.js';

export type Verdict =
  | {
      readonly status: 'passed';
      /** The checks that could not be judged, if there are any. */
      readonly unjudged?: readonly string[];
    }
  | { readonly status: 'failed'; readonly failure: Failure }
  | {
      readonly status: 'inconclusive';
      readonly reason: string;
      /** What went wrong, though no board was seen to cause it. */
      readonly observed?: Failure;
      readonly unjudged?: readonly string[];
    };

/** A check that missed while a board drove the network, where the board's timing may be all that differs. */
export interface TimingMiss {
  readonly failure: Failure;
  /** What the check counts as, if the scoreboards found nothing and the model passes it. */
  readonly counts: 'held' | 'inconclusive' | { readonly unjudged: string };
}

/** What a run has shown, after its boards have been drained. */
export interface Evidence {
  /** What ended the run early. */
  readonly failure?: Failure;
  /** The network was not idle when the run last let it settle. */
  readonly stuck?: Failure;
  /** A reset ended the run while the network was not empty. */
  readonly cutOff?: boolean;
  /** The run could not go on, for the reason that `gaps` starts with, so some stimulus may not have been given. */
  readonly abandoned?: boolean;
  readonly timingMisses: readonly TimingMiss[];
  readonly unjudged: readonly string[];
  readonly scoreboards: readonly Pick<Scoreboard, 'violation' | 'tolerated' | 'distrusted' | 'onlySends'>[];
  /** Why a board that drove the network was not held to all that entered it. */
  readonly gaps: readonly string[];
  /** Why a board's difference from its twin is no fault of the router, if it differed and it is none. */
  readonly excuse?: string;
  /** What the routers that are no boards are. With `none` every router is a board, and there is no model; with `alone`, there is one router. */
  readonly others: 'models' | 'stand-ins' | 'alone' | 'none';
  /** The nodes that are a board or a netlist, by name. */
  readonly designs?: readonly string[];
  /** `equal`: no output of a board has differed from the model's. */
  readonly boards: 'none' | 'equal' | 'different';
  /** For a chip that has no scoreboard: how the run's flows differ from those of the model's run. */
  readonly flowDifference?: Failure;
}

/** Runs the same stimulus with no board. */
export type ModelRun = () => Promise<Pick<Evidence, 'failure' | 'stuck'>>;

const STRICT = 'some checks were not judged, which --strict does not allow';

/** Whether a run passed with checks left unjudged, or would have without `strict`. */
export function isOnlyUnjudged(result: { status: string; reason?: string; unjudged?: unknown }): boolean {
  return result.status === 'passed' ? result.unjudged !== undefined : result.reason === STRICT;
}

const failed = (failure: Failure): Verdict => ({ status: 'failed', failure });
const inconclusive = (reason: string, observed?: Failure): Verdict => ({
  status: 'inconclusive',
  reason,
  observed,
});

/** A network of sound routers can end in these ways too. A packet that several of them store whole looks like a livelock. */
function isJam(kind: FailureKind, { others }: Evidence): boolean {
  if (kind === 'deadlock' || kind === 'blocked' || kind === 'livelock') return others !== 'none';
  return kind === 'saturation' && others === 'models';
}

function leadWith(cause: Failure, effect: Failure | undefined): Failure {
  if (!effect || effect.summary === cause.summary) return { place: effect?.place, ...cause };
  const where = `in cycle ${effect.cycle}${effect.node ? ` at ${effect.node}` : ''}`;
  return {
    place: effect.place,
    channels: effect.channels,
    ...withDetail(cause, `seen ${where} as: ${effect.summary}`),
  };
}

async function judgeJam(jam: Failure, evidence: Evidence, onModel: ModelRun): Promise<Verdict> {
  const { boards, others, gaps } = evidence;
  if (boards === 'equal')
    return inconclusive(
      'every pin of the boards agreed with the model, so this network does the same without them',
      jam,
    );
  if (gaps.length > 0) return inconclusive(gaps[0], jam);
  const sound = 'the boards passed on all that entered them';
  if (others === 'alone')
    return inconclusive(`${sound}; a very slow router needs a longer --quiet-window`, jam);
  if (others === 'stand-ins')
    return inconclusive(
      `${sound}; stand-ins have no virtual channels and can deadlock a sound design, and a very slow one needs a longer --quiet-window`,
      jam,
    );
  const { failure } = await onModel();
  return failure?.kind === jam.kind
    ? inconclusive(`${sound}, and the network ends this way without them too`, jam)
    : inconclusive(
        `${sound}, so their timing may be the cause; a very slow router needs a longer --quiet-window`,
        jam,
      );
}

async function judgeTiming(evidence: Evidence, onModel: ModelRun): Promise<Verdict | undefined> {
  const { timingMisses, stuck, boards, gaps } = evidence;
  const [first] = timingMisses;
  if (timingMisses.length > 0 && (await onModel()).failure) return failed(first.failure);
  const open = timingMisses.find(({ counts }) => counts === 'inconclusive');
  if (open && gaps.length > 0) return inconclusive(gaps[0], open.failure);
  if (open)
    return inconclusive(
      'the boards passed on all that entered them, so this may depend on their timing',
      open.failure,
    );
  if (!stuck || boards !== 'different' || evidence.others !== 'models') return undefined;
  const model = await onModel();
  return model.failure || model.stuck ? undefined : judgeJam(stuck, evidence, onModel);
}

/** `onModel` may be called several times. With `strict`, a pass needs every check to have been judged. */
export async function decide(evidence: Evidence, onModel: ModelRun, strict = false): Promise<Verdict> {
  const { failure, timingMisses, scoreboards, gaps, boards } = evidence;
  const symptom = failure ?? timingMisses.find(({ counts }) => counts === 'inconclusive')?.failure;
  const violations = scoreboards.flatMap(({ violation }) => violation ?? []).sort((a, b) => a.tick - b.tick);
  // A packet that has arrived can explain why an expectation fails the run, and nothing else.
  const tolerated = scoreboards
    .flatMap(({ tolerated }) => tolerated ?? [])
    .find(
      ({ failure: { cycle }, arrived }) =>
        symptom && cycle <= symptom.cycle && (!arrived || failure?.kind === 'expectation'),
    );
  const cause = violations.at(0)?.failure ?? tolerated?.failure ?? evidence.flowDifference;
  if (evidence.excuse !== undefined && (cause ?? failure))
    return inconclusive(evidence.excuse, failure ?? cause);
  // A broken handshake makes nonsense of the flits that follow it.
  if (cause && !(failure?.kind === 'protocol' && failure.cycle <= cause.cycle))
    return failed(leadWith(cause, symptom));
  // Hosts keep the rules, so with their packets alone only a board can have started it.
  const illegal = scoreboards.find(({ distrusted, onlySends }) => distrusted && !onlySends)?.distrusted;
  if (
    failure?.kind === 'protocol' &&
    illegal &&
    !cause &&
    (evidence.others !== 'models' || !(await onModel()).failure)
  )
    return inconclusive(`a rule was broken, but ${illegal}`, failure);
  // A stand-in passes on what it is given, and no scoreboard has found that a board gave it anything wrong.
  const atStandIn =
    evidence.others === 'stand-ins' && failure?.node && evidence.designs?.includes(failure.node) === false;
  if (failure?.kind === 'protocol' && atStandIn && !cause && scoreboards.some(({ onlySends }) => !onlySends))
    return inconclusive("the vector's raw flits or driven pins broke a rule at a stand-in", failure);
  // No design need carry on after a stimulus that breaks its rules.
  if (failure && failure.kind === evidence.stuck?.kind && illegal && evidence.others !== 'models')
    return inconclusive(`the network does not go idle, but ${illegal}`, failure);
  if (failure)
    return boards !== 'none' && isJam(failure.kind, evidence)
      ? judgeJam(failure, evidence, onModel)
      : failed(failure);

  const verdict = await judgeTiming(evidence, onModel);
  if (verdict) return verdict;
  if (gaps.length > 0) return inconclusive(gaps[0]);
  const waived = timingMisses.flatMap(({ counts }) => (typeof counts === 'object' ? counts.unjudged : []));
  const unjudged = [
    ...new Set([
      ...waived,
      ...evidence.unjudged,
      ...(evidence.excuse ? [`which one is right, where ${evidence.excuse}`] : []),
    ]),
  ];
  if (unjudged.length === 0) return { status: 'passed' };
  return strict ? { status: 'inconclusive', reason: STRICT, unjudged } : { status: 'passed', unjudged };
}

/**
 * A chip without `ports` has no scoreboard, so its boards are held to the flows of the model's run. Those can show a board
 * to be wrong but never to be right, so a pass always has something unjudged. They say something only if the model's
 * network ends empty. With `racing` stimulus, or hosts that answer, a sound board's timing can change the flows.
 */
export function withFlows(
  evidence: Evidence,
  model: Evidence,
  flows: FlowComparison,
  racing = false,
): Evidence {
  const { failure, stuck, timingMisses } = evidence;
  const lack = 'this chip has no `ports` for a scoreboard';
  const undrained = [...evidence.gaps, `${lack}, so its boards cannot be drained`];
  if (model.failure ?? model.stuck) return { ...evidence, gaps: undrained };
  const unjudged = [
    ...evidence.unjudged,
    `whatever a comparison of flows with the model's does not show, since ${lack}`,
  ];
  // Timing decides how far each packet has come by a reset.
  if (evidence.cutOff || model.cutOff)
    return { ...evidence, unjudged: [...unjudged, 'the flows that a `reset` cut off'] };
  const brokenOff = failure && failure.kind !== stuck?.kind;
  // Sound routers can jam, and then hold back packets that the model's run delivers.
  const jammed = stuck !== undefined && isJam(stuck.kind, evidence);
  const partial = jammed || evidence.abandoned === true;
  const difference = brokenOff ? undefined : flows.difference(partial);
  const certain = difference && !racing ? flows.differenceInTransit(partial) : undefined;
  if (certain || !difference)
    return { ...evidence, unjudged, flowDifference: certain, gaps: jammed ? undrained : evidence.gaps };
  const open = racing
    ? 'what a `drive`, `table` or `program` step does to its packets'
    : 'what its hosts send';
  return {
    ...evidence,
    timingMisses: [...timingMisses, { failure: difference, counts: 'inconclusive' }],
    gaps: [...evidence.gaps, `${lack}, and timing decides ${open}`],
  };
}
