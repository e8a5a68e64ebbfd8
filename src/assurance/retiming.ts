/**
 * A packet often matters only because it holds another up until the moment of a collision. Without it the same
 * collision happens if the other is sent that much later.
 */
import { valueAt } from '../base/validation.js';
import { valuesOf } from '../core/words.js';
import type { Recording } from './recording.js';
import type { StepSpec } from './vector-text.js';

/** By payload: the cycles in which a packet's head first and last crossed a channel of the node under test. */
function passages({ vector: { network }, packets }: Recording): Map<string, [number, number]> {
  const format = network.design.packets;
  const found = new Map<string, [number, number]>();
  for (const { channel, flits, ticks } of packets) {
    const key = valuesOf(format.payload(flits, network.laneOf(channel)), format.wordBits).join();
    const cycle = network.cycleOf(ticks[0]);
    found.set(key, [found.get(key)?.[0] ?? cycle, cycle]);
  }
  return found;
}

/** Moves each step later by its `delay`, but not past a `run: idle` or the like. */
function shifted(steps: readonly StepSpec[], delay: (step: StepSpec) => number): StepSpec[] {
  const end = steps.findIndex((step) => typeof step.run === 'string');
  const stretch = end < 0 ? steps : steps.slice(0, end);
  let length = 0;
  const timed = stretch.flatMap((step) => {
    if (typeof step.run !== 'number') return { step, time: Math.max(0, length + delay(step)) };
    length += step.run;
    return [];
  });
  let now = 0;
  const waitUntil = (time: number): StepSpec[] => {
    const run = time - now;
    now = Math.max(now, time);
    return run > 0 ? [{ run }] : [];
  };
  const moved = timed.sort((a, b) => a.time - b.time).flatMap(({ step, time }) => [...waitUntil(time), step]);
  const rest = end < 0 ? [] : [steps[end], ...shifted(steps.slice(end + 1), delay)];
  return [...moved, ...waitUntil(length), ...rest];
}

/** `steps` gave the run `now`. These variants of them have each packet enter, or leave, the node as it did `before`. */
export function retimed(steps: readonly StepSpec[], before: Recording, now: Recording): StepSpec[][] {
  const [wanted, found] = [passages(before), passages(now)];
  return [0, 1].flatMap((moment) => {
    const delay = (step: StepSpec): number => {
      const key = (valueAt(step, ['send', 'data']) as (string | number)[] | undefined)?.map(BigInt).join();
      const [then, since] = key === undefined ? [] : [wanted.get(key), found.get(key)];
      return then && since ? then[moment] - since[moment] : 0;
    };
    return steps.some((step) => delay(step) !== 0) ? [shifted(steps, delay)] : [];
  });
}
