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
import type { Stimulus } from '../../netlist/faults/stimulus.js';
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
  private readonly measurements: Measurement[] = [];
  private warmUp = 0;
  furtherStimuli = 0;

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

  /** Most faults are ruled out at the first wrong output, so `stimuli` should begin with those that fail soonest. */
  async suspects(
    stimuli: readonly Stimulus[],
    failing: number,
    recordings: readonly Recording[],
  ): Promise<Match[]> {
    this.measurements.push(
      ...(await this.playAll([...stimuli, ...stimuli.slice(0, Math.min(failing, REPEATED))])),
    );
    this.warmUp = stimuli.length;
    const first = this.measurements[0].firstWrong?.tick ?? this.measurements[0].ticks;
    let matches = await this.narrow(this.faults.list.faults, first + 1);
    const further =
      matches.length > 1
        ? await this.tellingApart(
            matches.map(({ fault }) => fault),
            recordings,
          )
        : [];
    if (further.length > 0) {
      this.measurements.push(...(await this.playAll(further)));
      this.furtherStimuli = further.length;
      matches = await this.narrow(
        matches.map(({ fault }) => fault),
        Infinity,
      );
    }
    return matches;
  }

  /** Holds the faults to ever more of the session, so that those which are left share their lanes. */
  private async narrow(faults: readonly GateFault[], ticks: number): Promise<Match[]> {
    const session: Session = { measurements: this.measurements, warmUp: this.warmUp };
    const simulator = simulatorFor(this.faults.target, faults);
    const matches = await matching(simulator, faults, session, ticks, this.bench.signal, (share) =>
      this.onProgress(`simulating ${plural(faults.length, 'fault')}: ${Math.floor(100 * share)}%`),
    );
    const isWhole = ticks >= this.measurements.reduce((sum, each) => sum + each.ticks, 0);
    return isWhole || matches.length === 0
      ? matches
      : this.narrow(
          matches.map(({ fault }) => fault),
          6 * ticks,
        );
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
  const tickOf = (index: number): number => measured[index].firstWrong?.tick ?? Number.MAX_SAFE_INTEGER;
  const order = [...stimuli.keys()].sort((a, b) => tickOf(a) - tickOf(b));
  const differing = measured.filter(({ firstWrong }) => firstWrong).length;
  const { file, firstWrong } = measured[order[0]];
  const matches = firstWrong
    ? await diagnoser.suspects(
        order.map((index) => stimuli[index]),
        differing,
        recordings,
      )
    : [];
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
    faults: list.faults.length,
    furtherStimuli: diagnoser.furtherStimuli,
    suspects: matches.map(({ fault }) => suspectOf(faults, fault)),
    nearest:
      matches.length > 0
        ? []
        : list
            .stateBefore(bits)
            .slice(0, NEAREST)
            .map((state) => netPlace(faults, state)),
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
