/** Finds the faults inside a router that explain what a board does. */
import { InputError } from '../../base/errors.js';
import { groupBy } from '../../base/groups.js';
import { plural } from '../../base/text.js';
import type { CompareLevel } from '../../core/chip.js';
import { namesOfBits } from '../../core/pins.js';
import { mix } from '../../core/random.js';
import { faultsOf, type RouterFaults } from '../../hdl/netlist-board.js';
import type { GateFault } from '../../netlist/faults/fault.js';
import { FaultyRouter } from '../../netlist/faults/inject.js';
import { FaultSimulator, GROUP } from '../../netlist/faults/simulator.js';
import { ticksOfAll, type Stimulus } from '../../netlist/faults/stimulus.js';
import { Bench, isSimulated } from '../../run/bench.js';
import type { RunOptions } from '../../run/options.js';
import { placeBoards } from '../../run/placement.js';
import { boardOptionsFor } from '../../vectors/files/discovery.js';
import type { Vector } from '../../vectors/vector.js';
import type { Recording } from '../recording.js';
import { recordVerilogSuites, type RouterSuite } from '../router-suites.js';
import { matching, type Match, type Session } from './matching.js';
import { Playback, type Measurement } from './playback.js';
import { RandomVectors, settingsOf } from './random-vectors.js';
import { netFault, netPlace, type NetFault, type NetPlace } from './report.js';
import { simulatorFor } from './simulation-job.js';
import { stimulusOf } from './stimuli.js';

/** A fault that explains all that a board did. */
export interface Suspect extends NetFault {
  /** It or an equivalent is a pin, so the wiring to the chip may be at fault. */
  readonly isPin: boolean;
  /** The faults that no stimulus can tell from it. */
  readonly equivalents: readonly NetFault[];
}

/** What `flitrig diagnose` has found out about a board. */
export interface Diagnosis {
  readonly router: string;
  /** The level at which its vectors are judged by default. At any but `cycle`, a sound board may differ from the Verilog. */
  readonly compare: CompareLevel;
  readonly vectors: number;
  /** Those in which an output was not the Verilog's. */
  readonly differing: number;
  /** The earliest such output. `tick` counts from the start of the vector's first reset. */
  readonly firstWrong?: { readonly file: string; readonly tick: number; readonly pins: readonly string[] };
  /** Whether the board was wrong again when the vectors were played a second time. */
  readonly repeats?: boolean;
  /** How many faults were tried, and how many further stimuli were played to tell those that fit apart. */
  readonly faults: number;
  readonly furtherStimuli: number;
  /** Each explains all that the board did. The likeliest comes first. */
  readonly suspects: readonly Suspect[];
  /** If there is none: the registers and memories nearest to the first wrong output. */
  readonly nearest: readonly NetPlace[];
}

/** The board, and how it is reached. */
export interface DiagnoseOptions extends RunOptions {
  readonly onProgress?: (text: string) => void;
}

/** So many of the failing vectors are played again at the end, when stale state has had time to be overwritten. */
const REPEATED = 6;
/** The search for further stimuli ends after so many in a row that tell no suspects apart, or so many that do. */
const [PATIENCE, MOST_FURTHER] = [30, 20];
const NEAREST = 8;
/** In faults times ticks. */
const LONG_SIMULATION = 20_000_000;

const faultsIn = (matches: readonly Match[]): GateFault[] => matches.map(({ fault }) => fault);

/** The places of the measurements, by how soon each went wrong. */
function soonestFirst(measurements: readonly Measurement[]): number[] {
  const tickOf = (index: number): number => measurements[index].firstWrong?.tick ?? Number.MAX_SAFE_INTEGER;
  return [...measurements.keys()].sort((a, b) => tickOf(a) - tickOf(b));
}

/** That tick included. One of the measurements must have gone wrong. */
function ticksToFirstWrong(measurements: readonly Measurement[]): number {
  const index = measurements.findIndex(({ firstWrong }) => firstWrong);
  return ticksOfAll(measurements.slice(0, index)) + measurements[index].firstWrong!.tick + 1;
}

