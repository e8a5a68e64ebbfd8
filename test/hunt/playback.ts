/** Plays a stimulus on the bare emulator, with none of the code that judges a run. */
import { flitRow } from '../../src/core/batch.js';
import type { Routers } from '../../src/core/chip.js';
import { Emulator } from '../../src/core/emulator.js';
import type { Network } from '../../src/core/network.js';
import { resetPins } from '../../src/core/reset.js';
import { planTraffic, type TrafficOptions } from '../../src/run/traffic-plan.js';
import { BernoulliSource } from '../../src/traffic/source.js';
import type { Step } from '../../src/vectors/vector.js';

export interface Script {
  readonly network: Network;
  readonly steps: readonly Step[];
  readonly traffic?: TrafficOptions;
}

export interface Playback {
  /** The words of the flits that crossed each channel. */
  readonly flits: ReadonlyMap<number, readonly (readonly number[])[]>;
  /** A protocol rule that was broken. It ends the playback. */
  readonly violation?: string;
}

/** Longer than any delay of a board, and than the time that a network takes to empty. */
const QUIET_TICKS = 160;
const MOST_TICKS = 20_000;

/** `boards` gives the router to put at some nodes. */
export function playBack(
  { network, steps, traffic }: Script,
  boards: ReadonlyMap<number, (pins: Int32Array) => Routers> = new Map(),
): Playback {
  const { layout, design, topology } = network;
  const plan = traffic && planTraffic(network, traffic);
  const emulator = new Emulator(
    network,
    plan && ((state) => new BernoulliSource(network, plan, state)),
    boards.size > 0,
  );
  const placed = [...boards].map(([node, create]) => {
    const pins = new Int32Array(layout.words);
    const router = create(pins);
    pins.set(resetPins(design.router, node, topology.coordinates(node)).subarray(0, layout.inputs.words));
    for (let tick = 0; tick < design.router.reset.ticks; tick++) router.clock(0);
    emulator.keepAwake(node);
    return { node, pins, router };
  });

  function runUntil(done: () => boolean): void {
    while (!done() && !emulator.violation && emulator.tick < MOST_TICKS) {
      for (const { node, pins } of placed) emulator.force(node, pins.subarray(layout.inputs.words));
      emulator.wire();
      for (const { node, pins, router } of placed) {
        pins.set(emulator.pins(node).subarray(0, layout.inputs.words));
        router.clock(0);
      }
      emulator.clock();
    }
  }
  function advance(ticks: number): void {
    const end = emulator.tick + ticks;
    runUntil(() => emulator.tick >= end);
  }
  function settle(): void {
    advance(QUIET_TICKS);
    const since = () => emulator.tick - QUIET_TICKS;
    runUntil(() => emulator.quietSince <= since() && emulator.stallEndAfter(since()) === undefined);
  }

  advance(design.bootTicks + (plan?.cycles ?? 0) * design.ticksPerCycle);
  for (const step of steps) {
    if ('job' in step) emulator.queue(step.channel, step.job);
    else if (step.kind === 'drive')
      for (const [pin, value] of step.pins) emulator.drive(step.node, pin, value);
    else if (step.kind === 'stall')
      for (const channel of step.channels) emulator.stall(channel, step.cycles * design.ticksPerCycle);
    else if (step.kind === 'run' && typeof step.until === 'number')
      advance(step.until * design.ticksPerCycle);
    else if (step.kind === 'run') settle();
  }
  settle();

  const flits = new Map<number, number[][]>();
  const [rows, width] = [emulator.takeBatch().flits, flitRow(design.flitBits)];
  for (let at = 0; at < rows.length; at += width) {
    if (!flits.has(rows[at + 1])) flits.set(rows[at + 1], []);
    flits.get(rows[at + 1])!.push([...rows.subarray(at + 2, at + width)]);
  }
  return { flits, violation: emulator.violation?.summary };
}
