/** The hunt's boards: a core, which is a model or Verilog, and perhaps a stage between it and the pins. */
import { injectFault } from '../../src/chips/faults.js';
import type { ChipOptions, CompareLevel, RouterDesign, Routers } from '../../src/core/chip.js';
import type { Network } from '../../src/core/network.js';
import { State } from '../../src/core/state.js';
import { Bench } from '../../src/run/bench.js';
import type { RunOptions } from '../../src/run/options.js';
import type { Dice } from './dice.js';
import { MUTATIONS } from './mutations.js';
import type { Family } from './networks.js';
import { saboteur, type Act, type Confession, type Sabotage } from './saboteurs.js';
import { ON_TIME, stage, type Timing } from './stage.js';
import { verilogOf } from './verilog.js';
import { wiringOf } from './wiring.js';

/** A delay beyond the default quiet window. Such a board needs a longer one, as a user would give it. */
export const SLUGGISH = 90;

export type Core =
  | { readonly kind: 'model'; readonly options?: ChipOptions }
  /** The chip's own `delay` fault, which is sound. */
  | { readonly kind: 'slow model'; readonly seed: number }
  /** Mutant 0 is the sound design. */
  | { readonly kind: 'verilog'; readonly mutant: number };

export interface BoardPlan {
  readonly node: number;
  readonly core: Core;
  readonly timing?: Timing;
  readonly sabotage?: Sabotage;
}

/** What a board knows of its own run. */
export interface Log extends Confession {
  /** Its outputs were not those of an exact router with the same inputs, in some tick that was clocked. */
  differed?: boolean;
}

export interface Draw {
  readonly dice: Dice;
  readonly family: Family;
  readonly network: Network;
  readonly level: CompareLevel;
  readonly verilog: boolean;
}

export function soundBoard({ dice, family, network, level, verilog }: Draw, node: number): BoardPlan {
  const exact: Core = verilog ? { kind: 'verilog', mutant: 0 } : { kind: 'model' };
  if (dice.chance(level === 'cycle' ? 0.85 : 0.1)) return { node, core: exact };
  const cores: Core[] = [exact, exact];
  if (!verilog) cores.push({ kind: 'slow model', seed: dice.between(1, 999) });
  if (!verilog && family.buffers) cores.push({ kind: 'model', options: family.buffers(dice) });
  const core = dice.pick(cores);
  const wiring = wiringOf(network);
  if (!wiring || (core !== exact && dice.chance(0.5))) return { node, core };
  const timing = {
    seed: dice.between(1, 1e6),
    delay: dice.chance(0.05) ? SLUGGISH : dice.pick([0, 1, 3, 8, 20]),
    creditDelay: dice.pick([0, 2, 10]),
    share: dice.pick([0.1, 0.3, 1]),
    depth: wiring.elastic ? dice.pick([0, 1, 2, 6]) : 0,
  };
  return { node, core, timing: timing.delay > 8 ? { ...timing, share: 0.1 } : timing };
}

export function mutantBoard({ dice, network }: Draw, node: number): BoardPlan {
  return { node, core: { kind: 'verilog', mutant: dice.between(1, MUTATIONS[network.chip.name].length) } };
}

/** `flits` is how many the node sends in a run on the model. */
export function sabotagedBoard(draw: Draw, node: number, flits: number): BoardPlan {
  const { dice, network } = draw;
  const sound = soundBoard(draw, node);
  const wiring = wiringOf(network);
  if (!wiring) return sound;
  const act = dice.weighted<Act>({
    drop: 3,
    hold: 3,
    corrupt: 3,
    invent: 3,
    swap: 3,
    'drop packet': 2,
    'repeat packet': 2,
    misroute: 2,
    reorder: wiring.elastic && (draw.level === 'packet' || !network.design.unordered) ? 2 : 0,
    'lose credit': wiring.credits ? 1 : 0,
  });
  // The last flits of a run are the hardest to miss.
  const last = act.includes('packet') || act === 'misroute' || act === 'reorder' ? flits >> 1 : flits - 1;
  const after = Math.max(0, dice.chance(0.25) ? last - dice.between(0, 2) : dice.between(0, last));
  return { ...sound, sabotage: { act, after, seed: dice.between(1, 1e6) } };
}

type Create = (pins: Int32Array) => Routers;

async function coreOf(network: Network, core: Core): Promise<Create> {
  const { router } = network.design;
  if (core.kind === 'verilog') {
    const verilog = await verilogOf(router);
    return (pins) => verilog(pins, core.mutant);
  }
  if (core.kind === 'slow model') {
    const { create, parameters } = router.faults.delay;
    return (pins) => create(pins, new State(), { ...parameters, seed: core.seed });
  }
  const design = core.options
    ? network.chip.router({ ...router.sampleNetwork.options, ...core.options })
    : router;
  return (pins) => design.model(1, pins, new State());
}

/** Makes the router of a plan, which writes to `log` as it runs. */
export async function routerOf(
  network: Network,
  level: CompareLevel,
  plan: BoardPlan,
  log: Log = {},
): Promise<Create> {
  const { layout, reset, wrapped } = network.design.router;
  const { timing, sabotage } = plan;
  const core = await coreOf(network, plan.core);
  const exact = await coreOf(network, wrapped ? { kind: 'verilog', mutant: 0 } : { kind: 'model' });
  const adaptive = network.design.adaptive === true || network.chip.name === 't3e';
  const staged: Create = (pins) =>
    injectFault({ layout, reset, create: core }, pins, (inner) => {
      const wiring = wiringOf(network, pins, inner)!;
      return stage(
        wiring,
        timing ?? ON_TIME,
        sabotage &&
          ((queues) => saboteur(sabotage, log, { queues, wiring, adaptive, detours: level === 'packet' })),
      );
    });

  return (pins) => {
    const router = (timing || sabotage ? staged : core)(pins);
    const twinPins = new Int32Array(layout.words);
    const twin = exact(twinPins);
    const inputs = pins.subarray(0, layout.inputs.words);
    let edges = 0;
    return {
      clock() {
        twinPins.set(inputs);
        if (edges++ >= reset.ticks) log.differed ||= pins.some((word, i) => word !== twinPins[i]);
        if (!log.differed) twin.clock(0);
        return router.clock(0);
      },
    };
  };
}

/** A bench whose virtual boards hold the given routers. They speak the whole board protocol, in memory. */
export class HuntBench extends Bench {
  constructor(
    options: RunOptions,
    private readonly routers: readonly Create[],
  ) {
    super(options, true);
  }

  override board(index: number, design?: RouterDesign) {
    // The virtual board of a wrapped design would be its netlist.
    const model = (_, pins: Int32Array) => this.routers[index](pins);
    return super.board(index, design && { ...design, wrapped: undefined, model });
  }
}