/** The vectors that fit the board. A simulated board can be any router, so it is the one that has the most. */
async function suiteFor(vectors: readonly Vector[], bench: Bench): Promise<RouterSuite> {
  const fitting: Vector[] = [];
  let reason = 'there are no vectors';
  const isReal = !isSimulated(bench.choices[0].port);
  for (const vector of vectors) {
    const options = {
      ...bench.options,
      compare: 'cycle' as const,
      boardOptions: boardOptionsFor(vector.file, bench.options),
    };
    const placed = isReal ? await placeBoards(bench, vector.network, options, vector.underTest) : undefined;
    if (placed && 'misfit' in placed) reason = placed.reason;
    else fitting.push(vector);
  }
  const { suites, skipped } = await recordVerilogSuites(fitting, bench);
  if (suites.length === 0)
    throw new InputError(`no vector can be played to the board: ${skipped.at(0)?.reason ?? reason}`);
  return suites.reduce((most, suite) => (suite.recordings.length > most.recordings.length ? suite : most));
}

class Diagnoser {
  furtherStimuli = 0;
  repeats: boolean | undefined;

  constructor(
    private readonly faults: RouterFaults,
    private readonly board: Playback,
    private readonly bench: Bench,
    private readonly onProgress: (text: string) => void = () => {},
  ) {}

  async playAll(stimuli: readonly Stimulus[]): Promise<Measurement[]> {
    const measured: Measurement[] = [];
    for (const stimulus of stimuli) {
      this.onProgress(`playing ${stimulus.file}`);
      measured.push(await this.board.play(stimulus));
    }
    return measured;
  }

  /**
   * The faults that explain both the first playing of the vectors and a second. Most are ruled out at the first wrong
   * output, so the second has those first that failed soonest.
   */
  async suspects(
    stimuli: readonly Stimulus[],
    first: readonly Measurement[],
    recordings: readonly Recording[],
  ): Promise<Match[]> {
    const sorted = soonestFirst(first).map((index) => stimuli[index]);
    const repeated = sorted.slice(0, Math.min(REPEATED, first.filter(({ firstWrong }) => firstWrong).length));
    const second = await this.playAll([...sorted, ...repeated]);
    this.repeats = second.some(({ firstWrong }) => firstWrong);
    const sessionOf = (measurements: readonly Measurement[], warmUp: number): Session => ({
      measurements,
      warmUp,
      wrongTicks: [...first, ...second].reduce((sum, { wrongTicks }) => sum + wrongTicks, 0),
    });
    // If the failure does not come again, nothing else vouches for a fault, so stale state is no excuse.
    const [earlier, later] = [
      sessionOf(first, this.repeats ? first.length : 0),
      sessionOf(second, stimuli.length),
    ];
    const [lead, rest] = this.repeats ? [later, earlier] : [earlier, later];
    const ticks = ticksToFirstWrong(lead.measurements);
    const { faults } = this.faults.list;
    if (faults.length * ticks > LONG_SIMULATION)
      this.bench.options.onStatus?.(
        `simulating ${plural(faults.length, 'fault')} for ${plural(ticks, 'tick')} takes many minutes; a vector that fails sooner, as flitrig shrink makes, is quicker`,
      );
    let matches = await this.narrow(faults, lead, ticks);
    const fitting = new Set(faultsIn(await this.narrow(faultsIn(matches), rest, Infinity)));
    matches = matches.filter(({ fault }) => fitting.has(fault));
    const further = matches.length > 1 ? await this.tellingApart(faultsIn(matches), recordings) : [];
    this.furtherStimuli = further.length;
    if (further.length === 0) return matches;
    second.push(...(await this.playAll(further)));
    return this.narrow(faultsIn(matches), sessionOf(second, stimuli.length), Infinity);
  }

  /** Holds the faults to ever more of the session, so that those which are left share their lanes. */
  private async narrow(faults: readonly GateFault[], session: Session, ticks: number): Promise<Match[]> {
    if (faults.length === 0) return [];
    const simulator = simulatorFor(this.faults.target, faults);
    const matches = await matching(simulator, faults, session, ticks, this.bench.signal, (share) =>
      this.onProgress(`simulating ${plural(faults.length, 'fault')}: ${Math.floor(100 * share)}%`),
    );
    return ticks >= ticksOfAll(session.measurements)
      ? matches
      : this.narrow(faultsIn(matches), session, 6 * ticks);
  }

