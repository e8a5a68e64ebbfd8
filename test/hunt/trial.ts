/** One run of the hunt: its stimulus and boards, flitrig's verdict, and the truth. */
import type { Failure } from '../../src/base/errors.js';
import { COMPARE_LEVELS, type CompareLevel } from '../../src/core/chip.js';
import { Bench } from '../../src/run/bench.js';
import type { RunOptions } from '../../src/run/options.js';
import { planTraffic } from '../../src/run/traffic-plan.js';
import { playTraffic } from '../../src/run/traffic-run.js';
import { testVector } from '../../src/vectors/vector-test.js';
import {
  HuntBench,
  mutantBoard,
  routerOf,
  sabotagedBoard,
  SLUGGISH,
  soundBoard,
  type BoardPlan,
  type Log,
} from './boards.js';
import { Dice } from './dice.js';
import { FAMILIES } from './networks.js';
import { wrongDelivery } from './oracle.js';
import { playBack, type Playback } from './playback.js';
import { drawStimulus, type Stimulus } from './stimulus.js';

export interface Verdict {
  /** A vector is `skipped` if it does not exercise a board. */
  readonly status: 'passed' | 'failed' | 'inconclusive' | 'skipped' | 'error';
  readonly failure?: Failure;
  readonly reason?: string;
  readonly unjudged?: readonly string[];
}

export type Truth =
  | { readonly board: 'sound' }
  | { readonly board: 'wrong'; readonly nodes: readonly string[]; readonly why: string }
  | { readonly board: 'unknown'; readonly why: string };

export interface Trial {
  readonly run: number;
  readonly chip: string;
  readonly level: CompareLevel;
  readonly stimulus: Stimulus;
  readonly options: RunOptions;
  /** Only the first may be faulty. */
  readonly boards: readonly BoardPlan[];
  readonly verdict: Verdict;
  readonly truth: Truth;
}

export interface Settings {
  readonly seed: number;
  /** The bundled chips whose Verilog takes part. Default: all. Each takes a while to build, the first time. */
  readonly verilog?: readonly string[];
}

export const CHIPS = Object.keys(FAMILIES);

/** The chips take turns, so that any stretch of runs covers them evenly. */
export const chipOf = (run: number): string => CHIPS[run % CHIPS.length];

function judge(bench: Bench, { vector, network, traffic }: Stimulus): Promise<Verdict> {
  return bench.use<Verdict>(() =>
    vector
      ? testVector(bench, vector, bench.options)
      : playTraffic(bench, network, planTraffic(network, traffic!)),
  );
}

/** How many flits each router sends, for those that send any. */
function busyRouters({ network }: Stimulus, { flits }: Playback): Map<number, number> {
  const counts = new Map<number, number>();
  for (const [channel, { length }] of flits) {
    const [node, { role, unstoppable }] = [network.nodeOf(channel), network.laneOf(channel)];
    if (node >= network.topology.firstRouter && !unstoppable && (role === 'link' || role === 'eject'))
      counts.set(node, (counts.get(node) ?? 0) + length);
  }
  return counts;
}

/** Draws until a stimulus keeps a router busy and passes on the model. A wrapped design has no model to ask. */
async function validStimulus(dice: Dice, chip: string, verilog: boolean) {
  for (let attempt = 0; attempt < 50; attempt++) {
    const stimulus = drawStimulus(dice, chip, verilog);
    const onModel = playBack(stimulus);
    const busy = busyRouters(stimulus, onModel);
    if (busy.size === 0 || onModel.violation) continue;
    if (chip === 'wrapped' || (await judge(new Bench(), stimulus)).status === 'passed')
      return { stimulus, onModel, busy };
  }
  throw new Error(`no stimulus for ${chip} passes on the model`);
}

async function truthOf(
  { stimulus, level, boards }: Pick<Trial, 'stimulus' | 'level' | 'boards'>,
  logs: readonly Log[],
  onModel: Playback,
): Promise<Truth> {
  const { network, jams } = stimulus;
  const wrong = (why: string, culprits = boards.slice(0, 1)): Truth => ({
    board: 'wrong',
    nodes: culprits.map(({ node }) => network.topology.name(node)),
    why,
  });
  if (level === 'cycle') {
    const inexact = boards.filter((_, i) => logs[i].differed);
    return inexact.length > 0 ? wrong("its pins were not the model's", inexact) : { board: 'sound' };
  }

  const [{ core, sabotage }, { deed, certain, differed }] = [boards[0], logs[0]];
  if (certain) return wrong(deed!);
  const mutated = core.kind === 'verilog' && core.mutant > 0 && differed;
  if (!mutated && (!deed || (sabotage?.act === 'reorder' && level === 'packet'))) return { board: 'sound' };

  const routers = await Promise.all(
    boards.map(async (plan) => [plan.node, await routerOf(network, level, plan)] as const),
  );
  const why = wrongDelivery(network, level, jams, onModel, playBack(stimulus, new Map(routers)));
  return why ? wrong(why) : { board: 'unknown', why: deed ?? 'the mutation showed, but not to the hosts' };
}

/** The same run number and settings always give the same trial. */
export async function runTrial(run: number, settings: Settings): Promise<Trial> {
  const dice = new Dice(settings.seed, run);
  const chip = chipOf(run);
  const level = dice.pick(COMPARE_LEVELS);
  const hasVerilog = chip === 'wrapped' || (settings.verilog?.includes(chip) ?? true);
  const kind = dice.weighted({ sound: 40, sabotaged: 45, mutant: hasVerilog ? 15 : 0 });
  const verilog = chip === 'wrapped' || kind === 'mutant' || (hasVerilog && dice.chance(0.15));
  const { stimulus, onModel, busy } = await validStimulus(dice, chip, verilog);
  const { network } = stimulus;

  const draw = { dice, family: FAMILIES[chip], network, level, verilog };
  const node = dice.pick([...busy.keys()]);
  const others = [...busy.keys()].filter((other) => other !== node);
  const first = { sound: soundBoard, sabotaged: sabotagedBoard, mutant: mutantBoard }[kind];
  const boards = [first(draw, node, busy.get(node)!)];
  if (others.length > 0 && dice.chance(0.15)) boards.push(soundBoard(draw, dice.pick(others)));

  const options: RunOptions = {
    boards: boards.map(({ node }) => ({ node: network.topology.name(node), port: 'virtual' })),
    compare: level,
    sync: dice.chance(0.25) ? 'lockstep' : 'predict',
    quietWindow: boards.some(({ timing }) => timing?.delay === SLUGGISH) ? 3 * SLUGGISH : undefined,
  };
  const logs = boards.map((): Log => ({}));
  const routers = await Promise.all(boards.map((plan, i) => routerOf(network, level, plan, logs[i])));
  const verdict = await judge(new HuntBench(options, routers), stimulus).catch((error): Verdict => ({
    status: 'error',
    reason: error.stack,
  }));
  const truth = await truthOf({ stimulus, level, boards }, logs, onModel);
  return { run, chip, level, stimulus, options, boards, verdict, truth };
}