  /** Random stimuli, of which each makes some faults differ that the earlier ones did not. */
  private async tellingApart(
    faults: readonly GateFault[],
    recordings: readonly Recording[],
  ): Promise<Stimulus[]> {
    const simulator = simulatorFor(this.faults.target, faults);
    const vectors = new RandomVectors(settingsOf(recordings, 'further.yaml'), this.bench, 'further.yaml');
    const chosen: Stimulus[] = [];
    let classes = [faults];
    for (
      let round = 0, idle = 0;
      idle < PATIENCE && chosen.length < MOST_FURTHER && classes.length > 0;
      round++, idle++
    ) {
      this.onProgress(
        `looking for stimuli that tell ${plural(faults.length, 'suspect')} apart: ${chosen.length} so far`,
      );
      const { recording } = (await vectors.make(mix(0, round))) ?? {};
      if (!recording || recording.failure) continue;
      const [stimulus, open] = [stimulusOf(recording, this.faults), classes.flat()];
      const signatures = new Map<GateFault, number>();
      for (let first = 0; first < open.length; first += GROUP)
        simulator
          .signatures(open.slice(first, first + GROUP), stimulus)
          .forEach((hash, i) => signatures.set(open[first + i], hash));
      const split = classes.flatMap((members) => [
        ...groupBy(members, (fault) => signatures.get(fault)).values(),
      ]);
      if (split.length > classes.length) {
        chosen.push(stimulus);
        idle = -1;
      }
      classes = split.filter(({ length }) => length > 1);
    }
    return chosen;
  }
}

function suspectOf(faults: RouterFaults, fault: GateFault): Suspect {
  const members = faults.list.classOf(fault);
  return {
    ...netFault(faults, fault),
    isPin: faults.list.describe(fault).isPin,
    equivalents: members.slice(1).map((member) => netFault(faults, member)),
  };
}

export async function diagnoseOn(
  bench: Bench,
  vectors: readonly Vector[],
  onProgress?: (text: string) => void,
): Promise<Diagnosis> {
  if (bench.choices.length !== 1) throw new InputError('diagnose needs one --board');
  const { router: name, recordings } = await suiteFor(vectors, bench);
  const [{ router, vector }] = recordings;
  const faults = await faultsOf(router, { onStatus: bench.options.onStatus, signal: bench.signal });
  const { list } = faults;
  const stimuli = recordings.map((recording) => stimulusOf(recording, faults));
  // It throws if the Verilog is not what the vectors were recorded on, which no fault could then explain.
  const sound = new FaultSimulator(new FaultyRouter(faults.target, []));
  for (const stimulus of stimuli) sound.differing([], stimulus);

  const diagnoser = new Diagnoser(
    faults,
    await Playback.open(await bench.board(0, router), router),
    bench,
    onProgress,
  );
  const measured = await diagnoser.playAll(stimuli);
  const differing = measured.filter(({ firstWrong }) => firstWrong).length;
  const { file, firstWrong } = measured[soonestFirst(measured)[0]];
  const matches = firstWrong ? await diagnoser.suspects(stimuli, measured, recordings) : [];
  // A larger class is likelier to hold the fault, and a net of the source likelier than a gate within an expression.
  const weight = ({ fault }: Match): number =>
    list.classOf(fault).reduce((sum, each) => sum + (list.describe(each).net.includes('#') ? 1 : 2), 0);
  matches.sort((a, b) => a.openTicks - b.openTicks || weight(b) - weight(a));
  const bits = firstWrong?.bits ?? [];
  const pins = namesOfBits(
    router.layout,
    bits.map((bit) => bit + 32 * router.layout.inputs.words),
  ).map((pin) => pin.name);
  return {
    router: name,
    compare: vector.network.design.defaultCompare,
    vectors: stimuli.length,
    differing,
    firstWrong: firstWrong && { file, tick: firstWrong.tick, pins },
    repeats: diagnoser.repeats,
    faults: list.faults.length,
    furtherStimuli: diagnoser.furtherStimuli,
    suspects: matches.map(({ fault }) => suspectOf(faults, fault)),
    nearest:
      matches.length > 0 ? [] : list.stateBefore(bits, NEAREST).map((state) => netPlace(faults, state)),
  };
}

/**
 * Plays the vectors to the one board of `options`, and finds the stuck nets and missing resets of its Verilog that
 * explain its outputs, as `flitrig diagnose` does.
 *
 * @throws {@link InputError} if a vector fails without the board, none fits it, or its design cannot be a netlist.
 * @throws {@link LinkError} if the board or its link fails.
 * @example
 * const { suspects } = await diagnose(loadSuite(['vectors']), { boards: [{ port: '/dev/ttyUSB0' }] });
 */
export async function diagnose(vectors: readonly Vector[], options: DiagnoseOptions): Promise<Diagnosis> {
  return new Bench(options).use((bench) => diagnoseOn(bench, vectors, options.onProgress));
}
